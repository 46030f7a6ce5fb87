"""A guess at a trigger's subject and object, and at the company that `it` or `the carmaker` stands for."""

from bisect import bisect_left

from .lexicon import COMPANY, PAUSE, PREPOSITIONS, STOP
from .outline import EDGE, NOUN_PHRASES, VERBS, Outline

_REACH = 20
"""In phrases. It keeps the work linear."""
_OBJECT_REACH = 4
"""As in `B bought half of the company`."""
_IN_PREDICATES = VERBS | {"not", "to", "ing_ending", "plural_ending"}
_DEPENDENT = frozenset({"like", "des"})
_OPENERS = frozenset({EDGE, STOP, PAUSE, "when", "that", "which", "as"})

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
            if phrases[first - 1] in _OPENERS or phrases[first - 1] in ("said", "and"):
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
        elif phrase in VERBS or phrase in _OPENERS and phrase != PAUSE:
            break
    return found


def stand_ins(outline: Outline) -> dict[int, list[int]]:
    """By the place of the company that the sentence is about, the phrases such as `it` and `the company` after it."""
    phrases, places = outline.phrases, outline.places
    if "it" not in phrases and "firm" not in phrases:
        return {}
    topics: list[int] = []
    found = []
    for i, phrase in enumerate(phrases):
        if phrase == COMPANY:
            comments = "analyst" in (phrases[i + 1], phrases[i - 2]) or phrases[i - 1] == "like"
            if not comments and places[i] not in outline.sentence.observers:
                topics.append(i)
        elif topics and (phrase == "it" or phrase == "firm" and outline.is_definite(places[i])):
            # In `B bought the company` it is not B, and after a comma it describes a name.
            is_object = i - topics[-1] <= _OBJECT_REACH and phrases[i - 1] not in (*_OPENERS, "said")
            if len(topics) > is_object and phrases[i - 1] != PAUSE:
                found.append(i)
    return {places[topics[0]]: found} if found else {}


def _first_of_chain(outline: Outline, i: int, floor: int) -> int:
    """The `A` of `A of B in C`."""
    while i - 2 > floor and outline.phrases[i - 2] in NOUN_PHRASES and _is_preposition(outline, i - 1):
        i -= 2
    return i


def _is_preposition(outline: Outline, i: int) -> bool:
    return outline.phrases[i] in _DEPENDENT or PREPOSITIONS in outline.sentence.words[outline.places[i]].sets
