"""Splits a legal name into title, person, core, trade, place and legal form (Loster's future work)."""

from collections.abc import Sequence

from ..text.vocabulary import Flag, Word
from .legal_forms import Form

TITLE, PERSON, CORE, GROUP, TRADE, PLACE, LEGAL_FORM = (
    "title",
    "person",
    "core",
    "group",
    "trade",
    "place",
    "legal form",
)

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
    if len(rest) > 1:
        for i in _outside_core(words, forms, rest):
            parts[i] = _description(words[i]) or TRADE
        rest = [i for i in rest if parts[i] == CORE]
        _peel_back(words, parts, rest)
        _peel_front(words, parts, rest)
    for i in range(1, len(words)):
        if parts[i] == CORE and rest and not rest[0] <= i <= rest[-1] and words[i].text != "+":
            parts[i] = parts[i - 1] if parts[i - 1] != CORE or words[i].text == "." else TRADE
    return parts


def _outside_core(words: Sequence[Word], forms: Sequence[Form], rest: list[int]) -> list[int]:
    """Quotes enclose the core, and a legal form or a bracket inside the name ends it."""
    quotes = [i for i, word in enumerate(words) if word.flags & Flag.QUOTE and word.text not in "'’"]
    if len(quotes) > 1 and any(quotes[0] < i < quotes[1] for i in rest):
        return [i for i in rest if not quotes[0] < i < quotes[1]]
    stops = [form.start for form in forms] + [i for i, word in enumerate(words) if word.key == "("]
    end = min((stop for stop in stops if stop > rest[0]), default=len(words))
    return [i for i in rest if i > end]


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
