"""The accuracy figures of the docs and the model cards. Run the `release` workflow first."""

import re
from collections.abc import Sequence
from itertools import islice
from pathlib import Path
from typing import Annotated

import numpy as np
import spacy
import typer
from joblib import Parallel, delayed
from spacy.tokens import DocBin

from spacy_companyner import models
from spacy_companyner.evaluation.cross_validation import splits
from spacy_companyner.evaluation.scores import Score, compared, predict, score
from spacy_companyner.formats.labelled.corpora import read_corpus
from spacy_companyner.gazetteer.knowledge import Knowledge
from spacy_companyner.gazetteer.matches import COMPANY_LISTS
from spacy_companyner.text.batch import Reader
from spacy_companyner.text.mention import COMPANY, Labelled, Marked, Mention

from . import passages
from .coined import with_coined_names
from .convert import GERMAN_NEWS, for_training, public_documents, without_disputes
from .corpora import ASSETS
from .fetch import GITHUB, fetch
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


@app.command()
def swapped(files: list[Path]) -> None:
    """The bundled models' scores when each company's first word is a coined one that their training text lacks."""
    for file in files:
        lang = file.name[:2]
        model, trained_on = models.bundled(lang), DocBin().from_disk(f"corpus/{lang}/swapped.spacy")
        seen = {text.lower() for text in trained_on.strings}
        labelled = list(with_coined_names(_read(file), model.knowledge.vocabulary, seen))
        print(f"{file.stem}: {score(labelled, predict(model, labelled))}")


@app.command()
def held_out(
    lang: str,
    peer: Annotated[str, typer.Argument(help="An installed spaCy pipeline, whose organisations count as companies.")],
    news: Annotated[Path | None, typer.Option(help="For German and English, the articles as JSON lines.")] = None,
    mirror: str = GITHUB,
) -> None:
    """The scores on the text that guided no decision."""
    texts = passages.news([news]) if news else passages.poquad(fetch("poquad", mirror))
    labelled = list(passages.labelled(texts, ASSETS / lang / "labels/held_out.tsv", "held-out"))
    theirs = [
        [Marked(ent.start_char, ent.end_char, COMPANY) for ent in doc.ents if ent.label_ in ("ORG", "orgName")]
        for doc in spacy.load(peer).pipe(each.text for each in labelled)
    ]
    print(f"company_ner: {score(labelled, predict(models.bundled(lang), labelled))}")
    print(f"{peer}: {score(labelled, theirs)}")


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
def parts(
    files: list[Path],
    mirror: str = GITHUB,
    jobs: int = 1,
    only: Annotated[str, typer.Option(help="A regular expression that picks the rows.")] = "",
) -> None:
    """What each part adds to the German recipe, trained on half the public data, as a Markdown table."""
    train, held_out = next(splits(public_documents("de", mirror), 2))
    tests = {"held-out real text": held_out} | {file.stem: _read(file) for file in files}
    tests["names swapped"] = list(
        with_coined_names(tests[files[0].stem], models.bundled("de").knowledge.vocabulary, ())
    )
    tested = [each for test in tests.values() for each in test]
    rows = {name: row for name, row in variants().items() if re.search(only, name)}
    knowledge = Variant().knowledge()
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
