"""How far lists of names contain each other, exactly and by the cosine of their trigrams (Loster's Table 1).

The fuzzy join is exact. Trigrams are ranked from the rarest, and two sets that share `needed` trigrams must share
some `k` of them among the first `size - needed + k` of each (a prefix filter). Only pairs that pass this test
are compared in full.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..arrays import Array, ranges
from ..errors import CompanyNerError
from ..text.words import tidy

THRESHOLD = 0.8

Progress = Callable[[int], object]
"""Called with the number of left names that have just been dealt with."""

_SHARED_IN_PREFIX = 3
_BATCH = 1_000_000
_PAD = "\0\0"


class Pairs(NamedTuple):
    """Positions in two lists, and how alike the names there are."""

    left: Array
    right: Array
    cosine: Array


class Overlap(NamedTuple):
    """Of two lists without repeats."""

    exact: int
    left_matched: int
    """How many names of the left list have a similar one in the right list."""
    right_matched: int
    pairs: Pairs


class _Group(NamedTuple):
    """The names with the same number of trigrams."""

    positions: Array
    trigrams: Array
    """One row for each name, sorted by rank."""


def comparable(name: str) -> str:
    """Case and spacing do not tell names apart."""
    return tidy(name).casefold()


def check_threshold(threshold: float) -> None:
    if not 0 < threshold <= 1:
        raise CompanyNerError(f"The threshold is {threshold}. Give one above 0 and up to 1, such as {THRESHOLD}.")


def overlap(
    left: Sequence[str], right: Sequence[str], threshold: float = THRESHOLD, progress: Progress | None = None
) -> Overlap:
    pairs = similar_pairs(left, right, threshold, progress)
    exact = len(set(map(comparable, left)).intersection(map(comparable, right)))
    return Overlap(exact, len(np.unique(pairs.left)), len(np.unique(pairs.right)), pairs)


def similar_pairs(
    left: Sequence[str], right: Sequence[str], threshold: float = THRESHOLD, progress: Progress | None = None
) -> Pairs:
    """Every pair whose cosine reaches the threshold, in the left list's order and the most alike first."""
    check_threshold(threshold)
    found = [Pairs(np.zeros(0, int), np.zeros(0, int), np.zeros(0))]
    if len(left) and len(right):
        ranks, sizes = _ranked_trigrams([*left, *right])
        middle = sizes[: len(left)].sum()
        right_groups = _groups(ranks[middle:], sizes[len(left) :])
        for left_group in _groups(ranks[:middle], sizes[: len(left)]):
            for right_group in right_groups:
                found += _join(left_group, right_group, threshold)
            if progress:
                progress(len(left_group.positions))
    lefts, rights, cosines = map(np.concatenate, zip(*found, strict=True))
    order = np.lexsort((rights, -cosines, lefts))
    return Pairs(lefts[order], rights[order], cosines[order])


def _ranked_trigrams(names: Sequence[str]) -> tuple[Array, Array]:
    """Each name's set of trigrams as sorted ranks, laid end to end, and the sizes of these sets."""
    texts = [comparable(name) for name in names]
    # Names share the padding between them, which gives each two more trigrams than it has letters.
    letters = np.frombuffer(_PAD.join(["", *texts, ""]).encode("utf-32-le", "replace"), "<u4").astype(np.int64)
    codes = letters[:-2] << 42 | letters[1:-1] << 21 | letters[2:]
    kinds, counts = np.unique(codes, return_counts=True)
    rank_of_kind = np.argsort(np.argsort(counts, kind="stable"))
    owners = np.repeat(np.arange(len(texts)), [len(text) + 2 for text in texts])
    members = _without_repeats(np.sort(owners << 32 | rank_of_kind[kinds.searchsorted(codes)]))
    return (members & 0xFFFFFFFF).astype(np.int32), np.bincount(members >> 32)


def _groups(ranks: Array, sizes: Array) -> list[_Group]:
    starts = np.cumsum(sizes) - sizes
    members = {size: np.flatnonzero(sizes == size) for size in np.unique(sizes)}
    return [_Group(names, ranks[starts[names, None] + np.arange(size)]) for size, names in members.items()]


def _join(left: _Group, right: _Group, threshold: float) -> Iterator[Pairs]:
    sizes = left.trigrams.shape[1], right.trigrams.shape[1]
    norm = math.sqrt(math.prod(sizes))
    needed = max(math.ceil(threshold * norm - 1e-9), 1)  # Rounding must not lose a pair right at the threshold.
    if needed > min(sizes):
        return
    early = min(_SHARED_IN_PREFIX, needed)
    prefixes = left.trigrams[:, : sizes[0] - needed + early], right.trigrams[:, : sizes[1] - needed + early]
    step = max(_BATCH // sum(sizes), 1)
    for candidates in _sharing(*prefixes, early):
        for start in range(0, len(candidates), step):
            i, j = np.divmod(candidates[start : start + step], len(right.positions))
            both = np.sort(np.hstack([left.trigrams[i], right.trigrams[j]]))
            shared = np.count_nonzero(both[:, 1:] == both[:, :-1], axis=1)
            alike = shared >= needed
            yield Pairs(left.positions[i[alike]], right.positions[j[alike]], shared[alike] / norm)


def _sharing(left: Array, right: Array, least: int) -> Iterator[Array]:
    """In batches, `i * len(right) + j` for all rows `i` and `j` with at least `least` values in common."""
    owners = (np.argsort(right, axis=None) // right.shape[1]).astype(np.int32)
    frequency = np.bincount(right.ravel(), minlength=left.max() + 1)
    counts, firsts = frequency[left], (np.cumsum(frequency) - frequency)[left]
    work = counts.sum(axis=1)
    cuts = np.flatnonzero(np.diff(np.cumsum(work) // _BATCH)) + 1
    for start, end in pairwise([0, *cuts.tolist(), len(left)]):
        # Narrow numbers sort twice as fast.
        rows = np.arange(end - start, dtype=np.int32 if (end - start) * len(right) < 2**31 else np.int64)
        meetings: Array = np.repeat(rows * len(right), work[start:end])
        meetings += owners[ranges(firsts[start:end].ravel(), counts[start:end].ravel())]
        meetings.sort()
        later = meetings[least - 1 :]
        yield _without_repeats(later[later == meetings[: len(later)]]).astype(np.int64) + start * len(right)


def _without_repeats(ordered: Array) -> Array:
    return ordered[np.append(True, ordered[1:] != ordered[:-1])[: len(ordered)]]
