"""What each override is worth: the right and the wrong mentions that it adds, on labelled text."""

from pathlib import Path

import typer

from spacy_companyner.components.scoring import comparable
from spacy_companyner.detection.overrides import OVERRIDES
from spacy_companyner.formats.labelled.corpora import read_corpus
from spacy_companyner.method import Setup, find_companies
from spacy_companyner.models import bundled
from spacy_companyner.text.batch import Reader
from spacy_companyner.text.mention import COMPANY, Labelled


def main(labelled: list[Path]) -> None:
    """Each file's name begins with its language."""
    sets = [(path.name[:2], read_corpus([path]).documents) for path in labelled]
    right, wrong = _counts(sets, "")
    print(f"{right:,} right and {wrong:,} wrong mentions\n\n| Override | Right | Wrong |\n|---|--:|--:|")
    for override in OVERRIDES:
        right_without, wrong_without = _counts(sets, override.name)
        print(f"| {override.name} | {right - right_without:+} | {wrong - wrong_without:+} |")


def _counts(sets: list[tuple[str, list[Labelled]]], without: str) -> tuple[int, int]:
    right = wrong = 0
    for lang, documents in sets:
        model, overrides = bundled(lang), [each for each in OVERRIDES if each.name != without]
        setup = Setup(model, Reader(model.knowledge.vocabulary), overrides=overrides)
        for document, mentions in zip(documents, find_companies([each.text for each in documents], setup), strict=True):
            gold, found = comparable(document, mentions, COMPANY)
            right, wrong = right + len(gold & found), wrong + len(found - gold)
    return right, wrong


if __name__ == "__main__":
    typer.run(main)
