"""A name as a row of words that can be cut down and written out again."""

from collections.abc import Collection
from functools import lru_cache
from typing import NamedTuple

from ..text.vocabulary import Flag, Vocabulary, Word
from ..text.words import CACHED_WORDS, split
from .legal_forms import LegalForms

_PAIRS = {"(": ")", "[": "]"}
_BRACKETS = frozenset("()[]")
_LOOSE = frozenset(",;:/&")


class Name(NamedTuple):
    words: tuple[Word, ...]
    spaces: tuple[str, ...]
    """What stands before each word."""

    @property
    def text(self) -> str:
        return "".join(
            " " * bool(space) + word.text for space, word in zip(self.spaces, self.words, strict=True)
        ).strip()

    def without(self, positions: Collection[int]) -> "Name":
        """The name less some words and the marks they leave hanging; itself if no name would be left."""
        kept = [i for i in range(len(self.words)) if i not in positions]
        if len(kept) == len(self.words):
            return self
        kept = self._tidied(kept)
        if not any(self.words[i].flags & (Flag.LETTER | Flag.DIGIT) and self.words[i].key != "&" for i in kept):
            return self
        if kept[-1] == len(kept) - 1:  # Most often only the end has come off.
            return Name(self.words[: len(kept)], self.spaces[: len(kept)])
        spaces = [self.spaces[i] if i - 1 == last else " " for last, i in zip([-1, *kept], kept, strict=False)]
        return Name(tuple([self.words[i] for i in kept]), tuple(spaces))

    def _tidied(self, kept: list[int]) -> list[int]:
        words = self.words
        while True:
            size = len(kept)
            if not _BRACKETS.isdisjoint([words[i].key for i in kept]):
                kept = self._balanced(kept)
            while kept and (self._hangs(kept[-1]) or words[kept[-1]].text == "." and kept[-1] - 1 not in kept):
                kept.pop()
            while kept and (self._hangs(kept[0]) or words[kept[0]].text == "." and kept[0] > 0):
                kept.pop(0)
            if len(kept) == size:
                return kept

    def _hangs(self, position: int) -> bool:
        word = self.words[position]
        return bool(word.flags & Flag.DASH) or word.key in _LOOSE and (word.text != "+" or bool(self.spaces[position]))

    def _balanced(self, kept: list[int]) -> list[int]:
        """Drop brackets that have lost their partner or their content."""
        result: list[int] = []
        opened: list[int] = []
        for i in kept:
            key = self.words[i].key
            if key in _PAIRS:
                opened.append(i)
            elif key in _PAIRS.values():
                if not opened or _PAIRS[self.words[opened[-1]].key] != key:
                    continue
                opener = opened.pop()
                if not any(self.words[j].key for j in result[result.index(opener) + 1 :]):
                    del result[result.index(opener) :]
                    continue
            result.append(i)
        return [i for i in result if i not in opened]


class Speller:
    """Reads names in one language."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        self.legal_forms = LegalForms(vocabulary)
        self.word = lru_cache(CACHED_WORDS)(vocabulary.word)

    def name(self, text: str) -> Name:
        pieces = split(text)
        return Name(tuple(map(self.word, pieces[1::2])), tuple(pieces[:-1:2]))

    def form_of(self, name: Name) -> str:
        """The usual spelling of a name's legal form, with the halves of a split one joined."""
        return " ".join([form.name for form in self.legal_forms.in_name(name.words)])
