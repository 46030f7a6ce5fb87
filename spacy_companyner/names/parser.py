"""Splits a legal name into title, person, core, trade, place and legal form (Loster's future work)."""

from collections.abc import Sequence

from ..text.vocabulary import Flag, Word
from ..text.words import QUOTES
from .legal_forms import Form

TITLE, PERSON, CORE, GROUP, TRADE, PLACE = "title", "person", "core", "group", "trade", "place"
DESCRIPTION, LEGAL_FORM = "description", "legal form"

_CONTENT = Flag.LETTER | Flag.DIGIT
_DESCRIPTIVE = Flag.TRADE | Flag.GROUP


def parse(words: Sequence[Word], forms: Sequence[Form] = ()) -> list[str]:
    """The part that each word plays. A surname is the core; `person` is what stands before it.

    Parts are peeled off from both ends, and at least one word is always left as the core.
    """
    parts = [CORE] * len(words)
    for form in forms:
        parts[form.start : form.end] = [LEGAL_FORM] * (form.end - form.start)
    rest = [i for i, word in enumerate(words) if parts[i] == CORE and word.flags & _CONTENT and word.key != "&"]
    if len(rest) > 1 and (quoted := _quoted(words, rest)):
        return [DESCRIPTION if part == CORE and i not in quoted else part for i, part in enumerate(parts)]
    if len(rest) > 1:
        # A legal form or a bracket inside the name ends its core.
        stops = [form.start for form in forms] + [i for i, word in enumerate(words) if word.key == "("]
        end = min((stop for stop in stops if stop > rest[0]), default=len(words))
        for i in rest:
            if i > end:
                parts[i] = _description(words[i]) or TRADE
        rest = [i for i in rest if i < end]
        _peel_back(words, parts, rest)
        _peel_front(words, parts, rest)
    for i in range(1, len(words)):
        if parts[i] == CORE and rest and not rest[0] <= i <= rest[-1] and words[i].text != "+":
            is_dot = words[i].text == "." or i + 1 == len(words)
            parts[i] = (
                parts[i - 1] if is_dot or parts[i - 1] != CORE else parts[i + 1] if parts[i + 1] != CORE else TRADE
            )
    return parts


def _quoted(words: Sequence[Word], rest: list[int]) -> range:
    """The words in quotes, which are the core of names such as `Zakłady Mięsne "Borowina"`."""
    quotes = [i for i, word in enumerate(words) if word.text in QUOTES]
    inner = range(quotes[0] + 1, quotes[1]) if len(quotes) > 1 else range(0)
    return inner if any(i in inner for i in rest) else range(0)


def _description(word: Word) -> str:
    if word.flags & Flag.GROUP:
        return GROUP
    if word.flags & Flag.TRADE:
        return TRADE
    return PLACE if word.flags & Flag.PLACE else ""


def _peel_back(words: Sequence[Word], parts: list[str], rest: list[int]) -> None:
    while len(rest) > 1 and (part := _description(words[rest[-1]])):
        before = words[rest[-1] - 1]
        if before.flags & Flag.FUNCTION and before.key != "&" or before.flags & Flag.DASH and part == PLACE:
            break
        parts[rest.pop()] = part


def _peel_front(words: Sequence[Word], parts: list[str], rest: list[int]) -> None:
    while len(rest) > 1 and words[rest[0]].flags & Flag.HONORIFIC:
        parts[rest.pop(0)] = TITLE
    while len(rest) > 1 and _is_given_name(words, rest[0]) and words[rest[1] - 1].key != "&":
        if not words[rest[1]].flags & Flag.CAPITAL or words[rest[1] - 1].flags & Flag.DASH:
            break
        parts[rest.pop(0)] = PERSON
    while len(rest) > 1 and words[rest[0]].flags & _DESCRIPTIVE and not words[rest[-1]].flags & Flag.ORDINARY:
        if words[rest[1]].flags & Flag.FUNCTION or words[rest[1]].flags & (Flag.PLACE | Flag.PLACE_ADJECTIVE):
            break
        parts[rest[0]] = _description(words[rest[0]])
        rest.pop(0)


def _is_given_name(words: Sequence[Word], position: int) -> bool:
    word = words[position]
    dotted = words[position + 1].text == "."
    return bool(word.flags & Flag.FIRST_NAME or dotted and word.flags & (Flag.INITIAL | Flag.ABBREVIATION))
