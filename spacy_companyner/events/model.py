"""The weights that give roles, status and confidence, with the lexicon that they were learned on."""

import math
from array import array
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Array
from ..storage import Parts, nest, pack, unnest, unpack
from .event import STATUSES
from .lexicon import OWN_FRAME, Phrase

ROLES = NO_ROLE, AS_COMPANY, AS_OTHER, AS_BOTH = range(4)
"""A list has both roles in `A and B merge`."""
_CLASSIFIERS = "roles", "status"
_STEPS = 100
"""Weights are stored to two decimals."""
_BITS = 20
_HALF = 1 << _BITS - 1


def scopes(phrase: Phrase) -> tuple[str, ...]:
    """The tables of weights that count for a trigger, from the general to the particular."""
    sides = "tie" if phrase.tie else "event"
    if phrase.frame == OWN_FRAME:
        return (f"{sides} {OWN_FRAME}",)
    return "all", sides, f"{sides} {phrase.frame}", phrase.type, f"{phrase.type} {phrase.frame}"


class Classifier:
    """Logistic regression. Row by row, `weights` are those of the scope and the feature whose numbers `cells` has.

    A score is one integer that holds each class's sum in `_BITS` bits, so that one addition serves all classes.
    """

    def __init__(self, scopes: list[str], features: list[str], cells: Array, weights: Array) -> None:
        self.parts: Parts = {"scopes": scopes, "features": features, "cells": cells, "weights": weights}
        self._numbers = {feature: number for number, feature in enumerate(features, 1)}
        self._shifts = [_BITS * i for i in range(weights.shape[1])]
        self._offset = sum(_HALF << shift for shift in self._shifts)
        self._summed: dict[tuple[str, str], array[int]] = {}

    def score(self, phrase: Phrase, features: Iterable[str]) -> int:
        """The scores of several sets of features can be added."""
        weights = self._summed.get((phrase.type, phrase.frame)) or self._sum_scopes(phrase)
        return sum(map(weights.__getitem__, filter(None, map(self._numbers.get, features))))

    def probabilities(self, score: int) -> list[float]:
        """One for each class. The first class has no weights: its score is nought."""
        score += self._offset
        odds = [1.0, *[math.exp(((score >> shift) % (2 * _HALF) - _HALF) / _STEPS) for shift in self._shifts]]
        total = sum(odds)
        return [each / total for each in odds]

    def _sum_scopes(self, phrase: Phrase) -> "array[int]":
        names, _, cells, weights = self.parts.values()
        summed = np.zeros(len(self._numbers) + 1, np.int64)
        for scope in (scope for scope in scopes(phrase) if scope in names):
            own = np.flatnonzero(cells[:, 0] == names.index(scope))
            steps = (weights[own].astype(float) * _STEPS).round().astype(np.int64)
            summed[cells[own, 1] + 1] += steps @ (1 << np.array(self._shifts, np.int64))
        self._summed[phrase.type, phrase.frame] = packed = array("q", summed.tobytes())
        return packed


@dataclass
class EventModel:
    lexicon: dict[str, Any]
    roles: Classifier
    status: Classifier
    calibration: dict[str, float]
    """The weight of each sign, and for some types a shift of the log odds."""
    threshold: float
    types: list[str]
    """Those that are on by default."""

    def confidence(self, kind: str, signs: Mapping[str, float]) -> float:
        weights = self.calibration
        odds = weights.get(kind, 0) + sum([weights.get(name, 0) * value for name, value in signs.items()])
        return round(1 / (1 + math.exp(-odds)), 3)

    def status_of(self, phrase: Phrase, features: Iterable[str]) -> str:
        chances = self.status.probabilities(self.status.score(phrase, features))
        return STATUSES[chances.index(max(chances))]

    def to_bytes(self) -> bytes:
        plain = {name: value for name, value in vars(self).items() if name not in _CLASSIFIERS}
        return pack("event model", plain | nest("roles", self.roles.parts) | nest("status", self.status.parts))

    @classmethod
    def from_bytes(cls, data: bytes) -> "EventModel":
        parts = unpack("event model", data)
        parts |= {name: Classifier(**unnest(name, parts)) for name in _CLASSIFIERS}
        return cls(**{name: value for name, value in parts.items() if "/" not in name})
