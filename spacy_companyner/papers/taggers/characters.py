"""A character n-gram language model with Witten-Bell smoothing."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...arrays import Array

_MIXER = np.uint64(0x9E3779B97F4A7C15)


class Smoothing(NamedTuple):
    order: int
    interpolation: float
    """How much a context's variety counts against its evidence. At 1 this is plain Witten-Bell."""
    alphabet: int
    """The number of characters, over which the last resort spreads evenly."""


def witten_bell(count: Array, total: Array, kinds: Array, fallback: Array, interpolation: float) -> Array:
    """The probability of an outcome seen `count` times in a context that had `total` outcomes of `kinds` kinds."""
    reserved = interpolation * np.maximum(kinds, 1)
    return (count + reserved * fallback) / (total + reserved)


class _Counts(NamedTuple):
    """The n-grams of one length. They go by 64-bit hashes, so that a lookup is a binary search."""

    contexts: Array
    totals: Array
    kinds: Array
    grams: Array
    counts: Array


class CharacterModel:
    """The first character of a text is only context: callers put a mark there that says what came before."""

    def __init__(self, texts: Mapping[str, int], smoothing: Smoothing) -> None:
        self.texts = dict(texts)
        self._smoothing = smoothing
        self._levels: list[_Counts] = []
        characters = _Characters(list(texts))
        weights = np.array(list(texts.values()), float)[characters.owners]
        for chosen, contexts, grams in characters.grams(np.arange(len(weights)), smoothing.order):
            grams, firsts, numbers = np.unique(grams, return_index=True, return_inverse=True)
            counts = np.bincount(numbers, weights[chosen])
            contexts, numbers = np.unique(contexts[firsts], return_inverse=True)
            self._levels.append(_Counts(contexts, np.bincount(numbers, counts), np.bincount(numbers), grams, counts))

    def log_probabilities(self, texts: Sequence[str]) -> Array:
        characters = _Characters(texts)
        # Rival readings of a sentence repeat most of its n-grams, and each is looked up only once.
        _, distinct, numbers = np.unique(
            characters.longest_grams(self._smoothing.order), return_index=True, return_inverse=True
        )
        probabilities = np.full(len(distinct), 1 / self._smoothing.alphabet)
        for level, (chosen, contexts, grams) in zip(
            self._levels, characters.grams(distinct, self._smoothing.order), strict=False
        ):
            rows, seen = _look_up(level.contexts, contexts)
            rows, chosen = rows[seen], chosen[seen]
            places, found = _look_up(level.grams, grams[seen])
            probabilities[chosen] = witten_bell(
                level.counts[places] * found,
                level.totals[rows],
                level.kinds[rows],
                probabilities[chosen],
                self._smoothing.interpolation,
            )
        return np.bincount(characters.owners, np.log(probabilities)[numbers], len(texts)).astype(float)


class _Characters:
    """The characters to be predicted in some texts: all but the first of each."""

    def __init__(self, texts: Sequence[str]) -> None:
        lengths = np.fromiter(map(len, texts), int, len(texts))
        self._codes = np.frombuffer("".join(texts).encode("utf-32-le", "surrogatepass"), "<u4").astype(np.uint64) + 1
        depths = np.arange(len(self._codes)) - np.repeat(np.cumsum(lengths) - lengths, lengths)
        self._places = np.flatnonzero(depths)
        self._depths = depths[self._places]
        self.owners: Array = np.repeat(np.arange(len(texts)), lengths)[self._places]

    def grams(self, wanted: Array, order: int) -> Iterator[tuple[Array, Array, Array]]:
        """For each length of context: which of the wanted have one, its hash, and its hash with the character."""
        chosen, contexts = np.arange(len(wanted)), np.zeros(len(wanted), np.uint64)
        places, depths = self._places[wanted], self._depths[wanted]
        for length in range(1, order + 1):
            if not len(chosen):
                return
            yield chosen, contexts, _extended(contexts, self._codes[places])
            deep = depths >= length
            chosen, places, depths = chosen[deep], places[deep], depths[deep]
            contexts = _extended(contexts[deep], self._codes[places - length])

    def longest_grams(self, order: int) -> Array:
        longest = np.zeros(len(self._places), np.uint64)
        for chosen, _, grams in self.grams(np.arange(len(longest)), order):
            longest[chosen] = grams
        return longest


def _extended(hashes: Array, codes: Array) -> Array:
    mixed = (hashes + codes) * _MIXER
    return mixed ^ mixed >> np.uint64(29)


def _look_up(known: Array, wanted: Array) -> tuple[Array, Array]:
    rows = known.searchsorted(wanted).clip(max=len(known) - 1)
    return rows, known[rows] == wanted
