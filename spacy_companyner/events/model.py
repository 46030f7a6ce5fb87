"""The weights that give roles, status and confidence, with the lexicon that they were learned on."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ..storage import pack, unpack
from .event import STATUSES
from .lexicon import OWN_FRAME, Phrase

ROLES = NO_ROLE, AS_COMPANY, AS_OTHER, AS_BOTH = range(4)
"""A list has both roles in `A and B merge`."""

Weights = dict[str, Sequence[float]]


def scopes(phrase: Phrase) -> tuple[str, ...]:
    """The tables of weights that count for a trigger, from the general to the particular."""
    sides = "tie" if phrase.tie else "event"
    if phrase.frame == OWN_FRAME:
        return (f"{sides} {OWN_FRAME}",)
    return "all", sides, f"{sides} {phrase.frame}", phrase.type, f"{phrase.type} {phrase.frame}"


@dataclass
class Classifier:
    """Logistic regression. Each clue has a weight for each class but the first, whose score is nought."""

    tables: dict[str, Weights]
    classes: int
    _summed: dict[tuple[str, str], Weights] = field(default_factory=dict)

    def probabilities(self, phrase: Phrase, clues: Iterable[str]) -> list[float]:
        rows = filter(None, map(self._weights(phrase).get, clues))
        odds = [1.0, *map(math.exp, map(sum, zip([0.0] * (self.classes - 1), *rows, strict=True)))]
        total = sum(odds)
        return [each / total for each in odds]

    def _weights(self, phrase: Phrase) -> Weights:
        if (key := (phrase.type, phrase.frame)) not in self._summed:
            summed: Weights = {}
            for scope in scopes(phrase):
                table = self.tables.get(scope, {})
                shared = {
                    clue: [*map(sum, zip(summed[clue], table[clue], strict=True))] for clue in summed.keys() & table
                }
                summed = summed | table | shared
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

    def status_of(self, phrase: Phrase, clues: Iterable[str]) -> str:
        chances = self.status.probabilities(phrase, clues)
        return STATUSES[chances.index(max(chances))]

    def to_bytes(self) -> bytes:
        classifiers = {
            name: [each.tables, each.classes] for name, each in (("roles", self.roles), ("status", self.status))
        }
        return pack("event model", vars(self) | classifiers)

    @classmethod
    def from_bytes(cls, data: bytes) -> "EventModel":
        parts = unpack("event model", data)
        parts |= {name: Classifier(*parts[name]) for name in ("roles", "status")}
        return cls(**parts)
