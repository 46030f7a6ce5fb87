"""A match with the user's list, and what its words could be mistaken for.

Loster's registers fell to a precision of 16 once aliases were added. So a match is only evidence, and
`detection/list_evidence.py` weighs it by its kind.
"""

from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

from ..names.aliases import Closeness
from ..text.vocabulary import Flag, Vocabulary, Word


class Kind(Enum):
    """Saved weights know these by name."""

    WITH_FORM = auto()
    PHRASE = auto()
    COINED = auto()
    PLAIN_PHRASE = auto()
    STANDS_OUT = auto()
    ORDINARY = auto()
    PERSONAL = auto()
    PLACE = auto()
    TOO_SHORT = auto()


class ListMatch(NamedTuple):
    kind: Kind
    closeness: Closeness
    list_size: int
    is_genitive: bool = False


_COMMON = Flag.ORDINARY | Flag.PLACE | Flag.PLACE_ADJECTIVE | Flag.FIRST_NAME | Flag.TERM


def kind_of(words: Sequence[Word], vocabulary: Vocabulary) -> Kind:
    """What an alias without its legal form could be mistaken for."""
    content = [word for word in words if word.flags & (Flag.LETTER | Flag.DIGIT) and word.key != "&"]
    if not any(word.flags & Flag.LETTER and len(word.key) > 1 for word in content):
        return Kind.COINED if len(content) > 1 and any(word.text in "&+" for word in words) else Kind.TOO_SHORT
    first = content[0]
    if len(content) == 1:
        if len(first.key) < 3 and not first.flags & Flag.DIGIT:
            return Kind.TOO_SHORT
        if first.flags & Flag.MIXED:
            return Kind.COINED
        for flag, kind in ((Flag.PLACE, Kind.PLACE), (Flag.FIRST_NAME, Kind.PERSONAL), (_COMMON, Kind.ORDINARY)):
            if first.flags & flag:
                return kind
        return Kind.COINED
    given = [word for word in content[:-1] if word.flags & (Flag.FIRST_NAME | Flag.HONORIFIC)]
    only_names = len(given) + 1 == sum(bool(word.key) for word in words)
    if only_names and not content[-1].flags & (Flag.TRADE | Flag.GROUP):
        return Kind.PERSONAL
    unusual = [word for word in content if word.flags & Flag.LETTER and not word.flags & _COMMON and len(word.key) > 1]
    if unusual:
        # The dictionary lacks `Top Ten` and `Metal Gear`, but the language knows their words.
        known = all(
            max(vocabulary.frequency(word.text), vocabulary.frequency(word.text.lower())) > 3 for word in unusual
        )
        return Kind.PLAIN_PHRASE if known and len(content) == 2 else Kind.PHRASE
    telling = [word for word in content if word.flags & Flag.CAPITAL and not word.flags & Flag.FUNCTION]
    return Kind.ORDINARY if len(telling) < 2 else Kind.PLAIN_PHRASE if len(content) == 2 else Kind.PHRASE
