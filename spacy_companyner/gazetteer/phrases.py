"""Phrases as arrays, and what a matcher of them offers. A word is a 64-bit hash here."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

import numpy as np

from ..arrays import Array
from ..storage import Parts

LONGEST_PHRASE = 63
"""The index keeps one bit for each length."""


class Phrases(NamedTuple):
    """The aliases of a list. Several may have the same words."""

    words: Array
    """The words of all phrases, laid end to end."""
    lengths: Array
    entries: Array
    distances: Array
    """How far each is from its entry's name, as a `Distance`."""

    @classmethod
    def of(cls, words: Sequence[int] | Array = (), rows: Sequence[tuple[int, int, int]] = ()) -> "Phrases":
        """Each row holds a phrase's length, entry and distance."""
        lengths, entries, distances = np.array(rows, np.int64).reshape(-1, 3).T
        return cls(np.array(words, np.uint64), lengths, entries.astype(np.uint32), distances.astype(np.uint8))


class PhraseMatches(NamedTuple):
    """Every place where a phrase stands, overlapping ones too, with the distance of its nearest alias."""

    starts: Array
    lengths: Array
    distances: Array


class Matcher(Protocol):
    def scan(self, words: Array) -> PhraseMatches: ...

    def entries_of(self, words: list[int], most: int) -> list[tuple[int, int]]:
        """The entry and the distance of each alias with just these words, the nearest first."""

    def extended(self, pieces: Sequence[Phrases]) -> "Matcher": ...

    def to_parts(self) -> Parts: ...
