"""An Aho-Corasick automaton over numbered words, and the matcher that runs a user's list through one."""

from collections.abc import Sequence
from itertools import chain

import ahocorasick
import numpy as np

from ..arrays import Array, positions_in, shifted, true_at
from ..storage import Parts
from .index import PhraseIndex
from .phrases import Matcher, PhraseMatches, Phrases

MOST_PHRASES = 100_000
"""An automaton is built anew at each load. Past this many phrases (some 25,000 names) that would add more than half
to the time that a model takes to load, so the index takes over. `benchmarks/matchers.py` measures it."""

_DIGITS, _BITS = 3, 6
_SHIFTS = _BITS * np.arange(_DIGITS)[::-1, None]
_MASKS = np.array([[-1], [2**_BITS - 1], [2**_BITS - 1]])
_LOWEST = np.array([[2**_BITS + 1], [1], [1]])


class WordAutomaton:
    """Finds phrases of words, which are numbered from 1; 0 is any other word. Of equal phrases the first counts."""

    def __init__(self, numbers: Array, lengths: Array) -> None:
        """`numbers` holds the phrases' words, laid end to end."""
        self._lengths = lengths
        self._automaton = ahocorasick.Automaton(ahocorasick.STORE_INTS)
        encoded, ends = _encode(numbers), (_DIGITS * np.cumsum(lengths)).tolist()
        for phrase, (start, end) in reversed(list(enumerate(zip([0, *ends], ends, strict=False)))):
            self._automaton.add_word(encoded[start:end], phrase)
        self._automaton.make_automaton()

    def scan(self, numbers: Array) -> Array:
        """Rows of first word, last word and phrase. `iter_long` would drop matches."""
        # One word that no list has is enough to stand for a whole run of them.
        kept = true_at(numbers | shifted(numbers, -1))
        found = chain.from_iterable(self._automaton.iter(_encode(numbers[kept])) if len(kept) else ())
        ends, phrases = np.fromiter(found, np.int64).reshape(-1, 2).T
        lasts = kept[ends // _DIGITS]
        return np.array([lasts - self._lengths[phrases] + 1, lasts, phrases])


class PhraseAutomaton:
    """The `Matcher` for lists of ordinary length."""

    def __init__(self, phrases: Phrases) -> None:
        self._phrases = phrases
        self._known_words, numbers = np.unique(phrases.words, return_inverse=True)
        self._automaton = WordAutomaton(numbers + 1, phrases.lengths)
        # The automaton holds one value for a phrase, so the aliases that share one are looked up by hash.
        self._index = PhraseIndex.of([phrases])
        self._nearest = self._index.nearest_distances(phrases)

    def scan(self, words: Array) -> PhraseMatches:
        firsts, lasts, phrases = self._automaton.scan(positions_in(self._known_words, words) + 1)
        return PhraseMatches(firsts, lasts - firsts + 1, self._nearest[phrases])

    def entries_of(self, words: list[int], most: int) -> list[tuple[int, int]]:
        return self._index.entries_of(words, most)

    def extended(self, pieces: Sequence[Phrases]) -> Matcher:
        pieces = [self._phrases, *pieces]
        if sum(len(piece.lengths) for piece in pieces) > MOST_PHRASES:
            return PhraseIndex.of(pieces)
        return PhraseAutomaton(Phrases(*map(np.concatenate, zip(*pieces, strict=True))))

    def to_parts(self) -> Parts:
        return self._phrases._asdict()


def matcher_from(parts: Parts) -> Matcher:
    return PhraseAutomaton(Phrases(**parts)) if "words" in parts else PhraseIndex(**parts)


def _encode(numbers: Array) -> str:
    """Each word as three digits, the first from a range of its own, so that no match can start inside a word.

    pyahocorasick searches a node's children in turn. With two digits it has so many that a scan takes thrice as long.
    """
    digits = (numbers >> _SHIFTS & _MASKS) + _LOWEST
    return digits.T.astype("<u2").tobytes().decode("utf-16-le")
