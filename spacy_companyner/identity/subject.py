"""What a document is about, as evidence for which of several namesakes it means."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from ..arrays import true_at
from ..overheads import lazy
from ..text.batch import Batch
from ..weights import Features
from .grouping import NameGroup
from .sectors import Sectors, SectorWords

_NEAR = 5
"""In words. A description stands so close: `der Reifenhersteller Talbau`, `Talbau, a maker of tyres`."""
_FEW = 2
"""Added to a total, so that one word alone does not make a share of one."""


class Business(NamedTuple):
    """What a document could show of a company. Each part is empty where it is not known."""

    sectors: Sectors
    country: str = ""
    group: int | None = None
    """The record of its topmost owner."""


class _Sign(NamedTuple):
    position: int
    sentence: int
    sectors: Sectors


class Subject:
    def __init__(self, batch: Batch, words: SectorWords, companies: Mapping[NameGroup, Business | None]) -> None:
        """`companies` has all names of one document, each with its business if we know which company it is."""
        self._batch, self._words, self._companies = batch, words, companies

    def features(self, name: NameGroup, business: Business) -> Features:
        """Their weights add up to how much likelier this document is if the name means a company of this business."""
        positions = [position for member in name.members for position in member.core]
        sentences = self._sentences[name]
        others = {
            other: self._sentences[each]
            for each, other in self._companies.items()
            if other and each.root is not name.root and each.key != name.key
        }
        peers = list(others)
        beside = [other for other in peers if not sentences.isdisjoint(others[other])]
        features: Features = {}
        if sectors := business.sectors:
            in_sentence = [sign for sign in self._signs if sign.sentence in sentences]
            near = [sign for sign in in_sentence if any(abs(sign.position - each) <= _NEAR for each in positions)]
            for where, signs in (("document", self._signs), ("sentence", in_sentence), ("near", near)):
                features |= _agreement(f"words, {where}", [bool(sign.sectors & sectors) for sign in signs])
        for where, companies in (("document", peers), ("sentence", beside)):
            if sectors:
                features |= _agreement(f"sectors, {where}", [bool(each.sectors & sectors) for each in companies])
            if business.country:
                features |= _agreement(f"countries, {where}", [each.country == business.country for each in companies])
        return features | {"same group": business.group is not None and business.group in [o.group for o in peers]}

    @lazy
    def _sentences(self) -> dict[NameGroup, set[int]]:
        return {name: {self._batch.sentences.item(each.core[0]) for each in name.members} for name in self._companies}

    @lazy
    def _signs(self) -> list[_Sign]:
        """The sector words outside the names of companies."""
        batch, cores = self._batch, [member.core for name in self._companies for member in name.members]
        document = batch.documents.item(cores[0][0])
        first, last = batch.documents.searchsorted([document, document + 1]).tolist()
        sectors = batch.lexicon.column(self._words, self._words.of_words)[batch.types[first:last]]
        for start, end in cores:
            sectors[start - first : end - first] = 0
        found = true_at(sectors)
        columns = found + first, batch.sentences[found + first], sectors[found]
        return list(map(_Sign, *(column.tolist() for column in columns)))


def _agreement(name: str, agree: list[bool]) -> Features:
    count = sum(agree)
    return {
        f"{name}: agree": math.log1p(count),
        f"{name}: share": count / (len(agree) + _FEW),
        f"{name}: none agrees": 0 if count else len(agree) / (len(agree) + _FEW),
    }
