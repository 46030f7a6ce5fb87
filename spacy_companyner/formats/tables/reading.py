"""Reads a file of any table format. Its content counts for more than its name."""

import re
from collections.abc import Iterator
from itertools import chain, islice

from ...errors import CompanyNerError
from ...names.entry import Skipped
from ..files.archives import OLD_OFFICE, PARQUET, ZIP, File
from ..files.encodings import read_lines
from .delimited import delimited_table
from .frames import parquet_table
from .records import json_tables
from .rows import Hints, Table
from .workbooks import workbook_tables

_JSON_SUFFIXES = {".json", ".jsonl", ".ndjson"}
TABLE_SUFFIXES = {".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods", ".parquet", *_JSON_SUFFIXES}

_JSON = re.compile(r'\s*(\{\s*"|\[\s*[{"\]])')
_MARKUP = re.compile(r"\s*<(\?xml|!doctype|html|table)", re.IGNORECASE)
_OTHER_FORMATS = {
    b"%PDF-": "a PDF",
    b"{\\rtf": "rich text",
}


def read_tables(file: File, hints: Hints) -> Iterator[Table | Skipped]:
    """Mostly one table. Sheets that are passed over are reported."""
    for mark, kind in _OTHER_FORMATS.items():
        if file.starts_with(mark):
            raise _not_a_table(file, kind)
    if file.starts_with(ZIP, OLD_OFFICE):
        yield from workbook_tables(file, hints)
    elif file.starts_with(PARQUET) or file.suffix == ".parquet":
        yield parquet_table(file)
    else:
        yield from _text_tables(file, hints)


def _text_tables(file: File, hints: Hints) -> Iterator[Table]:
    lines = read_lines(file, hints.encoding, hints.lang)
    first = list(islice(lines, 5))
    start, lines = "".join(line[:100] for line in first), chain(first, lines)
    if _MARKUP.match(start):
        raise _not_a_table(file, "HTML or XML")
    if file.suffix in _JSON_SUFFIXES or _JSON.match(start):
        yield from json_tables(file.name, file.suffix, lines, hints)
    else:
        yield delimited_table(file.name, file.suffix, lines, hints)


def _not_a_table(file: File, kind: str) -> CompanyNerError:
    return CompanyNerError(f"{file.name} is {kind}, which cannot be read as a table. Save it as XLSX or CSV.")
