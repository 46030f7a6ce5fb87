"""Names that were not found as companies, though a word such as `subsidiary` says that they are."""

from collections.abc import Iterator, Sequence
from itertools import chain

from .event import Offsets
from .lexicon import BUYING, COMPANY, NAME, NAMING, NOUN, NUMBER, OWNING, PAUSE, PLAIN, Word
from .sentence import Sentence

_LONGEST = 4
"""Words in such a name, and between it and the word that describes it."""
_TELLING = frozenset({NAMING, BUYING, OWNING})
_GO_ON = frozenset({COMPANY, NAME, NUMBER, PLAIN, "firm", "rival", "s", "past_ending", "ing_ending"})
"""Before these, a capitalised word mostly describes what is bought: `acquired Danish rival`."""


def unknown_names(sentence: Sentence) -> set[Offsets]:
    words = sentence.words
    if _TELLING.isdisjoint(chain.from_iterable([word.sets for word in words if word.sets])):
        return set()
    return {*_described(sentence), *_bought(sentence), *_owned(sentence)}


def _owned(sentence: Sentence) -> Iterator[Offsets]:
    """`X` in `X owner Talbau` and in `X parent company Talbau`."""
    words = sentence.words
    for place in [i for i, word in enumerate(words) if OWNING in word.sets and word.symbol != NAME]:
        length = _capitalised(words[max(0, place - _LONGEST) : place][::-1], (NAME,))
        if length and COMPANY in [word.symbol for word in words[place + 1 : place + 3]]:
            yield sentence.offsets(place - length, place)


def _bought(sentence: Sentence) -> Iterator[Offsets]:
    """`X` in `acquired X` and in `the merger with X`."""
    words = sentence.words
    for place in [i for i, word in enumerate(words) if BUYING in word.sets and word.symbol != NAME]:
        start = place + 1 + (place + 1 < len(words) and words[place + 1].symbol in ("of", "with"))
        end = start + _capitalised(words[start : start + _LONGEST], (NAME,))
        if end > start and all(word.symbol not in _GO_ON for word in words[end : end + 1]):
            yield sentence.offsets(start, end)


def _described(sentence: Sentence) -> Iterator[Offsets]:
    """`X` in `the subsidiary X` and in `X, a unit of`."""
    words = sentence.words
    for place in [i for i, word in enumerate(words) if NAMING in word.sets]:
        if words[place].symbol == NAME:  # A headline, in which capitals tell nothing.
            continue
        end = place + 1 + _capitalised(words[place + 1 : place + 1 + _LONGEST], (NAME, NOUN))
        describes_more = end < len(words) and (words[end].symbol in (COMPANY, "firm") or words[end].hyphenated)
        if end > place + 1 and not describes_more and not words[place + 1].opens:
            yield sentence.offsets(place + 1, end)
        pauses = [i for i in range(max(0, place - _LONGEST), place) if words[i].symbol == PAUSE]
        if pauses and (length := _capitalised(words[max(0, pauses[-1] - _LONGEST) : pauses[-1]][::-1], (NAME,))):
            start = pauses[-1] - length
            if start == 0 or words[start - 1].symbol not in (COMPANY, "in", "boss"):
                yield sentence.offsets(start, pauses[-1])


def _capitalised(words: Sequence[Word], symbols: tuple[str, ...]) -> int:
    """How many of the first words have one of these symbols."""
    return next((i for i, word in enumerate(words) if word.symbol not in symbols), len(words))
