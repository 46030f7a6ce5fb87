"""The corrections that a component holds, and saves with its pipeline."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from ..corrections import Correction, Corrector
from ..formats.lists.corrections import read_corrections
from ..names.entry import Entry, Skipped
from ..storage import pack, unpack
from ..text.vocabulary import Vocabulary


@dataclass
class CorrectionSummary:
    """What `add_corrections` did."""

    corrections: int
    skipped: list[Skipped]
    """The rows whose id is not on the list. They are kept, and give that id once it is."""

    def __str__(self) -> str:
        return "\n".join([f"{self.corrections:,} corrections read", *(f"  {at}: {why}" for at, why in self.skipped)])

    __repr__ = __str__


class Corrections:
    def __init__(self) -> None:
        self.all: list[Correction] = []
        self._bound: tuple[Vocabulary, Iterable[Entry], Corrector] | None = None

    def add(self, source: Any, lang: str, vocabulary: Vocabulary, entries: Iterable[Entry]) -> CorrectionSummary:
        added = read_corrections(source, lang)
        self.all, self._bound = self.all + added, None
        unknown = corrector.unknown if (corrector := self.bound_to(vocabulary, entries)) else set()
        skipped = [
            Skipped(each.where, f"the id {each.id!r} is not on the list") for each in added if each.id in unknown
        ]
        return CorrectionSummary(len(added), skipped)

    def bound_to(self, vocabulary: Vocabulary, entries: Iterable[Entry]) -> Corrector | None:
        """A list is never changed in place, so the same object is the same list."""
        if not self.all:
            return None
        if not self._bound or self._bound[0] is not vocabulary or self._bound[1] is not entries:
            self._bound = vocabulary, entries, Corrector(self.all, vocabulary, entries)
        return self._bound[2]

    def to_bytes(self) -> bytes:
        return pack("corrections", {"rows": [each._replace(where="")._asdict() for each in self.all]})

    def from_bytes(self, data: bytes) -> None:
        rows = unpack("corrections", data)["rows"]
        self.all = [Correction(**row | {"notes": tuple(map(tuple, row["notes"]))}) for row in rows]
        self._bound = None
