"""A sentence as a row of words in which a company, or a list of companies, is one word."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, takewhile

from ..overheads import lazy
from ..text.words import split
from .event import Offsets
from .lexicon import (
    ARTICLES,
    BINDING,
    COMPANY,
    COMPANY_MARK,
    CONJUNCTIONS,
    NAME,
    NOUN,
    PAUSE,
    PLAIN,
    SILENT,
    Lexicon,
    Word,
)

_ASIDE = re.compile(r"\([^\s()]{1,30}(?: [^\s()]{1,30})?\)")
"""Brackets around a word or two hold a ticker, a short name or a sum."""
_FILLER = "\ue001"
_DESCRIBING = frozenset({"firm", "rival", "adjective_ending", "s", NAME, NOUN})


@dataclass
class Sentence:
    span: Offsets
    words: list[Word]
    groups: dict[int, list[Offsets]]
    """The companies that each place stands for."""
    observers: set[int]
    """The places of news agencies, rating agencies and the like."""
    _masked: str
    _dropped: list[slice]
    """The words that went when each list became one, in turn."""

    @property
    def companies(self) -> int:
        return sum(map(len, self.groups.values()))

    def offsets(self, start: int, end: int) -> Offsets:
        return self._word_offsets[start][0], self._word_offsets[end - 1][1]

    @lazy
    def _word_offsets(self) -> list[Offsets]:
        """Few sentences need them, so they are worked out late."""
        pieces = split(self._masked)
        bounds = list(accumulate(map(len, pieces), initial=self.span[0]))
        offsets = [(bounds[i], bounds[i + 1]) for i in range(1, len(pieces), 2) if pieces[i] not in SILENT]
        for dropped in self._dropped:
            del offsets[dropped]
        return offsets


def read_sentence(text: str, span: Offsets, mentions: Sequence[Offsets], lexicon: Lexicon) -> Sentence:
    masked = _masked(text, span, mentions)
    named = [each for each in mentions if masked[each[0] - span[0]] == COMPANY_MARK]
    words = lexicon.words(masked)
    marks = [i for i, word in enumerate(words) if word.symbol == COMPANY]
    groups, observers, dropped, removed = {}, set(), [], 0
    for members in _lists(words, marks):
        first, last = marks[members[0]] - removed, marks[members[-1]] - removed
        if last > first:
            dropped.append(slice(first + 1, last + 1))
            del words[dropped[-1]]
            removed += last - first
        groups[first] = named[members.start : members.stop]
        if not lexicon.observers.isdisjoint(text[slice(*named[members.start])].lower().split()):
            observers.add(first)
    return Sentence(span, words, groups, observers, masked, dropped)


def _masked(text: str, span: Offsets, mentions: Sequence[Offsets]) -> str:
    """The sentence at its own length, with a mark for each name and with asides blanked."""
    parts: list[str] = []
    position = span[0]
    for start, end in mentions:
        parts += text[position:start].replace(COMPANY_MARK, " "), COMPANY_MARK.ljust(end - start, _FILLER)
        position = end
    parts.append(text[position : span[1]].replace(COMPANY_MARK, " "))
    masked = "".join(parts).replace(" - ", " – ").replace("--", " –")
    if "(" in masked:
        masked = _ASIDE.sub(lambda found: " " * len(found.group()), masked)
    return masked.replace(_FILLER, " ")


def _lists(words: Sequence[Word], marks: Sequence[int]) -> list[range]:
    """Runs of companies that are listed together, by their numbers. A comma alone does not join two."""
    lists, first = [], 0
    while first < len(marks):
        last, closed = first, False
        while last + 1 < len(marks) and not closed:
            place, following = marks[last], marks[last + 1]
            link = _link(words[place + 1 : following])
            if link not in ("", "/", PAUSE, "&", ",&" * (last > first)) or _is_bound(words, place, following):
                break
            closed, last = "&" in link, last + 1
        if last == first + 1 and not closed and words[marks[first] + 1].symbol == PAUSE:
            last = first
        lists.append(range(first, last + 1))
        first = last + 1
    return lists


def _link(between: Sequence[Word]) -> str:
    """The symbols between two companies, without what describes the second: `and the carmaker` gives `&`."""
    symbols = ["&" if CONJUNCTIONS in word.sets else word.symbol for word in between]
    while len(symbols) > 1:
        last = between[len(symbols) - 1]
        if not (
            ARTICLES in last.sets
            or "&" in symbols
            and last.symbol in _DESCRIBING
            and (not last.opens or last.symbol == "s")
        ):
            break
        symbols.pop()
    return "".join(symbols)


def _is_bound(words: Sequence[Word], left: int, right: int) -> bool:
    """Whether one of two neighbours belongs to a phrase of its own, as in `A and B parent C` or `A parent B and C`."""
    for outwards in (words[right + 1 : right + 5], words[max(0, left - 4) : left][::-1]):
        phrase = list(
            takewhile(lambda word: word.symbol in _DESCRIBING or word.symbol == PLAIN or BINDING in word.sets, outwards)
        )
        if any(BINDING in word.sets for word in phrase) and [word.symbol for word in outwards[len(phrase) :][:1]] == [
            COMPANY
        ]:
            return True
    return False
