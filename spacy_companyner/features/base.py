"""The two kinds of feature, and the group that a config names."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..gazetteer.knowledge import Knowledge
from ..registry import resolve
from ..released_names import keeps_released_names
from ..rules.evidence import DocumentEvidence
from ..text.vocabulary import Table, Word

HERE, NEAR, WIDE = (0,), (-1, 0, 1), (-2, -1, 0, 1, 2)
POSITIONS = ("only", "first", "inner", "last")


class Column(NamedTuple):
    """A value for each word of a batch: `values[code - 1]`, or none where the code is 0."""

    codes: Array
    values: Sequence[str]


class WordFeature(NamedTuple):
    """Depends on one word alone, so its weights are summed once for each word type."""

    name: str
    window: tuple[int, ...]
    """The distances from the word being tagged at which the feature is read."""
    values: Callable[[Word], Sequence[str]]


class TextFeature(NamedTuple):
    """Depends on a word's place in its document."""

    name: str
    window: tuple[int, ...]
    column: Callable[[DocumentEvidence], Column]


Feature = WordFeature | TextFeature


@keeps_released_names
class Lesson(NamedTuple):
    """A batch of training text."""

    evidence: DocumentEvidence
    tags: Array
    """For each word `O`, `B-LABEL` or `I-LABEL`; empty where nothing may be learned."""
    sources: list[str]
    """For each document, its corpus or domain."""


class Group(NamedTuple):
    features: Callable[[Knowledge], list[Feature]]
    learn: Callable[[Sequence[Lesson]], dict[str, Table]] | None = None
    """Derives tables from the training text; `features` then finds them in the vocabulary."""
    reads_tags: bool = False
    """Whether it needs the pipeline's parts of speech, which take time to collect."""


def build_features(groups: Iterable[str], knowledge: Knowledge) -> list[Feature]:
    return [feature for name in groups for feature in resolve("features", name)().features(knowledge)]


def mark_spans(size: int, spans: Sequence[tuple[int, int, int]], kinds: tuple[str, ...]) -> Column:
    """Marks each word of each span with its position and its kind, the third number. Later spans overwrite."""
    codes = np.zeros(size, np.int32)
    for start, end, kind in spans:
        only = 1 + len(POSITIONS) * kind
        if end - start == 1:
            codes[start] = only
        elif start < end:
            codes[start:end] = only + 2
            codes[start], codes[end - 1] = only + 1, only + 3
    return Column(codes, joint_values(kinds, POSITIONS))


def mark_named(size: int, spans: dict[tuple[int, int], str]) -> Column:
    names = tuple(sorted(set(spans.values())))
    return mark_spans(size, [(*span, names.index(name)) for span, name in spans.items()], names)


@lru_cache(1000)
def joint_values(*parts: tuple[str, ...]) -> tuple[str, ...]:
    """Every way to take one name from each part."""
    return tuple(map(" ".join, product(*parts)))


def text_column(values: Sequence[str]) -> Column:
    """From one string for each word, the empty one meaning no value."""
    codes = {value: i for i, value in enumerate(dict.fromkeys(["", *values]))}
    return Column(np.array([codes[value] for value in values], np.int32), list(codes)[1:])
