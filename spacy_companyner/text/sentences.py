"""Where sentences start. Cutting through a name costs more than joining two sentences."""

import numpy as np

from ..arrays import Array, shifted
from .vocabulary import Flag

LONGEST_SENTENCE = 200
_WRAPPED_LINE = range(15, 130)


class Gap:
    NONE, SPACE, LINE, PARAGRAPH = range(4)


def sentence_starts(flags: Array, gaps: Array, starts: Array, ends: Array) -> Array:
    """Whether each word opens a sentence."""
    if not len(flags):
        return np.zeros(0, bool)
    opens = _after_stops(flags, gaps, ends - starts) | (gaps == Gap.PARAGRAPH)
    opens[_hard_line_breaks(flags, gaps, starts, ends)] = True
    return opens | _cuts(opens, flags)


def _after_stops(flags: Array, gaps: Array, lengths: Array) -> Array:
    before, short = shifted(flags, -1), shifted(lengths, -1) <= 2
    after, glued_after = shifted(flags, 1), shifted(gaps, 1) == Gap.NONE
    stop = (flags & Flag.STOP != 0) & (after & (Flag.LOWER | Flag.STOP) == 0)
    abbreviated = (before & (Flag.ABBREVIATION | Flag.INITIAL) != 0) | (
        short & (before & (Flag.DIGIT | Flag.LOWER) != 0)
    )
    # Only the start of a sentence capitalises a function word.
    opener = (after & Flag.FUNCTION != 0) & (after & Flag.TITLE != 0)
    missing_space = (after & Flag.TITLE != 0) & (shifted(lengths, 1) > 3) & (shifted(lengths, -1) > 3)
    ends = stop & (~abbreviated | opener)
    closing_quote = ends & glued_after & (after & Flag.QUOTE != 0) & (shifted(gaps, 2) != Gap.NONE)
    closing_quote &= shifted(flags, 2) & (Flag.CAPITAL | Flag.QUOTE) != 0
    return shifted(ends & (~glued_after | missing_space), -1) | shifted(closing_quote, -2)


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
