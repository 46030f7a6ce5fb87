"""What is common in the world's register: the rarer a shared word, the less it is shared by chance."""

from collections import Counter
from collections.abc import Iterable, Mapping
from functools import lru_cache
from zlib import crc32

import numpy as np

from ..storage import Parts
from .directory import CACHED

_HIGHEST = 6
_USUAL_SHARE = 0.005
"""Of a country's names. Large companies have the rarer forms, such as `plc` and `SE`."""


class Commonness:
    """Words are kept as checksums, which load at once."""

    def __init__(self, parts: Parts) -> None:
        self.parts = parts
        self.of = lru_cache(CACHED)(self._look_up)

    @classmethod
    def count(cls, counts: Mapping[str, int], forms: Mapping[str, Counter[str]]) -> "Commonness":
        """From the number of names with each word, and for each country the number with each legal form."""
        rows = sorted((crc32(word.encode()), level) for word, count in counts.items() if (level := _level(count)))
        checksums, levels = np.array(rows, np.uint32).T
        usual = {
            country: sorted(form for form, count in own.items() if count > max(_USUAL_SHARE * own.total(), 1))
            for country, own in sorted(forms.items())
        }
        return cls({"checksums": checksums, "levels": levels.astype(np.uint8), "forms": usual})

    def is_usual(self, form: str, countries: Iterable[str]) -> bool | None:
        """Whether one of the countries has this legal form. None for a name without one."""
        return any(form in self.parts.get("forms", {}).get(each, ()) for each in countries) if form else None

    def _look_up(self, word: str) -> int:
        """0 for fewer than four names, and one more for each fourfold."""
        checksums, checksum = self.parts["checksums"], np.uint32(crc32(word.encode()))
        row = min(int(checksums.searchsorted(checksum)), len(checksums) - 1)
        return int(self.parts["levels"][row]) if checksums[row] == checksum else 0


def _level(count: int) -> int:
    return min((count.bit_length() - 1) // 2, _HIGHEST)
