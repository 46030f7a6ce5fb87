"""Words that may have a `*` at either end, looked up in a word or in running text."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from typing import Generic, TypeVar

import ahocorasick

from ..text.words import clean

T = TypeVar("T")

_BOUNDARY = " "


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


class Sieve:
    """Tells whether a text has any of the words, several times faster than splitting it would."""

    def __init__(self, patterns: Iterable[str]) -> None:
        free_ends: dict[str, tuple[bool, bool]] = {}
        for pattern in patterns:
            start, end = free_ends.get(core := pattern.strip("*"), (False, False))
            free_ends[core] = start or pattern.startswith("*"), end or pattern.endswith("*")
        self._automaton = ahocorasick.Automaton()
        for core, ends in free_ends.items():
            self._automaton.add_word(core, (len(core), *ends))
        self._automaton.make_automaton()

    def holds_any(self, text: str) -> bool:
        if not (text.isprintable() and unicodedata.is_normalized("NFC", text)):
            text = clean(text)
        text = f"{_BOUNDARY}{text.lower()}{_BOUNDARY}"
        for last, (length, free_start, free_end) in self._automaton.iter(text):
            if (free_start or not text[last - length].isalpha()) and (free_end or not text[last + 1].isalpha()):
                return True
        return False
