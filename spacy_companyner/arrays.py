"""Small NumPy idioms that several layers share."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def ranges(starts: Array, lengths: Array) -> Array:
    """`range(start, start + length)` for every pair, joined."""
    before = np.cumsum(lengths) - lengths
    return np.repeat(starts - before, lengths) + np.arange(lengths.sum())


def shifted(values: Array, offset: int) -> Array:
    """`values[i + offset]` at each `i`, and zero where that is outside."""
    result = np.zeros_like(values)
    if offset >= 0:
        result[: max(len(values) - offset, 0)] = values[offset:]
    else:
        result[-offset:] = values[:offset]
    return result


def span_sums(values: Array, starts: Array, ends: Array) -> Array:
    """The sum of `values[start:end]` for every span. No span may be empty."""
    lengths = ends - starts
    if not len(lengths):
        return np.zeros((0, *values.shape[1:]))
    return np.add.reduceat(values[ranges(starts, lengths)].astype(float), np.cumsum(lengths) - lengths)


def group_max(values: Array, groups: Array) -> Array:
    """For each value the greatest of its group, and at least zero."""
    best = np.zeros(groups.max(initial=0) + 1)
    np.maximum.at(best, groups, values.astype(float))
    return best[groups]


def logit(probability: Any) -> Any:
    clipped = np.clip(probability, 1e-6, 1 - 1e-6)
    return np.log(clipped / (1 - clipped))


def sigmoid(score: Any) -> Any:
    return 1 / (1 + np.exp(-np.clip(score, -30, 30)))


def span_codes(starts: Array, ends: Array) -> Array:
    """One number for each span, to sort and search by. The cast is for systems whose `int` has 32 bits."""
    return starts.astype(np.int64) << 32 | ends


def positions_in(ordered: Array, wanted: Array) -> Array:
    """Where each wanted value first stands in a sorted array, or -1. Searching in order keeps to the cache."""
    if not len(ordered):
        return np.full(len(wanted), -1)
    order = np.argsort(wanted)
    positions = np.empty(len(wanted), int)
    positions[order] = np.minimum(ordered.searchsorted(wanted[order]), len(ordered) - 1)
    return np.where(ordered[positions] == wanted, positions, -1)
