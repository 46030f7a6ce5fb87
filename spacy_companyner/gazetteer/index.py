"""The `Matcher` for whole registers: phrases as sorted 64-bit hashes.

An automaton over millions of names takes gigabytes and can only be saved as a pickle or a dump of
pointers. These arrays are searched as they come from the disk.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Array, positions_in, ranges
from ..storage import Parts
from .phrases import LONGEST_PHRASE, PhraseMatches, Phrases

_POWERS = np.cumprod(np.full(LONGEST_PHRASE, 0x9E3779B97F4A7C15, np.uint64))
_POWER_LIST: list[int] = _POWERS.tolist()
_HEAD = 2


class PhraseIndex(NamedTuple):
    phrases: Array
    """Sorted hashes; of the rows with the same hash, the nearest alias comes first."""
    entries: Array
    distances: Array
    heads: Array
    """Sorted hashes of the first two words of longer phrases."""
    head_lengths: Array
    """For each head, one bit for each length that a phrase with that head has."""

    @classmethod
    def of(cls, pieces: Sequence[Phrases], *earlier: "PhraseIndex") -> "PhraseIndex":
        columns = zip(*earlier, *map(_unsorted, pieces), strict=True)
        phrases, entries, distances, heads, bits = map(np.concatenate, columns)
        order = np.lexsort((distances, phrases))
        return cls(phrases[order], entries[order], distances[order], *_merged_heads(heads, bits))

    def scan(self, words: Array) -> PhraseMatches:
        starts, lengths = self._worth_trying(words)
        rows = positions_in(self.phrases, _hashes(words, starts, lengths))
        found = rows >= 0
        return PhraseMatches(starts[found], lengths[found], self.distances[rows[found]])

    def entries_of(self, words: list[int], most: int) -> list[tuple[int, int]]:
        if len(words) > LONGEST_PHRASE:
            return []
        code = np.uint64(sum(map(int.__mul__, words, _POWER_LIST)) % 2**64)
        first = int(self.phrases.searchsorted(code))
        rows = slice(first, min(int(self.phrases.searchsorted(code, "right")), first + most))
        return list(zip(self.entries[rows].tolist(), self.distances[rows].tolist(), strict=True))

    def nearest_distances(self, phrases: Phrases) -> Array:
        """For each of its own phrases, the distance of the nearest alias with the same words."""
        return self.distances[self.phrases.searchsorted(_unsorted(phrases).phrases)]

    def extended(self, pieces: Sequence[Phrases]) -> "PhraseIndex":
        return self.of(pieces, self)

    def to_parts(self) -> Parts:
        return self._asdict()

    def _worth_trying(self, words: Array) -> tuple[Array, Array]:
        """Starts and lengths: every single word, and the lengths that the index has for each pair as a head."""
        heads = positions_in(self.heads, words[:-1] * _POWERS[0] + words[1:] * _POWERS[1])
        pairs = np.flatnonzero(heads >= 0)
        bits = np.unpackbits(self.head_lengths[heads[pairs]].astype("<u8").view(np.uint8), bitorder="little")
        which, lengths = np.nonzero(bits.reshape(-1, 64))
        starts = np.append(pairs[which], np.arange(len(words)))
        lengths = np.append(lengths, np.ones(len(words), int))
        inside = starts + lengths <= len(words)
        return starts[inside], lengths[inside]


def _unsorted(phrases: Phrases) -> PhraseIndex:
    words, lengths, entries, distances = phrases
    starts, long = np.cumsum(lengths) - lengths, lengths >= _HEAD
    heads = _hashes(words, starts[long], np.full(long.sum(), _HEAD))
    bits = np.uint64(1) << lengths[long].astype(np.uint64)
    return PhraseIndex(_hashes(words, starts, lengths), entries, distances, *_merged_heads(heads, bits))


def _hashes(words: Array, starts: Array, lengths: Array) -> Array:
    """For each stretch of words the sum of their hashes, each times a power for its place."""
    if not len(starts):
        return np.zeros(0, np.uint64)
    terms = words[ranges(starts, lengths)] * _POWERS[ranges(np.zeros_like(starts), lengths)]
    return np.add.reduceat(terms, np.cumsum(lengths) - lengths)


def _merged_heads(heads: Array, bits: Array) -> tuple[Array, Array]:
    """Each head once and in order, with the bits of all its rows."""
    order = np.argsort(heads)
    heads = heads[order]
    firsts = np.flatnonzero(np.append(True, heads[1:] != heads[:-1])[: len(heads)])
    return heads[firsts], np.bitwise_or.reduceat(bits[order], firsts) if len(heads) else bits
