"""The accuracy figures of the docs and the model cards. Run the `release` workflow first."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import typer
from spacy.util import load_config

from spacy_companyner import models
from spacy_companyner.evaluation.cross_validation import cross_validate, splits
from spacy_companyner.evaluation.scores import compared, predict, score
from spacy_companyner.finder.fitting import fit
from spacy_companyner.finder.model import Model, Recipe
from spacy_companyner.formats.corpora import read_corpus
from spacy_companyner.formats.knowledge import read_knowledge
from spacy_companyner.names.scene import COMPANY_LISTS, Knowledge
from spacy_companyner.text.mention import Labelled, Mention
from spacy_companyner.text.page import Reader

from .convert import documents, without_disputes
from .corpora import smartdata
from .fetch import GITHUB, fetch

app = typer.Typer()
_NEWS = "smartdata-news"
_BINS = 10


@app.command()
def bundled(files: list[Path]) -> None:
    """Scores and calibration of the bundled models. A file's first two letters are its language."""
    for file in files:
        model, labelled = models.bundled(file.name[:2]), _read(file)
        found = predict(model, labelled)
        error, unlisted = calibration_error(labelled, found), _unlisted_recall(model.knowledge, labelled, found)
        print(f"{file.stem}: {score(labelled, found)}, {unlisted}, calibration error {error:.3f}")


@app.command("smartdata")
def cross_validation(mirror: str = GITHUB, folds: int = 5) -> None:
    """The German recipe, cross-validated by document on SmartData's news with its annotators' labels."""
    knowledge, recipe = _configured()
    recipe = replace(recipe, folds=2)  # The second stage's own folds; two halve the time.
    news = [each for each in smartdata(fetch("smartdata", mirror)) if each.source == _NEWS and each.text.strip()]
    rest = [each for each in documents("de", mirror) if each.source != _NEWS]
    found = cross_validate(news, lambda train, test: predict(fit(rest + train, knowledge, recipe), test), folds)
    print(f"every label: {score(news, found)}, {_unlisted_recall(knowledge, news, found)}")
    print(f"media ignored: {score(list(without_disputes('de', news)), found)}")


@app.command()
def parts(news: Path, mirror: str = GITHUB) -> None:
    """What each part adds to a German tagger trained on half the data, as a Markdown table."""
    train, held_out = next(splits(documents("de", mirror), 2))
    tests = [each for each in held_out if not each.source.startswith("written")], _read(news)
    print(f"| Model | F1, held-out real text | F1, {news.stem} |\n|---|---|---|")
    for name, model in _variants(train):
        print(f"| {name} |", *(f"{score(test, predict(model, test)).f1:.1f} |" for test in tests), flush=True)


def calibration_error(labelled: Sequence[Labelled], found: Sequence[Sequence[Mention]]) -> float:
    """The expected calibration error of the mentions that are scored, in bins of equal width."""
    rows = []
    for mentions, (gold, scored) in zip(found, compared(labelled, found, "COMPANY"), strict=True):
        confidences = {mention.start: mention.confidence for mention in mentions}
        rows += [(confidences[span[0]], span in gold) for span in scored]
    confidence, right = np.array(rows).T
    return float(np.abs(np.bincount((confidence * _BINS).astype(int), confidence - right)).sum() / len(rows))


def _variants(train: list[Labelled]) -> Iterator[tuple[str, Model]]:
    knowledge, whole = _configured()
    recipe = replace(whole, folds=1, threshold=0.5)

    def without(*groups: str) -> Model:
        return fit(
            train, knowledge, replace(recipe, features=tuple(each for each in recipe.features if each not in groups))
        )

    yield "Volk's recognisers alone", fit(train, knowledge, replace(recipe, tagger="rules.v1"))
    model = fit(train, knowledge, whole)
    yield "**The tagger**", replace(model, recipe=recipe, second_stage=None)
    yield "with the second stage (the default)", model
    yield (
        "without model-written text",
        fit([each for each in train if not each.source.startswith("written")], knowledge, recipe),
    )
    yield "without any name list", without("lists.v1", "register_words.v1")
    yield (
        "without the open lists",
        fit(
            train,
            _configured("open_companies", "brands")[0],
            replace(recipe, features=tuple(each for each in recipe.features if each != "register_words.v1")),
        ),
    )
    yield (
        "without the contrast lists and their blacklist",
        fit(train, _configured("organisations", "products")[0], recipe),
    )
    yield "without dropping listed names", fit(train, knowledge, replace(recipe, list_dropout=0))
    yield "without clusters and frequencies", without("clusters.v1", "frequencies.v1")
    for group in (
        "learned_companies.v1",
        "learned_persons.v1",
        "other_occurrences.v1",
        "learned_places.v1",
        "derived_lists.v1",
        "other_domains.v1",
    ):
        if group in recipe.features:
            yield f"without `{group}`", without(group)
        else:
            yield f"with `{group}`", fit(train, knowledge, replace(recipe, features=(*recipe.features, group)))


def _configured(*lists_left_out: str) -> tuple[Knowledge, Recipe]:
    config: Any = load_config(Path("configs/de.cfg"), interpolate=True)["initialize"]["components"]["company_ner"]
    sources = {key: value for key, value in config["knowledge"].items() if key != "@misc"}
    sources["lists"] = {name: files for name, files in sources["lists"].items() if name not in lists_left_out}
    return read_knowledge(**sources), Recipe.from_config(dict(config["recipe"]))


def _unlisted_recall(knowledge: Knowledge, labelled: Sequence[Labelled], found: Sequence[Sequence[Mention]]) -> str:
    page = Reader(knowledge.vocabulary).read([each.text for each in labelled])
    scene = knowledge.survey(page)
    hits = scene.listed_in(*COMPANY_LISTS)
    listed = set(zip(hits.starts.tolist(), hits.ends.tolist(), strict=True))

    def is_unlisted(document: int, span: tuple[int, int]) -> bool:
        words = page.covering(document, *span)
        return listed.isdisjoint([words, scene.forms.strip(page, *words)[:2]])

    unlisted = score(labelled, found, only=is_unlisted)
    return f"recall {unlisted.recall:.1f} on {unlisted.gold} unlisted"


def _read(file: Path) -> list[Labelled]:
    return read_corpus([file]).documents


if __name__ == "__main__":
    app()
