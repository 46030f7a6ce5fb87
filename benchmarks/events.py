"""The processor time of `company_events` beside that of `company_ner`, on the same new documents."""

import time
from collections import Counter
from pathlib import Path

import spacy
import typer

from spacy_companyner.text.batch import in_batches

from .common import read_texts


def main(corpus: Path, lang: str = "de", documents: int = 3000) -> None:
    nlp = spacy.blank(lang)
    nlp.add_pipe("company_ner")
    nlp.add_pipe("company_events")
    nlp("Talbau AG")
    times, events = Counter[str](), 0
    # Batch by batch, so that a change in the machine's load falls on all three alike.
    for batch in in_batches(read_texts(corpus, documents), len):
        for name, step in (("tokenizer", nlp.tokenizer), *nlp.pipeline):
            start = time.process_time()
            batch = list(step.pipe(batch))  # type: ignore[attr-defined]
            times[name] += time.process_time() - start  # type: ignore[assignment]
        events += sum(len(doc._.company_events) for doc in batch)  # type: ignore[attr-defined]
    print(f"{events:,} events;", ", ".join(f"{name} {taken:.2f} s" for name, taken in times.items()))
    added, ner = times["company_events"], times["company_ner"]
    print(f"It adds {added / ner:.0%} to company_ner alone, and {added / (ner + times['tokenizer']):.0%} to the pipeline.")


if __name__ == "__main__":
    typer.run(main)
