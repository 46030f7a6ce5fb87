"""Where sentences start. Cutting through a name costs more than joining two sentences."""

from collections.abc import Iterator

import numpy as np

from ..arrays import Array, shifted, true_at
from .vocabulary import Flag

LONGEST_SENTENCE = 200
_WRAPPED_LINE = range(15, 130)


class Gap:
    NONE, SPACE, LINE, PARAGRAPH = range(4)


def sentence_starts(flags: Array, gaps: Array, starts: Array, ends: Array) -> Array:
    """Whether each word opens a sentence."""
    if not len(flags):
        return np.zeros(0, bool)
    opens = gaps == Gap.PARAGRAPH
    opens[[position for position in _after_stops(flags, gaps, ends - starts) if position < len(flags)]] = True
    if len(true_at(gaps == Gap.LINE)):
        opens[_hard_line_breaks(flags, gaps, starts, ends)] = True
    return opens | _cuts(opens, flags) if len(flags) > LONGEST_SENTENCE else opens


def _after_stops(word_flags: Array, word_gaps: Array, word_lengths: Array) -> Iterator[int]:
    # Two zeros at the end stand for what lies outside the batch, on either side.
    flags, gaps, lengths = ([*values.tolist(), 0, 0] for values in (word_flags, word_gaps, word_lengths))
    for stop in true_at(word_flags & Flag.STOP).tolist():
        before, after = flags[stop - 1], flags[stop + 1]
        short = lengths[stop - 1] <= 2 and before & (Flag.DIGIT | Flag.LOWER)
        abbreviated = short or before & (Flag.ABBREVIATION | Flag.INITIAL)
        # Only the start of a sentence capitalises a function word.
        opener = after & Flag.FUNCTION and after & Flag.TITLE
        if after & (Flag.LOWER | Flag.STOP) or abbreviated and not opener:
            continue
        missing_space = after & Flag.TITLE and lengths[stop + 1] > 3 and lengths[stop - 1] > 3
        if gaps[stop + 1] != Gap.NONE or missing_space:
            yield stop + 1
        elif after & Flag.QUOTE and gaps[stop + 2] != Gap.NONE and flags[stop + 2] & (Flag.CAPITAL | Flag.QUOTE):
            yield stop + 2


def _hard_line_breaks(flags: Array, gaps: Array, starts: Array, ends: Array) -> Array:
    """The first words of lines that do not carry on a wrapped sentence."""
    firsts = np.flatnonzero(gaps >= Gap.LINE)
    lasts = np.append(firsts[1:], len(flags)) - 1
    widths = ends[lasts] - starts[firsts]
    has_stop = np.add.reduceat(flags & Flag.STOP, firsts) > 0
    has_small = np.add.reduceat(flags & Flag.LOWER, firsts) > 0
    single = gaps[firsts] == Gap.LINE
    above = shifted(flags[lasts], -1)
    opener = (flags[firsts] & Flag.FUNCTION != 0) & (flags[firsts] & Flag.TITLE != 0)
    # A headline is much shorter than the line below it; the items of a list have no verbs or stops.
    width_above = shifted(widths, -1)
    fits = (width_above < _WRAPPED_LINE.stop) & (widths < width_above * 1.4 + 10) & ~opener
    dangling = (above & Flag.LOWER != 0) & (above & Flag.FUNCTION != 0) & (fits | (above & Flag.ARTICLE != 0) & ~opener)
    carried_on = single & (dangling | (flags[firsts] & Flag.LOWER != 0))
    prose = (has_stop & has_small & shifted(has_small, -1)) & (width_above >= _WRAPPED_LINE.start)
    among_wrapped = shifted(carried_on, 1) | shifted(carried_on, -1)
    return firsts[single & ~carried_on & ~(fits & (prose | among_wrapped))]


def _cuts(opens: Array, flags: Array) -> Array:
    """Cut endless sentences, before a small word where there is one, to keep decoding batched."""
    cuts = np.zeros_like(opens)
    bounds = np.append(np.flatnonzero(opens), len(opens))
    for i in np.flatnonzero(np.diff(bounds) > LONGEST_SENTENCE):
        position, end = bounds[i], bounds[i + 1]
        while end - position > LONGEST_SENTENCE:
            position += LONGEST_SENTENCE
            position -= np.argmax(flags[position : position - 20 : -1] & Flag.LOWER)
            cuts[position] = True
    return cuts
