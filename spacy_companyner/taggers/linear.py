"""Feature weights as plain arrays, and the scores they give each word and tag."""

from collections.abc import Sequence
from itertools import chain, repeat, zip_longest

import numpy as np

from ..arrays import Array, true_at
from ..features.base import Feature, TextFeature, WordFeature
from ..rules.evidence import DocumentEvidence
from ..storage import Parts
from ..text.batch import Batch
from ..text.vocabulary import Word

Attribute = tuple[str, str, int]
"""A feature's name, one of its values, and the distance at which it is read."""

_REMEMBERED_COLUMNS = 100
"""Most features have the same values in every batch, but some have new ones each time."""
_TYPES_AT_ONCE = 64
"""So few that their weights stay in the processor's cache."""


class Padding:
    """Puts empty slots between sentences, so that a window is a plain slice and sees no neighbour."""

    def __init__(self, batch: Batch, reach: int) -> None:
        self.slots: Array = np.arange(len(batch)) + reach * (batch.sentences + 1)
        self.size = int(self.slots[-1]) + reach + 1 if len(batch) else 2 * reach
        self.types = np.zeros(self.size, np.int64)
        self.types[self.slots] = batch.types


def reach_of(features: Sequence[Feature]) -> int:
    return max((abs(distance) for feature in features for distance in feature.window), default=0)


class Weights:
    """Row `rows[feature][value]` of `matrix` holds a weight for each distance and tag. Row 0 is zero."""

    def __init__(self, features: Sequence[Feature], values: dict[str, list[str]], matrix: Array) -> None:
        self.features = list(features)
        self.matrix = matrix
        self._values = values
        self._reach = matrix.shape[1] // 2
        numbers = iter(range(1, len(matrix)))
        self.rows = {name: dict(zip(known, numbers, strict=False)) for name, known in values.items()}
        used = [feature for feature in features if feature.name in self.rows]
        self._text_features = [each for each in used if isinstance(each, TextFeature)]
        self._word_features = [
            (each.values, self.rows[each.name].get) for each in used if isinstance(each, WordFeature)
        ]
        self._rows_by_code: dict[tuple[str, tuple[str, ...]], Array] = {}

    @classmethod
    def from_attributes(cls, features: Sequence[Feature], attributes: Sequence[Attribute], weights: Array) -> "Weights":
        """From one row of tag weights for each attribute. Repeated attributes add up."""
        used = np.flatnonzero(weights.any(axis=1)).tolist()
        pairs = sorted({attributes[i][:2] for i in used})
        values: dict[str, list[str]] = {}
        for name, value in pairs:
            values.setdefault(name, []).append(value)
        reach = reach_of(features)
        result = cls(features, values, np.zeros((len(pairs) + 1, 2 * reach + 1, weights.shape[1]), np.float32))
        for i in used:
            name, value, distance = attributes[i]
            result.matrix[result.rows[name][value], reach + distance] += weights[i]
        return result

    def to_attributes(self) -> tuple[list[Attribute], Array]:
        pairs = [("", "")] + [(name, value) for name, known in self._values.items() for value in known]
        rows, places = np.nonzero(self.matrix.any(axis=2))
        attributes = [
            (*pairs[row], place - self._reach) for row, place in zip(rows.tolist(), places.tolist(), strict=True)
        ]
        return attributes, self.matrix[rows, places]

    def emissions(self, evidence: DocumentEvidence) -> Array:
        batch, reach = evidence.batch, self._reach
        padding = Padding(batch, reach)
        # For each slot, what its word says of each tag at each distance.
        said = batch.lexicon.column(self, self._sum_by_type).take(padding.types, axis=0)
        for feature in self._text_features:
            codes, values = feature.column(evidence)
            if len(marked := true_at(codes)):
                slots, rows = padding.slots[marked], self._rows_of(feature.name, tuple(values)).take(codes[marked])
                said[slots] = said.take(slots, axis=0) + self.matrix.take(rows, axis=0)
        size = padding.size - 2 * reach
        scores = said[:size, 0].copy()
        for place in range(1, 2 * reach + 1):
            scores += said[place : place + size, place]
        return scores.take(padding.slots - reach, axis=0)

    def to_parts(self) -> Parts:
        return {"values": self._values, "matrix": self.matrix}

    @classmethod
    def from_parts(cls, parts: Parts, features: Sequence[Feature]) -> "Weights":
        return cls(features, parts["values"], parts["matrix"])

    def _rows_of(self, name: str, values: tuple[str, ...]) -> Array:
        """For each code of a column, its row."""
        if (rows := self._rows_by_code.get((name, values))) is None:
            if len(self._rows_by_code) > _REMEMBERED_COLUMNS:
                self._rows_by_code.clear()
            rows = self._rows_by_code[name, values] = np.array([0, *map(self.rows[name].get, values, repeat(0))])
        return rows

    def _sum_by_type(self, words: list[Word]) -> Array:
        total = np.empty((len(words), *self.matrix.shape[1:]), np.float32)
        for first in range(0, len(words), _TYPES_AT_ONCE):
            rows = [
                [row for values, row_of in self._word_features for value in values(word) if (row := row_of(value))]
                for word in words[first : first + _TYPES_AT_ONCE]
            ]
            padded = np.fromiter(chain.from_iterable(zip_longest(*rows, fillvalue=0)), int).reshape(-1, len(rows))
            np.add.reduce(self.matrix.take(padded, axis=0), out=total[first : first + _TYPES_AT_ONCE])
        return total
