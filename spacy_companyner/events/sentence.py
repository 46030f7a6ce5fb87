"""The sentences that name a company, as rows of words in which a company, or a list of them, is one word.

Most text names no company, so it is never split into words: sentences are sought outwards from each mention.
"""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

from ..text.words import DASHES, split
from .event import Offsets
from .lexicon import COMPANY, COMPANY_MARK, PAUSE, SILENT, Lexicon, Word

_FARTHEST = 400
"""How many characters a sentence may reach beyond a mention. Only text without stops has more."""
_BREAK = re.compile(
    r"""[.!?…]["'”“’»«)]*+(?:\s++(?=["'„“‘»«(]?[^\W\d_])|(?=["“]?[A-ZÄÖÜ][a-zäöü ]))|\n\s*+|\s[*•|]\s"""
)
_LAST_WORD = re.compile(r"\w*$")
_ASIDE = re.compile(r"\([^\s()]{1,30}(?: [^\s()]{1,30})?\)")
"""Brackets around a word or two hold a ticker, a short name or a sum."""
_WRAPPED_LINE = range(50, 130)


def sentences_around(text: str, mentions: Sequence[Offsets], abbreviations: Collection[str]) -> Iterator[tuple[Offsets, Sequence[Offsets]]]:
    """Each sentence that holds a mention, with its mentions. These must be in order and must not overlap."""
    first, floor = 0, 0
    while first < len(mentions):
        floor = max(floor, mentions[first][0] - _FARTHEST)
        before = [*_breaks(text, floor, mentions[first][0], abbreviations)]
        start, last = before[-1] if before else floor, first
        while True:
            following = mentions[last + 1][0] if last + 1 < len(mentions) else len(text)
            limit = min(following, mentions[last][1] + _FARTHEST)
            end = next(_breaks(text, mentions[last][1] - 1, limit, abbreviations), None)
            if end is not None or limit < following or last + 1 == len(mentions):
                break
            last += 1
        floor = limit if end is None else end
        yield (start, start + len(text[start:floor].rstrip())), mentions[first : last + 1]
        first = last + 1


def _breaks(text: str, start: int, end: int, abbreviations: Collection[str]) -> Iterator[int]:
    """Where sentences start, up to and including `end`."""
    for found in _BREAK.finditer(text, start, end + 3):  # The pattern looks at up to three characters of the next.
        at, after = found.span()
        if after > end:
            return
        if text[at] == "\n":
            line = at - text.rfind("\n", max(0, at - _WRAPPED_LINE.stop), at)
            wrapped = found.group().count("\n") == 1 and (text[after : after + 1].islower() or line in _WRAPPED_LINE and text[at - 1].islower() and text[text.rfind(" ", 0, at) + 1].islower())
            if not wrapped:
                yield after
        elif "\n\n" in found.group() or not text[after : after + 1].islower() and not _is_abbreviated(text, at, abbreviations):
            yield after


def _is_abbreviated(text: str, stop: int, abbreviations: Collection[str]) -> bool:
    word = _LAST_WORD.search(text, max(0, stop - 8), stop).group()  # type: ignore[union-attr]
    return text[stop] == "." and (len(word) == 1 or len(word) == 2 and word.isdigit() or word.lower() in abbreviations)


@dataclass
class Sentence:
    span: Offsets
    words: list[Word]
    groups: dict[int, list[Offsets]]
    """The companies that each place stands for."""
    compounds: set[int]
    """The places whose company is the first part of a compound, as in `Talbau-Chef`."""
    _pieces: list[str]
    _places: list[int]

    @cached_property
    def symbols(self) -> list[str]:
        return [word.symbol for word in self.words]

    def offsets(self, start: int, end: int) -> Offsets:
        bounds = self._bounds
        return bounds[self._places[start]], bounds[self._places[end - 1] + 1]

    @cached_property
    def _bounds(self) -> list[int]:
        return list(accumulate(map(len, self._pieces), initial=self.span[0]))


def read_sentence(text: str, span: Offsets, mentions: Sequence[Offsets], lexicon: Lexicon) -> Sentence:
    masked = _masked(text, span, mentions)
    named = [each for each in mentions if masked[each[0] - span[0]] == COMPANY_MARK]
    pieces = split(masked)
    places = [i for i in range(1, len(pieces), 2) if pieces[i] not in SILENT]
    words = [lexicon[pieces[i]] for i in places]
    marks = [i for i, word in enumerate(words) if word.symbol == COMPANY]
    groups, compounds, removed, lists = {}, set(), 0, _lists(words, marks, lexicon.conjunctions)
    for members in lists:
        first, last = marks[members[0]] - removed, marks[members[-1]] - removed
        del words[first + 1 : last + 1], places[first + 1 : last + 1]
        removed += last - first
        groups[first] = [named[i] for i in members]
        end = groups[first][-1][1]
        if text[end : end + 1] in DASHES and text[end + 1 : end + 2].isalpha():
            compounds.add(first)
    return Sentence(span, words, groups, compounds, pieces, places)


def _masked(text: str, span: Offsets, mentions: Sequence[Offsets]) -> str:
    """The sentence at its own length, with a mark for each name and with asides blanked."""
    parts, position = [], span[0]
    for start, end in mentions:
        parts += text[position:start].replace(COMPANY_MARK, " "), COMPANY_MARK.ljust(end - start, "\u200b")
        position = end
    masked = "".join([*parts, text[position : span[1]].replace(COMPANY_MARK, " ")]).replace(" - ", " – ")
    return _ASIDE.sub(lambda found: " " * len(found.group()), masked)


def _lists(words: Sequence[Word], marks: Sequence[int], conjunctions: Collection[str]) -> list[range]:
    """Runs of companies that are listed together, by their numbers. A comma alone does not join two."""
    lists, first = [], 0
    while first < len(marks):
        last, closed = first, False
        while last + 1 < len(marks) and not closed:
            link = [word.key for word in words[marks[last] + 1 : marks[last + 1]] if not word.article]
            closed = bool(link) and link[-1] in conjunctions and link[:-1] in ([], [PAUSE] * (last > first))
            if not closed and link not in ([PAUSE], ["/"]) and marks[last + 1] > marks[last] + 1:
                break
            last += 1
        if last == first + 1 and not closed and words[marks[first] + 1].key == PAUSE:
            last = first
        lists.append(range(first, last + 1))
        first = last + 1
    return lists
