"""Writes CSV that a spreadsheet opens with its accents intact and its text as text."""

import csv
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from ...errors import CompanyNerError

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")

RowWriter = Callable[[Iterable[Sequence[object]]], None]


def inert(cell: object) -> object:
    """A leading apostrophe keeps a spreadsheet from running a name such as `=Acme` as a formula."""
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(_FORMULA_STARTS) else cell


@contextmanager
def csv_writer(path: Path, header: Sequence[str]) -> Iterator[RowWriter]:
    try:
        with path.open("w", encoding="utf-8-sig", newline="") as file:
            writer = csv.writer(file, delimiter="\t" if path.suffix.lower() == ".tsv" else ",")
            writer.writerow(header)
            yield lambda rows: writer.writerows(map(inert, row) for row in rows)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise CompanyNerError(f"Cannot write {path}: {error.strerror}. Choose another path.") from error
