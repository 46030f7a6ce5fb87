"""The processor time of `company_events` beside that of `company_ner`, on the same new documents."""

import time
from collections import defaultdict
from pathlib import Path
from typing import Any

import spacy
import typer

from spacy_companyner.text.batch import in_batches

from .common import read_texts


def main(corpus: Path, lang: str = "de", documents: int = 3000) -> None:
    nlp = spacy.blank(lang)
    nlp.add_pipe("company_ner")
    nlp.add_pipe("company_events")
    nlp("Talbau AG")
    steps: list[tuple[str, Any]] = [("tokenizer", nlp.tokenizer), *nlp.pipeline]
    times, events = defaultdict[str, float](float), 0
    # Batch by batch, so that a change in the machine's load falls on all three alike.
    for texts in in_batches(read_texts(corpus, documents), len):
        batch: list[Any] = texts
        for name, step in steps:
            start = time.process_time()
            batch = list(step.pipe(batch))
            times[name] += time.process_time() - start
        events += sum(len(doc._.company_events) for doc in batch)
    print(f"{events:,} events;", ", ".join(f"{name} {taken:.2f} s" for name, taken in times.items()))
    added, ner = times["company_events"], times["company_ner"]
    print(
        f"It adds {added / ner:.0%} to company_ner alone, and {added / (ner + times['tokenizer']):.0%} to the pipeline."
    )


if __name__ == "__main__":
    typer.run(main)
