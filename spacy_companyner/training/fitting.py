"""Trains a model from labelled documents."""

import logging
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import cast
from zlib import crc32

import numpy as np

from ..arrays import Array
from ..detection.candidates import gather
from ..detection.model import Model, Recipe
from ..detection.rescorer import Rescorer, Sample
from ..detection.rescoring_features import rescoring_features
from ..errors import CompanyNerError
from ..features.base import Feature, Lesson, build_features
from ..gazetteer.automaton import Hits
from ..gazetteer.knowledge import Knowledge
from ..names.spans import trimmed
from ..registry import resolve
from ..rules.evidence import DocumentEvidence, Priming
from ..taggers.base import OUTSIDE, Tagger
from ..text.batch import Batch, Reader, in_batches
from ..text.mention import IGNORE, Labelled
from ..text.vocabulary import Vocabulary

log = logging.getLogger("spacy")

_FEWEST_FOR_SECOND_STAGE = 200
"""With fewer mentions than this, a second stage would only learn noise."""


def fit(documents: Sequence[Labelled], knowledge: Knowledge, recipe: Recipe, priming: Priming = Priming()) -> Model:
    mentions = require_mentions(documents, recipe.target)
    folds = deal(documents, recipe.folds if mentions >= _FEWEST_FOR_SECOND_STAGE else 1)
    lessons = [prepare(fold, knowledge, recipe, priming) for fold in folds]
    everything = [lesson for fold in lessons for lesson in fold]
    knowledge = _with_learned_tables(knowledge, recipe, everything)
    fit_without = _fitter(lessons, build_features(recipe.features, knowledge), recipe)
    samples: list[Sample] = []
    for fold, held_out in enumerate(lessons) if len(lessons) > 1 else ():
        log.info("Fitting a tagger without one of %d folds, for the second stage", len(lessons))
        samples += samples_from(fit_without(fold), held_out, recipe.target)
    log.info("Fitting the tagger on %d documents with %d mentions", len(documents), mentions)
    both_outcomes = len({right for sample in samples for right in sample.right.tolist()}) == 2
    return Model(knowledge, recipe, fit_without(None), Rescorer.fit(samples) if both_outcomes else None)


def require_mentions(documents: Sequence[Labelled], target: str) -> int:
    labels = [span.label for document in documents for span in document.spans]
    if target not in labels:
        raise CompanyNerError(
            f"The training data has no {target} mention (its labels: {', '.join(sorted(set(labels))) or 'none'}). "
            f"Label the companies {target}. To keep the present model, list the component in frozen_components."
        )
    return labels.count(target)


def deal(documents: Sequence[Labelled], folds: int) -> list[list[Labelled]]:
    """Share out documents by the text around their names, so that copies stay together and order does not matter."""
    count = max(folds, 1)
    dealt: list[list[Labelled]] = [[] for _ in range(count)]
    for document in documents:
        edges = [0, *(edge for span in sorted(document.spans) for edge in span[:2]), len(document.text)]
        around = "".join(document.text[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True))
        dealt[crc32(around.encode()) % count].append(document)
    return [fold for fold in dealt if fold]


def prepare(
    documents: Sequence[Labelled], knowledge: Knowledge, recipe: Recipe, priming: Priming = Priming()
) -> list[Lesson]:
    reader = Reader(knowledge.vocabulary, capacity=10**9)
    lessons = []
    for chunk in in_batches(documents, lambda document: len(document.text)):
        batch = reader.read([document.text for document in chunk], [document.tags for document in chunk])
        matches = knowledge.match(batch, partial(_drop_names, knowledge, recipe, chunk))
        lessons.append(
            Lesson(DocumentEvidence(matches, priming), _tags(batch, chunk), [document.source for document in chunk])
        )
    return lessons


def samples_from(tagger: Tagger, lessons: Sequence[Lesson], target: str) -> Iterator[Sample]:
    for evidence, tags, sources in lessons if target in tagger.labels else ():
        candidates = gather(evidence, tagger.propose(evidence), tagger.labels, target)
        if not candidates.spans:
            continue
        found = [_outcome(evidence.batch, tags, start, end, target) for start, end in candidates.spans]
        known = np.array([outcome is not None for outcome in found])
        origins = np.array(sources)[evidence.batch.documents[candidates.bounds[0]]][known]
        yield Sample(
            {name: values[known] for name, values in rescoring_features(candidates).items()},
            np.array(found, bool)[known],
            np.char.startswith(origins, "written"),
            np.char.find(origins, "-plain") >= 0,
        )


def _outcome(batch: Batch, tags: Array, start: int, end: int, target: str) -> bool | None:
    """Whether a span is exactly one name; None where the labels leave that open."""
    start, end = trimmed(batch, start, end)
    own, following = tags[start:end].tolist(), tags[end : end + 1].tolist()
    if "" in own:
        return None
    return own == [f"B-{target}"] + [f"I-{target}"] * (end - start - 1) and following != [f"I-{target}"]


def _fitter(
    folds: Sequence[Sequence[Lesson]], features: Sequence[Feature], recipe: Recipe
) -> Callable[[int | None], Tagger]:
    """A function that fits the recipe's tagger on all folds but the one given."""
    kind = resolve("tagger", recipe.tagger)
    if hasattr(kind, "fitter"):
        return cast(Callable[[int | None], Tagger], kind.fitter(folds, features, **recipe.settings))
    return lambda without: kind.fit(
        [lesson for fold, own in enumerate(folds) if fold != without for lesson in own], features, **recipe.settings
    )


def _with_learned_tables(knowledge: Knowledge, recipe: Recipe, lessons: Sequence[Lesson]) -> Knowledge:
    groups = [resolve("features", name)() for name in recipe.features]
    learned = {name: table for group in groups if group.learn for name, table in group.learn(lessons).items()}
    if not learned:
        return knowledge
    return Knowledge(
        Vocabulary(knowledge.vocabulary.profile, knowledge.vocabulary.tables | learned), knowledge.automaton
    )


def _drop_names(knowledge: Knowledge, recipe: Recipe, documents: Sequence[Labelled], batch: Batch, hits: Hits) -> Hits:
    """Hide some listed names from each document, so that the tagger also learns to find unlisted ones."""
    seeds = [crc32(document.text.encode(), recipe.seed) for document in documents]
    families = knowledge.automaton.families[hits.entries].tolist()
    draws = [
        crc32(str(family).encode(), seeds[document])
        for family, document in zip(families, batch.documents[hits.starts].tolist(), strict=True)
    ]
    written = np.array([document.source.startswith("written") for document in documents])[batch.documents[hits.starts]]
    # Real text already holds its natural share of unlisted names.
    return hits.select(np.array(draws, int) % 1009 >= 1009 * recipe.list_dropout * np.where(written, 1, 1 / 3))


def _tags(batch: Batch, documents: Sequence[Labelled]) -> Array:
    """Names are trimmed as found ones are, since corpora disagree on quotes and stops at their edges."""
    tags = np.full(len(batch), OUTSIDE, object)
    for number, document in enumerate(documents):
        for span in sorted(document.spans, key=lambda span: span.label != IGNORE):
            start, end = batch.covering(number, span.start, span.end)
            if span.label == IGNORE:
                tags[start:end] = ""
            elif start < end:
                start, end = trimmed(batch, start, end)
                tags[start:end] = [f"B-{span.label}"] + [f"I-{span.label}"] * (end - start - 1)
    return tags
