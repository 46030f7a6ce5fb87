"""Runs of capitalised words, and the places where a known name comes back in its document."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import TypeVar

import numpy as np

from ..arrays import Array
from ..names.scene import Scene
from ..text.page import Page
from ..text.vocabulary import Flag, Word

T = TypeVar("T")
NameKey = tuple[int, tuple[str, ...]]
"""A document's number and a name's stems."""

LONGEST_RUN = 16
_JOINERS = frozenset("&+.'’/!")
_NOT_NAME = Flag.FUNCTION | Flag.KEYWORD | Flag.ROLE


def run_after(page: Page, start: int) -> int:
    """The end of the run of name words that begins at `start`; `start` itself if there is none."""
    words, end = page.words, start
    for position in range(start, start + LONGEST_RUN):
        if page.breaks[position]:
            break
        word = words[position]
        if word.flags & Flag.CAPITAL and not (
            word.flags & Flag.FUNCTION and word.flags & Flag.TITLE and position > start
        ):
            if word.flags & Flag.COMPOUND_KEYWORD and page.glued[position] and position > start:
                break
            end = position + 1
        elif end == start or not _joins(page, position):
            break
    return end


def run_before(scene: Scene, end: int) -> int:
    """The start of the name in front of the legal form at `end`; `end` itself if there is none."""
    page, start = scene.page, end
    words = page.words
    nouns = page.lexicon.vocabulary.profile.capitalises_nouns
    for position in range(end - 1, max(end - LONGEST_RUN, 0) - 1, -1):
        word = words[position]
        earlier_form = scene.forms.ending.get(position + 1)
        if page.breaks[position + 1] and position + 1 < end or earlier_form and not earlier_form.is_open:
            break
        if earlier_form or word.flags & Flag.HONORIFIC:
            start = position
        elif word.flags & (Flag.CAPITAL | Flag.DIGIT) or start == end and _is_coined(word):
            describes = (
                word.flags & _NOT_NAME and not word.flags & (Flag.TRADE | Flag.UPPER) and not page.glued[position + 1]
            )
            if start < end and (describes or word.flags & Flag.TERM and not word.flags & Flag.TRADE):
                break
            if (
                start < end
                and not word.flags & Flag.CAPITAL
                and not page.glued[position + 1]
                and not words[start].flags & Flag.ORDINARY
            ):
                break
            # After a coined word, a place adjective or a sentence's first word only introduces the name.
            introduces = (
                word.flags & Flag.PLACE_ADJECTIVE or page.breaks[position] and word.flags & Flag.ORDINARY and not nouns
            )
            if start < end and introduces and not words[start].flags & Flag.ORDINARY and not page.glued[position + 1]:
                break
            start = position
        elif not (
            _joins(page, position)
            or word.flags & Flag.QUOTE
            or word.text in "()"
            and page.glued[position + (word.text == "(")]
            and start < end + (word.text == ")")
            or start == end
            and word.text == ","
        ):
            break
        elif word.text == "(" and ")" not in [each.text for each in words[position:end]]:
            break
        elif (
            word.flags & Flag.QUOTE and not page.glued[position] and not page.lexicon.vocabulary.profile.inflects_names
        ):
            break
    return start


def recurrences(page: Page, names: Mapping[NameKey, T]) -> Iterator[tuple[int, int, T]]:
    """Every place, in text order, where one of the names stands in its own document, inflected or not."""
    if not names:
        return
    lengths = defaultdict(set)
    for document, stems in names:
        lengths[document, stems[0]].add(len(stems))
    wanted = np.array([hash(stem) ^ document for document, stem in lengths])
    spoken = page.spoken
    named = np.flatnonzero((page.has(Flag.CAPITAL | Flag.DIGIT) | ~page.has(Flag.ORDINARY))[spoken])
    codes = page.lexicon.column(recurrences, _stem_hashes)[page.types[spoken[named]]] ^ page.documents[spoken[named]]
    firsts = named[np.isin(codes, wanted)]
    for first, start, document in zip(
        firsts.tolist(), spoken[firsts].tolist(), page.documents[spoken[firsts]].tolist(), strict=True
    ):
        for length in sorted(lengths.get((document, page.words[start].stem), ()), reverse=True):
            if first + length <= len(spoken):
                end = spoken.item(first + length - 1) + 1
                found = names.get((document, page.stems(start, end)))
                if found is not None and not any(page.breaks[start + 1 : end]):
                    yield start, end, found
                    break


def _stem_hashes(words: list[Word]) -> Array:
    return np.array([hash(word.stem) for word in words], np.int64)


def _is_coined(word: Word) -> bool:
    return bool(word.flags & Flag.LOWER and not word.flags & Flag.ORDINARY)


def _joins(page: Page, position: int) -> bool:
    word = page.words[position]
    if word.flags & Flag.DASH:
        return page.glued[position] and page.glued[position + 1]
    return word.text in "&+" or word.text in _JOINERS and page.glued[position]
