"""Phrases as sorted 64-bit hashes, for lists too large to compile again at every load.

An automaton over millions of names takes gigabytes and can only be saved as a pickle or a dump of
pointers. These arrays are searched as they come from the disk.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Array, ranges

LONGEST_PHRASE = 63
_POWERS = np.cumprod(np.full(LONGEST_PHRASE, 0x9E3779B97F4A7C15, np.uint64))
_POWER_LIST: list[int] = _POWERS.tolist()
_HEAD = 2


class Index(NamedTuple):
    phrases: Array
    """Sorted hashes; rows with the same hash are sorted by rank."""
    entries: Array
    ranks: Array
    """Twice the distance of the alias, plus one if it is stemmed: lower is stronger evidence."""
    heads: Array
    """Sorted hashes of the first two words of longer phrases."""
    head_lengths: Array
    """For each head, one bit for each length that a phrase with that head has."""

    @classmethod
    def build(cls, words: Array, lengths: Array, entries: Array, ranks: Array) -> "Index":
        """An unsorted piece, from the hashes of its phrases' words laid end to end."""
        starts = np.cumsum(lengths) - lengths
        long = lengths >= _HEAD
        heads = _hashes(words, starts[long], np.full(long.sum(), _HEAD))
        bits = np.uint64(1) << lengths[long].astype(np.uint64)
        return cls(
            _hashes(words, starts, lengths),
            entries.astype(np.uint32),
            ranks.astype(np.uint8),
            *_merge_heads(heads, bits),
        )

    @classmethod
    def merge(cls, pieces: list["Index"]) -> "Index":
        phrases, entries, ranks, heads, bits = map(np.concatenate, zip(*pieces, strict=True))
        order = np.argsort(ranks, kind="stable")
        order = order[np.argsort(phrases[order], kind="stable")]
        return cls(phrases[order], entries[order], ranks[order], *_merge_heads(heads, bits))

    def rows(self, words: list[int]) -> slice:
        """The rows of one phrase."""
        if len(words) > LONGEST_PHRASE:
            return slice(0, 0)
        code = np.uint64(sum(map(int.__mul__, words, _POWER_LIST)) % 2**64)
        return slice(self.phrases.searchsorted(code), self.phrases.searchsorted(code, "right"))

    def scan(self, words: Array, may_start: Array, may_stand_alone: Array) -> tuple[Array, Array, Array]:
        """The start, length and best rank of every phrase in a text."""
        pairs = np.flatnonzero(may_start[:-1])
        found, rows = _search(self.heads, words[pairs] * _POWERS[0] + words[pairs + 1] * _POWERS[1])
        bits = np.unpackbits(self.head_lengths[rows].astype("<u8").view(np.uint8), bitorder="little")
        which, lengths = np.nonzero(bits.reshape(-1, 64))
        singles = np.flatnonzero(may_stand_alone)
        starts, lengths = np.append(pairs[found][which], singles), np.append(lengths, np.ones_like(singles))
        inside = starts + lengths <= len(words)
        starts, lengths = starts[inside], lengths[inside]
        found, rows = _search(self.phrases, _hashes(words, starts, lengths))
        return starts[found], lengths[found], self.ranks[rows]


def _hashes(words: Array, starts: Array, lengths: Array) -> Array:
    if not len(starts):
        return np.zeros(0, np.uint64)
    terms = words[ranges(starts, lengths)] * _POWERS[ranges(np.zeros_like(starts), lengths)]
    return np.add.reduceat(terms, np.cumsum(lengths) - lengths)


def _merge_heads(heads: Array, bits: Array) -> tuple[Array, Array]:
    order = np.argsort(heads)
    heads = heads[order]
    firsts = np.flatnonzero(np.append(True, heads[1:] != heads[:-1])[: len(heads)])
    return heads[firsts], np.bitwise_or.reduceat(bits[order], firsts) if len(heads) else bits


def _search(haystack: Array, needles: Array) -> tuple[Array, Array]:
    """Which needles are there, and where. Sorted needles keep the search in the processor's cache."""
    if not len(haystack):
        return np.zeros(len(needles), bool), np.zeros(0, int)
    order = np.argsort(needles)
    rows = np.empty(len(needles), int)
    rows[order] = haystack.searchsorted(needles[order]).clip(max=len(haystack) - 1)
    found = haystack[rows] == needles
    return found, rows[found]
