"""A linear model over named features, of which each case has only a few."""

from collections.abc import Mapping

Features = dict[str, float]


def weigh(features: Features, weights: Mapping[str, float]) -> float:
    """Log-odds. A feature that training never saw has no weight."""
    return sum([weights.get(name, 0.0) * value for name, value in features.items()])


def present(*names: str) -> Features:
    return dict.fromkeys(names, 1.0)
