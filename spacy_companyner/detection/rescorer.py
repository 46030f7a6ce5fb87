"""Kitoogo's second stage: a maximum entropy classifier that says how likely each candidate is."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..errors import CompanyNerError
from ..storage import Parts
from .rescoring_features import FEATURES_VERSION

_FEWEST_REAL = 300
_WRITTEN_WEIGHT = 0.2
"""Model-written text holds most of the mentions, and would drown what real text teaches."""


class Sample(NamedTuple):
    """Candidates from text that their tagger was not trained on."""

    rescoring_features: Mapping[str, Array]
    right: Array
    written: Array
    """Whether each comes from model-written text, which is easier than real text."""


class Rescorer(NamedTuple):
    weights: dict[str, float]
    bias: float
    features_version: int = 1
    """The `FEATURES_VERSION` that the weights were learned with."""

    def odds(self, features: Mapping[str, Array]) -> Array:
        """Log-odds for each candidate. A feature that is newer than the weights counts for nothing."""
        unknown = sorted(self.weights.keys() - features.keys())
        if unknown or self.features_version > FEATURES_VERSION:
            raise CompanyNerError(
                f"The model's second stage has features of version {self.features_version}, and this release gives "
                f"version {FEATURES_VERSION}; it lacks {unknown[:5] or 'their new meaning'}. "
                "Upgrade spacy_companyner, or train the model again."
            )
        weights = np.array(list(self.weights.values()))
        return self.bias + weights @ np.array([features[name] for name in self.weights], float)

    @classmethod
    def fit(cls, samples: Sequence[Sample], strength: float = 0.3) -> "Rescorer":
        """Learn from all samples, then calibrate the odds on those from real text."""
        from sklearn.linear_model import LogisticRegression

        names = sorted({name for sample in samples for name in sample.rescoring_features})
        columns = [
            np.concatenate([each.rescoring_features.get(name, np.zeros(len(each.right))) for each in samples])
            for name in names
        ]
        right, written = (np.concatenate(column) for column in zip(*(sample[1:] for sample in samples), strict=True))
        if written.sum() > len(written) - _FEWEST_REAL:
            written = np.zeros_like(written)
        table = np.column_stack([*columns, written]).astype(float)
        model = LogisticRegression(C=strength, max_iter=300, solver="newton-cholesky")
        model.fit(table, right, sample_weight=np.where(written, _WRITTEN_WEIGHT, 1))
        scale = LogisticRegression().fit(model.decision_function(table[~written])[:, None], right[~written])
        slope = scale.coef_.item()
        weights = dict(zip(names, (slope * model.coef_[0]).tolist(), strict=False))
        return cls(weights, slope * model.intercept_.item() + scale.intercept_.item(), FEATURES_VERSION)

    def to_parts(self) -> Parts:
        return self._asdict()
