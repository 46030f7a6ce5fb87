"""A whole register as the user's list: time, memory, loading, speed and accuracy."""

import json
import tempfile
from concurrent.futures import ProcessPoolExecutor
from itertools import islice
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import spacy
import typer
from spacy.language import Language
from spacy.training import Example

from scripts.open_lists import gleif_files
from spacy_companyner.components.examples import reference_from
from spacy_companyner.formats.lists.name_lists import read_entries
from spacy_companyner.names.entry import Entry
from spacy_companyner.text.mention import Labelled, Marked

from .common import drain, peak_megabytes, read_texts, seconds


def main(corpus: Path, labelled: Path, documents: int = 1000, keep: Path | None = None) -> None:
    """Adds a tenth of GLEIF's names and then all, each in a new process. `labelled` is JSONL with spans."""
    with tempfile.TemporaryDirectory() as scratch:
        saved = keep or Path(scratch)
        for every in (10, 1):
            with ProcessPoolExecutor(1, get_context("spawn")) as process:
                names, taken, megabytes = process.submit(_build, every, saved).result()
            print(f"{names:>9,} names: {taken:4.0f} s ({1e6 * taken / names:.0f} µs a name), peak {megabytes:,.0f} MB")
        loaded: list[Language] = []
        print(f"loading the saved pipeline: {seconds(lambda: loaded.append(spacy.load(saved))):.1f} s")
    plain = spacy.blank("de")
    plain.add_pipe("company_ner")
    texts = list(read_texts(corpus, documents))
    without, with_list = (_time(nlp, texts) for nlp in (plain, loaded[0]))
    print(f"with the list it takes {with_list / without:.2f} times as long")
    print(f"F1 {_f1(plain, labelled):.1f} without the list, {_f1(loaded[0], labelled):.1f} with it")


def _build(every: int, folder: Path) -> tuple[int, float, float]:
    nlp = spacy.blank("de")
    ner: Any = nlp.add_pipe("company_ner")
    sample = (row for row in islice(read_entries(gleif_files()), 0, None, every) if isinstance(row, Entry))
    source = gleif_files() if every == 1 else [{"name": row.name, "id": row.id} for row in sample]
    summaries = []
    taken = seconds(lambda: summaries.append(ner.add_companies(source)))
    nlp.to_disk(folder)
    return summaries[0].names, taken, peak_megabytes()


def _time(nlp: Language, texts: list[str]) -> float:
    nlp("Talbau AG")
    return seconds(lambda: drain(nlp.pipe(texts)))


def _f1(nlp: Language, labelled: Path) -> float:
    records = map(json.loads, labelled.read_text(encoding="utf-8").splitlines())
    documents = [
        Labelled(each["text"], tuple(Marked(s["start"], s["end"], s["label"]) for s in each["spans"]))
        for each in records
    ]
    return 100 * float(
        nlp.evaluate([Example(nlp.make_doc(each.text), reference_from(each, nlp)) for each in documents])["companies_f"]
    )


if __name__ == "__main__":
    typer.run(main)
