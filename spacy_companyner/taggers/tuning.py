"""Moves a fitted CRF towards more text, which CRFsuite cannot do. Needs SciPy, so only training imports it."""

from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.optimize import minimize

from ..arrays import Array
from ..features.base import Lesson
from .base import tags_of
from .crf import CRF, IMPOSSIBLE
from .decoding import forward_backward
from .linear import Weights
from .training_matrix import training_matrix

Loss = Callable[[Array], tuple[float, Array]]
"""From a change of weights to a loss and its gradient."""

_ITERATIONS = 30
_STIFFNESS = 0.3
_REHEARSED_STIFFNESS = 0.1
"""Kept low, or the general attributes could not move and the new names would only be learned by heart."""
_EDGE_MARGIN, _INNER_MARGIN = 4.0, 2.0
"""The log-odds by which a labelled name must win. Names are rare, and a close win does not carry over to new ones."""
_REHEARSAL_SHARE, _LEAST_REHEARSAL = 0.3, 0.5
"""What the rehearsal counts for against all the new text, and the least that each of its words counts for."""
_SMALLEST_CHANGE = 0.01
"""Most attributes barely move, and would only swell the model."""


class _Text(NamedTuple):
    matrix: sparse.csr_matrix
    emissions: Array
    """Under the weights as they were."""
    tags: Array
    opens_sentence: Array


class Tuner:
    """Changes only the weights of the target's two tags, so that what the CRF knows of other names stays.

    New text alone would make the CRF forget its old domain. So it must also go on saying what it
    said before about the `rehearsal`, whose own tags are not read.
    """

    def __init__(self, crf: CRF, target: str, folds: Sequence[Sequence[Lesson]], rehearsal: Sequence[Lesson]) -> None:
        self._crf, self._tags = crf, tags_of(crf.labels)
        self._columns = [self._tags.index(f"{position}-{target}") for position in "BI"]
        lessons = [lesson for part in (*folds, rehearsal) for lesson in part]
        matrix, self._attributes, tags, opens = training_matrix(lessons, crf.weights.features)
        emissions = np.concatenate([crf.emissions(lesson.evidence) for lesson in lessons])
        bounds = accumulate((sum(len(lesson.tags) for lesson in part) for part in (*folds, rehearsal)), initial=0)
        *new, old = (_Text(matrix[a:b], emissions[a:b], tags[a:b], opens[a:b]) for a, b in pairwise(bounds))
        self._fold_losses = [self._disagreement(text) for text in new]
        self._rehearsal_losses: list[Loss] = []
        self._stiffness = np.full((len(self._attributes), 2), _STIFFNESS)
        if len(old.tags):
            self._rehearse(old, weight=max(_REHEARSAL_SHARE * (len(tags) / len(old.tags) - 1), _LEAST_REHEARSAL))

    def tuned(self, without: int | None = None) -> CRF:
        """The CRF after learning from all folds, or all but one."""
        losses = [loss for fold, loss in enumerate(self._fold_losses) if fold != without]
        change = np.zeros((len(self._attributes), len(self._tags)), np.float32)
        change[:, self._columns] = least_change(losses + self._rehearsal_losses, self._stiffness)
        moved = np.flatnonzero(abs(change).max(axis=1) >= _SMALLEST_CHANGE)
        attributes, weights = self._crf.weights.to_attributes()
        attributes += [self._attributes[i] for i in moved.tolist()]
        merged = Weights.from_attributes(self._crf.weights.features, attributes, np.vstack([weights, change[moved]]))
        return CRF(self._crf.labels, merged, self._crf.transitions)

    def _disagreement(self, text: _Text) -> Loss:
        """Minus the log-probability of all tag sequences that agree with the text on the target.

        A word outside the target's names may be a person, a place or nothing; one without a tag may be anything.
        """
        own = text.tags[:, None] == np.array(self._tags, object)[self._columns]
        allowed = np.repeat(~own.any(axis=1, keepdims=True), len(self._tags), axis=1)
        allowed[:, self._columns] = own
        allowed[text.tags == ""] = True
        text = self._with_margins(text, own)
        agreeing = text._replace(emissions=text.emissions + np.float32(2 * IMPOSSIBLE) * ~allowed)

        def loss(change: Array) -> tuple[float, Array]:
            shift = text.matrix @ change.astype(np.float32)
            (total, expected), (part, wanted) = self._expect(text, shift), self._expect(agreeing, shift)
            return total - part, text.matrix.T @ (expected - wanted)

        return loss

    def _with_margins(self, text: _Text, own: Array) -> _Text:
        """Handicaps the labelled names, and favours running on past their ends."""
        emissions, inside = text.emissions.copy(), own.any(axis=1)
        emissions[:, self._columns] -= own * (_EDGE_MARGIN, _INNER_MARGIN)
        emissions[np.roll(inside, 1) & ~inside & (text.tags != ""), self._columns[1]] += _EDGE_MARGIN
        return text._replace(emissions=emissions)

    def _rehearse(self, text: _Text, weight: float) -> None:
        """Adds the Kullback-Leibler divergence from the CRF as it was, and stiffens the weights that matter to it."""
        total_before, before = self._expect(text, np.zeros(2))

        def divergence(change: Array) -> tuple[float, Array]:
            shift = text.matrix @ change.astype(np.float32)
            total, expected = self._expect(text, shift)
            value = total - total_before - float((before * shift).sum(dtype=float))
            return weight * value, weight * (text.matrix.T @ (expected - before))

        self._rehearsal_losses.append(divergence)
        self._stiffness += _REHEARSED_STIFFNESS * weight * (text.matrix.T @ (before * (1 - before)))

    def _expect(self, text: _Text, shift: Array) -> tuple[float, Array]:
        """The log of the partition function, and the marginals of the target's tags."""
        scores = text.emissions.copy()
        scores[:, self._columns] += shift
        posterior = forward_backward(scores, self._crf.transitions, text.opens_sentence)
        return posterior.log_partition, posterior.marginals[:, self._columns].astype(np.float32)


def least_change(losses: Sequence[Loss], stiffness: Array) -> Array:
    """The change of weights that minimises the sum of the losses and of `stiffness * change ** 2 / 2`."""
    # In these units the penalty is the same in every direction, which L-BFGS needs to converge quickly.
    unit = stiffness**-0.5

    def penalised(steps: Array) -> tuple[float, Array]:
        change = unit * steps.reshape(unit.shape)
        values, gradients = zip(*(loss(change) for loss in losses), strict=True)
        return sum(values) + steps @ steps / 2, (unit * sum(gradients)).ravel() + steps

    best = minimize(penalised, np.zeros(unit.size), jac=True, method="L-BFGS-B", options={"maxiter": _ITERATIONS})
    return unit * best.x.reshape(unit.shape)
