"""The record of an event, and its types."""

from collections.abc import Mapping
from typing import Any, NamedTuple

Offsets = tuple[int, int]

EVENTS = ("insolvency", "layoffs", "strike", "legal", "recall", "cyber", "downgrade", "profit_warning", "leadership")
TIES = ("acquires", "merges", "owns", "supplies", "partners")
MUTUAL = frozenset({"merges", "partners"})
"""Ties whose sides come in any order."""
ONE_SIDE_IS_ENOUGH = frozenset({"acquires", "merges"})
STATUSES = FACT, POSSIBLE, DENIED = "fact", "possible", "denied"


class Event(NamedTuple):
    """Something that one sentence states about one company, or two."""

    type: str
    status: str
    confidence: float
    company: Offsets | None
    other: Offsets | None
    trigger: Offsets | None = None
    sentence: Offsets | None = None

    @classmethod
    def from_stored(cls, stored: Mapping[str, Any]) -> "Event":
        """From `_asdict`, after JSON or MessagePack."""
        fields: dict[str, Any] = {
            name: tuple(value) if isinstance(value, list) else value for name, value in stored.items()
        }
        return cls(**fields)
