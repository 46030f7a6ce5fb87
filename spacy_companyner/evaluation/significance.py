"""McNemar's test of whether two models differ by more than chance."""

from collections.abc import Sequence
from math import comb
from typing import NamedTuple

from ..text.mention import COMPANY, Labelled
from .scores import Predictions, compared


class McNemar(NamedTuple):
    """How many spans only the first model, and only the second, decides rightly."""

    only_first: int
    only_second: int

    @property
    def p(self) -> float:
        """Two-sided and exact: the chance of so uneven a split if each span were a toss of a coin."""
        tosses = self.only_first + self.only_second
        return min(1.0, 2 * sum(comb(tosses, heads) for heads in range(min(self) + 1)) / (1 << tosses))


def mcnemar(documents: Sequence[Labelled], first: Predictions, second: Predictions, label: str = COMPANY) -> McNemar:
    """A span is decided rightly if it is labelled and found, or neither."""
    only_first = only_second = 0
    pairs = zip(compared(documents, first, label), compared(documents, second, label), strict=True)
    for (gold, by_first), (_, by_second) in pairs:
        first_errors, second_errors = gold ^ by_first, gold ^ by_second
        only_first += len(second_errors - first_errors)
        only_second += len(first_errors - second_errors)
    return McNemar(only_first, only_second)
