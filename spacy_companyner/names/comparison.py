"""How a name in a text differs from a name on a list. What each difference costs is the linker's to learn."""

import re
from collections.abc import Callable, Sequence
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz.distance import OSA

from ..text.words import CACHED_WORDS
from .plain_names import PlainName, is_cyrillic

IsInflection = Callable[[str, str, bool], bool]
"""Takes a word of the text, a word of the list, and whether the name has more words."""

SHORTEST_SOUND = 3
_SHORTEST_MISSPELT = 5
"""One letter more or less makes another short word, not a misspelt one."""
_LONGEST_ACRONYM = 7
_LONGEST_NAME = 20
_UNSOUNDED = "aeiouyh"
_SOUNDS = [
    (re.compile(pattern), sound)
    for pattern, sound in (
        ("dzh|dg|j|zh", "g"), ("sch|tch|ch|sh|sz|cz|ts|tz|z|c(?=[eiy])|t(?=ion)", "s"), ("x", "ks"), ("[cq]", "k"),
        ("ph|[vw]", "f"), (f"[{_UNSOUNDED}]", ""), (r"(.)\1+", r"\1"),
    )
]  # fmt: skip


class Change(StrEnum):
    INFLECTED = "inflected"
    PLURAL = "plural"
    SHORTENED = "shortened"
    WRITTEN_OUT = "written out"
    CUT_OFF = "cut off"
    CONTINUED = "past where the entry is cut off"
    MISSPELT = "misspelt"
    SOUND = "other script"
    REORDERED = "reordered"
    INITIALS = "initials"
    LOOSE_INITIALS = "loose initials"


class Fit(NamedTuple):
    """All words are plain ones."""

    shared: tuple[str, ...]
    """The text's words that the listed name has too, be it with a change."""
    changes: tuple[tuple[Change, str], ...] = ()
    """Each with the text's word."""
    lacks_before: tuple[str, ...] = ()
    lacks_after: tuple[str, ...] = ()
    lacks_tail: tuple[str, ...] = ()
    """The listed name's words that the text has not: before the shared ones, after or among them, past the form."""
    extra: tuple[str, ...] = ()
    """The text's words that the listed name has not."""

    @property
    def lacks(self) -> tuple[str, ...]:
        return self.lacks_before + self.lacks_after + self.lacks_tail


class _Step(NamedTuple):
    change: Change | None
    own: int = 1
    listed: int = 1
    """How many words of each side it covers."""


def compare(own: PlainName, listed: PlainName, is_inflection: IsInflection) -> Fit | None:
    """None if they have nothing in common, or if each has words that the other has not."""
    if own.key == listed.key:
        return Fit(own.words)
    if max(len(own.words), len(listed.words)) > _LONGEST_NAME:
        return None
    fit = _word_by_word(own, listed, is_inflection)
    if fit and not fit.extra and not fit.lacks:
        return fit
    if change := _as_a_whole(own, listed):
        return Fit(own.words, ((change, own.key),))
    return fit


@lru_cache(CACHED_WORDS)
def sound(word: str) -> str:
    """The consonants that are left of a name when another script spells it by ear."""
    for pattern, replacement in _SOUNDS:
        word = pattern.sub(replacement, word)
    return word


def acronym_of(name: PlainName) -> str:
    """The name's letters, if it looks like an acronym."""
    written = "".join(name.written)
    capitals = sum(map(str.isupper, written))
    return name.key if 1 < len(written) <= _LONGEST_ACRONYM and capitals > len(written) / 2 else ""


def _as_a_whole(own: PlainName, listed: PlainName) -> Change | None:
    if sorted(own.words) == sorted(listed.words):
        return Change.REORDERED
    if (letters := acronym_of(own)) and len(listed.words) > 1:
        for change in (Change.INITIALS, Change.LOOSE_INITIALS):
            if _spells(
                letters,
                listed.all_words,
                listed.words[: listed.tail] if len(letters) <= listed.tail else listed.words,
                change is Change.LOOSE_INITIALS,
            ):
                return change
    if own.is_cyrillic != listed.is_cyrillic and _sound_alike(own.key, listed.key):
        return Change.SOUND
    parted_otherwise = len(own.words) != len(listed.words) and len(own.key) >= 2 * _SHORTEST_MISSPELT
    return Change.MISSPELT if parted_otherwise and _is_misspelt(own.key, listed.key) else None


def _spells(letters: str, words: Sequence[str], needed: Sequence[str], loosely: bool) -> bool:
    """Whether each needed word gives its first letter. `loosely`, it may give one or two more: `Verkehrs-Betriebe`."""
    if not words:
        return not letters
    word, rest = words[0], words[1:]
    if word not in needed and _spells(letters, rest, needed, loosely):
        return True
    most = min(3 if loosely else 1, len(letters))
    return any(
        _abbreviates(letters[:taken], word) and _spells(letters[taken:], rest, needed, loosely)
        for taken in range(1, most + 1)
    )


