"""Reads corrections from any table that a list may come in, or from dicts."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from ...corrections import ACTIONS, DROP, FIELDS, Correction
from ...errors import CompanyNerError
from ...names.entry import LONGEST_NAME, Skipped
from ...text.words import tidy
from ..files.archives import readable_files
from ..files.messages import choices
from ..tables.frames import frame_table, is_frame
from ..tables.reading import read_tables
from ..tables.records import Record, record_tables
from ..tables.rows import Hints, Row, Table, Uncalculated, as_text, heading_key

_GUARD = re.compile(r"^'(?='*[=+\-@])")  # The report writes it, so that a spreadsheet runs no name as a formula.


def read_corrections(source: Any, lang: str = "") -> list[Correction]:
    """From a file, a data frame, or dicts. All rows that cannot be used are named in one error."""
    if isinstance(source, list) and all(isinstance(each, Correction) for each in source):
        return source
    corrections, problems = [], []
    for table in _tables(source, Hints(set(FIELDS), "text", lang)):
        for row in table.rows(range(table.width)) if table.head else ():
            correction = _correction(table, row)
            corrections.append(correction)
            if problem := row.problem or _problem(correction, row):
                problems.append(f"{correction.where}: {problem}.")
    if problems:
        raise CompanyNerError("\n".join(problems))
    return corrections


def _tables(source: Any, hints: Hints) -> Iterator[Table]:
    if isinstance(source, str | os.PathLike):
        if not os.path.isfile(os.path.expanduser(source)):
            raise CompanyNerError(f"There is no file of corrections {os.fspath(source)[:300]!r}. Check the path.")
        for file in readable_files(source, list):
            if not isinstance(file, Skipped):
                yield from (table for table in read_tables(file, hints) if isinstance(table, Table))
    elif is_frame(source):
        yield frame_table(source)
    elif isinstance(source, Iterable) and not isinstance(source, bytes):
        items = [source] if isinstance(source, Mapping) else source
        yield from record_tables("The corrections", "item", (Record(*item) for item in enumerate(items, 1)), hints)
    else:
        raise CompanyNerError(f"Cannot read corrections from {type(source).__name__}. Give a path or dicts.")


def _correction(table: Table, row: Row) -> Correction:
    keys = [heading_key(heading) for heading in table.headings]
    if not row.problem and (missing := [field for field in FIELDS[:2] if field not in keys]):
        raise CompanyNerError(f"{table.name} has no column {missing[0]!r}. Corrections have {choices(FIELDS)}.")
    cells = [_GUARD.sub("", as_text(cell).encode(errors="replace").decode().strip()) for cell in row.cells]
    values = dict(zip(keys, cells, strict=False))
    text, action, kb_id, when, document = (values.get(field, "") for field in FIELDS)
    notes = tuple(
        pair
        for key, pair in zip(keys, zip(table.headings, cells, strict=False), strict=False)
        if key and key not in FIELDS
    )
    where = f"{table.name}, {table.unit} {row.number}"
    return Correction(tidy(text), action.lower(), tidy(kb_id), tidy(when), document, where, notes)


def _problem(correction: Correction, row: Row) -> str:
    if formulas := [cell for cell in row.cells if isinstance(cell, Uncalculated)]:
        return formulas[0].problem
    if correction.action not in ACTIONS:
        return f"the action {correction.action[:40]!r} is unknown. Write drop, link or unlink"
    if not any(map(str.isalnum, correction.text)) or len(correction.text) > LONGEST_NAME:
        return "its text is no name. Give the name as the documents write it"
    if correction.action == DROP and correction.id:
        return "drop takes no id. To take only the id from a name, write unlink"
    return ""
