"""How much a match with the user's list says, given the words it is made of.

Loster's registers fell to a precision of 16 once aliases were added. Here a match only shifts the
tagger's odds, by more the less ordinary its words are, the nearer its alias and the shorter the list.
"""

import math
from collections.abc import Sequence

from ..names.aliases import Closeness, Distance
from ..text.vocabulary import Flag, Vocabulary, Word

WITH_FORM = "with its legal form"
PHRASE = "a distinctive phrase"
COINED = "a distinctive word"
PLAIN_PHRASE = "a phrase of common words"
STANDS_OUT = "an ordinary word that is rare, or has a capital that only names have"
ORDINARY = "an ordinary word"
PERSONAL = "a person's name"
PLACE = "a place"
TOO_SHORT = "too short"

SURE = 5.0
"""From these log-odds on, the gazetteer takes a match for a company even with no tagger."""

# Log-odds for a list of up to a thousand names, and what each tenfold growth takes off them.
_ODDS = {
    WITH_FORM: (14.0, 1.5),
    PHRASE: (11.0, 1.6),
    COINED: (8.5, 2.8),
    PLAIN_PHRASE: (9.0, 2.2),
    STANDS_OUT: (7.0, 2.5),
    PERSONAL: (2.5, 0.8),
    ORDINARY: (2.0, 1.0),
    PLACE: (0.5, 1.0),
    TOO_SHORT: (1.5, 1.0),
}
_DISTANCE_COST = {Distance.SHORTENED: 2.0, Distance.CORE: 4.0}
_CUT_TO_A_WORD_COST = 1.0
_STEM_COST = 1.0
_COMMON = Flag.ORDINARY | Flag.PLACE | Flag.PLACE_ADJECTIVE | Flag.FIRST_NAME | Flag.TERM


def kind_of(words: Sequence[Word], vocabulary: Vocabulary) -> str:
    """What an alias without its legal form could be mistaken for."""
    content = [word for word in words if word.flags & (Flag.LETTER | Flag.DIGIT) and word.key != "&"]
    if not any(word.flags & Flag.LETTER and len(word.key) > 1 for word in content):
        return COINED if len(content) > 1 and any(word.text in "&+" for word in words) else TOO_SHORT
    first = content[0]
    if len(content) == 1:
        if len(first.key) < 3 and not first.flags & Flag.DIGIT:
            return TOO_SHORT
        if first.flags & Flag.MIXED:
            return COINED
        for flag, kind in ((Flag.PLACE, PLACE), (Flag.FIRST_NAME, PERSONAL), (_COMMON, ORDINARY)):
            if first.flags & flag:
                return kind
        return COINED
    given = [word for word in content[:-1] if word.flags & (Flag.FIRST_NAME | Flag.HONORIFIC)]
    only_names = len(given) + 1 == sum(bool(word.key) for word in words)
    if only_names and not content[-1].flags & (Flag.TRADE | Flag.GROUP):
        return PERSONAL
    unusual = [word for word in content if word.flags & Flag.LETTER and not word.flags & _COMMON and len(word.key) > 1]
    if unusual:
        # The dictionary lacks `Top Ten` and `Metal Gear`, but the language knows their words.
        known = all(
            max(vocabulary.frequency(word.text), vocabulary.frequency(word.text.lower())) > 3 for word in unusual
        )
        return PLAIN_PHRASE if known and len(content) == 2 else PHRASE
    telling = [word for word in content if word.flags & Flag.CAPITAL and not word.flags & Flag.FUNCTION]
    return ORDINARY if len(telling) < 2 else PLAIN_PHRASE if len(content) == 2 else PHRASE


def trust(kind: str, closeness: Closeness, list_size: int) -> float:
    """The log-odds that a match adds to the tagger's."""
    odds, decay = _ODDS[kind]
    distance, stemmed = closeness
    crowding = max(math.log10(list_size / 1000), 0)
    cost = _DISTANCE_COST.get(distance, 0)
    cost += _CUT_TO_A_WORD_COST * (cost > 0 and kind in (COINED, STANDS_OUT)) + _STEM_COST * stemmed
    return max(odds - decay * crowding - cost, 0)


def identifies(distance: int, list_size: int) -> bool:
    """Whether one word with no legal form is enough for an id. In a whole register, `ZDF` is some firm's name too."""
    return distance == Distance.GIVEN or list_size < (500_000 if distance <= Distance.SPELLING else 10_000)
