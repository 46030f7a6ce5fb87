"""A batch of documents as arrays over their words."""

import re
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import NamedTuple, TypeVar

import numpy as np

from ..arrays import Array, shifted, true_at
from ..overheads import lazy
from ..released_names import keeps_released_names
from .layout import Seen, see_through
from .mention import Marked
from .sentences import Gap, sentence_starts
from .vocabulary import Flag, Vocabulary, Word
from .words import split

Range = tuple[int, int]
"""Word positions in a batch: the first, and one past the last."""

T = TypeVar("T")

_BATCH_CHARACTERS = 200_000
_SEPARATOR = "\n\n"
_LINE_BREAK = re.compile("[\n\r\v\f\x85\u2028\u2029](?:(?<=\r)\n)?")


class Lexicon(dict[str, int]):
    """Numbers the word types seen so far, so that work on a type is done only once."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        self.words: list[Word] = []
        self._columns: dict[Hashable, tuple[Array, int]] = {}
        self.__missing__("")  # Number 0 stands for the edge of a sentence.

    def __missing__(self, written: str) -> int:
        self[written] = number = len(self.words)
        self.words.append(self.vocabulary.word(written))
        return number

    def column(self, owner: Hashable, compute: Callable[[list[Word]], Array]) -> Array:
        """One row for each type. `compute` sees only the types that are new to this owner."""
        values, done = self._columns.get(owner, (None, 0))
        size = len(self.words)
        if values is None:
            values = compute(self.words)
        elif done < size:
            if size > len(values):
                grown = np.empty((size * 3 // 2, *values.shape[1:]), values.dtype)
                grown[:done] = values[:done]
                values = grown
            values[done:size] = compute(self.words[done:])
        self._columns[owner] = values, size
        return values


class Spelled(NamedTuple):
    """A text, and where each of its words starts and ends."""

    text: str
    starts: Array
    ends: Array


@keeps_released_names
@dataclass(frozen=True)
class Batch:
    """The words of several documents. Offsets refer to `text`, which joins the documents."""

    lexicon: Lexicon
    texts: Sequence[str]
    text: str
    document_offsets: Array
    types: Array
    starts: Array
    ends: Array
    gaps: Array
    """What stands before each word, as a `Gap`."""
    opens_sentence: Array
    tags: Sequence[str] | None = None
    seen: Spelled | None = None
    """The same words without the text's layout, if it has any."""

    def __len__(self) -> int:
        return len(self.types)

    @lazy
    def words(self) -> list[Word]:
        return list(map(self.lexicon.words.__getitem__, self.types.tolist()))

    @lazy
    def flags(self) -> Array:
        return self.lexicon.column("flags", _flags)[self.types]

    @lazy
    def documents(self) -> Array:
        """The number of each word's document."""
        return self.document_offsets.searchsorted(self.starts, "right") - 1

    @lazy
    def sentences(self) -> Array:
        """The number of each word's sentence."""
        return self.opens_sentence.cumsum() - 1

    @lazy
    def spoken(self) -> Array:
        """The positions of the words that count in matching."""
        return true_at(~self.has(Flag.SILENT))

    @lazy
    def glued(self) -> list[bool]:
        """Whether each word follows the last with no space; false past the end."""
        return [*(self.gaps == Gap.NONE).tolist(), False]

    @lazy
    def breaks(self) -> list[bool]:
        """Whether each word opens a sentence; true past the end."""
        return [*self.opens_sentence.tolist(), True]

    @lazy
    def caseless(self) -> Array:
        """Whether each word's sentence is all capitals or all small, so that case tells nothing."""
        small = np.bincount(self.sentences, self.has(Flag.LOWER))
        capitals = np.bincount(self.sentences, self.has(Flag.UPPER))
        letters = np.bincount(self.sentences, self.has(Flag.LETTER))
        return ((np.maximum(small, capitals) == letters) & (letters > 1))[self.sentences]

    @lazy
    def in_headline(self) -> Array:
        """Whether each word's sentence has no small words but function words."""
        return np.bincount(self.sentences, self.has(Flag.LOWER) & ~self.has(Flag.FUNCTION))[self.sentences] == 0

    def has(self, flags: int) -> Array:
        return (self.flags & flags).astype(bool)

    def where(self, flags: int, before: int = 0, after: int = 0) -> list[int]:
        """The positions of the words with one of the flags, and with such neighbours if any are asked for."""
        if not self.holds(flags):
            return []
        mask = self.has(flags)
        for wanted, offset in ((before, -1), (after, 1)):
            if wanted:
                if not self.holds(wanted):
                    return []
                mask = mask & shifted(self.has(wanted), offset)
        positions: list[int] = true_at(mask).tolist()
        return positions

    def holds(self, flags: int) -> bool:
        """Whether any word has one of the flags. Most rules have nothing to do in a single sentence."""
        return bool(self._all_flags & flags)

    @lazy
    def _all_flags(self) -> int:
        return int(np.bitwise_or.reduce(self.flags))

    def written(self, start: int, end: int) -> str:
        """As a reader sees it: without a hyphen at a line's end, Markdown's marks and the like."""
        own = self.seen or self
        return own.text[own.starts[start] : own.ends[end - 1]]

    def stems(self, start: int, end: int) -> tuple[str, ...]:
        """For feature groups. To compare names, use `names.same_name`."""
        return tuple([word.stem for word in self.words[start:end] if word.stem])

    def offsets(self, start: int, end: int) -> tuple[int, int, int]:
        """The document of a range of words, and its character offsets there."""
        document = self.documents.item(start)
        base = self.document_offsets.item(document)
        return document, self.starts.item(start) - base, self.ends.item(end - 1) - base

    def covering(self, document: int, start: int, end: int) -> Range:
        """The words that overlap character offsets in a document."""
        base = self.document_offsets[document]
        return int(self.ends.searchsorted(base + start, "right")), int(self.starts.searchsorted(base + end))


