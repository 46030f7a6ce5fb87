"""A name in the one spelling in which lists, records and texts of any language can be compared."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from anyascii import anyascii

from ..lang import Profile, bundled_profiles, entry_data, load_profile, profile_for
from ..text.vocabulary import Flag, Vocabulary, Word
from ..text.words import CACHED_WORDS
from .legal_forms import Form
from .name import Speller

_BULGARIAN = str.maketrans({"ъ": "a", "ь": "y", "х": "h", "щ": "sht"})
"""Where Bulgaria's official transliteration differs from anyascii's Russian one."""
_LOOK_ALIKES = str.maketrans("ABEKMHOPCTXaeopcyx", "АВЕКМНОРСТХаеорсух")
_UMLAUT = re.compile("(?<=[aou])e")
_NO_LETTER = re.compile("[^a-z0-9]")
_CYRILLIC = re.compile("[\u0400-\u04ff]")
_APOSTROPHE = re.compile(r"['’`´ʼ](?<=\w.)(?=\w)")
_SURE_FORM = 4
"""Fewer letters may as well begin another word of the name."""
_LONGEST_FORM = 6
"""In words: `spółka z ograniczoną odpowiedzialnością spółka komandytowa`."""


class PlainName(NamedTuple):
    words: tuple[str, ...]
    """In small Latin letters, without the legal form and words such as `and`. Initials in a row are one word."""
    written: tuple[str, ...]
    """The same words as they stand."""
    form: str
    tail: int
    """Where the words begin that follow the legal form or a comma, as a town does."""
    all_words: tuple[str, ...]
    """With the form and the connectors, which an acronym may draw on."""
    cut_off: bool = False
    """Whether it may have been cut off at a field's width."""

    @property
    def key(self) -> str:
        return "".join(self.words)

    @property
    def is_cyrillic(self) -> bool:
        return is_cyrillic("".join(self.written))


def is_cyrillic(text: str) -> bool:
    return not text.isascii() and bool(_CYRILLIC.search(text))


@lru_cache(CACHED_WORDS)
def plain_word(written: str) -> str:
    """`Müller`, `Mueller` and `Muller` are one word, and so are `Intl` and `International`."""
    small = (written.translate(_LOOK_ALIKES) if _CYRILLIC.search(written) else written).lower()
    word = _UMLAUT.sub(
        "", _NO_LETTER.sub("", small if small.isascii() else anyascii(small.translate(_BULGARIAN)).lower())
    )
    return str(entry_data()["shortened"].get(word, word))


def in_latin(text: str) -> str:
    """A Cyrillic name as Bulgaria transliterates it; any other as it is."""
    return anyascii(text.lower().translate(_BULGARIAN)).title() if _CYRILLIC.search(text) else text


