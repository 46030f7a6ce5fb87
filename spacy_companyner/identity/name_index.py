"""Retrieves widely: the entries whose names are near a name, from one sorted array of keys."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..names.comparison import SHORTEST_SOUND, acronym_of, sound
from ..names.plain_names import PlainName

MOST_CANDIDATES = 50
FORWARD, BACKWARD, SOUND, INITIALS, OUTLINE, CODE, ID = "f", "b", "s", "i", "o", "c", "d"
"""A key's first letter tells its kind. A code is an LEI, an ISIN or a ticker."""

_WIDTH = 21
"""Enough for a whole LEI. A longer key is cut, which only retrieves more."""
_KEY = f"S{_WIDTH}"
_SHARED_LETTERS = 4
"""With fewer at the start, a name is found only by its end or its sound."""
_MOST_EXTRA_LETTERS = 3
_LONGEST_ENDING = 3
_BASE_ENDINGS = ("", "a", "o", "y", "ka", "ek", "t", "d", "s")
"""What a name may end in where its inflection has something else: `Żabka`, `Żabce`."""


def keys_of(name: PlainName, widely: bool = True) -> list[str]:
    """In a whole register, some name has any sound, ending or initials, so `widely` is of no use there."""
    key = name.key
    if not widely:
        return [FORWARD + key]
    initials = {"".join([word[0] for word in words]) for words in (name.words, name.words[: name.tail])}
    return [
        FORWARD + key,
        BACKWARD + key[::-1],
        SOUND + sound(key),
        *(INITIALS + each for each in initials if each[1:]),
    ]


def outline_of(words: Sequence[str]) -> str:
    """The key of several words under any endings, in any order, and however they are shortened."""
    return OUTLINE + "".join(sorted([word[:_LONGEST_ENDING] for word in words]))


class NameIndex(NamedTuple):
    keys: Array
    entries: Array

    @classmethod
    def unsorted(cls, rows: Sequence[tuple[str, int]] = ()) -> "NameIndex":
        """A piece for `merged`, from keys with their entries."""
        return cls(np.array([key.encode() for key, _ in rows], _KEY), np.array([n for _, n in rows], np.uint32))

    @classmethod
    def merged(cls, pieces: Sequence["NameIndex"]) -> "NameIndex":
        keys, entries = map(np.concatenate, zip(*pieces, strict=True))
        order = np.argsort(keys, kind="stable")
        return cls(keys[order], entries[order])

    def exactly(self, keys: Iterable[str]) -> list[int]:
        if not (encoded := [key.encode() for key in keys]):
            return []
        wanted = np.array(encoded, _KEY)
        bounds = zip(
            self.keys.searchsorted(wanted).tolist(), self.keys.searchsorted(wanted, "right").tolist(), strict=True
        )
        return [entry for first, last in bounds if first < last for entry in self._between(first, last)]

    def beginning_like(self, name: PlainName) -> list[int]:
        """Entries that share the name's first letters, or are its first words, or have its surname first."""
        shortest = min(_SHARED_LETTERS, max(len(name.words[0]) - 1, 3), len(name.words[0]) + (len(name.words) > 1))
        return self._sharing(FORWARD + name.key, 1 + shortest) + self.exactly(
            FORWARD + key for key in _parts(name.words)
        )

    def under_any_ending(self, words: Sequence[str]) -> list[int]:
        """For an index with outlines. It retrieves far fewer entries than `beginning_like`."""
        if len(words) > 1:
            return self.exactly([outline_of(words)])
        word = words[0]
        stems = [word[:end] for end in range(max(len(word) - _LONGEST_ENDING, _LONGEST_ENDING - 1), len(word) + 1)]
        return self.exactly(FORWARD + stem + ending for stem in stems for ending in _BASE_ENDINGS)

    def continuing(self, key: str) -> list[int]:
        return self._sharing(key, len(key))

    def otherwise_like(self, name: PlainName) -> list[int]:
        """Entries that share its latter half, its sound or its letters as initials."""
        key, heard = name.key, sound(name.key)
        found = self._sharing(BACKWARD + key[::-1], 1 + max(len(key) // 2, _SHARED_LETTERS))
        if len(heard) >= SHORTEST_SOUND:
            found += self._sharing(SOUND + heard, 1 + len(heard)) if name.is_cyrillic else self.exactly([SOUND + heard])
        letters = acronym_of(name)
        initials = set(_initials_in(letters)) if letters else set()
        if len(name.words) > 1 and name.written[0].isupper():
            initials.add(name.words[0] + "".join([word[0] for word in name.words[1:]]))
        return found + self.exactly(INITIALS + each for each in sorted(initials))

    def _sharing(self, key: str, shortest: int) -> list[int]:
        """The entries under the shortest beginning of the key that does not have too many."""
        encoded = key.encode()[: _WIDTH - 1]
        beginnings = [encoded[:length] for length in range(min(shortest, len(encoded)), len(encoded) + 1)]
        bounds = self.keys.searchsorted(np.array([(each, each + b"\xff") for each in beginnings], _KEY)).tolist()
        return self._between(*next((pair for pair in bounds if pair[1] - pair[0] <= MOST_CANDIDATES), bounds[-1]))

    def _between(self, first: int, last: int) -> list[int]:
        found: list[int] = self.entries[first : min(last, first + MOST_CANDIDATES)].tolist()
        return found


def _parts(words: tuple[str, ...]) -> Iterator[str]:
    for cut in range(1, min(len(words), 4)):
        yield "".join(words[:cut])
        yield "".join(words[cut:])
        yield "".join((words[cut], *words[:cut], *words[cut + 1 :]))


def _initials_in(letters: str) -> Iterator[str]:
    """An acronym may also have letters for the legal form, for `of`, or from inside a word."""
    for kept in range(max(len(letters) - 1 - _MOST_EXTRA_LETTERS, 1), len(letters)):
        yield from (letters[0] + "".join(rest) for rest in combinations(letters[1:], kept))
