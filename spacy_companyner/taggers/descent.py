"""Fits a CRF by stochastic gradient descent. Unlike CRFsuite, it learns from text that is only partly labelled."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..arrays import Array, ranges
from .crf import IMPOSSIBLE
from .decoding import forward_backward
from .training_matrix import TrainingMatrix

_STEP_WORDS = 4000
"""Enough words for the arrays to pay, and few enough for a hundred steps in a pass over a corpus."""
_FEWEST_STEPS = 500
"""A small corpus is read more often, or its weights would not leave zero."""


class Descent(NamedTuple):
    """The settings. `docs/workflow.md` explains them."""

    epochs: int = 8
    rate: float = 0.05
    c1: float = 3.0
    dropout: float = 0.25
    seed: int = 0


class Step(NamedTuple):
    """Some sentences, with only the attributes that occur in them."""

    matrix: sparse.csr_matrix
    attributes: Array
    forbidden: Array
    opens_sentence: Array


class _Weights:
    """McMahan's FTRL-Proximal: each weight has its own rate, and stays zero until its gradients add up to `c1`."""

    def __init__(self, shape: tuple[int, int], rate: float, c1: float) -> None:
        self._pull, self._norm = np.zeros(shape, np.float32), np.ones(shape, np.float32)
        self._rate, self._c1 = rate, c1

    def at(self, rows: Array) -> Array:
        pull = self._pull.take(rows, axis=0)
        weights: Array = (pull - pull.clip(-self._c1, self._c1)) * self._rate / self._norm.take(rows, axis=0)
        return weights

    def update(self, rows: Array, weights: Array, gradient: Array) -> None:
        before = self._norm.take(rows, axis=0)
        self._norm[rows] = after = np.sqrt(before * before + gradient * gradient)
        self._pull[rows] = self._pull.take(rows, axis=0) + (after - before) / self._rate * weights - gradient


def descend(steps: Sequence[Step], shape: tuple[int, int], settings: Descent) -> tuple[Array, Array]:
    """The weights, for each attribute and tag and for each transition, that make the allowed tags likely."""
    random, tags = np.random.default_rng(settings.seed), np.arange(shape[1])
    states = _Weights(shape, settings.rate, settings.c1)
    moves = _Weights((len(tags), len(tags)), 10 * settings.rate, 0)
    for _ in range(max(settings.epochs, _FEWEST_STEPS // len(steps))):
        for number in random.permutation(len(steps)):
            matrix, attributes, forbidden, opens = steps[number]
            if settings.dropout:
                kept = random.random(matrix.nnz, np.float32) >= settings.dropout
                values = kept / np.float32(1 - settings.dropout)
                matrix = sparse.csr_matrix((values, matrix.indices, matrix.indptr), matrix.shape)
            weights, transitions = states.at(attributes), moves.at(tags)
            emissions = matrix @ weights
            expected = _counts(emissions, transitions, opens)
            wanted = _counts(emissions + np.float32(IMPOSSIBLE) * forbidden, transitions, opens)
            states.update(attributes, weights, matrix.T @ (expected[0] - wanted[0]).astype(np.float32))
            moves.update(tags, transitions, expected[1] - wanted[1])
    return states.at(np.arange(shape[0])), moves.at(tags).astype(float)


def _counts(emissions: Array, transitions: Array, opens_sentence: Array) -> tuple[Array, Array]:
    """How often each word is expected to have each tag, and each tag to follow each other one."""
    marginals, ahead, _ = forward_backward(emissions, transitions.astype(float), opens_sentence)
    moves = np.exp(transitions)
    before = marginals[:-1] * ~opens_sentence[1:, None] / (ahead[1:] @ moves.T)
    return marginals, moves * (before.T @ ahead[1:])


def steps_through(data: TrainingMatrix, allowed: Array, start: int, end: int) -> Iterator[Step]:
    """The sentences of a range of words, shuffled. One that comes again, as in a copy of its document, counts once."""
    if start == end:
        return
    random = np.random.default_rng(0)
    starts = start + np.flatnonzero(data.opens_sentence[start:end])
    lengths = np.diff(starts, append=end)
    by_word = data.matrix @ random.random(len(data.attributes), np.float32)
    fingerprints = np.add.reduceat(by_word[:end], starts, dtype=float)
    chosen = random.permutation(np.unique(fingerprints, return_index=True)[1])
    places = np.zeros(len(data.attributes), np.int32)
    for part in np.array_split(chosen, -(-lengths[chosen].sum() // _STEP_WORDS)):
        words = ranges(starts[part], lengths[part])
        matrix = data.matrix[words]
        attributes = np.flatnonzero(np.bincount(matrix.indices))
        places[attributes] = np.arange(len(attributes))
        narrow = sparse.csr_matrix((matrix.data, places[matrix.indices], matrix.indptr), (len(words), len(attributes)))
        yield Step(narrow, attributes, ~allowed[words], data.opens_sentence[words])
