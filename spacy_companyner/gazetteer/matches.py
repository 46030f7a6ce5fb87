"""A batch with the legal forms and the listed names in it: what rules and features look at."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, true_at
from ..names.legal_forms import BatchForms
from ..overheads import lazy
from ..released_names import keeps_released_names
from ..text.batch import Batch, Range
from .automaton import Automaton, Hits

# The lists that rules read. Any other is only a feature.
COMPANIES, ORGANISATIONS, PRODUCTS, PLACES, SURNAMES = "companies", "organisations", "products", "places", "surnames"
COMPANY_LISTS = (COMPANIES, "open_companies", "brands")


@keeps_released_names
@dataclass(frozen=True)
class Matches:
    batch: Batch
    forms: BatchForms
    hits: Hits
    automaton: Automaton

    def listed_in(self, *lists: str) -> Hits:
        return self.hits.select(true_at(self.hits.lists & self.automaton.bit(*lists)))

    def spans_in(self, *lists: str) -> list[tuple[int, int, bool, int]]:
        """Their hits as rows of start, end, `stemmed` and `lists`. There are few, so a loop is the fastest reader."""
        wanted = self.automaton.bit(*lists)
        return [row for row in self._rows if row[3] & wanted]

    def covered_by(self, *lists: str, shortest: int = 1) -> Array:
        """Whether each word is part of a name in one of the lists."""
        if (lists, shortest) not in self._covered:
            covered = self._covered[lists, shortest] = np.zeros(len(self.batch), bool)
            for start, end, _, _ in self.spans_in(*lists):
                if end - start >= shortest:
                    covered[start:end] = True
        return self._covered[lists, shortest].copy()

    def hits_at(self, starts: Array, ends: Array) -> Hits:
        """The hit that is just each span, an exact match before a stem. Where there is none, it is in no list."""
        rows = [self._row_at.get(span, -1) for span in zip(starts.tolist(), ends.tolist(), strict=True)]
        entries, stemmed, lists = self._with_no_hit.take(rows, axis=1)
        return Hits(starts, ends, entries, stemmed.astype(bool), lists)

    @lazy
    def _covered(self) -> dict[tuple[tuple[str, ...], int], Array]:
        return {}

    @lazy
    def _rows(self) -> list[tuple[int, int, bool, int]]:
        starts, ends, _, stemmed, lists = self.hits
        return list(zip(starts.tolist(), ends.tolist(), stemmed.tolist(), lists.tolist(), strict=True))

    @lazy
    def _row_at(self) -> dict[Range, int]:
        return {row[:2]: number for number, row in enumerate(self._rows)}

    @lazy
    def _with_no_hit(self) -> Array:
        """The hits' entries, `stemmed` and `lists`, and a last column for a span that is none."""
        return np.concatenate([self.hits[2:], [[-1], [0], [0]]], axis=1)
