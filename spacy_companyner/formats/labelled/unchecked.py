"""What the readers of labelled corpora hand over, before labels are renamed and spans are checked."""

from typing import NamedTuple

from ...names.entry import Skipped
from ...text.mention import Marked


class Unchecked(NamedTuple):
    text: str
    spans: list[tuple[Marked, str]]
    """Each with its file and line, for messages."""


class Fault(NamedTuple):
    """A mistake in the file. Reading goes on, so that the user hears of several at once."""

    where: str
    why: str


Read = Unchecked | Fault | Skipped


def cuts_a_word(text: str, span: Marked) -> bool:
    return any(0 < i < len(text) and text[i - 1 : i + 1].isalnum() for i in span[:2])
