"""Entries as two arrays, so that millions load at once and take little room."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ..arrays import Array
from ..names.entry import Entry
from ..storage import Parts

_FIELDS = ["name", "id", "aliases", "former", "lei", "isin", "ticker", "country", "parent", "superseded", "sectors"]
_BETWEEN_FIELDS, _BETWEEN_NAMES = "\n", "\t"
"""No tidied text holds either."""


class EntryStore:
    def __init__(
        self, records: Array | None = None, ends: Array | None = None, fields: Sequence[str] = _FIELDS
    ) -> None:
        self._records = np.zeros(0, np.uint8) if records is None else records
        self._ends = np.zeros(1, np.int64) if ends is None else ends
        self._fields = list(fields)

    @classmethod
    def of(cls, entries: Sequence[Entry]) -> "EntryStore":
        encoded = [_encode(entry).encode() for entry in entries]
        return cls(np.frombuffer(b"".join(encoded), np.uint8), np.cumsum([0, *map(len, encoded)], dtype=np.int64))

    @classmethod
    def joined(cls, stores: Sequence["EntryStore"]) -> "EntryStore":
        stores = [store if store._fields == _FIELDS else cls.of(list(store)) for store in stores]
        lengths = np.concatenate([[0], *(np.diff(store._ends) for store in stores)])
        return cls(np.concatenate([store._records for store in stores]), np.cumsum(lengths))

    def __len__(self) -> int:
        return len(self._ends) - 1

    def __getitem__(self, number: int) -> Entry:
        record = self._records[self._ends[number] : self._ends[number + 1]].tobytes().decode()
        texts = record.split(_BETWEEN_FIELDS, len(self._fields) - 1)
        return Entry(**{name: _decode(name, text) for name, text in zip(self._fields, texts, strict=False) if text})

    def __iter__(self) -> Iterator[Entry]:
        return map(self.__getitem__, range(len(self)))

    def to_parts(self) -> Parts:
        return {"records": self._records, "ends": self._ends, "fields": self._fields}

    @classmethod
    def from_parts(cls, parts: Parts) -> "EntryStore":
        """Format 1 names no fields. It had an id, a name, and then an alias a line."""
        return cls(parts["records"], parts["ends"], parts.get("fields", ["id", "name", "aliases"]))


def _encode(entry: Entry) -> str:
    names = _BETWEEN_NAMES.join(entry.aliases), _BETWEEN_NAMES.join(entry.former)
    facts = entry.lei, entry.isin, entry.ticker, entry.country, entry.parent, "1" * entry.superseded, entry.sectors
    return _BETWEEN_FIELDS.join([entry.name, entry.id, *names, *facts]).rstrip(_BETWEEN_FIELDS)


def _decode(field: str, text: str) -> Any:
    if field in ("aliases", "former"):
        return tuple(text.replace(_BETWEEN_FIELDS, _BETWEEN_NAMES).split(_BETWEEN_NAMES))
    return True if field == "superseded" else text
