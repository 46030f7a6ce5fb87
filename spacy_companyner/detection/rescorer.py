"""Kitoogo's second stage: a classifier that says how likely each candidate is."""

import warnings
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..errors import CompanyNerError
from ..storage import Parts
from .rescoring_features import FEATURES_VERSION, Block

_FEWEST_REAL = 2000
"""Fewer real mentions show too little of how companies are written about, so written text then counts as real."""
_WRITTEN_WEIGHT = 0.3
"""Model-written text holds most of the mentions, and would drown what real text teaches."""
_FEWEST_FOR_HIDDEN_UNITS = 5000
_NETWORKS, _UNITS = 3, 32
"""The mean of a few small networks is steadier than one large one."""


class Sample(NamedTuple):
    """Candidates from text that their tagger was not trained on."""

    rescoring_features: Mapping[str, Array]
    right: Array
    written: Array
    """Whether each comes from model-written text, which is easier than real text."""
    plain: Array
    """Whether each comes from text that was chosen for having no company."""


class Rescorer(NamedTuple):
    weights: dict[str, float]
    bias: float
    features_version: int = 1
    """The `FEATURES_VERSION` that the weights were learned with."""
    hidden: Array = np.zeros((0, 0))
    """Units that weigh features in combination. Each row has a weight for each feature, a bias and its own weight."""

    def odds(self, features: Mapping[str, Array]) -> Array:
        """Log-odds for each candidate. A feature that is newer than the weights counts for nothing."""
        return self.odds_of_blocks(list(features.items()))

    def odds_of_blocks(self, blocks: Sequence[Block]) -> Array:
        names, values = zip(*blocks, strict=True)
        rows, count, unknown = _rows_in(names, tuple(self.weights))
        if unknown or self.features_version > FEATURES_VERSION:
            raise CompanyNerError(
                f"The model's second stage has features of version {self.features_version}, and this release gives "
                f"version {FEATURES_VERSION}; it lacks {unknown[:5] or 'their new meaning'}. "
                "Upgrade spacy_companyner, or train the model again."
            )
        table = np.concatenate(values, axis=None, dtype=float).reshape(count, -1).take(rows, axis=0)
        odds: Array = self.bias + np.fromiter(self.weights.values(), float) @ table
        if len(self.hidden):
            odds += self.hidden[:, -1] @ np.maximum(self.hidden[:, :-2] @ table + self.hidden[:, -2:-1], 0)
        return odds

    @classmethod
    def fit(cls, samples: Sequence[Sample], strength: float = 0.3) -> "Rescorer":
        """Learn from all samples, then calibrate the odds on those from real text.

        Whether text is written or plain is a feature only here, so that it takes the blame for what sets it apart.
        """
        from sklearn.linear_model import LogisticRegression

        names = sorted({name for sample in samples for name in sample.rescoring_features})
        features = {
            name: np.concatenate([each.rescoring_features.get(name, np.zeros(len(each.right))) for each in samples])
            for name in names
        }
        right, written, plain = map(np.concatenate, zip(*(sample[1:] for sample in samples), strict=True))
        if (right & ~written).sum() < _FEWEST_REAL:
            written = np.zeros_like(written)
        table = np.column_stack([*features.values(), written, plain]).astype(np.float32)
        shares = np.where(written, _WRITTEN_WEIGHT, 1)
        linear = LogisticRegression(C=strength, max_iter=300, solver="newton-cholesky").fit(table, right, shares)
        weights = dict(zip(names, linear.coef_[0].tolist(), strict=False))
        hidden = _hidden_units(table, right, shares) if len(right) >= _FEWEST_FOR_HIDDEN_UNITS else np.zeros((0, 2))
        odds = cls(weights, 0, FEATURES_VERSION, hidden).odds(features)
        scale = LogisticRegression().fit(odds[~written & ~plain, None], right[~written & ~plain])
        slope = scale.coef_.item()
        hidden[:, -1] *= slope
        weights = {name: slope * weight for name, weight in weights.items()}
        return cls(weights, scale.intercept_.item(), FEATURES_VERSION, hidden)

    def to_parts(self) -> Parts:
        return self._asdict()


@lru_cache(16)
def _rows_in(blocks: tuple[str | tuple[str, ...], ...], wanted: tuple[str, ...]) -> tuple[Array, int, list[str]]:
    """The row of each wanted feature once the blocks are stacked, the number of rows, and the features they lack."""
    names = [name for block in blocks for name in ([block] if isinstance(block, str) else block)]
    rows = {name: row for row, name in enumerate(names)}
    return np.array([rows.get(name, 0) for name in wanted], int), len(names), sorted(set(wanted) - rows.keys())


def _hidden_units(table: Array, right: Array, shares: Array) -> Array:
    """The units of small networks, without their weights for the last two columns. Together they count as two votes
    against the linear model's one."""
    from sklearn.exceptions import ConvergenceWarning
    from sklearn.neural_network import MLPClassifier

    units = []
    for seed in range(_NETWORKS):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ConvergenceWarning)  # Stopping early is what keeps them general.
            network = MLPClassifier((_UNITS,), alpha=0.03, max_iter=12, random_state=seed).fit(table, right, shares)
        inner, outer = network.coefs_
        units.append(np.column_stack([inner[:-2].T, network.intercepts_[0], 2 * outer / _NETWORKS]))
    return np.vstack(units).astype(np.float32)
