"""Trains and scores a tagger as the papers do: alone, without the second stage or any later step."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from spacy_companyner.detection.model import Model, Recipe
from spacy_companyner.evaluation.scores import Predictions, Score, pooled, score
from spacy_companyner.gazetteer.knowledge import Knowledge
from spacy_companyner.papers.taggers.maxent import names_in
from spacy_companyner.rules.evidence import DocumentEvidence, Priming
from spacy_companyner.taggers.base import TaggedSpans
from spacy_companyner.taggers.crf import CRF
from spacy_companyner.text.batch import Batch, Reader, in_batches
from spacy_companyner.text.mention import IGNORE, Labelled, Mention
from spacy_companyner.training.fitting import fit

Found = tuple[int, int, str]
"""A range of words with its label."""


def train(
    documents: Sequence[Labelled], knowledge: Knowledge, features: Iterable[str], tagger: str, **settings: Any
) -> Model:
    target = next(span.label for each in documents for span in each.spans if span.label != IGNORE)
    return fit(documents, knowledge, Recipe(tuple(features), tagger, settings, target, list_dropout=0, folds=1))


def memories(
    documents: Sequence[Labelled], knowledge: Knowledge, priming: Priming = Priming()
) -> Iterator[DocumentEvidence]:
    reader = Reader(knowledge.vocabulary)
    for chunk in in_batches(documents, lambda document: len(document.text)):
        batch = reader.read([each.text for each in chunk], [each.tags for each in chunk])
        yield DocumentEvidence(knowledge.match(batch), priming)


def by_document(batch: Batch, found: Iterable[Found]) -> list[list[Mention]]:
    mentions: list[list[Mention]] = [[] for _ in batch.texts]
    for start, end, label in found:
        document, first, last = batch.offsets(start, end)
        mentions[document].append(Mention(first, last, label))
    return mentions


def named(tagged: TaggedSpans, labels: Sequence[str]) -> list[Found]:
    return [(start, end, labels[label]) for start, end, label in np.column_stack(tagged[:3]).tolist()]


def tag(model: Model, documents: Sequence[Labelled], priming: Priming = Priming()) -> list[list[Mention]]:
    """The names on the best path. All taggers but the CRF propose just those."""
    tagger, mentions = model.tagger, []
    for evidence in memories(documents, model.knowledge, priming):
        if isinstance(tagger, CRF):
            starts, ends, labels = names_in(tagger.best_tags(evidence))
            tagged = TaggedSpans(starts, ends, labels, np.ones(len(starts)))
        else:
            tagged = tagger.propose(evidence)
        mentions += by_document(evidence.batch, named(tagged, tagger.labels))
    return mentions


def overall(documents: Sequence[Labelled], predictions: Predictions, labels: Iterable[str]) -> Score:
    return pooled(score(documents, predictions, label) for label in labels)
