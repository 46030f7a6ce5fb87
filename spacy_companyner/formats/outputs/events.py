"""Events as the outputs show them."""

from typing import Any

from ...events.event import FACT, ONE_SIDE_IS_ENOUGH
from ...text.mention import LinkedEvent, Mention
from ...text.words import tidy

SIDE_FIELDS = {"start": int, "end": int, "text": str, "company": str, "kb_id": str}
EVENT_FIELDS = {
    "type": str,
    "status": str,
    "confidence": float,
    "company": SIDE_FIELDS,
    "other": SIDE_FIELDS,
    "trigger": str,
    "sentence": str,
}


def plain_event(event: LinkedEvent, text: str, base: int = 0) -> dict[str, Any]:
    """With offsets that count from `base`."""

    def side(mention: Mention | None) -> dict[str, Any] | None:
        if mention is None:
            return None
        values = (
            mention.start - base,
            mention.end - base,
            text[mention.start : mention.end],
            mention.company,
            mention.kb_id,
        )
        return dict(zip(SIDE_FIELDS, values, strict=True))

    quotes = (tidy(text[start:end]) for start, end in (event.trigger, event.sentence))
    return dict(zip(EVENT_FIELDS, (*event[:3], side(event.company), side(event.other), *quotes), strict=True))


def in_words(event: LinkedEvent) -> str:
    """Such as `Talbau acquires Velta (possible)` or `Talbau: insolvency`."""
    company, other = (side.company if side else "…" for side in (event.company, event.other))
    told = (
        f"{company} {event.type} {other}"
        if event.other or event.type in ONE_SIDE_IS_ENOUGH
        else f"{company}: {event.type}"
    )
    return told if event.status == FACT else f"{told} ({event.status})"
