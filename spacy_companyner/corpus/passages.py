"""Keeps the sentences that name a company, and lets go of the rest of each document."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import groupby
from textwrap import shorten
from typing import NamedTuple

import numpy as np

from ..text.batch import Reader
from ..text.mention import Mention, Result
from ..text.vocabulary import Vocabulary
from ..text.words import tidy

_LONGEST_TITLE = 90


class Source(NamedTuple):
    """A document that names a company."""

    id: str
    title: str
    """The start of its first line."""


class Passage(NamedTuple):
    """A sentence with its mentions, whose offsets refer to the sentence."""

    source: int
    text: str
    mentions: tuple[Mention, ...]


class Collection:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        self.documents = 0
        """All that were added, with companies or without."""
        self.sources: list[Source] = []
        self.passages: list[Passage] = []
        self._reader = Reader(vocabulary)

    def add(self, result: Result) -> None:
        self.documents += 1
        if not result.mentions:
            return
        mentions = sorted(result.mentions)
        cuts = self._cuts(result.text, mentions)
        for after, group in groupby(mentions, lambda mention: bisect_right(cuts, mention.start)):
            start = cuts[after - 1]
            moved = tuple([each._replace(start=each.start - start, end=each.end - start) for each in group])
            self.passages.append(Passage(len(self.sources), result.text[start : cuts[after]].rstrip(), moved))
        self.sources.append(Source(str(result.id), _title(result.text)))

    def quote(self, *numbers: int) -> str:
        """Passages of one document on one line, with the document's id."""
        text = " … ".join(tidy(self.passages[number].text) for number in numbers)
        return f"{text} [{self.sources[self.passages[numbers[0]].source].id}]"

    def _cuts(self, text: str, mentions: Sequence[Mention]) -> list[int]:
        """The offsets between sentences. None falls inside a mention."""
        batch = self._reader.read([text])
        allowed = np.ones(len(text), bool)
        for mention in mentions:
            allowed[mention.start + 1 : mention.end] = False
        starts = batch.starts[batch.opens_sentence]
        return [0, *starts[allowed[starts]].tolist(), len(text)]


def _title(text: str) -> str:
    first_line = text.lstrip()[: 2 * _LONGEST_TITLE].partition("\n")[0]
    return shorten(first_line, _LONGEST_TITLE, placeholder=" …")
