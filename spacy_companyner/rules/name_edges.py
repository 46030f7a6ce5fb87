"""Runs of capitalised words, and the places where a known name comes back in its document."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import TypeVar

import numpy as np

from ..arrays import Array, are_in, true_at
from ..gazetteer.matches import Matches
from ..names.same_name import name_key
from ..text.batch import Batch
from ..text.vocabulary import Flag, Word

T = TypeVar("T")
NameKey = tuple[int, tuple[str, ...]]
"""A document's number and a name's stems."""

LONGEST_NAME_IN_WORDS = 16
_JOINERS = frozenset("&+.'’/!")


def end_of_name(batch: Batch, start: int) -> int:
    """The end of the run of name words that begins at `start`; `start` itself if there is none."""
    words, end = batch.words, start
    for position in range(start, start + LONGEST_NAME_IN_WORDS):
        if batch.breaks[position]:
            break
        word = words[position]
        if word.flags & Flag.CAPITAL and not (
            word.flags & Flag.FUNCTION and word.flags & Flag.TITLE and position > start
        ):
            if word.flags & Flag.COMPOUND_KEYWORD and batch.glued[position] and position > start:
                break
            end = position + 1
        elif end == start or not _joins(batch, position):
            break
    return end


def start_of_name(matches: Matches, end: int) -> int:
    """The start of the name in front of the legal form at `end`; `end` itself if there is none."""
    batch, start = matches.batch, end
    for position in range(end - 1, max(end - LONGEST_NAME_IN_WORDS, 0) - 1, -1):
        word = batch.words[position]
        earlier_form = matches.forms.ending.get(position + 1)
        if batch.breaks[position + 1] and position + 1 < end or earlier_form and not earlier_form.is_open:
            break
        if not (earlier_form or word.flags & (Flag.LETTER | Flag.DIGIT) and word.key != "&"):
            if not _joins_backwards(batch, position, start, end):
                break
        elif earlier_form or start == end and not _is_small_word(batch, position) or _belongs(batch, position, start):
            start = position
        else:
            break
    return start


def _belongs(batch: Batch, position: int, start: int) -> bool:
    """Whether a word is more of the name that starts after it, and not a description of it."""
    flags = batch.words[position].flags
    if _is_small_word(batch, position):
        return False
    if (
        flags & (Flag.HONORIFIC | Flag.UPPER)
        or batch.glued[position + 1]
        and not batch.words[position + 1].flags & Flag.QUOTE
    ):
        return True
    telling = not batch.words[start].flags & Flag.ORDINARY
    nouns = batch.lexicon.vocabulary.profile.capitalises_nouns
    if not flags & Flag.LETTER or flags & Flag.LOWER:
        return not telling
    if flags & Flag.FUNCTION or flags & Flag.TERM and not flags & (Flag.TRADE | Flag.GROUP):
        return False
    if nouns:
        return not (
            flags & (Flag.KEYWORD | Flag.ROLE) and not flags & Flag.TRADE or flags & Flag.PLACE_ADJECTIVE and telling
        )
    return not (batch.breaks[position] and flags & Flag.ORDINARY and not flags & (Flag.TRADE | Flag.GROUP) and telling)


def _joins_backwards(batch: Batch, position: int, start: int, end: int) -> bool:
    word = batch.words[position]
    if word.key == "&" and word.flags & Flag.LETTER:
        # `Filz- und Dämmstoffwerke` is one name, but `Talbau und Nordwerk AG` are two.
        before = batch.words[position - 1].flags
        return start < end and bool(
            before & Flag.DASH or before & batch.words[start].flags & Flag.ORDINARY and before & Flag.CAPITAL
        )
    if word.text == "," and start < end:
        # The partners of `Orrin, Pike & Dale LLP`.
        partner = batch.words[position - 1].flags & Flag.TITLE and not batch.words[position - 2].flags & Flag.CAPITAL
        return bool(partner) and position + 2 < end and batch.words[position + 2].text == "&"
    if word.text in ("(", ")"):
        return word.text == ")" or any(each.text == ")" for each in batch.words[position:end])
    if word.flags & Flag.QUOTE and not batch.glued[position]:
        return batch.lexicon.vocabulary.profile.inflects_names
    suspended = word.flags & Flag.DASH and batch.glued[position] and batch.words[position + 1].key == "&"
    return bool(_joins(batch, position) or word.flags & Flag.QUOTE or suspended or start == end and word.text == ",")


def _is_small_word(batch: Batch, position: int) -> bool:
    """A word in small letters is part of a name only if the language has never seen it."""
    word = batch.words[position]
    return bool(
        word.flags & Flag.LOWER
        and not (word.flags & Flag.DOMAIN and batch.glued[position])
        and not word.flags & Flag.HONORIFIC
        and (word.flags & Flag.ORDINARY or batch.lexicon.vocabulary.frequency(word.text) > 2)
    )


def recurrences(batch: Batch, names: Mapping[NameKey, T]) -> Iterator[tuple[int, int, T]]:
    """Every place, in text order, where one of the names stands in its own document, inflected or not."""
    if not names:
        return
    lengths = defaultdict(set)
    for document, stems in names:
        lengths[document, stems[0]].add(len(stems))
    wanted = np.array([hash(stem) ^ document for document, stem in lengths])
    spoken = batch.spoken
    named = true_at((batch.has(Flag.CAPITAL | Flag.DIGIT) | ~batch.has(Flag.ORDINARY))[spoken])
    codes = batch.lexicon.column(recurrences, _stem_hashes)[batch.types[spoken[named]]] ^ batch.documents[spoken[named]]
    firsts = named[are_in(codes, wanted)]
    for first, start, document in zip(
        firsts.tolist(), spoken[firsts].tolist(), batch.documents[spoken[firsts]].tolist(), strict=True
    ):
        for length in sorted(lengths.get((document, batch.words[start].stem), ()), reverse=True):
            if first + length <= len(spoken):
                end = spoken.item(first + length - 1) + 1
                found = names.get((document, name_key(batch.words[start:end])))
                if found is not None and not any(batch.breaks[start + 1 : end]):
                    yield start, end, found
                    break


def _stem_hashes(words: list[Word]) -> Array:
    return np.array([hash(word.stem) for word in words], np.int64)


def _joins(batch: Batch, position: int) -> bool:
    word = batch.words[position]
    if word.flags & Flag.DASH:
        return batch.glued[position] and batch.glued[position + 1]
    return word.text in ("&", "+") or word.text in _JOINERS and batch.glued[position]
