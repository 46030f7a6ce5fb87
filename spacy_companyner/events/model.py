"""The weights that give roles, status and confidence, with the lexicon that they were learned on."""

import math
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


def scopes(phrase: Phrase) -> tuple[str, ...]:
    """The tables of weights that count for a trigger, from the general to the particular."""
    sides = "tie" if phrase.tie else "event"
    if phrase.frame == OWN_FRAME:
        return (f"{sides} {OWN_FRAME}",)
    return "all", sides, f"{sides} {phrase.frame}", phrase.type, f"{phrase.type} {phrase.frame}"


class Classifier:
    """Logistic regression. Row by row, `weights` are those of the scope and the feature whose numbers `cells` has."""

    def __init__(self, scopes: list[str], features: list[str], cells: Array, weights: Array) -> None:
        self.parts: Parts = {"scopes": scopes, "features": features, "cells": cells, "weights": weights}
        self._numbers = {feature: number for number, feature in enumerate(features, 1)}
        self._summed: dict[tuple[str, str], Array] = {}

    def probabilities(self, phrase: Phrase, features: Iterable[str]) -> list[float]:
        """One for each class. The first class has no weights: its score is nought."""
        rows = list(filter(None, map(self._numbers.get, features)))
        odds = [1.0, *map(math.exp, self._weights(phrase).take(rows, axis=0).sum(axis=0).tolist())]
        total = sum(odds)
        return [each / total for each in odds]

    def _weights(self, phrase: Phrase) -> Array:
        """Each feature's weights, summed over the phrase's scopes."""
        if (key := (phrase.type, phrase.frame)) not in self._summed:
            names, _, cells, weights = self.parts.values()
            summed = np.zeros((len(self._numbers) + 1, weights.shape[1]), np.float32)
            for scope in (scope for scope in scopes(phrase) if scope in names):
                own = cells[:, 0] == names.index(scope)
                summed[cells[own, 1] + 1] += weights[own]
            self._summed[key] = summed
        return self._summed[key]


@dataclass
class EventModel:
    lexicon: dict[str, Any]
    roles: Classifier
    status: Classifier
    calibration: dict[str, float]
    threshold: float
    types: list[str]
    """Those that are on by default."""

    def confidence(self, signs: Mapping[str, float]) -> float:
        odds = sum([self.calibration.get(name, 0) * value for name, value in signs.items()])
        return round(1 / (1 + math.exp(-odds)), 3)

    def status_of(self, phrase: Phrase, features: Iterable[str]) -> str:
        chances = self.status.probabilities(phrase, features)
        return STATUSES[chances.index(max(chances))]

    def to_bytes(self) -> bytes:
        plain = {name: value for name, value in vars(self).items() if name not in _CLASSIFIERS}
        return pack("event model", plain | nest("roles", self.roles.parts) | nest("status", self.status.parts))

    @classmethod
    def from_bytes(cls, data: bytes) -> "EventModel":
        parts = unpack("event model", data)
        parts |= {name: Classifier(**unnest(name, parts)) for name in _CLASSIFIERS}
        return cls(**{name: value for name, value in parts.items() if "/" not in name})
