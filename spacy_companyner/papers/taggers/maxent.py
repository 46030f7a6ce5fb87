"""Kitoogo's maximum entropy tagger: each word is classified alone, and Viterbi picks the best admissible tags."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple, Self

import numpy as np

from ...arrays import Array, ranges, span_sums
from ...features.base import Feature, Lesson
from ...registry import register
from ...rules.evidence import DocumentEvidence
from ...storage import Parts, nest, unnest
from ...taggers.base import TaggedSpans, labels_of, tags_of
from ...taggers.decoding import forward_backward, likely_spans, viterbi
from ...taggers.linear import Attribute, Weights
from .settings import checked

if TYPE_CHECKING:
    from scipy import sparse

_NEVER = -200.0


@dataclass(frozen=True)
class Settings:
    two_stages: bool = False
    """First find the names, and then give each its label."""
    c2: float = 0.1
    max_iterations: int = 100
    min_count: int = 2


class Classifier(NamedTuple):
    weights: Weights
    bias: Array

    @classmethod
    def fit(
        cls,
        rows: "sparse.csr_matrix",
        outcomes: Array,
        count: int,
        features: Sequence[Feature],
        attributes: Sequence[Attribute],
        settings: Settings,
    ) -> Self:
        from sklearn.exceptions import ConvergenceWarning
        from sklearn.linear_model import LogisticRegression

        seen = np.unique(outcomes)
        weights, bias = np.zeros((len(attributes), count), np.float32), np.full(count, _NEVER)
        bias[seen] = 0
        if len(seen) > 1 and attributes:
            model = LogisticRegression(C=1 / (2 * settings.c2), max_iter=settings.max_iterations, tol=1e-6)
            with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
                model.fit(rows, outcomes)
            # Of two outcomes, only the second has weights.
            fitted = seen[-len(model.coef_) :]
            weights[:, fitted], bias[fitted] = model.coef_.T, model.intercept_
        return cls(Weights.from_attributes(features, attributes, weights), bias)

    def scores(self, evidence: DocumentEvidence) -> Array:
        return self.weights.emissions(evidence) + self.bias

    def to_parts(self) -> Parts:
        return {"bias": self.bias, **self.weights.to_parts()}

    @classmethod
    def from_parts(cls, parts: Parts, features: Sequence[Feature]) -> Self:
        return cls(Weights.from_parts(parts, features), parts["bias"])


@register("tagger", "maxent.v1")
class MaxEnt:
    def __init__(self, labels: list[str], words: Classifier, names: Classifier | None = None) -> None:
        """With a classifier of names, that of words knows only the tags B, I and O."""
        self.labels = labels
        self._words = words
        self._names = names
        self._transitions = _admissible(len(words.bias))

    @classmethod
    def fit(cls, lessons: Sequence[Lesson], features: Sequence[Feature], **settings: Any) -> Self:
        from ...taggers.training_matrix import training_matrix

        chosen, labels = checked(Settings(), settings, "maxent.v1"), labels_of(lessons)
        data = training_matrix(lessons, features, chosen.min_count)
        number = {tag: i for i, tag in enumerate(tags_of(labels))}
        known = data.tags != ""
        rows, tags = data.matrix[known], np.array([number[tag] for tag in data.tags[known].tolist()])
        shared = features, data.attributes, chosen
        if not chosen.two_stages:
            return cls(labels, Classifier.fit(rows, tags, len(number), *shared))
        starts, ends, kinds = names_in(tags)
        detector = Classifier.fit(rows, np.where(tags, 2 - tags % 2, 0), 3, *shared)
        return cls(labels, detector, Classifier.fit(_means(rows, starts, ends), kinds, len(labels), *shared))

    def propose(self, evidence: DocumentEvidence) -> TaggedSpans:
        """The names on the best path, each with its probability among all admissible paths."""
        opens = evidence.batch.opens_sentence
        scores = self._words.scores(evidence)
        scores[opens, 2::2] += _NEVER
        starts, ends, labels = names_in(viterbi(scores, self._transitions, opens))
        likely = likely_spans(forward_backward(scores, self._transitions, opens), self._transitions, opens)
        best = set(zip(starts.tolist(), ends.tolist(), labels.tolist(), strict=True))
        found = likely.select(np.array([name in best for name in zip(*likely[:3], strict=True)], bool))
        if not self._names:
            return found
        scores = (
            span_sums(self._names.scores(evidence), found.starts, found.ends) / (found.ends - found.starts)[:, None]
        )
        share = 1 / np.exp(scores - scores.max(axis=1, keepdims=True)).sum(axis=1)
        return found._replace(labels=scores.argmax(axis=1), probabilities=found.probabilities * share)

    def to_parts(self) -> Parts:
        names = self._names.to_parts() if self._names else {}
        return {"labels": self.labels} | nest("words", self._words.to_parts()) | nest("names", names)

    @classmethod
    def from_parts(cls, parts: Parts, features: Sequence[Feature]) -> Self:
        stages = (unnest(stage, parts) for stage in ("words", "names"))
        return cls(parts["labels"], *(Classifier.from_parts(stage, features) for stage in stages if stage))


def _admissible(tags: int) -> Array:
    """A name goes on only after a word with its own label."""
    before, after = np.indices((tags, tags))
    goes_on = (after > 0) & (after % 2 == 0)
    return np.where(goes_on & (before != after) & (before != after - 1), _NEVER, 0)


def names_in(tags: Array) -> tuple[Array, Array, Array]:
    """The starts, ends and labels in a row of tags."""
    starts = np.flatnonzero(tags % 2)
    stops = np.append(np.flatnonzero((tags == 0) | (tags % 2 == 1)), len(tags))
    return starts, stops[stops.searchsorted(starts, "right")], tags[starts] // 2


def _means(rows: "sparse.csr_matrix", starts: Array, ends: Array) -> "sparse.csr_matrix":
    """A name's features are the mean of its words', whose windows take in its context."""
    from scipy import sparse

    lengths = ends - starts
    shares = np.repeat(1 / lengths, lengths), ranges(starts, lengths), np.append(0, np.cumsum(lengths))
    return sparse.csr_matrix(shares, (len(starts), rows.shape[0])) @ rows
