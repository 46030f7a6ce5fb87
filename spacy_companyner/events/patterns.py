"""Words that may have a `*` at either end, looked up in a word or in running text."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Generic, TypeVar

import ahocorasick

from ..text.words import clean

T = TypeVar("T")

_BOUNDARY = " "
_ONLY_LETTERS = bytes(byte if chr(byte).isalpha() else ord(_BOUNDARY) for byte in range(256))
_TELLING = 3
"""Shorter words are in most sentences, so that looking for them costs more than it saves."""


class Patterns(Generic[T]):
    def __init__(self, entries: Iterable[tuple[str, T]]) -> None:
        by_pattern = defaultdict(list)
        for rank, (pattern, value) in enumerate(entries):
            by_pattern[pattern].append(("*" in pattern, rank, value))
        self._automaton = ahocorasick.Automaton()
        for pattern, values in by_pattern.items():
            self._automaton.add_word(_bounded(pattern), values)
        self._automaton.make_automaton()

    def values(self, word: str) -> list[T]:
        """In the order given, but those of whole words first."""
        found = [each for _, values in self._automaton.iter(f"{_BOUNDARY}{word}{_BOUNDARY}") for each in values]
        return [each[2] for each in sorted(found)] if found else []


class Sieve:
    """Tells whether a text may have any of the phrases, several times faster than splitting it would."""

    def __init__(self, phrases: Iterable[Sequence[Sequence[str]]]) -> None:
        """A phrase is given as its slots, and a slot as the words that can fill it, or the pairs of words."""
        bits: dict[tuple[str, ...], int] = {}
        needs: dict[tuple[str, ...], list[int]] = defaultdict(list)
        for slots in phrases:
            rarest = tuple(max(slots, key=_shortest))
            telling = {tuple(words) for words in slots if _shortest(words) >= _TELLING} - {rarest}
            needs[rarest].append(sum(bits.setdefault(words, 1 << len(bits)) for words in telling))
        filled: dict[str, int] = defaultdict(int)
        opened: dict[str, list[int]] = defaultdict(list)
        for words in dict.fromkeys([*bits, *needs]):
            for pattern in {_bounded("*".join(map(_letters, word.split("*"))) or "*") for word in words}:
                filled[pattern] |= bits.get(words, 0)
                opened[pattern] += needs.get(words, ())
        self._automaton = ahocorasick.Automaton()
        for pattern in filled:
            self._automaton.add_word(pattern, (filled[pattern], opened[pattern]))
        self._automaton.make_automaton()

    def holds_any(self, text: str) -> bool:
        if not (text.isascii() or text.isprintable() and unicodedata.is_normalized("NFC", text)):
            text = clean(text)
        filled, opened = 0, []
        for _, (slots, phrases) in self._automaton.iter(f"{_BOUNDARY}{_letters(text.lower())}{_BOUNDARY}"):
            filled |= slots
            opened += phrases
        return any(needed & filled == needed for needed in opened)


def paired(row: Sequence[Sequence[str]]) -> Sequence[Sequence[str]]:
    """A row of slots with the first two as one, if it can be: `let go` is much rarer than `let` and `go`."""
    if len(row) < 2 or not all(word.isascii() and word.isalpha() for word in [*row[0], *row[1]]):
        return row
    return [[f"{first} {second}" for first in row[0] for second in row[1]], *row[2:]]


def _bounded(pattern: str) -> str:
    return f"{_BOUNDARY}{pattern}{_BOUNDARY}".replace(" *", "").replace("* ", "")


def _shortest(words: Sequence[str]) -> int:
    return min(map(len, words))


def _letters(text: str) -> str:
    """With one space for each run of all but Latin-1's letters. Bytes translate many times faster than text."""
    return b" ".join(text.encode("latin-1", "replace").translate(_ONLY_LETTERS).split()).decode("latin-1")
