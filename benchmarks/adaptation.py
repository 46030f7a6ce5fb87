"""What `companyner train` gains on court decisions (LER), what it loses on news, and how long it takes.

python -m benchmarks.adaptation NEWS.jsonl [--mirror FOLDER]
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import srsly
import typer

from scripts.fetch import GITHUB, fetch
from spacy_companyner.cli.common import aligned, load_pipeline
from spacy_companyner.cli.training import score_cells
from spacy_companyner.evaluation.pipelines import run
from spacy_companyner.evaluation.scores import score
from spacy_companyner.evaluation.significance import mcnemar
from spacy_companyner.formats.labelled.corpora import read_corpus
from spacy_companyner.text.mention import COMPANY, Labelled, Marked

_DOCUMENTS, _SENTENCES_EACH = 60, 25


def main(news: Path, mirror: str = GITHUB) -> None:
    """NEWS is labelled German news that no model was trained on."""
    dev, test = fetch("ler", mirror)
    sentences, court = (read_corpus([file], {"UN": COMPANY}).documents for file in (dev, test))
    general = read_corpus([news]).documents
    rows, found = [["", "LER test P", "R", "F1", "news F1", "processor seconds"]], {}
    with tempfile.TemporaryDirectory() as scratch:
        sixty = Path(scratch, "sixty.jsonl")
        srsly.write_jsonl(sixty, (_joined(sentences[i::_DOCUMENTS][:_SENTENCES_EACH]) for i in range(_DOCUMENTS)))
        runs = {
            "bundled": [],
            "adapted on 60 documents": [str(sixty)],
            "adapted": [str(dev), "--label", "UN=COMPANY"],
            "from nothing": [str(dev), "--label", "UN=COMPANY", "--from-scratch"],
        }
        for name, arguments in runs.items():
            folder = str(Path(scratch, name)) if arguments else None
            seconds = f"{_train(arguments, folder):.0f}" if folder else ""
            nlp = load_pipeline("de", folder)
            found[name] = run(nlp, court)
            on_news = score(general, run(nlp, general))
            rows.append([name, *score_cells(score(court, found[name])), f"{on_news.f1:.1f}", seconds])
    print(*aligned(rows, numbers=True), sep="\n")
    for name in ("bundled", "from nothing"):
        print(f"McNemar, adapted against {name}: p = {mcnemar(court, found['adapted'], found[name]).p:.2g}")


def _joined(sentences: list[Labelled]) -> dict[str, object]:
    """LER's sentences are shuffled, so a document of the usual length has to be made up of them."""
    text, spans = "", []
    for sentence in sentences:
        spans += [Marked(len(text) + start, len(text) + end, label)._asdict() for start, end, label in sentence.spans]
        text += f"{sentence.text}\n"
    return {"text": text, "spans": spans}


def _train(arguments: list[str], folder: str) -> float:
    """The whole command's processor time, held-out scoring included."""
    before = os.times()
    command = [sys.executable, "-m", "spacy_companyner.cli", "train", *arguments, "--lang", "de", "-o", folder]
    subprocess.run(command, check=True, stdout=sys.stderr)
    after = os.times()
    return after.children_user + after.children_system - before.children_user - before.children_system


if __name__ == "__main__":
    typer.run(main)
