"""What is known about a word before its context is looked at."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import repeat
from typing import Any, NamedTuple

from ..lang import Profile
from ..storage import Parts
from .words import APOSTROPHES, DASHES, QUOTES, clean, fold, split

Table = Mapping[str, str]


class Flag:
    """The bits of `Word.flags`. Plain integers, since an enum is too slow for the inner loops."""

    LOWER = 1 << 0
    TITLE = 1 << 1
    UPPER = 1 << 2
    MIXED = 1 << 3
    DIGIT = 1 << 4
    STOP = 1 << 5
    QUOTE = 1 << 6
    DASH = 1 << 7
    SILENT = 1 << 8
    ORDINARY = 1 << 9
    INITIAL = 1 << 10
    CAPITAL = TITLE | UPPER | MIXED
    LETTER = LOWER | CAPITAL
    # The word classes that rules ask for. A language fills them, and may add others for the tagger.
    ABBREVIATION = 1 << 11
    FUNCTION = 1 << 12
    ARTICLE = 1 << 13
    FEMININE_ARTICLE = 1 << 14
    STRONG_KEYWORD = 1 << 15
    WEAK_KEYWORD = 1 << 16
    COMPOUND_KEYWORD = 1 << 17
    HONORIFIC = 1 << 18
    ROLE = 1 << 19
    TRADE = 1 << 20
    GROUP = 1 << 21
    INSTITUTION = 1 << 22
    VENUE = 1 << 23
    TERM = 1 << 24
    PARTICLE = 1 << 25
    FIRST_NAME = 1 << 26
    PLACE = 1 << 27
    PLACE_ADJECTIVE = 1 << 28
    AFFIX = 1 << 29
    DOMAIN = 1 << 30
    KEYWORD = STRONG_KEYWORD | WEAK_KEYWORD


_FIRST_FREE_BIT = 31
_LONGEST_WORD = 60
_SHORTEST_PART = 4
_MARK_FLAGS = (
    dict.fromkeys(".!?…", Flag.STOP)
    | dict.fromkeys(QUOTES | APOSTROPHES, Flag.QUOTE)
    | dict.fromkeys(DASHES, Flag.DASH)
)


class Word(NamedTuple):
    text: str
    key: str
    stem: str
    flags: int


class Vocabulary:
    """A language's profile with the word tables that were learned for it.

    The tables `ordinary` (dictionary words), `lemmas` (irregular stems) and `usage` (frequency and
    cluster) are read here; `class:x` adds its keys to the word class `x`; others belong to features.
    """

    def __init__(self, profile: Profile, tables: Mapping[str, Table] | None = None) -> None:
        self.profile = profile
        self.tables = dict(tables or {})
        self._ordinary = self.tables.get("ordinary", {})
        self._lemmas = self.tables.get("lemmas", {})
        self._usage = self.tables.get("usage", {})
        self._and = {fold(word) for word in profile.conjunctions}
        self._endings = _by_tail(((fold(old), fold(new)) for old, new in profile.endings), 1)
        self.class_bits = _class_bits(profile.classes)
        self._index_classes()

    def word(self, written: str) -> Word:
        text = clean(written[:_LONGEST_WORD])
        key = fold(text)
        if key in self._and:
            return Word(text, "&", "&", _case(text) | Flag.FUNCTION * text.isalpha())
        if not key:
            return Word(text, "", "", Flag.SILENT | _MARK_FLAGS.get(text, 0))
        flags = _case(text)
        if not flags & Flag.LETTER:
            return Word(text, key, key, flags | _MARK_FLAGS.get(text, 0))
        stem = self.stem(key)
        flags |= self._by_key.get(key, 0) | self._by_stem.get(stem, 0)
        for ending, bit in self._by_ending.get(stem[-3:], ()):
            if stem.endswith(ending):
                flags |= bit
        if flags & Flag.FUNCTION or self._is_ordinary(key, stem):
            flags |= Flag.ORDINARY
        if flags & Flag.LOWER:
            flags &= ~(Flag.FIRST_NAME | Flag.PLACE)
        return Word(text, key, stem, flags)

    def keys(self, text: str) -> tuple[str, ...]:
        """The keys of a phrase's words, as matching sees them."""
        return tuple("&" if key in self._and else key for key in map(fold, split(text)[1::2]) if key)

    def stem(self, key: str) -> str:
        """Rewrite the ending until nothing changes, so that a name and its inflections meet."""
        stem = self._lemmas.get(key, key)
        for _ in range(3):
            for old, new in self._endings.get(stem[-1:], ()):
                if stem.endswith(old) and len(stem) - len(old) + len(new) >= self.profile.shortest_stem:
                    stem = stem[: -len(old)] + new
                    break
            else:
                break
        return stem

    def frequency(self, text: str) -> int:
        """How common this spelling is, on a log scale from 0 (never seen) to 9."""
        usage = self._usage.get(text)
        return int(usage[0]) if usage else 0

    def cluster(self, text: str) -> int:
        """Its Brown cluster, whose low bits are the coarse ones; 0 if it has none."""
        usage = self._usage.get(text)
        return int(usage[2:] or 0) if usage else 0

    def to_parts(self) -> Parts:
        return {"profile": self.profile.data, "tables": {name: _invert(table) for name, table in self.tables.items()}}

    @classmethod
    def from_parts(cls, parts: Parts) -> "Vocabulary":
        return cls(Profile(parts["profile"]), {name: _restore(table) for name, table in parts["tables"].items()})

    def _is_ordinary(self, key: str, stem: str) -> bool:
        ordinary = self._ordinary
        if (stem if self.profile.inflects_names else key) in ordinary:
            return True
        # A compound of two dictionary words, perhaps with one linking letter between them.
        cuts = (
            range(_SHORTEST_PART, len(key) - _SHORTEST_PART + 1)
            if self.profile.joins_compounds and len(key) > 9
            else ()
        )
        for cut in cuts:
            if key[cut:] in ordinary and (key[:cut] in ordinary or key[cut - 1] in "sn" and key[: cut - 1] in ordinary):
                return True
        return False

    def _index_classes(self) -> None:
        self._by_key: dict[str, int] = defaultdict(int)
        self._by_stem: dict[str, int] = defaultdict(int)
        endings = []
        for name, bit in self.class_bits.items():
            for entry in self.profile.classes.get(name, ()):
                key = fold(entry.strip("-~"))
                if entry.startswith("-"):
                    endings.append((self.stem(key), bit))
                elif entry.endswith("~"):
                    self._by_stem[self.stem(key)] |= bit
                else:
                    self._by_key[key] |= bit
            for key in self.tables.get(f"class:{name}", ()):
                if key.endswith("~"):
                    self._by_stem[key[:-1]] |= bit
                else:
                    self._by_key[key] |= bit
        self._by_ending = _by_tail(endings, 3)


