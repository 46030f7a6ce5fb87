"""Types that a user defines by a few trigger phrases."""

import re
from collections.abc import Mapping
from typing import Any

from ..errors import CompanyNerError
from ..text.words import clean, split
from .event import EVENTS, TIES
from .lexicon import SILENT, OwnTypes

_SECTIONS = {"events": TIES, "ties": EVENTS}
"""Each with the bundled types that belong in the other."""
_EXAMPLE = 'Write a line such as fire = ["blaze", "caught fire"] under [events] or [ties].'


def merged(earlier: OwnTypes, given: Mapping[str, Any], origin: str) -> OwnTypes:
    """`earlier` with what a user gave, which is checked."""
    if unknown := sorted(set(given) - set(_SECTIONS)):
        raise CompanyNerError(f"{origin} has {unknown[0]!r} outside [events] and [ties]. {_EXAMPLE}")
    if not any(given.values()) or not all(isinstance(types, Mapping) for types in given.values()):
        raise CompanyNerError(f"{origin} defines no type. {_EXAMPLE}")
    own = {section: dict(earlier.get(section, {})) for section in _SECTIONS}
    for section, types in given.items():
        for kind, phrases in types.items():
            phrases = [phrases] if isinstance(phrases, str) else phrases
            if not (phrases and isinstance(phrases, list | tuple) and all(isinstance(each, str) for each in phrases)):
                raise CompanyNerError(f"The type {kind!r} in {origin} has no list of trigger words. {_EXAMPLE}")
            notation = [_in_notation(phrase, f"{kind!r} in {origin}") for phrase in phrases]
            own[section][kind] = list(dict.fromkeys([*own[section].get(kind, ()), *notation]))
    for section, elsewhere in _SECTIONS.items():
        if misplaced := sorted(own[section].keys() & {*elsewhere, *(own["events"].keys() & own["ties"].keys())}):
            raise CompanyNerError(
                f"{origin} would make {misplaced[0]!r} both an event and a tie. Give it another name."
            )
    return own


def _in_notation(phrase: str, place: str) -> str:
    """A phrase as text is read: small, and without hyphens. Only the first of its parts may have several words."""
    row, *nearby = ([_slot(word) for word in _words(part)] for part in clean(phrase).lower().split("+"))
    slots = [*row, *(slot for part in nearby for slot in part)]
    if (
        not row
        or not all(nearby)
        or not all(re.fullmatch(r"\*?\w{2,}\*?|[^*|]+", each) for slot in slots for each in slot.split("|"))
    ):
        raise CompanyNerError(f"The trigger {phrase!r} of {place} needs a word, with two letters or more beside a *.")
    return " + ".join([" ".join(row), *slots[len(row) :]])


def _words(part: str) -> list[str]:
    # Letters stand in for the notation's marks, so that they stay with their words.
    words = split(re.sub(r"\s*\|\s*", "Q", part).replace("*", "X"))[1::2]
    return [word.replace("Q", "|").replace("X", "*") for word in words if word not in SILENT]


def _slot(word: str) -> str:
    return "@number" if word[0].isdigit() else word
