"""The HMM's states: seven for each label, which also tell the words beside a name from all others."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...arrays import Array

BEFORE, AFTER, BETWEEN, FIRST, MIDDLE, LAST, WHOLE = range(7)
"""The paper's E-O-T, B-O-T, W-O-T, B-T, M-T, E-T and W-T. `BETWEEN` has the label of the name before it."""
_ROLES = 7


class Name(NamedTuple):
    start: int
    end: int
    label: int


Reading = tuple[Name, ...]
"""One way to mark the names in a sentence."""


def pieces(reading: Reading, start: int, end: int, edge: int) -> Iterator[tuple[int, int, int, int]]:
    """The stretches around the names, empty ones too, each with the label before it and the label after it."""
    before = edge
    for name in reading:
        yield start, name.start, before, name.label
        start, before = name.end, name.label
    yield start, end, before, edge


class States:
    """State `7 * label + role`. A sentence's edge counts as one more label, which has only words beside it."""

    def __init__(self, labels: int) -> None:
        self.edge = labels
        self.outside = _ROLES * labels + BETWEEN + 1
        """The state of a word with no name and no edge beside it."""
        self.count = self.outside + 1
        """Also the row of the sentence's start, and the column of its end, in a table of transitions."""

    def encode(self, reading: Reading, start: int, end: int) -> list[int]:
        path = [self.outside] * (end - start)
        for first, last, before, after in pieces(reading, start, end, self.edge):
            if last > first:
                path[last - 1 - start] = _ROLES * after + BEFORE
                path[first - start] = _ROLES * before + (AFTER if last - first > 1 else BETWEEN)
        for first, last, label in reading:
            roles = [FIRST, *[MIDDLE] * (last - first - 2), LAST] if last - first > 1 else [WHOLE]
            path[first - start : last - start] = [_ROLES * label + role for role in roles]
        return path

    def decode(self, paths: Array, start: int) -> list[Reading]:
        labels, roles = np.divmod(paths, _ROLES)
        named = labels < self.edge
        rows, firsts = np.nonzero(named & ((roles == FIRST) | (roles == WHOLE)))
        _, lasts = np.nonzero(named & (roles >= LAST))
        names = list(map(Name, (start + firsts).tolist(), (start + lasts + 1).tolist(), labels[rows, firsts].tolist()))
        bounds = rows.searchsorted(np.arange(len(paths) + 1)).tolist()
        return [tuple(names[first:last]) for first, last in zip(bounds, bounds[1:], strict=False)]

    def admissible(self) -> Array:
        """Which state may follow which, so that paths and readings correspond one to one."""
        allowed = np.zeros((self.count + 1, self.count + 1), bool)
        bases = range(0, _ROLES * self.edge + 1, _ROLES)
        openers: list[Sequence[int]] = [*((base + FIRST, base + WHOLE) for base in bases[:-1]), [self.count]]
        closers: list[Sequence[int]] = [*((base + LAST, base + WHOLE) for base in bases[:-1]), [self.count]]
        any_opener = [state for states in openers for state in states]
        onward = [self.outside, *(base + BEFORE for base in bases)]
        allowed[self.outside, onward] = True
        for base, opening, closing in zip(bases, openers, closers, strict=True):
            allowed[np.ix_(closing, [base + AFTER, base + BETWEEN, *any_opener])] = True
            allowed[base + AFTER, onward] = allowed[base + BEFORE, opening] = allowed[base + BETWEEN, any_opener] = True
        for base in bases[:-1]:
            allowed[np.ix_([base + FIRST, base + MIDDLE], [base + MIDDLE, base + LAST])] = True
        allowed[self.count, self.count] = False
        return allowed