def _case(text: str) -> int:
    if text.isalpha():
        if text.islower():
            return Flag.LOWER
        if text.isupper():
            return Flag.UPPER | Flag.INITIAL if len(text) == 1 else Flag.UPPER
        return Flag.TITLE if text.istitle() else Flag.MIXED * (text != text.lower())
    digit = Flag.DIGIT if any(map(str.isdigit, text)) else 0
    if text.isupper():
        return Flag.UPPER | digit
    return digit | (Flag.LOWER if text.islower() else Flag.MIXED * (text != text.lower()))


def _class_bits(classes: Iterable[str]) -> dict[str, int]:
    bits = {
        name.lower(): bit
        for name, bit in vars(Flag).items()
        if isinstance(bit, int) and name.isupper() and bit >= Flag.ABBREVIATION and bit.bit_count() == 1
    }
    own = sorted(set(classes) - set(bits))
    return bits | {name: 1 << (_FIRST_FREE_BIT + i) for i, name in enumerate(own)}


def _by_tail(rules: Iterable[tuple[str, Any]], length: int) -> dict[str, list[tuple[str, Any]]]:
    """Index endings by their last letters, the longest first."""
    index = defaultdict(list)
    for rule in sorted(rules, key=lambda rule: -len(rule[0])):
        index[rule[0][-length:]].append(rule)
    return dict(index)


def _invert(table: Table) -> dict[str, str]:
    words = defaultdict(list)
    for word in sorted(table):
        words[table[word]].append(word)
    return {value: "\n".join(group) for value, group in words.items()}


def _restore(inverted: dict[str, str]) -> Table:
    table: dict[str, str] = {}
    for value, words in inverted.items():
        table.update(zip(words.split("\n"), repeat(value)))
    return table
