"""Trains and scores a tagger as the papers do: alone, without the second stage or any later step."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from spacy_companyner.evaluation.scores import Predictions, Score, pooled, score
from spacy_companyner.finder.fitting import fit
from spacy_companyner.finder.model import Model, Recipe
from spacy_companyner.names.scene import Knowledge
from spacy_companyner.rules.memory import Memory, Priming
from spacy_companyner.taggers.base import Proposals
from spacy_companyner.taggers.crf import CRF
from spacy_companyner.taggers.maxent import names_in
from spacy_companyner.text.mention import IGNORE, Labelled, Mention
from spacy_companyner.text.page import Page, Reader, in_batches

Found = tuple[int, int, str]
"""A range of words with its label."""


def train(
    documents: Sequence[Labelled], knowledge: Knowledge, features: Iterable[str], tagger: str, **settings: Any
) -> Model:
    target = next(span.label for each in documents for span in each.spans if span.label != IGNORE)
    return fit(documents, knowledge, Recipe(tuple(features), tagger, settings, target, list_dropout=0, folds=1))


def memories(documents: Sequence[Labelled], knowledge: Knowledge, priming: Priming = Priming()) -> Iterator[Memory]:
    reader = Reader(knowledge.vocabulary)
    for batch in in_batches(documents, lambda document: len(document.text)):
        page = reader.read([each.text for each in batch], [each.tags for each in batch])
        yield Memory(knowledge.survey(page), priming)


def by_document(page: Page, found: Iterable[Found]) -> list[list[Mention]]:
    mentions: list[list[Mention]] = [[] for _ in page.texts]
    for start, end, label in found:
        document, first, last = page.offsets(start, end)
        mentions[document].append(Mention(first, last, label))
    return mentions


def named(proposals: Proposals, labels: Sequence[str]) -> list[Found]:
    return [(start, end, labels[label]) for start, end, label in np.column_stack(proposals[:3]).tolist()]


def tag(model: Model, documents: Sequence[Labelled], priming: Priming = Priming()) -> list[list[Mention]]:
    """The names on the best path. All taggers but the CRF propose just those."""
    tagger, mentions = model.tagger, []
    for memory in memories(documents, model.knowledge, priming):
        if isinstance(tagger, CRF):
            starts, ends, labels = names_in(tagger.best_tags(memory))
            proposals = Proposals(starts, ends, labels, np.ones(len(starts)))
        else:
            proposals = tagger.propose(memory)
        mentions += by_document(memory.page, named(proposals, tagger.labels))
    return mentions


def overall(documents: Sequence[Labelled], predictions: Predictions, labels: Iterable[str]) -> Score:
    return pooled(score(documents, predictions, label) for label in labels)
