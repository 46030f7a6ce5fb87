"""Kitoogo et al., tables VI to VIII: a maximum entropy tagger trained on one domain and tested on the other."""

from collections.abc import Iterator, Sequence
from itertools import permutations
from typing import NamedTuple

from spacy_companyner.detection.model import Model, Recipe
from spacy_companyner.evaluation.scores import score
from spacy_companyner.gazetteer.knowledge import Knowledge
from spacy_companyner.papers.feature_selection import as_unlabelled, select_features
from spacy_companyner.text.mention import LOCATION, ORG, PERSON, Labelled
from spacy_companyner.text.vocabulary import Vocabulary

from ..configs import bundled_knowledge
from .data import Corpora, size, split
from .running import overall, tag, train
from .tables import Cell, Table

_LABELS = [PERSON, LOCATION, ORG]
_BASELINE = (
    "words.v1", "shapes.v1", "affixes.v1", "orthography.v1", "layout.v1", "word_classes.v1", "derived_lists.v1",
    "other_occurrences.v1",
)  # fmt: skip
_POOL = (*_BASELINE, "other_domains.v1")
_POPULATION, _GENERATIONS, _SEARCH_ITERATIONS, _SEARCH_WORDS = 8, 3, 40, 12_000


class _Variant(NamedTuple):
    features: Sequence[str]
    knowledge: Knowledge
    paper: Sequence[Cell] = (None,) * 4
    """Its F1 overall and on persons, trained on news, and then trained on judgments."""
    two_stages: bool = True
    reads_other: bool = False
    """Whether training sees the other domain's text, without its labels."""
    crosses: bool = True


def run(corpora: Corpora) -> Iterator[Table]:
    """Half of each domain serves training and selection, and the other half only the final scores."""
    halves = {"web": split(corpora.sample(corpora.english_web()), 2)}
    halves["contracts"] = split(corpora.sample(corpora.english_contracts()), 2)
    listed = bundled_knowledge("en")
    bare = Knowledge(Vocabulary(listed.vocabulary.profile))
    recipe = Recipe(_POOL, "maxent.v1", {"two_stages": True, "max_iterations": _SEARCH_ITERATIONS}, ORG, list_dropout=0)
    front = select_features(
        {name: corpora.sample(own[0], _SEARCH_WORDS) for name, own in halves.items()},
        bare,
        recipe,
        _POPULATION,
        _GENERATIONS,
        _f1,
    )
    best = front[-1].recipe.features

    variants = {
        "Baseline, within the training domain": _Variant(_BASELINE, bare, crosses=False),
        "Baseline in one stage": _Variant(_BASELINE, bare, two_stages=False),
        "Baseline": _Variant(_BASELINE, bare, (90.8, 91.6, 69.4, 70.7)),
        "+ the other domain's text": _Variant(_POOL, bare, reads_other=True),
        "+ selection": _Variant(best, bare, (92.0, 94.2, 70.3, 76.3), reads_other=True),
        "+ gazetteers": _Variant((*best, "lists.v1"), _with_lists(listed), (None, 94.9, None, 77.0), reads_other=True),
    }
    rows = [[title, *_cells(variant, halves)] for title, variant in variants.items()]
    columns = ["F1", *(each for name in halves for each in (f"Trained on {name}", "Paper", "Persons", "Paper"))]
    note = " ".join(
        f"{name.capitalize()}: {size(own, _LABELS)} to train on, {size(test, _LABELS)} to test on."
        for name, (own, test) in halves.items()
    )
    yield Table("kitoogo", columns, rows, note)
    choices: list[list[Cell]] = [
        [", ".join(f"`{name}`" for name in each.recipe.features), each.cost, each.f1] for each in front
    ]
    yield Table("kitoogo-front", ["Groups", "Values a word", "Mean F1 across domains"], choices)


def _cells(variant: _Variant, halves: dict[str, tuple[list[Labelled], list[Labelled]]]) -> Iterator[Cell]:
    paper = iter(variant.paper)
    for source, other in permutations(halves):
        training = halves[source][0] + (as_unlabelled(halves[other][0], other) if variant.reads_other else [])
        test = halves[other if variant.crosses else source][1]
        model = train(training, variant.knowledge, variant.features, "maxent.v1", two_stages=variant.two_stages)
        found = tag(model, test)
        yield from (overall(test, found, _LABELS).f1, next(paper), score(test, found, PERSON).f1, next(paper))


def _f1(model: Model, documents: list[Labelled]) -> float:
    return overall(documents, tag(model, documents), _LABELS).f1


def _with_lists(bundled: Knowledge) -> Knowledge:
    """The name lists and the classes of first names and places, without the tables of word usage."""
    classes = {name: table for name, table in bundled.vocabulary.tables.items() if name.startswith("class:")}
    return Knowledge(Vocabulary(bundled.vocabulary.profile, classes), bundled.automaton)
