"""Small NumPy idioms that several layers share.

On one sentence, calling NumPy costs more than its work does. So these use arrays' own methods, which skip a layer of
Python, and stand in for `np.flatnonzero`, `np.append` and `np.isin` wherever every call passes.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def ranges(starts: Array, lengths: Array) -> Array:
    """`range(start, start + length)` for every pair, joined."""
    bases = (starts + lengths - lengths.cumsum()).repeat(lengths)
    return bases + np.arange(len(bases))


def true_at(mask: Array) -> Array:
    """The positions of a row's true values."""
    return mask.nonzero()[0]


def appended(values: Array, last: Any) -> Array:
    """The values and one more, of their type."""
    result = np.empty(len(values) + 1, values.dtype)
    result[:-1], result[-1] = values, last
    return result


def are_in(values: Array, wanted: Array) -> Array:
    """Whether each value is one of those wanted."""
    if not len(wanted):
        return np.zeros(len(values), bool)
    ordered = np.sort(wanted)
    return ordered.take(ordered.searchsorted(values), mode="clip") == values


def shifted(values: Array, offset: int) -> Array:
    """`values[i + offset]` at each `i`, and zero where that is outside."""
    result = np.zeros(values.shape, values.dtype)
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
    return np.add.reduceat(values[ranges(starts, lengths)].astype(float), lengths.cumsum() - lengths)


def group_max(values: Array, groups: Array) -> Array:
    """For each value the greatest of its group, and at least zero. Groups are numbered from 0, without gaps."""
    best = np.zeros(values.shape)
    np.maximum.at(best, groups, values.astype(float))
    return best[groups]


def logit(probability: Any) -> Any:
    clipped = np.minimum(np.maximum(probability, 1e-6), 1 - 1e-6)
    return np.log(clipped / (1 - clipped))


def sigmoid(score: Any) -> Any:
    return 1 / (1 + np.exp(-np.minimum(np.maximum(score, -30), 30)))


def span_codes(starts: Array, ends: Array) -> Array:
    """One number for each span, to sort and search by. The cast is for systems whose `int` has 32 bits."""
    return starts.astype(np.int64) << 32 | ends


def positions_in(ordered: Array, wanted: Array) -> Array:
    """Where each wanted value first stands in a sorted array, or -1. Searching in order keeps to the cache."""
    if not len(ordered):
        return np.full(len(wanted), -1)
    order = wanted.argsort()
    positions = np.empty(len(wanted), int)
    positions[order] = np.minimum(ordered.searchsorted(wanted[order]), len(ordered) - 1)
    return np.where(ordered[positions] == wanted, positions, -1)
