"""Reads a user's list of companies, however it was saved. `docs/list-formats.md` is the reference."""

import ast
import os
import re
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache
from itertools import groupby
from typing import Any

from ...errors import CompanyNerError
from ...lang import profile_for
from ...names.entry import LONGEST_NAME, Entry, ListWarning, Notice, Skipped
from ...text.words import tidy
from ..files.archives import STANDARD_INPUT, readable_files, suffix_of
from ..files.messages import choices, option
from ..tables.frames import frame_table, is_frame
from ..tables.reading import TABLE_SUFFIXES, read_tables
from ..tables.records import Record, keyed_records, record_tables
from ..tables.rows import Hints, Row, Table, Uncalculated, as_text, heading_key
from .cells import is_itemised, joined, name_of, value_of, with_form, without_mark
from .headings import usual_headings
from .name_columns import Columns, Wanted, find_columns

LIST_SUFFIXES = {*TABLE_SUFFIXES, ".txt", ".zip"}

_FORMER_KIND = "PREVIOUS_LEGAL_NAME"
_SUPERSEDED = {"DUPLICATE", "ANNULLED", "TRUE", "1"}  # GLEIF's two statuses, and a yes under `superseded`.
_UNPRINTABLE = re.compile("\x1b\\[[0-9;]*m|[\x00-\x08\x0e-\x1b\x7f\ud800-\udfff]")


def read_entries(
    source: Any,
    *,
    lang: str = "",
    name_column: str | None = None,
    id_column: str | None = None,
    alias_columns: Sequence[str] | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    own_columns: bool = False,
) -> Iterator[Entry | Skipped]:
    """The entries of a file, a folder, a data frame, a dict, or an iterable of names, dicts and `Path` objects.

    A row without a name is reported as `Skipped`. One that cannot be read raises, since the rest is then in doubt.
    """
    aliases = [alias_columns] if isinstance(alias_columns, str) else alias_columns
    wanted = Wanted(name_column, id_column, aliases, own_columns)
    hints = Hints(wanted.heading_keys(), name_column or "name", lang, encoding, sheet)
    if isinstance(source, str | os.PathLike):
        return _read_path(source, wanted, hints, alone=True)
    if isinstance(source, Mapping):
        return _read_items(keyed_records(source, hints) or [source], wanted, hints)
    if is_frame(source):
        return _read_table(frame_table(source), wanted, lang)
    if isinstance(source, bytes) or not isinstance(source, Iterable):
        raise CompanyNerError(
            f"Cannot read companies from {type(source).__name__}. Give a path, a data frame, or names or dicts."
        )
    return _read_items(source, wanted, hints)


def _read_items(items: Iterable[Any], wanted: Wanted, hints: Hints) -> Iterator[Entry | Skipped]:
    records = (Record(*item) for item in enumerate(items, 1))
    for kind, run in groupby(records, lambda record: [isinstance(record.value, each) for each in (os.PathLike, Entry)]):
        are_paths, are_entries = kind
        if are_paths:
            for record in run:
                yield from _read_path(record.value, wanted, hints, alone=False)
        elif are_entries:
            yield from (record.value for record in run)
        else:
            for table in record_tables("The list", "item", run, hints):
                yield from _read_table(table, wanted, hints.lang)


def _read_path(path: str | os.PathLike[str], wanted: Wanted, hints: Hints, alone: bool) -> Iterator[Entry | Skipped]:
    if path != STANDARD_INPUT and not os.path.exists(os.path.expanduser(path)):
        raise CompanyNerError(
            f"There is no file {os.fspath(path)[:300]!r}. Check the path; a single name goes in a list: ['Acme Ltd']."
        )
    alone = alone and not os.path.isdir(path) and suffix_of(os.fspath(path)) != ".zip"
    has_names = False
    for file in readable_files(path, _lists_among):
        for table in [file] if isinstance(file, Skipped) else read_tables(file, hints):
            if isinstance(table, Skipped):
                yield table
                continue
            for row in _read_table(table, wanted, hints.lang, "" if alone else f"{table.name} "):
                has_names = has_names or isinstance(row, Entry)
                yield row
    if not has_names:
        raise CompanyNerError(f"{path} holds no names. Check that it is the right file and that its export finished.")


def _lists_among(names: Sequence[str]) -> list[str]:
    """The tables at the top of a folder or an archive. A text file beside them is a read-me, not a list."""
    usable = [name for name in names if suffix_of(name) in LIST_SUFFIXES] or list(names)
    depth = min((name.count("/") for name in usable), default=0)
    top = [name for name in usable if name.count("/") == depth]
    return [name for name in top if suffix_of(name) != ".txt"] or top


def _read_table(table: Table, wanted: Wanted, lang: str, prefix: str = "") -> Iterator[Entry | Skipped]:
    if not table.head:
        return
    if table.head[0].problem:
        raise _row_error(table, table.head[0], table.head[0].problem)
    columns = find_columns(table, wanted)
    unit = prefix + table.unit
    for row in table.titles:
        yield Skipped(f"{unit} {row.number}", "above the header")
    if columns.unread_ids:
        yield _unread_ids(table, columns.unread_ids)
    header = list(table.headings)
    itemised = is_itemised([as_text(row.cells[columns.name]).strip() for row in table.head])
    own = _own_headings(table, columns) if wanted.own_columns else {}
    for row in table.rows(columns.used() | own.keys()):
        number, cells, problem = row
        if problem:
            raise _row_error(table, row, problem)
        name = name_of(without_mark(_text(cells[columns.name], table, row), itemised))
        if not name:
            yield Skipped(f"{unit} {number}", "no name")
        elif header and name == header[columns.name] and all(map(str.__eq__, header, map(as_text, cells))):
            yield Skipped(f"{unit} {number}", "repeats the header")
        else:
            if columns.more_name:
                name = joined(name, (value_of(_text(cells[i], table, row)) for i in columns.more_name))
            if columns.legal_form is not None:
                name = with_form(name, _fact(cells[columns.legal_form]))
            identifier = "" if columns.id is None else _code(_text(cells[columns.id], table, row), columns)
            aliases, former = _other_names(columns, table, row, lang)
            entry = Entry(name, identifier, aliases, f"{unit} {number}", former, **_facts(columns, cells))
            yield entry._replace(columns=tuple((own[i], _own_cell(cells[i])) for i in own)) if own else entry


