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
    for position in range(end - 1, max(end - LONGEST_RUN, 0) - 1, -1):
        word = page.words[position]
        earlier_form = scene.forms.ending.get(position + 1)
        if page.breaks[position + 1] and position + 1 < end or earlier_form and not earlier_form.is_open:
            break
        if not (earlier_form or word.flags & (Flag.LETTER | Flag.DIGIT) and word.key != "&"):
            if not _joins_backwards(page, position, start, end):
                break
        elif earlier_form or start == end and not _is_small_word(page, position) or _belongs(page, position, start):
            start = position
        else:
            break
    return start


def _belongs(page: Page, position: int, start: int) -> bool:
    """Whether a word is more of the name that starts after it, and not a description of it."""
    flags = page.words[position].flags
    if _is_small_word(page, position):
        return False
    if (
        flags & (Flag.HONORIFIC | Flag.UPPER)
        or page.glued[position + 1]
        and not page.words[position + 1].flags & Flag.QUOTE
    ):
        return True
    telling = not page.words[start].flags & Flag.ORDINARY
    nouns = page.lexicon.vocabulary.profile.capitalises_nouns
    if not flags & Flag.LETTER or flags & Flag.LOWER:
        return not telling
    if flags & Flag.FUNCTION or flags & Flag.TERM and not flags & (Flag.TRADE | Flag.GROUP):
        return False
    if nouns:
        return not (
            flags & (Flag.KEYWORD | Flag.ROLE) and not flags & Flag.TRADE or flags & Flag.PLACE_ADJECTIVE and telling
        )
    return not (page.breaks[position] and flags & Flag.ORDINARY and not flags & (Flag.TRADE | Flag.GROUP) and telling)


def _joins_backwards(page: Page, position: int, start: int, end: int) -> bool:
    word = page.words[position]
    if word.key == "&" and word.flags & Flag.LETTER:
        # `Filz- und Dämmstoffwerke` is one name, but `Talbau und Nordwerk AG` are two.
        before = page.words[position - 1].flags
        return start < end and bool(
            before & Flag.DASH or before & page.words[start].flags & Flag.ORDINARY and before & Flag.CAPITAL
        )
    if word.text == "," and start < end:
        # The partners of `Orrin, Pike & Dale LLP`.
        partner = page.words[position - 1].flags & Flag.TITLE and not page.words[position - 2].flags & Flag.CAPITAL
        return bool(partner) and position + 2 < end and page.words[position + 2].text == "&"
    if word.text in ("(", ")"):
        return word.text == ")" or any(each.text == ")" for each in page.words[position:end])
    if word.flags & Flag.QUOTE and not page.glued[position]:
        return page.lexicon.vocabulary.profile.inflects_names
    suspended = word.flags & Flag.DASH and page.glued[position] and page.words[position + 1].key == "&"
    return bool(_joins(page, position) or word.flags & Flag.QUOTE or suspended or start == end and word.text == ",")


def _is_small_word(page: Page, position: int) -> bool:
    """A word in small letters is part of a name only if the language has never seen it."""
    word = page.words[position]
    return bool(
        word.flags & Flag.LOWER
        and not word.flags & Flag.HONORIFIC
        and (word.flags & Flag.ORDINARY or page.lexicon.vocabulary.frequency(word.text) > 2)
    )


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


def _joins(page: Page, position: int) -> bool:
    word = page.words[position]
    if word.flags & Flag.DASH:
        return page.glued[position] and page.glued[position + 1]
    return word.text in ("&", "+") or word.text in _JOINERS and page.glued[position]
