"""Where the sentences that name a company start and end.

Most text names none, and splitting it into words would cost more than all else that events need. So sentences are
sought outwards from each mention, by characters.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from .event import Offsets

_FARTHEST = 400
"""How many characters a sentence may reach beyond a mention. Only text without stops has more."""
_BREAK = re.compile(
    # It opens with one class of characters, which `re` finds several times faster than alternatives.
    r"""[.!?…\n*•|](?:(?<=[.!?…])["'”“’»«)]*+(?:\s++|(?=["“]?[A-ZÄÖÜ][a-zäöü ]))|(?<=\n)\s*+|(?<= [*•|]) )"""
)
_LOOKAHEAD = 3
_LAST_WORD = re.compile(r"\w*$")
_FIRST_WORD = re.compile(r"\W?(\w*)")
_WRAPPED_LINE = range(50, 130)


class Sentences:
    def __init__(self, data: Mapping[str, Any]) -> None:
        """`data` is an `events.toml`."""
        self._abbreviations = frozenset(data["words"]["abbreviations"].split())
        self._openers = frozenset(data["words"]["openers"].split())
        self._ordinals = data["ordinals_have_stops"]

    def around(self, text: str, mentions: Sequence[Offsets]) -> Iterator[tuple[Offsets, Sequence[Offsets]]]:
        """Each sentence that holds a mention, with its mentions. These must be in order and must not overlap."""
        first, end = 0, 0
        while first < len(mentions):
            floor = max(end, mentions[first][0] - _FARTHEST)
            start = next(self._breaks(text, floor, mentions[first][0], backwards=True), floor)
            end, last = self._end(text, mentions, first)
            yield (start, start + len(text[start:end].rstrip())), mentions[first : last + 1]
            first = last + 1

    def _end(self, text: str, mentions: Sequence[Offsets], first: int) -> tuple[int, int]:
        """Where a mention's sentence ends, and the number of the last mention in it."""
        for last in range(first, len(mentions)):
            following = mentions[last + 1][0] if last + 1 < len(mentions) else len(text) + 1
            limit = min(following, mentions[last][1] + _FARTHEST, len(text))
            # A name's own stop may end the sentence too.
            end = next(self._breaks(text, mentions[last][1] - 1, limit), None)
            if end is not None or limit < following:
                break
        return end or limit, last

    def _breaks(self, text: str, start: int, end: int, *, backwards: bool = False) -> Iterator[int]:
        """Where sentences start, up to and including `end`."""
        marks = _BREAK.finditer(text, start, end + _LOOKAHEAD)
        for found in reversed(list(marks)) if backwards else marks:
            at, after = found.span()
            if after > end:
                continue
            lines = found[0].count("\n")
            if lines > 1 or text[at] in "*•|":
                yield after
            elif text[after : after + 1].islower() and after < end:
                continue
            elif not (_is_wrapped(text, at) if text[at] == "\n" else self._is_abbreviated(text, at, after)):
                yield after

    def _is_abbreviated(self, text: str, stop: int, after: int) -> bool:
        word = _LAST_WORD.search(text, max(0, stop - 7), stop)[0]  # type: ignore[index]
        short = self._ordinals and len(word) <= 2 if word.isdigit() else len(word) == 1 or word in self._abbreviations
        return text[stop] == "." and short and _FIRST_WORD.match(text, after)[1] not in self._openers  # type: ignore[index]


def _is_wrapped(text: str, line_end: int) -> bool:
    """Whether a line is as long as those of wrapped prose, and breaks off at a comma or a small word."""
    line = text[max(0, line_end - _WRAPPED_LINE.stop) : line_end].rpartition("\n")[2].rstrip()
    return len(line) in _WRAPPED_LINE and (line[-1] == "," or line.rpartition(" ")[2].islower())
