"""A number after a name is mostly a product's or a sum's, so the tagger leaves it out. The records know better."""

from ..detection.selection import Detected
from ..text.batch import Batch
from .linking import Linker

_LONGEST_NUMBER = 3
"""A longer one is a year."""


def with_numbers(batch: Batch, detected: list[Detected], linker: Linker) -> list[Detected]:
    """`Talbau 2` is not `Talbau`, if we know a company of that name."""
    starts = {each.span[0] for each in detected}
    return [
        each._replace(span=(each.span[0], each.span[1] + 1), on_list=False, entry=-1)
        if each.span[1] not in starts and _goes_on(batch, each, linker)
        else each
        for each in detected
    ]


def _goes_on(batch: Batch, detected: Detected, linker: Linker) -> bool:
    start, end = detected.span
    if batch.breaks[end] or not batch.words[end].text.isdigit() or len(batch.words[end].text) > _LONGEST_NUMBER:
        return False
    return any(not meaning.changed for meaning in linker.question(batch.written(start, end + 1)).meanings)
