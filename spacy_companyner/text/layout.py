"""Sees through a text's layout, and finds the way back to the text as it was given."""

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from . import line_ends, markup
from .markup import Edit
from .vocabulary import Vocabulary

Step = Callable[[str, Vocabulary], Iterable[Edit]]

_STEPS: dict[Step, tuple[str, ...]] = {
    markup.escapes: ("&", "_x00", "\x1b"),
    markup.mail_quotes: (">",),
    line_ends.double_spacing: ("\n\n", "\n\r\n"),
    line_ends.columns: ("\t", "   "),
    line_ends.barred_columns: ("|",),
    line_ends.lost_columns: ("\n",),
    line_ends.broken_lines: ("\n",),
    markup.links_and_tags: ("]", "<", "#", "://"),
    markup.emphasis: ("*", "_", "`", "~~", "\\"),
    markup.footnote_marks: tuple(markup.RAISED),
}
"""In their order, each with the signs without which it has nothing to do."""

# One test spares plain text all steps. It starts with a set of characters, which lets `re` skip ahead to them.
_SIGN_OF_LAYOUT = re.compile(
    rf"""[\n\t\x1b|*_`~\\<>\#&\]:{markup.RAISED}] (?:
        (?<![\n&\]:])
        | (?<=&) \#?\w{{1,8}};
        | (?<=\]) [(\[:]
        | (?<=:) //
        | (?<=\n) (?:
            (?<=[{line_ends.HYPHENS}]\n) | (?<=[{line_ends.HYPHENS}][ \r]\n)  # A broken word.
            | [ ]*+ [{line_ends.SMALL}]  # A broken line.
            | (?<![.!?]\n) [^\n]{{1,200}}+ (?<![.!?"“”]) (?:\n|\Z)  # Two lines without a stop, as a table has.
        )
    ) """,
    re.VERBOSE,
)


class Seen(NamedTuple):
    """A text as a reader sees it."""

    text: str
    moves: tuple[Array, ...] = ()
    """For each step that changed it, four rows: where its edits start and end after it, and where before."""

    def given(self, starts: Array, ends: Array) -> tuple[Array, Array]:
        """Where stretches of this text lie in the one that was given. Layout at their edges is left outside."""
        for new_starts, new_ends, old_starts, old_ends in reversed(self.moves):
            i = new_starts.searchsorted(starts, "right") - 1
            starts = np.where(starts < new_ends[i], old_starts[i], starts - new_ends[i] + old_ends[i])
            i = new_starts.searchsorted(ends) - 1
            ends = np.maximum(ends - new_ends[i], 0) + old_ends[i]
        return starts, ends


def see_through(text: str, vocabulary: Vocabulary) -> Seen:
    if not (_SIGN_OF_LAYOUT.search(text) or "   " in text):
        return Seen(text)
    moves = []
    for step, signs in _STEPS.items():
        if any(sign in text for sign in signs) and (edits := list(step(text, vocabulary))):
            text, move = _edited(text, edits)
            moves.append(move)
    return Seen(text, tuple(moves))


def _edited(text: str, edits: list[Edit]) -> tuple[str, Array]:
    pieces: list[str] = []
    rows, done, length = [(0, 0, 0, 0)], 0, 0
    for start, end, seen in sorted(edits):
        pieces += text[done:start], seen
        length += start - done + len(seen)
        rows.append((length - len(seen), length, start, end))
        done = end
    return "".join([*pieces, text[done:]]), np.array(rows).T
