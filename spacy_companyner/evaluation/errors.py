"""A model's errors, by kind and in their context."""

from collections.abc import Iterator, Sequence
from enum import StrEnum
from typing import NamedTuple

from ..components.scoring import Offsets, overlapping
from ..text.mention import COMPANY, Labelled
from .scores import Predictions, compared

_CONTEXT = 40


class Kind(StrEnum):
    MISSED = "missed"
    SPURIOUS = "spurious"
    OTHER_LABEL = "labelled otherwise"
    TOO_SHORT = "too short"
    TOO_LONG = "too long"
    SHIFTED = "shifted"


class Error(NamedTuple):
    kind: Kind
    document: int
    start: int
    end: int
    context: str
    """One line, with the span in brackets: the found one, unless the name was missed."""
    expected: str = ""
    """The labelled name, or the other label."""


def errors(documents: Sequence[Labelled], predictions: Predictions, label: str = COMPANY) -> Iterator[Error]:
    """In text order. A name with a wrong boundary is one error here, though it costs both precision and recall."""
    for number, (gold, found) in enumerate(compared(documents, predictions, label)):
        document = documents[number]
        for span in sorted(gold ^ found):
            if span in found:
                kind, expected = _judge(document, span, gold)
                yield Error(kind, number, *span, in_context(document.text, *span), expected)
            elif not overlapping(span, found - gold):
                yield Error(Kind.MISSED, number, *span, in_context(document.text, *span))


def in_context(text: str, start: int, end: int) -> str:
    line = f"{text[max(0, start - _CONTEXT) : start]}[{text[start:end]}]{text[end : end + _CONTEXT]}"
    return " ".join(line.split())


def _judge(document: Labelled, span: Offsets, gold: set[Offsets]) -> tuple[Kind, str]:
    if not (touched := sorted(overlapping(span, gold))):
        others = [other.label for other in document.spans if overlapping(span, [other[:2]])]
        return (Kind.OTHER_LABEL, others[0]) if others else (Kind.SPURIOUS, "")
    start, end = touched[0][0], touched[-1][1]
    expected = " | ".join(" ".join(document.text[a:b].split()) for a, b in touched)
    if span[0] <= start and end <= span[1]:
        return Kind.TOO_LONG, expected
    return Kind.TOO_SHORT if start <= span[0] and span[1] <= end else Kind.SHIFTED, expected
