"""How many names in the world's register hold a word. The rarer a shared word, the less it is shared by chance."""

from collections.abc import Mapping
from functools import lru_cache
from zlib import crc32

import numpy as np

from ..storage import Parts
from .directory import CACHED

_HIGHEST = 6


class Commonness:
    """Words are kept as checksums, which load at once."""

    def __init__(self, parts: Parts) -> None:
        self.parts = parts
        self.of = lru_cache(CACHED)(self._look_up)

    @classmethod
    def count(cls, counts: Mapping[str, int]) -> "Commonness":
        rows = sorted((crc32(word.encode()), level) for word, count in counts.items() if (level := _level(count)))
        checksums, levels = np.array(rows, np.uint32).T
        return cls({"checksums": checksums, "levels": levels.astype(np.uint8)})

    def _look_up(self, word: str) -> int:
        """0 for fewer than four names, and one more for each fourfold."""
        checksums, checksum = self.parts["checksums"], np.uint32(crc32(word.encode()))
        row = min(int(checksums.searchsorted(checksum)), len(checksums) - 1)
        return int(self.parts["levels"][row]) if checksums[row] == checksum else 0


def _level(count: int) -> int:
    return min((count.bit_length() - 1) // 2, _HIGHEST)
