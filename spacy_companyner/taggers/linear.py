"""Feature weights as plain arrays, and the scores they give each word and tag."""

from collections.abc import Sequence
from itertools import chain, repeat

import numpy as np

from ..arrays import Array
from ..features.base import Feature, TextFeature, WordFeature
from ..rules.evidence import DocumentEvidence
from ..storage import Parts
from ..text.batch import Batch
from ..text.vocabulary import Word

Attribute = tuple[str, str, int]
"""A feature's name, one of its values, and the distance at which it is read."""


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
        by_type = batch.lexicon.column(self, self._sum_by_type)
        flat = by_type.reshape(-1, by_type.shape[2])
        scores = np.zeros((padding.size, flat.shape[1]), np.float32)
        inner, rows = scores[reach : padding.size - reach], padding.types * (2 * reach + 1)
        for place in range(2 * reach + 1):
            inner += flat.take(rows[place : place + len(inner)] + place, axis=0)
        for feature in self.features:
            if isinstance(feature, TextFeature) and feature.name in self.rows:
                codes, values = feature.column(evidence)
                marked = np.flatnonzero(codes)
                known = self.rows[feature.name]
                table = self.matrix[[0, *map(known.get, values, repeat(0))]]
                slots, codes = padding.slots[marked], codes[marked]
                for distance in feature.window:
                    target = slots - distance
                    scores[target] = scores.take(target, axis=0) + table[:, reach + distance].take(codes, axis=0)
        return scores.take(padding.slots, axis=0)

    def to_parts(self) -> Parts:
        return {"values": self._values, "matrix": self.matrix}

    @classmethod
    def from_parts(cls, parts: Parts, features: Sequence[Feature]) -> "Weights":
        return cls(features, parts["values"], parts["matrix"])

    def _sum_by_type(self, words: list[Word]) -> Array:
        total = np.zeros((len(words), *self.matrix.shape[1:]), np.float32)
        for feature in self.features:
            if isinstance(feature, WordFeature) and feature.name in self.rows:
                values = list(map(feature.values, words))
                counts = np.fromiter(map(len, values), np.int64, len(words))
                rows = np.fromiter(map(self.rows[feature.name].get, chain.from_iterable(values), repeat(0)), np.int64)
                firsts = np.cumsum(counts) - counts
                rows = np.append(rows, 0)
                for nth in range(counts.max(initial=0)):
                    chosen = np.where(counts > nth, rows.take(firsts + nth, mode="clip"), 0)
                    having = np.flatnonzero(chosen)
                    if 3 * len(having) > len(words):
                        total += self.matrix.take(chosen, axis=0)
                    else:
                        total[having] += self.matrix.take(chosen[having], axis=0)
        return total
