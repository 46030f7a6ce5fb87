"""Tells copies of a story, and sentences that were said before, so that each counts once in a ranking."""

import re
from collections import Counter
from collections.abc import Collection, Hashable, Iterable
from typing import NamedTuple

_COPIED_SHARE = 0.6
"""Of a document's letters. A copy may have a headline, a byline and a footer of its own."""
_NOT_LETTERS = re.compile(r"\W+")
_COMMON = -1
"""In place of a story, for a sentence that stands in several. Such a footer says nothing about copying."""


class Placed(NamedTuple):
    story: int
    repeated: list[bool]
    """For each sentence, whether an earlier document has it."""


class Stories:
    """Takes documents in order. Its time and memory grow with their sentences and no faster."""

    def __init__(self) -> None:
        self._story_of: dict[int, int] = {}
        """By a sentence's hash."""
        self._companies: list[frozenset[Hashable]] = []
        """Those that each story names."""

    def __len__(self) -> int:
        return len(self._companies)

    def add(self, sentences: Iterable[str], companies: Collection[Hashable]) -> Placed:
        plain = [_NOT_LETTERS.sub("", sentence).casefold() for sentence in sentences]
        keys = list(map(hash, plain))
        repeated = [key in self._story_of for key in keys]
        story = self._copied(dict(zip(keys, map(len, plain), strict=True)), companies)
        if story is None:
            story = len(self._companies)
            self._companies.append(frozenset(companies))
        for key in keys:
            if self._story_of.setdefault(key, story) != story:
                self._story_of[key] = _COMMON
        return Placed(story, repeated)

    def _copied(self, lengths: dict[int, int], companies: Collection[Hashable]) -> int | None:
        """Two short notes over one long disclaimer share most of their text, but not their companies."""
        letters: Counter[int | None] = Counter()
        for key, length in lengths.items():
            letters[self._story_of.get(key)] += length
        del letters[_COMMON]
        for story, shared in letters.most_common(1):
            if story is not None and shared >= _COPIED_SHARE * letters.total():
                known = sum(company in self._companies[story] for company in companies)
                return story if known >= _COPIED_SHARE * len(companies) else None
        return None
