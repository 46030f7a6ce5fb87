"""A guess at a trigger's subject and complements, from the outline."""

from bisect import bisect_left

from .lexicon import COMPANY, PAUSE, PREPOSITIONS
from .outline import NOUN_PHRASES, OPENERS, VERBS, Outline

_REACH = 20
"""In phrases. It keeps the work linear."""
_IN_PREDICATES = VERBS | {"not", "to", "ing_ending", "plural_ending"}
_DEPENDENT = frozenset({"like", "des"})

Argument = tuple[int, str]
"""The number of a phrase, and how it was found."""


def subject(outline: Outline, place: int) -> Argument:
    """Back over the verbs before a word, and over what stands between commas, to the noun phrase that governs them."""
    phrases, i, how = outline.phrases, bisect_left(outline.places, place) - 1, ""
    floor = max(-1, i - _REACH)
    if phrases[i] == "s":
        return i - 1, "possessor"
    while i > floor:
        phrase = phrases[i]
        if phrase in ("which", "that"):
            return i - 1 - (phrases[i - 1] == PAUSE), "relative"
        if phrase in NOUN_PHRASES:
            first = _first_of_chain(outline, i, floor)
            if phrases[first - 1] in OPENERS or phrases[first - 1] in ("said", "and"):
                return first, how or "plain"
            i, how = first, "far"
        elif phrase == PAUSE:
            if not how and phrases[i - 1] == COMPANY and phrases[i - 2] != PAUSE:
                return i - 1, "apposed"
            earlier = next((j for j in range(i - 1, floor, -1) if phrases[j] == PAUSE), None)
            if earlier and phrases[earlier - 1] in NOUN_PHRASES:
                i = earlier
        elif phrase not in _IN_PREDICATES:
            how = "far"
        i -= 1
    return -1, ""


def complements(outline: Outline, place: int) -> dict[int, tuple[str, int]]:
    """The noun phrases from a word on to the next verb, each with the last preposition before it, and its rank."""
    phrases, first = outline.phrases, bisect_left(outline.places, place)
    found: dict[int, tuple[str, int]] = {}
    preposition = ""
    for i in range(first, min(first + _REACH, len(outline.places))):
        phrase = phrases[i]
        if phrase in NOUN_PHRASES:
            found[i] = preposition, min(len(found), 2)
        elif phrase == PAUSE and phrases[i + 1] not in (COMPANY, "like"):
            break
        elif _is_preposition(outline, i) and phrase != "like":
            preposition = phrase
        elif phrase in VERBS or phrase in OPENERS and phrase != PAUSE:
            break
    return found


def _first_of_chain(outline: Outline, i: int, floor: int) -> int:
    """The `A` of `A of B in C`."""
    while i - 2 > floor and outline.phrases[i - 2] in NOUN_PHRASES and _is_preposition(outline, i - 1):
        i -= 2
    return i


def _is_preposition(outline: Outline, i: int) -> bool:
    return outline.phrases[i] in _DEPENDENT or PREPOSITIONS in outline.sentence.words[outline.places[i]].sets
