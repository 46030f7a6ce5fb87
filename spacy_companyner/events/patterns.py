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
            self._automaton.add_word(f"{_BOUNDARY}{pattern}{_BOUNDARY}".replace(" *", "").replace("* ", ""), values)
        self._automaton.make_automaton()

    def values(self, word: str) -> list[T]:
        """In the order given, but those of whole words first."""
        found = [each for _, values in self._automaton.iter(f"{_BOUNDARY}{word}{_BOUNDARY}") for each in values]
        return [each[2] for each in sorted(found)] if found else []

    def distinct_values(self, words: str) -> set[T]:
        return {each[2] for _, values in self._automaton.iter(f"{_BOUNDARY}{words}{_BOUNDARY}") for each in values}


class Sieve:
    """Tells whether a text may have any of the phrases, several times faster than splitting it would."""

    def __init__(self, phrases: Iterable[Sequence[Sequence[str]]]) -> None:
        """A phrase is given as its slots, and a slot as the words that can fill it."""
        numbers: dict[tuple[str, ...], int] = {}
        self._needs: dict[int, list[set[int]]] = defaultdict(list)
        for slots in phrases:
            rarest = max(slots, key=_shortest)
            telling = [rarest, *(words for words in slots if _shortest(words) >= _TELLING)]
            first, *others = (numbers.setdefault(tuple(words), len(numbers)) for words in telling)
            self._needs[first].append(set(others))
        self._patterns = Patterns(
            ("*".join(map(_letters, word.split("*"))), number) for words, number in numbers.items() for word in words
        )

    def holds_any(self, text: str) -> bool:
        if not (text.isprintable() and unicodedata.is_normalized("NFC", text)):
            text = clean(text)
        found = self._patterns.distinct_values(_letters(text.lower()))
        return any(needed <= found for slot in found for needed in self._needs.get(slot, ()))


def _shortest(words: Sequence[str]) -> int:
    return min(map(len, words))


def _letters(text: str) -> str:
    """With a space for all but Latin-1's letters. Bytes translate many times faster than text."""
    return text.encode("latin-1", "replace").translate(_ONLY_LETTERS).decode("latin-1")