def _word_by_word(own: PlainName, listed: PlainName, is_inflection: IsInflection) -> Fit | None:
    shared: list[str] = []
    extra: list[str] = []
    changes, covered, i, j = [], set[int](), 0, 0
    while i < len(own.words):
        steps = ((k, _step(own, i, listed, k, is_inflection, k == j)) for k in range(j, len(listed.words)))
        k, step = next(((k, step) for k, step in steps if step), (j, None))
        if step is None:
            extra.append(own.words[i])
            i += 1
            continue
        shared += own.words[i : i + step.own]
        changes += [(step.change, own.words[i])] if step.change else []
        covered.update(range(k, k + step.listed))
        i, j = i + step.own, k + step.listed
    if not shared:
        return None
    lacking, first = [k for k in range(len(listed.words)) if k not in covered], min(covered)
    if extra and any(k < listed.tail for k in lacking) or first >= listed.tail:
        return None
    if extra and listed.cut_off and list(own.words[-len(extra) :]) == extra:
        changes, extra = [*changes, (Change.CONTINUED, extra[0])], []
    return Fit(
        tuple(shared),
        tuple(changes),
        tuple([listed.words[k] for k in lacking if k < first]),
        tuple([listed.words[k] for k in lacking if first < k < listed.tail]),
        tuple([listed.words[k] for k in lacking if k >= listed.tail]),
        tuple(extra),
    )


def _step(own: PlainName, i: int, listed: PlainName, j: int, is_inflection: IsInflection, next_: bool) -> _Step | None:
    """How the text's word `i` matches the listed word `j`. A guess is made only for the word that comes next."""
    word, other = own.words[i], listed.words[j]
    if word == other:
        return _Step(None)
    if word[0] == other[0]:
        if taken := _joined(word, listed.words[j:]):
            return _Step(None, listed=taken)
        if taken := _joined(other, own.words[i:]):
            return _Step(None, own=taken)
        if is_inflection(own.written[i], listed.written[j], len(own.words) > 1):
            return _Step(Change.INFLECTED)
    return _guess(own, i, listed, j) if next_ else None


def _guess(own: PlainName, i: int, listed: PlainName, j: int) -> _Step | None:
    word, other = own.words[i], listed.words[j]
    if word[0] == other[0] and not (word.isdigit() or other.isdigit()):
        if len(word) > 2 and (word + "s" == other or other + "s" == word):
            return _Step(Change.PLURAL)
        if listed.cut_off and j == len(listed.words) - 1 and word.startswith(other):
            return _Step(Change.CUT_OFF)
        may_be_initials = len(own.words) > 1 and own.written[i].isupper() and len(word) > 1
        if may_be_initials and word == "".join([each[0] for each in listed.words[j : j + len(word)]]):
            return _Step(Change.INITIALS, listed=len(word))
    if _is_misspelt(word, other) or _is_misspelt(own.written[i].lower(), listed.written[j].lower()):
        return _Step(Change.MISSPELT)
    if own.written[i].isascii() != listed.written[j].isascii() and own.is_cyrillic != listed.is_cyrillic:
        return _Step(Change.SOUND) if _sound_alike(word, other, len(own.words) > 1) else None
    if is_cyrillic(own.written[i]) != is_cyrillic(listed.written[j]):
        return None  # A word is not cut short and put into another script at once.
    if len(own.words) > 1 and _shortens(word, other):
        return _Step(Change.SHORTENED)
    return _Step(Change.WRITTEN_OUT) if len(listed.words) > 1 and _shortens(other, word) else None


def _joined(word: str, parts: Sequence[str]) -> int:
    """How many of the parts make up the word; 0 if they do not."""
    return next((count for count in (2, 3) if word == "".join(parts[:count])), 0)


def _shortens(short: str, long: str) -> bool:
    """`Pharma`, `Mfg`, `Svcs`: the beginning of a word, or a few of its letters with hardly a vowel."""
    if len(short) >= len(long) or not short.isalpha():
        return False
    return (
        long.startswith(short.removesuffix("s") or short)
        or sum(map(short[1:].count, "aeiou")) < 2
        and len(short) < 6
        and len(short) <= len(long) - 2
        and _abbreviates(short, long)
    )


def _abbreviates(letters: str, word: str) -> bool:
    rest = iter(word)
    return letters[0] == word[0] and all(letter in rest for letter in letters)


def _is_misspelt(word: str, other: str) -> bool:
    if max(len(word), len(other)) < _SHORTEST_MISSPELT or OSA.distance(word, other, score_cutoff=1) > 1:
        return False
    return [*filter(str.isdigit, word)] == [*filter(str.isdigit, other)]


def _sound_alike(word: str, other: str, in_phrase: bool = False) -> bool:
    if sound(word) != sound(other) or len(sound(word)) < (1 if in_phrase else SHORTEST_SOUND):
        return False
    # Vowels are spelt at will, but a word that opens with one is not one that opens with a consonant.
    return (word[0] in _UNSOUNDED) == (other[0] in _UNSOUNDED)
