"""The accuracy figures of the docs and the model cards. Run the `release` workflow first."""

from collections.abc import Sequence
from itertools import islice
from pathlib import Path
from typing import Annotated

import numpy as np
import typer
from joblib import Parallel, delayed

from spacy_companyner import models
from spacy_companyner.evaluation.cross_validation import splits
from spacy_companyner.evaluation.scores import Score, compared, predict, score
from spacy_companyner.formats.labelled.corpora import read_corpus
from spacy_companyner.gazetteer.knowledge import Knowledge
from spacy_companyner.gazetteer.matches import COMPANY_LISTS
from spacy_companyner.text.batch import Reader
from spacy_companyner.text.mention import Labelled, Mention

from .convert import GERMAN_NEWS, for_training, public_documents, without_disputes
from .fetch import GITHUB
from .variants import Variant, variants

app = typer.Typer()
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
def cross_validation(
    mirror: str = GITHUB,
    folds: int = 5,
    jobs: int = 1,
    row: Annotated[str | None, typer.Option(help="Change the recipe as this row of `parts` does.")] = None,
) -> None:
    """The German recipe, cross-validated by document on SmartData's news with its annotators' labels."""
    rows = variants()
    if row and row not in rows:
        raise typer.BadParameter(f"There is no row {row!r}. The rows are {list(rows)}.")
    variant = rows[row] if row else Variant()
    public = public_documents("de", mirror)
    news = [each for each in public if each.source == GERMAN_NEWS]
    rest = [each for each in public if each.source != GERMAN_NEWS]
    divided = list(splits(news, folds))
    results = Parallel(jobs)(delayed(_trial)(variant, rest + train, test) for train, test in divided)
    tested = [each for _, test in divided for each in test]
    found = [mentions for result in results for mentions in result]
    print(f"every label: {score(tested, found)}, {_unlisted_recall(variant.knowledge(), tested, found)}")
    print(f"media ignored: {score(list(without_disputes('de', tested)), found)}")


@app.command()
def parts(files: list[Path], mirror: str = GITHUB, jobs: int = 1) -> None:
    """What each part adds to the German recipe, trained on half the public data, as a Markdown table."""
    train, held_out = next(splits(public_documents("de", mirror), 2))
    tests = {"held-out real text": held_out} | {file.stem: _read(file) for file in files}
    tested = [each for test in tests.values() for each in test]
    rows, knowledge = variants(), Variant().knowledge()
    results = Parallel(jobs, return_as="generator")(delayed(_trial)(row, train, tested) for row in rows.values())
    print("| Model |", *(f"F1, {name} |" for name in tests), "Recall of unlisted names |")
    print("|---|" + "--:|" * (len(tests) + 1))
    for name, found in zip(rows, results, strict=True):
        remaining = iter(found)
        cells = [score(test, list(islice(remaining, len(test)))).f1 for test in tests.values()]
        cells.append(_unlisted(knowledge, tested, found).recall)
        print(f"| {name} |", *(f"{cell:.1f} |" for cell in cells), flush=True)


def calibration_error(labelled: Sequence[Labelled], found: Sequence[Sequence[Mention]]) -> float:
    """The expected calibration error of the mentions that are scored, in bins of equal width."""
    rows = []
    for mentions, (gold, scored) in zip(found, compared(labelled, found, "COMPANY"), strict=True):
        confidences = {mention.start: mention.confidence for mention in mentions}
        rows += [(confidences[span[0]], span in gold) for span in scored]
    confidence, right = np.array(rows).T
    return float(np.abs(np.bincount((confidence * _BINS).astype(int), confidence - right)).sum() / len(rows))


def _trial(variant: Variant, public: list[Labelled], test: list[Labelled]) -> list[list[Mention]]:
    """Labels are masked after the split, so that the test documents have no say in it."""
    return predict(variant.fit(for_training("de", public)), test)


def _unlisted_recall(knowledge: Knowledge, labelled: Sequence[Labelled], found: Sequence[Sequence[Mention]]) -> str:
    unlisted = _unlisted(knowledge, labelled, found)
    return f"recall {unlisted.recall:.1f} on {unlisted.gold} unlisted"


def _unlisted(knowledge: Knowledge, labelled: Sequence[Labelled], found: Sequence[Sequence[Mention]]) -> Score:
    batch = Reader(knowledge.vocabulary).read([each.text for each in labelled])
    matches = knowledge.match(batch)
    hits = matches.listed_in(*COMPANY_LISTS)
    listed = set(zip(hits.starts.tolist(), hits.ends.tolist(), strict=True))

    def is_unlisted(document: int, span: tuple[int, int]) -> bool:
        words = batch.covering(document, *span)
        return listed.isdisjoint([words, matches.forms.strip(batch, *words)[:2]])

    return score(labelled, found, only=is_unlisted)


def _read(file: Path) -> list[Labelled]:
    return read_corpus([file]).documents


if __name__ == "__main__":
    app()
