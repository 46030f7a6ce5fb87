"""Keeps the sentences that name a company, and lets go of the rest of each document."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import groupby, pairwise
from textwrap import shorten
from typing import NamedTuple

import numpy as np

from ..lang import profile_for
from ..text.batch import Reader
from ..text.layout import see_through
from ..text.mention import LinkedEvent, Mention, Result
from ..text.vocabulary import Vocabulary
from ..text.words import tidy
from .stories import Stories

_LONGEST_TITLE = 90


class Source(NamedTuple):
    """A document that names a company."""

    id: str
    title: str
    """Its own, or else the start of its first line."""
    date: str
    url: str
    file: str
    lang: str
    story: int
    """The same number for all copies of one story."""


class Passage(NamedTuple):
    """A sentence with its mentions, whose offsets refer to the sentence."""

    source: int
    text: str
    mentions: tuple[Mention, ...]


class Statement(NamedTuple):
    """An event with its sentence. Its offsets still refer to the document."""

    source: int
    text: str
    event: LinkedEvent
    sides: tuple[tuple[int, int] | None, ...]
    """For its company and its other, the number of a passage and of a mention in that, if the mention was kept."""


class Collection:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        self.documents = 0
        """All that were added, with companies or without."""
        self.sources: list[Source] = []
        self.passages: list[Passage] = []
        self.statements: list[Statement] = []
        self.repeated: set[int] = set()
        """The passages that an earlier document has too."""
        self.stories = Stories()
        self._readers = {"": Reader(vocabulary)}

    def add(self, result: Result) -> None:
        self.documents += 1
        if not result.mentions:
            return
        mentions, first = sorted(result.mentions), len(self.passages)
        cuts = self._cuts(result, mentions)
        sentences = [result.text[start:end].rstrip() for start, end in pairwise(cuts)]
        story, repeated = self.stories.add(sentences, {mention.kb_id or mention.company for mention in mentions})
        for after, group in groupby(mentions, lambda mention: bisect_right(cuts, mention.start)):
            start = cuts[after - 1]
            moved = tuple([each._replace(start=each.start - start, end=each.end - start) for each in group])
            if repeated[after - 1]:
                self.repeated.add(len(self.passages))
            self.passages.append(Passage(len(self.sources), sentences[after - 1], moved))
        if result.events:
            self._add_events(result, mentions, first)
        title = result.title or _title(result.text)
        self.sources.append(Source(str(result.id), title, result.date, result.url, result.file, result.lang, story))

    def _add_events(self, result: Result, mentions: Sequence[Mention], first_passage: int) -> None:
        numbers = range(first_passage, len(self.passages))
        in_order = [(number, i) for number in numbers for i in range(len(self.passages[number].mentions))]
        places: dict[Mention | None, tuple[int, int]] = dict(zip(mentions, in_order, strict=True))
        for event in result.events or ():
            sides = places.get(event.company), places.get(event.other)
            self.statements.append(Statement(len(self.sources), result.text[slice(*event.sentence)], event, sides))

    def story_of(self, number: int) -> int | None:
        """The story for which a passage counts in a ranking. One that was said before counts for none."""
        return None if number in self.repeated else self.sources[self.passages[number].source].story

    def written(self, passage: Passage, mention: Mention) -> str:
        """A mention on one line, without a hyphen at a line's end and the like."""
        return tidy(see_through(passage.text[mention.start : mention.end], self.vocabulary).text)

    def quote(self, *numbers: int) -> str:
        """Passages of one document on one line, with the document's id."""
        text = " … ".join(tidy(self.passages[number].text) for number in numbers)
        return f"{text} [{self.sources[self.passages[numbers[0]].source].id}]"

    def _cuts(self, result: Result, mentions: Sequence[Mention]) -> list[int]:
        """The offsets between sentences. None falls inside a mention."""
        text, lang = result.text, result.lang
        if lang not in self._readers:
            self._readers[lang] = Reader(Vocabulary(profile_for(lang)))
        batch = self._readers[lang].read([text])
        allowed = np.ones(len(text), bool)
        for mention in mentions:
            allowed[mention.start + 1 : mention.end] = False
        starts = batch.starts[batch.opens_sentence]
        return [0, *starts[allowed[starts]].tolist(), len(text)]


def _title(text: str) -> str:
    first_line = text.lstrip()[: 2 * _LONGEST_TITLE].partition("\n")[0]
    return shorten(first_line, _LONGEST_TITLE, placeholder=" …")