class PlainNames:
    """Reads names with the legal forms of every bundled language, and those of one more."""

    def __init__(self, profile: Profile | None = None) -> None:
        data = entry_data()
        sources = [data, *(each.data for each in bundled_profiles()), *([profile.data] if profile else [])]
        forms = {
            key: list(dict.fromkeys(form for source in sources for form in source[key]))
            for key in ("legal_forms", "leading_forms")
        }
        self._speller = Speller(Vocabulary(Profile(load_profile().data | forms)))
        self._connectors = frozenset(data["connectors"].split())
        self._trade_prefix = re.compile(data["trade_prefix"], re.IGNORECASE | re.VERBOSE)
        self._widths = {width - trimmed for width in data["field_widths"] for trimmed in (0, 1)}
        spellings = {plain_word(spelling) for form in forms["legal_forms"] for spelling in form.split("|")}
        self.form_keys = frozenset(spellings)
        self._form_beginnings = {each[:end] for each in spellings for end in range(1, len(each))}

    @classmethod
    @lru_cache(8)
    def of(cls, profile: Profile | None = None) -> "PlainNames":
        """Shared, since a bundled language's profile adds nothing."""
        data = [each.data for each in bundled_profiles()]
        keys = ("legal_forms", "leading_forms")
        adds = profile and not any(all(set(profile.data[key]) <= set(each[key]) for key in keys) for each in data)
        return cls(profile) if adds or not profile else cls.of()

    def read(self, text: str, may_be_cut: bool = False) -> PlainName:
        """`may_be_cut` is for a name from a list."""
        prefix = self._trade_prefix.match(text)
        rest = text[prefix.end() :] if prefix and any(map(str.isalnum, text[prefix.end() :])) else text
        name = self._speller.name(_APOSTROPHE.sub("", rest))
        forms = self._speller.legal_forms.in_name(name.words)
        ends_in_form = bool(forms) and not any(word.key for word in name.words[forms[-1].end :])
        cut_off = may_be_cut and len(text) in self._widths and not ends_in_form
        if cut_off and (end := self._before_cut_form(name.words, forms)):
            is_surely_a_form = sum(len(word.key) for word in name.words[end:]) >= _SURE_FORM
            return self._plain(name.words[:end], [], not is_surely_a_form)
        return self._plain(name.words, forms, cut_off)

    def _plain(self, words: Sequence[Word], forms: Sequence[Form], cut_off: bool) -> PlainName:
        in_form = {position for form in forms for position in range(form.start, form.end)}
        all_words = [(i, plain, word.text) for i, word in enumerate(words) if (plain := plain_word(word.text))]
        outside = [each for each in all_words if each[0] not in in_form]
        if not outside:
            return PlainName((), (), _name_of(forms), 0, tuple([each[1] for each in all_words]), cut_off)
        first, *rest = _initials_joined(outside)
        positions, plain_words, written = zip(
            first, *[each for each in rest if each[1] not in self._connectors], strict=True
        )
        end = _end_of_name(words, forms, first[0])
        # `Talbau Corp. of America` goes on.
        if end <= outside[-1][0] and next(each[1] for each in outside if each[0] >= end) in self._connectors:
            end = len(words)
        spoken = tuple([each[1] for each in all_words])
        return PlainName(plain_words, written, _name_of(forms), bisect_left(positions, end), spoken, cut_off)

    def _before_cut_form(self, words: Sequence[Word], forms: Sequence[Form]) -> int:
        """Where the beginning of a legal form stands at the end of a name, as in `Talbau Aktiengesells`; or 0."""
        if forms and forms[0].start and len(words) - forms[-1].end <= 2 and words[forms[-1].end].key == "&":
            return forms[0].start
        for start in range(max(len(words) - _LONGEST_FORM, 1), len(words)):
            if (
                words[start].flags & Flag.LETTER
                and plain_word("".join(word.text for word in words[start:])) in self._form_beginnings
            ):
                return start
        return 0


def _initials_joined(words: list[tuple[int, str, str]]) -> Iterator[tuple[int, str, str]]:
    """`J. B.` and `L & T` become one word each."""
    held: tuple[int, str, str] | None = None
    for word in words:
        if len(word[2]) == 1 and word[2].isupper():
            held = (held[0], held[1] + word[1], held[2] + word[2]) if held else word
            continue
        if held:
            yield held
        held = None
        yield word
    if held:
        yield held


def _name_of(forms: Sequence[Form]) -> str:
    return " ".join([form.name for form in forms])


def _end_of_name(words: Sequence[Word], forms: Sequence[Form], first: int) -> int:
    if forms and forms[-1].start > first:
        return forms[-1].start
    return next((i for i, word in enumerate(words) if i > first and word.text in ",("), len(words))


def form_relation(one: str, other: str) -> str:
    """`unknown` if either name has no legal form; else `same`, `kindred` or `other`."""
    if not (one and other):
        return "unknown"
    if plain_word(one) == plain_word(other):
        return "same"
    parts = {*one.replace("& ", "&").split(), *other.replace("& ", "&").split()}
    # `GmbH & Co. KG` is a `KG`, whoever its partner is.
    ends_alike = one.split()[-1] == other.split()[-1]
    is_cut = (one.startswith(other) or other.startswith(one)) and min(one, other).endswith(profile_for("xx").open_forms)
    return "kindred" if ends_alike or is_cut or any(parts <= family for family in _families()) else "other"


@cache
def _families() -> list[set[str]]:
    return [{form.replace("& ", "&") for form in family} for family in entry_data()["kindred_forms"]]
