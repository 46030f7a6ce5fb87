"""What every tagger offers."""

from collections.abc import Sequence
from typing import Any, NamedTuple, Protocol, Self

import numpy as np

from ..arrays import Array
from ..features.base import Feature, Lesson
from ..released_names import keeps_released_names
from ..rules.evidence import DocumentEvidence
from ..storage import Parts

OUTSIDE = "O"
UNLIKELY = 0.02
"""Spans below this probability need not be proposed."""


@keeps_released_names
class TaggedSpans(NamedTuple):
    """Possible names, which may overlap, as ranges of words."""

    starts: Array
    ends: Array
    labels: Array
    """Positions in the tagger's `labels`."""
    probabilities: Array

    @classmethod
    def of(cls, rows: Sequence[tuple[int, int, int, float]]) -> "TaggedSpans":
        starts, ends, labels, probabilities = np.array(rows, float).reshape(-1, 4).T
        return cls(starts.astype(int), ends.astype(int), labels.astype(int), probabilities)

    def select(self, chosen: Array) -> "TaggedSpans":
        return TaggedSpans(*(column[chosen] for column in self))


class Tagger(Protocol):
    labels: list[str]

    @classmethod
    def fit(cls, lessons: Sequence[Lesson], features: Sequence[Feature], **settings: Any) -> Self: ...

    def propose(self, evidence: DocumentEvidence) -> TaggedSpans: ...

    def to_parts(self) -> Parts: ...

    @classmethod
    def from_parts(cls, parts: Parts, features: Sequence[Feature]) -> Self: ...


def labels_of(lessons: Sequence[Lesson]) -> list[str]:
    return sorted({tag[2:] for lesson in lessons for tag in set(lesson.tags.tolist()) if tag[2:]})


def tags_of(labels: Sequence[str]) -> list[str]:
    """Tag 0 is outside; label `i` begins with tag `2i + 1` and goes on with tag `2i + 2`."""
    return [OUTSIDE, *(f"{position}-{label}" for label in labels for position in "BI")]
