"""A batch with the legal forms and the listed names in it: what rules and features look at."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Array, ranges, span_codes
from ..names.legal_forms import BatchForms
from ..released_names import keeps_released_names
from ..text.batch import Batch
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
        return self.hits.select(self.hits.lists & self.automaton.bit(*lists) != 0)

    def covered_by(self, *lists: str, shortest: int = 1) -> Array:
        """Whether each word is part of a name in one of the lists."""
        hits = self.listed_in(*lists)
        hits = hits.select(hits.ends - hits.starts >= shortest)
        covered = np.zeros(len(self.batch), bool)
        covered[ranges(hits.starts, hits.ends - hits.starts)] = True
        return covered

    def hits_at(self, starts: Array, ends: Array) -> Hits:
        """The hit that is just each span, an exact match before a stem. Where there is none, it is in no list."""
        codes, rows = self._hit_index
        found = codes.searchsorted(span_codes(starts, ends), "right") - 1
        rows = np.where(codes[found] == span_codes(starts, ends), rows[found], -1)
        entries, stemmed, lists = map(np.append, self.hits[2:], (-1, False, 0))
        return Hits(starts, ends, entries[rows], stemmed[rows], lists[rows])

    @cached_property
    def _hit_index(self) -> tuple[Array, Array]:
        """The hits' sorted span codes and the row of each, after a first code that is lower than any."""
        codes = span_codes(self.hits.starts, self.hits.ends)
        rows = np.argsort(codes, kind="stable")
        return np.append(-1, codes[rows]), np.append(-1, rows)