class Reader:
    """Turns texts into batches. Its lexicon is a cache, dropped when it passes `capacity` types."""

    def __init__(self, vocabulary: Vocabulary, capacity: int = 100_000) -> None:
        self.vocabulary = vocabulary
        self._capacity = capacity
        self._lexicon = Lexicon(vocabulary)

    def read(self, texts: Sequence[str], tags: Sequence[Sequence[Marked]] = ()) -> Batch:
        if len(self._lexicon) > self._capacity:
            self._lexicon = Lexicon(self.vocabulary)
        lexicon = self._lexicon
        views = [see_through(each, self.vocabulary) for each in texts]
        text, offsets = _joined([view.text for view in views])
        pieces = split(text)
        bounds = np.fromiter(map(len, pieces), np.int64, len(pieces)).cumsum()
        starts, ends = bounds[:-1:2], bounds[1::2]
        types = np.fromiter(map(lexicon.__getitem__, pieces[1::2]), np.int64, len(starts))
        gaps = _gaps(text, starts, ends, offsets)
        flags = lexicon.column("flags", _flags)[types]
        opens = sentence_starts(flags, gaps, starts, ends)
        seen = None
        if any(view.moves for view in views):
            seen, seen_offsets = Spelled(text, starts, ends), offsets
            text, offsets = _joined(texts)
            starts, ends = _as_given(seen, seen_offsets, views, offsets)
        word_tags = _tags_by_word(tags, offsets, starts) if any(tags) else None
        return Batch(lexicon, texts, text, offsets, types, starts, ends, gaps, opens, word_tags, seen)


def in_batches(items: Iterable[T], size: Callable[[T], int], most: int = 1000) -> Iterator[list[T]]:
    """Batches large enough for the arrays to pay, and small enough to stay in the processor's cache."""
    chunk: list[T] = []
    characters = 0
    for item in items:
        chunk.append(item)
        characters += size(item)
        if characters >= _BATCH_CHARACTERS or len(chunk) >= most:
            yield chunk
            chunk, characters = [], 0
    if chunk:
        yield chunk


def _joined(texts: Sequence[str]) -> tuple[str, Array]:
    return _SEPARATOR.join(texts), np.array([0, *accumulate(len(each) + len(_SEPARATOR) for each in texts[:-1])])


def _as_given(seen: Spelled, seen_offsets: Array, views: Sequence[Seen], offsets: Array) -> tuple[Array, Array]:
    """Where the words start and end in the texts as they were given."""
    bounds = np.append(seen.starts.searchsorted(seen_offsets), len(seen.starts))
    before = np.repeat(seen_offsets, np.diff(bounds))
    starts, ends = seen.starts - before, seen.ends - before
    for view, (first, last) in zip(views, pairwise(bounds.tolist()), strict=True):
        if view.moves:
            starts[first:last], ends[first:last] = view.given(starts[first:last], ends[first:last])
    after = np.repeat(offsets, np.diff(bounds))
    return starts + after, ends + after


def _flags(words: list[Word]) -> Array:
    return np.array([word.flags for word in words], np.int64)


def _gaps(text: str, starts: Array, ends: Array, document_offsets: Array) -> Array:
    gaps = np.full(len(starts) + 1, Gap.SPACE, np.int8)
    gaps[1:-1][starts[1:] == ends[:-1]] = Gap.NONE
    if line_breaks := [found.start() for found in _LINE_BREAK.finditer(text)]:
        positions, counts = np.unique(starts.searchsorted(line_breaks), return_counts=True)
        gaps[positions] = np.where(counts > 1, Gap.PARAGRAPH, Gap.LINE)
    gaps[starts.searchsorted(document_offsets)] = Gap.PARAGRAPH
    return gaps[:-1]


def _tags_by_word(tags: Sequence[Sequence[Marked]], document_offsets: Array, starts: Array) -> list[str]:
    result = [""] * len(starts)
    for base, tokens in zip(document_offsets.tolist(), tags, strict=True):
        bounds = starts.searchsorted([(base + token.start, base + token.end) for token in tokens])
        for token, (first, last) in zip(tokens, bounds.tolist(), strict=True):
            result[first:last] = [token.label] * (last - first)
    return result
