"""The two kinds of feature, and the group that a config names."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Array, ranges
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


def mark_spans(size: int, starts: Array, ends: Array, kinds: Array, names: Sequence[str]) -> Column:
    """Marks each word of each span with its kind and its position. Later spans overwrite earlier ones."""
    lengths = ends - starts
    words = ranges(starts, lengths)
    first, last = words == np.repeat(starts, lengths), words == np.repeat(ends - 1, lengths)
    codes = np.zeros(size, np.int32)
    codes[words] = 1 + 4 * np.repeat(kinds, lengths) + np.where(first, 1 - last, 2 + last)
    return Column(codes, [f"{name} {position}" for name in names for position in POSITIONS])


def mark_named(size: int, spans: dict[tuple[int, int], str]) -> Column:
    names = sorted(set(spans.values()))
    starts, ends, kinds = np.array([(*span, names.index(name)) for span, name in spans.items()], int).reshape(-1, 3).T
    return mark_spans(size, starts, ends, kinds, names)


def text_column(values: Sequence[str]) -> Column:
    """From one string for each word, the empty one meaning no value."""
    codes = {value: i for i, value in enumerate(dict.fromkeys(["", *values]))}
    return Column(np.array([codes[value] for value in values], np.int32), list(codes)[1:])
