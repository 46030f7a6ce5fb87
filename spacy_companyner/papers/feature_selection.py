"""Kitoogo's genetic selection of feature groups: those that carry over to other domains, at the least cost."""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import compress
from statistics import mean
from typing import Any, NamedTuple

import numpy as np

from ..detection.model import Model, Recipe
from ..errors import CompanyNerError
from ..evaluation.scores import predict, score
from ..features.base import build_features
from ..formats.files.messages import require
from ..gazetteer.knowledge import Knowledge
from ..text.mention import IGNORE, Labelled, Marked
from ..training.fitting import fit, prepare

Judge = Callable[[Model, list[Labelled]], float]
"""A model's F1 on some documents."""


class Choice(NamedTuple):
    recipe: Recipe
    f1: float
    """The mean over every pair of a domain to train on and another to test on."""
    cost: float
    """How many feature values are read for each word. Unlike a time, it is the same in every run."""

    @property
    def config(self) -> str:
        """The section that takes the place of the recipe in a training config."""
        lines = [f"{name} = {json.dumps(value)}" for name, value in vars(self.recipe).items()]
        return "\n".join(["[initialize.components.company_ner.recipe]", *lines, ""])


def target_f1(model: Model, documents: list[Labelled]) -> float:
    return score(documents, predict(model, documents), model.recipe.target).f1


def select_features(
    domains: Mapping[str, list[Labelled]],
    knowledge: Knowledge,
    recipe: Recipe,
    population: int = 12,
    generations: int = 6,
    judge: Judge = target_f1,
) -> list[Choice]:
    """The subsets of the recipe's groups that no other one tried beats in both F1 and cost, the cheapest first.

    Each subset costs one fit for each domain, without the second stage.
    """
    if len(domains) < 2 or len(recipe.features) < 2 or population < 2 or generations < 1:
        raise CompanyNerError(
            "Selection takes at least 2 domains, 2 feature groups, a population of 2 and 1 generation; it was given "
            f"{len(domains)}, {len(recipe.features)}, {population} and {generations}."
        )
    require("pymoo", "selection", "Selecting features")
    tried = []

    @cache
    def objectives(genes: tuple[bool, ...]) -> tuple[float, float]:
        subset = replace(recipe, features=tuple(compress(recipe.features, genes)))
        tried.append(choice := _try(domains, knowledge, subset, judge))
        return -choice.f1, choice.cost

    _evolve(objectives, len(recipe.features), population, generations, recipe.seed)
    front: list[Choice] = []
    for choice in sorted(tried, key=lambda each: (each.cost, -each.f1)):
        if not front or choice.f1 > front[-1].f1:
            front.append(choice)
    return front


def as_unlabelled(documents: Sequence[Labelled], source: str) -> list[Labelled]:
    """Documents that teach no labels, but that `other_domains.v1` and `mutual_information.v1` still read."""
    return [each._replace(spans=(Marked(0, len(each.text), IGNORE),), source=source) for each in documents]


def _try(domains: Mapping[str, list[Labelled]], knowledge: Knowledge, recipe: Recipe, judge: Judge) -> Choice:
    scores, costs = [], []
    for name, documents in domains.items():
        others = {other: own for other, own in domains.items() if other != name}
        training = [each._replace(source=name) for each in documents]
        training += [each for other, own in others.items() for each in as_unlabelled(own, other)]
        model = fit(training, knowledge, replace(recipe, folds=1))
        scores += [judge(model, own) for own in others.values()]
        costs.append(_values_per_word(model, documents[:50]))
    return Choice(recipe, mean(scores), mean(costs))


def _values_per_word(model: Model, documents: Sequence[Labelled]) -> float:
    from ..taggers.training_matrix import training_matrix

    features = build_features(model.recipe.features, model.knowledge)
    matrix = training_matrix(prepare(documents, model.knowledge, model.recipe), features).matrix
    return matrix.nnz / max(matrix.shape[0], 1)


def _evolve(
    objectives: Callable[[tuple[bool, ...]], tuple[float, float]], genes: int, size: int, generations: int, seed: int
) -> None:
    """Runs NSGA-II. The whole recipe is in the first generation, so the front is never worse than it."""
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.core.repair import Repair
    from pymoo.operators.crossover.ux import UniformCrossover
    from pymoo.operators.mutation.bitflip import BitflipMutation
    from pymoo.optimize import minimize
    from pymoo.problems.functional import FunctionalProblem

    class NeverEmpty(Repair):
        def _do(self, problem: Any, rows: Any, **_: Any) -> Any:
            rows[~rows.any(axis=1), 0] = True
            return rows

    first = np.random.default_rng(seed).random((size, genes)) < 0.5
    first[0] = True
    goals = [lambda row, goal=goal: objectives(tuple(map(bool, row)))[goal] for goal in (0, 1)]
    algorithm = NSGA2(size, first, crossover=UniformCrossover(), mutation=BitflipMutation(), repair=NeverEmpty())
    minimize(FunctionalProblem(genes, goals, xl=0, xu=1), algorithm, ("n_gen", generations), seed=seed)
