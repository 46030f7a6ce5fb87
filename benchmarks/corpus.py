"""How `companyner find` scales: time and memory at ten times a corpus, and the gain from two jobs.

python -m benchmarks.corpus news.jsonl.gz --lang de
"""

import argparse
import filecmp
import json
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from string import ascii_lowercase
from typing import NamedTuple

from spacy_companyner.cli.common import aligned
from spacy_companyner.formats.documents.document import Document, DocumentOptions
from spacy_companyner.formats.documents.reading import read_documents

_TIMES = 10
_LONG_WORD = re.compile(r"\b(\w{4})(?=\w{5})")
_KIB_A_UNIT = 1 / 1024 if sys.platform == "darwin" else 1


class Run(NamedTuple):
    documents: int
    words: int
    seconds: float
    cpu_seconds: float
    megabytes: float
    """The peak of the largest process."""


def texts_of(corpus: str, most: int | None) -> Iterator[str]:
    items = read_documents([corpus], DocumentOptions())
    return islice((item.text for item in items if isinstance(item, Document)), most)


def write_copies(path: Path, corpus: str, most: int | None, copies: int) -> tuple[int, int]:
    """Each copy spells its long words anew. Plain repeats would hit every cache and hide a growing one."""
    documents = words = 0
    with path.open("w", encoding="utf-8") as file:
        for letter in ascii_lowercase[:copies]:
            for text in texts_of(corpus, most):
                documents, words = documents + 1, words + len(text.split())
                record = {"id": documents, "text": _LONG_WORD.sub(rf"\1{letter}", text)}
                print(json.dumps(record, ensure_ascii=False), file=file)
    return documents, words


def measure(source: Path, output: Path, options: list[str]) -> tuple[float, float, float]:
    command = [sys.executable, "-m", "spacy_companyner.cli", "find", str(source), "-o", str(output), *options]
    started = time.perf_counter()
    _, status, usage = os.wait4(subprocess.Popen(command).pid, 0)
    if status:
        sys.exit(f"This failed: {' '.join(command)}")
    return time.perf_counter() - started, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * _KIB_A_UNIT / 1024


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, epilog="Other options go to `companyner find`.")
    parser.add_argument("corpus", help="a file of documents")
    parser.add_argument("--documents", type=int, help="use only the first so many")
    arguments, options = parser.parse_known_args()
    plans = {
        "start-up": (1, 1, 1),
        "1 x": (arguments.documents, 1, 1),
        "10 x": (arguments.documents, _TIMES, 1),
        "10 x, 2 jobs": (arguments.documents, _TIMES, 2),
    }
    runs = {}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for label, (most, copies, jobs) in plans.items():
            size = write_copies(folder / "in.jsonl", arguments.corpus, most, copies)
            cost = measure(folder / "in.jsonl", folder / f"{jobs}.jsonl", [*options, "--jobs", str(jobs)])
            runs[label] = Run(*size, *cost)
        same = filecmp.cmp(folder / "1.jsonl", folder / "2.jsonl", shallow=False)
    rows = [
        [label, f"{run.documents:,}", f"{run.words:,}", *(f"{figure:.1f}" for figure in run[2:])]
        for label, run in runs.items()
    ]
    print(*aligned([["", "documents", "words", "seconds", "CPU seconds", "peak MB"], *rows], numbers=True), sep="\n")
    start, once, tenfold, shared = runs.values()
    working = tenfold.seconds - start.seconds
    print(f"Time at ten times, less start-up: {working / (once.seconds - start.seconds):.1f} x")
    print(f"Memory at ten times: {tenfold.megabytes / once.megabytes:.2f} x")
    print(f"Two jobs: {tenfold.seconds / shared.seconds:.2f} x as fast, with {'the same' if same else 'OTHER'} output")
    print(f"One job: {tenfold.words / working:,.0f} words/s, {tenfold.documents / working:,.0f} documents/s")


if __name__ == "__main__":
    main()
