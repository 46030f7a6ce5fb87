"""Fits weights under which each case chooses its right option, or none."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import optimize, sparse

from spacy_companyner.arrays import Array
from spacy_companyner.weights import Features

_FEWEST_USES = 5


class Case(NamedTuple):
    options: list[Features]
    right: list[bool]
    """For each option. If none is right, the answer is none."""


def fit(cases: Sequence[Case], stiffness: float = 1.0) -> dict[str, float]:
    """Conditional logit, with `none` at log-odds of 0. With one option a case, that is logistic regression."""
    options = [features for case in cases for features in case.options]
    uses = Counter(name for features in options for name, value in features.items() if value)
    columns = {name: i for i, name in enumerate(sorted(name for name in uses if uses[name] >= _FEWEST_USES))}
    cells = [
        (float(value), row, columns[name])
        for row, each in enumerate(options)
        for name, value in each.items()
        if name in columns
    ]
    values, rows, places = zip(*cells, strict=True)
    table = sparse.csr_matrix((values, (rows, places)), (len(options), len(columns)))
    case_of = np.repeat(np.arange(len(cases)), [len(case.options) for case in cases])
    right = np.array([each for case in cases for each in case.right])
    answer_is_none = np.bincount(case_of, right) == 0

    def loss(weights: Array) -> tuple[float, Array]:
        odds = np.exp((table @ weights).clip(-50, 50))
        total, wanted = 1 + np.bincount(case_of, odds), answer_is_none + np.bincount(case_of, odds * right)
        slope = (odds / total[case_of] - odds * right / wanted[case_of]) @ table
        return float(np.log(total / wanted).sum() + stiffness * weights @ weights / 2), slope + stiffness * weights

    found = optimize.minimize(loss, np.zeros(len(columns)), jac=True, method="L-BFGS-B", options={"maxiter": 600}).x
    return {name: round(float(found[i]), 3) for name, i in columns.items()}
