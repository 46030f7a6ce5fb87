"""A linear-chain CRF: fitted by CRFsuite or by gradient descent, decoded with arrays."""

from collections.abc import Callable, Mapping, Sequence
from itertools import accumulate, pairwise
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from ..arrays import Array
from ..features.base import Feature, Lesson
from ..registry import register
from ..rules.evidence import DocumentEvidence
from ..storage import Parts
from .base import OUTSIDE, TaggedSpans, labels_of, tags_of
from .decoding import Posterior, forward_backward, likely_spans, viterbi
from .linear import Weights

if TYPE_CHECKING:
    from .training_matrix import TrainingMatrix

IMPOSSIBLE = -50.0
_GRAIN = 1 / 64
"""Weights are rounded to this, which changes no score that we measure and lets them be stored in half the space."""


@register("tagger", "crf.v1")
class CRF:
    def __init__(self, labels: list[str], weights: Weights, transitions: Array) -> None:
        self.labels = labels
        self.weights = weights
        self.transitions = transitions
        self._unseen = np.flatnonzero((transitions <= IMPOSSIBLE).all(axis=0)).tolist()

    @classmethod
    def fit(cls, lessons: Sequence[Lesson], features: Sequence[Feature], min_count: int = 2, **settings: Any) -> Self:
        """`settings` go to `sklearn_crfsuite.CRF`."""
        from .training_matrix import training_matrix

        data = training_matrix(lessons, features, min_count)
        return cls.from_crfsuite(fit_crfsuite(data, **settings), data, labels_of(lessons), features)

    @classmethod
    def from_crfsuite(cls, fitted: Any, data: "TrainingMatrix", labels: list[str], features: Sequence[Feature]) -> Self:
        number = {tag: i for i, tag in enumerate(tags_of(labels))}
        state = np.zeros((len(data.attributes), len(number)), np.float32)
        for (attribute, tag), weight in fitted.state_features_.items():
            state[int(attribute), number[tag]] = weight
        transitions = np.zeros((len(number), len(number)))
        for (before, after), weight in fitted.transition_features_.items():
            transitions[number[before], number[after]] = weight
        # CRFsuite knows only the tags that it has seen.
        unseen = [i for tag, i in number.items() if tag not in fitted.classes_]
        transitions[unseen, :] = transitions[:, unseen] = IMPOSSIBLE
        return cls(labels, Weights.from_attributes(features, data.attributes, state), transitions)

    def emissions(self, evidence: DocumentEvidence) -> Array:
        scores = self.weights.emissions(evidence)
        if self._unseen:
            scores[:, self._unseen] = IMPOSSIBLE
        return scores

    def best_tags(self, evidence: DocumentEvidence) -> Array:
        return viterbi(self.emissions(evidence), self.transitions, evidence.batch.opens_sentence)

    def posterior(self, evidence: DocumentEvidence) -> Posterior:
        return forward_backward(self.emissions(evidence), self.transitions, evidence.batch.opens_sentence)

    def propose(self, evidence: DocumentEvidence) -> TaggedSpans:
        return likely_spans(self.posterior(evidence), self.transitions, evidence.batch.opens_sentence)

    def to_parts(self) -> Parts:
        return {"labels": self.labels, "transitions": self.transitions, **self.weights.to_parts()}

    @classmethod
    def from_parts(cls, parts: Parts, features: Sequence[Feature]) -> Self:
        return cls(parts["labels"], Weights.from_parts(parts, features), parts["transitions"])


@register("tagger", "crf.v2")
class DescendedCRF(CRF):
    @classmethod
    def fit(cls, lessons: Sequence[Lesson], features: Sequence[Feature], min_count: int = 2, **settings: Any) -> Self:
        return cls.fitter([lessons], features, min_count, **settings)(None)

    @classmethod
    def fitter(
        cls, folds: Sequence[Sequence[Lesson]], features: Sequence[Feature], min_count: int = 2, **settings: Any
    ) -> Callable[[int | None], Self]:
        """A function that fits on all folds but the one given. They share the reading of the features.

        `unmarked` names, for a source, the labels that it leaves out. The other settings are a `Descent`'s.
        """
        from .descent import Descent, descend, steps_through
        from .training_matrix import training_matrix

        lessons = [lesson for fold in folds for lesson in fold]
        data, labels = training_matrix(lessons, features, min_count), labels_of(lessons)
        unmarked = settings.pop("unmarked", {})
        allowed = np.concatenate([_allowed_tags(lesson, tags_of(labels), unmarked) for lesson in lessons])
        bounds = accumulate((sum(len(lesson.tags) for lesson in fold) for fold in folds), initial=0)
        steps = [list(steps_through(data, allowed, *words)) for words in pairwise(bounds)]
        attributes = data.attributes

        def fit(without: int | None) -> Any:
            chosen = [step for fold, own in enumerate(steps) if fold != without for step in own]
            states, transitions = descend(chosen, (len(attributes), allowed.shape[1]), Descent(**settings))
            rounded = np.round(states / _GRAIN) * _GRAIN + 0.0
            return cls(labels, Weights.from_attributes(features, attributes, rounded), transitions)

        return fit


def _allowed_tags(lesson: Lesson, tags: list[str], unmarked: Mapping[str, Sequence[str]]) -> Array:
    """For each word, the tags that its label leaves possible. A part of a source's name stands for the source."""
    left_out = [{label for part in source.split("-") for label in unmarked.get(part, ())} for source in lesson.sources]
    possible = np.array([[tag[2:] in labels for tag in tags] for labels in left_out])[lesson.evidence.batch.documents]
    own = lesson.tags[:, None]
    allowed: Array = (own == np.array(tags, object)) | (own == "") | (own == OUTSIDE) & possible
    return allowed


def fit_crfsuite(data: "TrainingMatrix", **settings: Any) -> Any:
    import sklearn_crfsuite

    defaults = {"c1": 0.1, "c2": 0.5, "max_iterations": 80} if settings.get("algorithm", "lbfgs") == "lbfgs" else {}
    crf = sklearn_crfsuite.CRF(all_possible_transitions=True, **(defaults | settings))
    sequences = data.sequences()
    items = (crfsuite_items(data, start, end) for start, end in sequences)
    return crf.fit(items, (data.tags[start:end].tolist() for start, end in sequences))


def crfsuite_items(data: "TrainingMatrix", start: int, end: int) -> list[list[bytes]]:
    """Attributes go by number: CRFsuite cuts a name at NUL, and a line break in one spoils its dump."""
    bounds = data.matrix.indptr[start : end + 1].tolist()
    names = data.matrix.indices[bounds[0] : bounds[-1]].astype("S").tolist()
    return [names[a - bounds[0] : b - bounds[0]] for a, b in zip(bounds, bounds[1:], strict=False)]