def _own_headings(table: Table, columns: Columns) -> dict[int, str]:
    """Of the columns that hold neither names nor the id. Each is told from the others."""
    taken = {columns.name, *columns.more_name, columns.id, *(other.column for other in columns.others)}
    headings: dict[int, str] = {}
    for i, heading in enumerate(table.headings or [""] * table.width):
        if i not in taken and (heading or any(as_text(row.cells[i]) for row in table.head)):
            headings[i] = heading if heading and heading not in headings.values() else f"{heading} ({i + 1})".strip()
    return headings


def _own_cell(cell: Any) -> str:
    return "" if isinstance(cell, Uncalculated) else as_text(cell).strip()


def _unread_ids(table: Table, columns: Sequence[int]) -> Notice:
    """A warning too, since few programs look at the summary."""
    found = choices([table.headings[i] if table.headings else str(i + 1) for i in columns])
    notice = Notice(table.name, f"no ids are read. If column {found} holds them, name it with {option('id_column')}")
    warnings.warn(f"{notice.where}: {notice.why}.", ListWarning, stacklevel=2)
    return notice


def _code(text: str, columns: Columns) -> str:
    """`NA` is a ticker."""
    return text if text == "NA" and columns.id == columns.facts.get("ticker") else value_of(text)


def _other_names(columns: Columns, table: Table, row: Row, lang: str) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The aliases and the former names."""
    aliases: list[str] = []
    former: list[str] = []
    for column, separators, is_former, kind in columns.others:
        names = former if is_former or kind is not None and row.cells[kind] == _FORMER_KIND else aliases
        cell = row.cells[column]
        if not (isinstance(cell, str) and not value_of(cell)):
            texts = (_text(_named(each), table, row) for each in _aliases(cell, separators, lang))
            names += filter(None, map(value_of, texts))
    return tuple(aliases), tuple(former)


def _named(other: Any) -> Any:
    """Registers give another name as an object, such as `{"company_name": ..., "end_date": ...}`."""
    if not isinstance(other, Mapping):
        return other
    values = {heading_key(str(key)): value for key, value in other.items()}
    return next((values[key] for group in usual_headings().names for key in group if key in values), None)


def _facts(columns: Columns, cells: Sequence[Any]) -> dict[str, Any]:
    facts: dict[str, Any] = {field: _fact(cells[column]) for field, column in columns.facts.items()}
    if "superseded" in facts:
        facts["superseded"] = facts["superseded"].upper() in _SUPERSEDED
    return facts


def _fact(cell: Any) -> str:
    """Nobody asked for these columns, so an odd cell is no error. Of several tickers the first is the main one."""
    if not isinstance(cell, (str, bytes)) and isinstance(cell, Iterable):
        cell = _named(cell) if isinstance(cell, Mapping) else next(iter(cell), None)
    text = "" if isinstance(cell, Uncalculated) else tidy(_UNPRINTABLE.sub("", as_text(cell)[:LONGEST_NAME]))
    return text if text == "NA" else value_of(text)  # Namibia, and a ticker.


def _text(cell: Any, table: Table, row: Row) -> str:
    if isinstance(cell, Uncalculated):
        raise _row_error(table, row, cell.problem)
    if not isinstance(cell, str):
        if isinstance(cell, Iterable) and not isinstance(cell, bytes):
            raise _row_error(table, row, f"it has a {type(cell).__name__} in place of a text. Check the columns")
        cell = as_text(cell)
    if len(cell) > LONGEST_NAME and len(cell.strip()) > LONGEST_NAME:
        raise _row_error(
            table,
            row,
            f"{cell[:40]!r}... has {len(cell):,} characters, and the limit is {LONGEST_NAME:,}. "
            "Check that the right column is read and that no quote is left open",
        )
    return tidy(cell if cell.isprintable() else _UNPRINTABLE.sub("", cell))


def _aliases(cell: Any, separators: str, lang: str) -> Iterable[Any]:
    if not isinstance(cell, str):
        return cell if isinstance(cell, Iterable) and not isinstance(cell, bytes | Mapping) else [cell]
    if cell.startswith(("['", '["', "[]")):  # How pandas writes a list into a cell.
        with suppress(ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
            return list(ast.literal_eval(cell))
    marks = [mark for mark in separators if mark in cell]
    if marks != [","]:
        return re.split("[;|\n]", cell) if marks else [cell]
    aliases: list[str] = []
    for piece in cell.split(","):
        aliases.append(f"{aliases.pop()},{piece}" if aliases and heading_key(piece) in _legal_forms(lang) else piece)
    return aliases


@cache
def _legal_forms(lang: str) -> set[str]:
    return {heading_key(spelling) for form in profile_for(lang).legal_forms for spelling in form.split("|")}


def _row_error(table: Table, row: Row, problem: str) -> CompanyNerError:
    return CompanyNerError(f"{table.name}, {table.unit} {row.number}: {problem}.")
