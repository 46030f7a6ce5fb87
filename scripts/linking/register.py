"""GLEIF's register, as a source of small companies, of sisters and namesakes, and of word counts."""

import re
from bisect import bisect_left
from collections import Counter
from random import Random

import pyarrow.parquet

from spacy_companyner.identity.commonness import Commonness
from spacy_companyner.names.entry import Entry
from spacy_companyner.names.plain_names import PlainNames, plain_word
from spacy_companyner.text.words import tidy

from ..open_lists import gleif_files

_WORD = re.compile(r"\w+")
_SAMPLE = 2000
"""Enough of a country's names to show its legal forms."""


class Register:
    def __init__(self) -> None:
        columns = ["Entity.LegalName", "LEI", "Entity.LegalAddress.Country"]
        table = pyarrow.parquet.read_table(
            gleif_files(), columns=columns, filters=[("Entity.EntityCategory", "!=", "FUND")]
        )
        self._rows = sorted(zip(*table.drop_null().to_pydict().values(), strict=True), key=_order)
        self._by_country: dict[str, list[int]] = {}
        for number, (*_, country) in enumerate(self._rows):
            self._by_country.setdefault(country, []).append(number)

    def commonness(self) -> Commonness:
        written = Counter(word for name, *_ in self._rows for word in set(_WORD.findall(name.lower())))
        counts: Counter[str] = Counter()
        for word, count in written.items():
            counts[plain_word(word)] += count
        forms = {
            country: Counter(PlainNames.of().read(self._rows[each][0]).form for each in _spread(numbers))
            for country, numbers in self._by_country.items()
        }
        return Commonness.count(counts, forms)

    def draw(self, chance: Random, countries: list[str] | None = None) -> Entry:
        numbers = self._by_country[chance.choice(countries)] if countries else range(len(self._rows))
        return self._entry(chance.choice(numbers))

    def beginning_with(self, words: str, chance: Random, most: int) -> list[Entry]:
        start = words.lower() + " "
        first, last = (bisect_left(self._rows, bound, key=_order) for bound in (start, start + "\uffff"))
        return [self._entry(number) for number in chance.sample(range(first, last), min(most, last - first))]

    def _entry(self, number: int) -> Entry:
        name, lei, country = self._rows[number]
        return Entry(tidy(name), lei, country=country)


def _spread(numbers: list[int]) -> list[int]:
    return numbers[:: max(len(numbers) // _SAMPLE, 1)]


def _order(row: tuple[str, str, str]) -> str:
    return row[0].lower().lstrip('"')
