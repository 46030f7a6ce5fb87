"""The words that tell a sector: in a text from `lang/sectors.toml`, in a name as the known companies show."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cache

import numpy as np

from ..arrays import Array
from ..lang import sector_data
from ..text.vocabulary import Word
from ..text.words import fold

Sectors = int
"""One bit for each sector."""

_HEAD = 4
"""No beginning of a word is shorter."""
_TELLING_LETTERS = 6
"""So many of a name's word stand for its other endings, its compounds and its twins in other languages."""
_FEWEST_NAMES, _LEAST_SHARE = 5, 0.3
"""A word tells the sectors that this share of the companies with it are in, if those are most of them."""


def sectors_named(names: str) -> Sectors:
    """From names parted by `;`, as a record has them."""
    return sum(1 << list(sector_data()).index(name) for name in set(names.split(";")) if name)


class SectorWords:
    def __init__(self, lang: str) -> None:
        self._whole: dict[str, Sectors] = defaultdict(int)
        self._beginnings: dict[str, list[tuple[str, Sectors]]] = defaultdict(list)
        for name, words in sector_data().items():
            sector = sectors_named(name)
            for word in words.get(lang, "").split():
                key = fold(word.removesuffix("*"))
                if word.endswith("*"):
                    self._beginnings[key[:_HEAD]].append((key, sector))
                else:
                    self._whole[key] |= sector

    def of_words(self, words: Sequence[Word]) -> Array:
        return np.array([self._of_key(word.key) for word in words], np.int64)

    def _of_key(self, key: str) -> Sectors:
        sectors = self._whole.get(key, 0)
        for beginning, own in self._beginnings.get(key[:_HEAD], ()):
            if key.startswith(beginning):
                sectors |= own
        return sectors


sector_words = cache(SectorWords)


def learn_name_words(companies: Iterable[tuple[Iterable[str], str]]) -> dict[str, str]:
    """From each company's plain words and its sectors: `pharma` tells one, `global` none."""
    seen = defaultdict(list)
    for words, sectors in companies:
        for beginning in {word[:_TELLING_LETTERS] for word in words} if sectors else ():
            seen[beginning].append(set(sectors.split(";")))
    table = {}
    for beginning, own in sorted(seen.items()):
        counts = Counter(sector for sectors in own for sector in sectors)
        usual = {sector for sector, count in counts.items() if count >= _LEAST_SHARE * len(own)}
        if len(own) >= _FEWEST_NAMES and sum(bool(usual & each) for each in own) > len(own) / 2:
            table[beginning] = ";".join(sorted(usual))
    return table


def sectors_in_name(words: Iterable[str], table: Mapping[str, str]) -> Sectors:
    return sectors_named(";".join([table.get(word[:_TELLING_LETTERS], "") for word in words]))
