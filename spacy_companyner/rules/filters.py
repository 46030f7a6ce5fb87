"""Filters keep, trim or drop a mention. The twelve here follow Marcińczuk.

A new one is registered, and runs once a language's `filters` or the option of that name lists it.
"""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache

import numpy as np

from ..lang import Profile
from ..registry import register, resolve
from ..text.layout import see_through
from ..text.mention import Mention
from ..text.vocabulary import Vocabulary

Filter = Callable[[Mention, str, Profile], Mention | None]
"""Takes a mention, its document's text and the language."""

_NEXT_WORD = re.compile(r"\s{1,9}(\w+)")
_WORD = re.compile(r"\S+(?:(?<=-)\r?\n[> ]*\S+)*")
_AROUND = 1000
"""Characters on each side of a mention, enough to hold the other half of a pair of Markdown's marks."""
_vocabulary = cache(Vocabulary)
_VOWELS = frozenset("aeiouyæøœаеиоуъыэюя")


class Filters:
    """The rules for each label, in their order."""

    def __init__(self, profile: Profile, rules: Mapping[str, Sequence[str]] | None = None) -> None:
        self.profile = profile
        chosen = profile.filters | dict(rules or {})
        self._rules: dict[str, list[Filter]] = {
            label: [resolve("filter", name) for name in names] for label, names in chosen.items()
        }

    def __call__(self, mentions: Iterable[Mention], text: str) -> list[Mention]:
        return [kept for mention in mentions if (kept := self._apply(mention, text))]

    def _apply(self, mention: Mention, text: str) -> Mention | None:
        for rule in self._rules.get(mention.label, ()):
            kept = rule(mention, text, self.profile)
            if kept is None:
                return None
            mention = kept
        return mention


def _keep_if(name: str, test: Callable[[str], object]) -> None:
    def rule(mention: Mention, text: str, profile: Profile) -> Mention | None:
        return mention if test(text[mention.start : mention.end]) else None

    register("filter", name)(rule)


_keep_if("starts_with_capital.v1", lambda name: not name[:1].islower())
_keep_if("has_letter_or_digit.v1", lambda name: any(map(str.isalnum, name)))
_keep_if("has_vowel.v1", lambda name: not _VOWELS.isdisjoint(unicodedata.normalize("NFD", name.lower())))
_keep_if("longer_than_one.v1", lambda name: len(name) > 1)
_keep_if("no_symbol.v1", frozenset("+/*=").isdisjoint)
_keep_if("no_dot.v1", lambda name: "." not in name)
_keep_if(
    "no_capital_at_both_ends.v1", lambda name: not (name[:1].isupper() and name[1:-1].islower() and name[-1:].isupper())
)
_keep_if("no_hyphen.v1", lambda name: "-" not in name)


@register("filter", "no_underscore.v1")
def no_underscore(mention: Mention, text: str, profile: Profile) -> Mention | None:
    """One that is only layout, as in `_Quenby_ Tools`, does not count."""
    if "_" not in text[mention.start : mention.end]:
        return mention
    first = max(mention.start - _AROUND, 0)
    seen = see_through(text[first : mention.end + _AROUND], _vocabulary(profile))
    places = np.array([found.start() for found in re.finditer("_", seen.text)], int)
    places = seen.given(places, places + 1)[0] + first
    return None if ((places >= mention.start) & (places < mention.end)).any() else mention


@register("filter", "not_before_reflexive.v1")
def not_before_reflexive(mention: Mention, text: str, profile: Profile) -> Mention | None:
    """A capitalised word before `się` is most often a verb."""
    following = _NEXT_WORD.match(text, mention.end)
    return None if following and following[1] in profile.classes.get("reflexive", ()) else mention


@register("filter", "cut_road_prefix.v1")
def cut_road_prefix(mention: Mention, text: str, profile: Profile) -> Mention | None:
    """`ul.` and `ulica` are no part of a road's name, unless they are capitalised."""
    prefix = re.match(r"(\w+)(?:\.\s*|\s+)(?=\S)", text[mention.start : mention.end])
    if prefix and prefix[1] in profile.classes.get("road", ()):
        return mention._replace(start=mention.start + prefix.end())
    return mention


@register("filter", "trim_lower_case.v1")
def trim_lower_case(mention: Mention, text: str, profile: Profile) -> Mention | None:
    """Cuts words without a capital from both ends, so `eBay` stays, and so does a legal form."""
    words = [word for word in _WORD.finditer(text, mention.start, mention.end) if not word[0].islower()]
    if not words:
        return mention if mention.legal_form else None
    return mention._replace(start=words[0].start(), end=mention.end if mention.legal_form else words[-1].end())
