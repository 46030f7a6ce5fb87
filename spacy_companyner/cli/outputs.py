"""Writes one run's results to all the files of `-o`."""

import pickle
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path
from tempfile import TemporaryFile

from ..errors import CompanyNerError
from ..formats.files.messages import require
from ..formats.files.saving import check_output
from ..formats.outputs import results as writers
from ..text.mention import Result
from .pipelines import Pipelines

SUMMARIES = (".html", ".xlsx")
"""These are for people, and are written from a digest of the whole run. The others take results as they come."""
ENDINGS = (".jsonl", ".csv", ".tsv", ".parquet", ".spacy", *SUMMARIES)

Writer = Callable[[Iterable[Result], Path], None]
Temporaries = Mapping[Path, Path]
"""For each output, the file to write in its place."""


def checked_outputs(outputs: Sequence[Path]) -> list[Path]:
    """None for standard output."""
    if list(outputs) == [Path("-")]:
        return []
    paths = list({path.resolve(): path for path in map(Path.expanduser, outputs)}.values())
    for path in paths:
        if path == Path("-"):
            raise CompanyNerError("-o - cannot go with other outputs. Name a .jsonl file in its place.")
        check_output(path, ENDINGS)
        if path.suffix.lower() == ".parquet":
            require("pyarrow", "parquet", f"Writing {path}")
        if path.suffix.lower() == ".xlsx":
            require("openpyxl", "xlsx", f"Writing {path}")
    return paths


def is_summary(output: Path) -> bool:
    return output.suffix.lower() in SUMMARIES


def write_results(results: Iterable[Result], files: Temporaries, pipelines: Pipelines, extras: Sequence[str]) -> None:
    """Takes all results, even if no file wants them. For several files they wait on disk, not in memory."""
    write = [(_writer(output, pipelines, extras), file) for output, file in files.items() if not is_summary(output)]
    if len(write) > 1:
        with TemporaryFile() as spool:
            count = sum(spool.write(pickle.dumps(result)) > 0 for result in results)
            for writer, file in write:
                spool.seek(0)
                writer((pickle.load(spool) for _ in range(count)), file)
    elif write:
        write[0][0](results, write[0][1])
    else:
        for _ in results:
            pass


def _writer(output: Path, pipelines: Pipelines, extras: Sequence[str]) -> Writer:
    from ..runner.docbin import write_docbin

    by_ending: dict[str, Writer] = {
        ".jsonl": partial(writers.write_jsonl, extras=extras),
        ".csv": partial(writers.write_csv, extras=extras),
        ".tsv": partial(writers.write_csv, extras=extras),
        ".parquet": partial(writers.write_parquet, extras=extras),
        ".spacy": partial(write_docbin, pipelines=pipelines),
    }
    return by_ending[output.suffix.lower()]
