"""JSON, JSON Lines and Python's dicts, as tables whose headings are the keys."""

import json
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, groupby, islice
from typing import Any, NamedTuple

from ...errors import CompanyNerError
from ..files.encodings import UNREADABLE, UNREADABLE_BYTES
from .rows import HEAD, Hints, Row, Table, looks_like_id


class Record(NamedTuple):
    number: int
    value: Any
    problem: str = ""


def json_tables(name: str, suffix: str, lines: Iterator[str], hints: Hints) -> Iterator[Table]:
    """Either kind of JSON, whatever the file is called. Only one value a line is read in flat memory."""
    numbered = ((number, line) for number, line in enumerate(lines, 1) if line.strip())
    start = list(islice(numbered, 2))
    if not start:
        return
    first = start[0][1].strip()
    opens_document = first.startswith("[") or first.endswith(("{", "[")) or suffix == ".json" and len(start) == 1
    if not opens_document and (suffix != ".json" or not _parse_line(*start[0]).problem):
        yield from record_tables(name, "line", (_parse_line(*line) for line in chain(start, numbered)), hints)
    else:
        items = _items(_parse_document(name, chain(start, numbered)), hints)
        yield from record_tables(name, "item", (Record(*item) for item in enumerate(items, 1)), hints)


def record_tables(name: str, unit: str, records: Iterable[Record], hints: Hints) -> Iterator[Table]:
    """One table, and a wider one from each record on that brings a new key."""
    mappings = (_as_mapping(record, hints) for record in records)
    first = list(islice(mappings, HEAD))
    keys = dict.fromkeys(key for record in first for key in record.value)

    def row(record: Record) -> Row:
        if not record.value.keys() <= keys.keys():
            keys.update(dict.fromkeys(record.value))
        return Row(record.number, list(map(record.value.get, keys)), record.problem)

    for width, rows in groupby(map(row, chain(first, mappings)), lambda row: len(row.cells)):
        yield _table(name, unit, [str(key) for key in islice(keys, width)], rows)


def _table(name: str, unit: str, headings: list[str], rows: Iterator[Row]) -> Table:
    head = list(islice(rows, HEAD))
    return Table(name, unit, headings, head, lambda _: chain(head, rows))


def _as_mapping(record: Record, hints: Hints) -> Record:
    if isinstance(record.value, Mapping):
        return record
    if isinstance(record.value, Iterable) and not isinstance(record.value, str | bytes):
        kind = type(record.value).__name__
        return Record(
            record.number, {}, f'it is a {kind}. Give a string, or keys and values: {{"{hints.bare_heading}": ...}}'
        )
    return Record(record.number, {hints.bare_heading: record.value})


def _parse_line(number: int, line: str) -> Record:
    if UNREADABLE in line:
        return Record(number, {}, UNREADABLE_BYTES)
    try:
        return Record(number, json.loads(line))
    except (ValueError, RecursionError) as error:
        return Record(number, {}, _not_json(error))


def _parse_document(name: str, lines: Iterable[tuple[int, str]]) -> Any:
    numbers, texts = zip(*lines, strict=True)
    for number, text in zip(numbers, texts, strict=True):
        if UNREADABLE in text:
            raise CompanyNerError(f"{name}, line {number}: {UNREADABLE_BYTES}.")
    try:
        return json.loads("\n".join(text.rstrip("\r\n") for text in texts))
    except (ValueError, RecursionError) as error:
        raise CompanyNerError(
            f"{name}, line {numbers[getattr(error, 'lineno', 1) - 1]}: {_not_json(error)}."
        ) from error


def _not_json(error: Exception) -> str:
    cause = f"{error.msg}: column {error.colno}" if isinstance(error, json.JSONDecodeError) else error
    return f"it is not valid JSON ({cause}). Correct it or export it again"


def _items(document: Any, hints: Hints) -> list[Any]:
    """An array, the one array in an envelope such as `{"data": [...]}`, columns as pandas saves them, or a record."""
    if isinstance(document, dict):
        if any(map(hints.is_heading, document)) and all(isinstance(column, dict) for column in document.values()):
            labels = dict.fromkeys(label for column in document.values() for label in column)
            return [{key: column.get(label) for key, column in document.items()} for label in labels]
        if records := _rows_under_fields(document) or keyed_records(document, hints):
            return records
        arrays = [value for value in document.values() if isinstance(value, list)]
        is_record = any(hints.is_heading(key) and isinstance(value, str) for key, value in document.items())
        if len(arrays) == 1 and not is_record:
            return arrays[0]
    return document if isinstance(document, list) else [document]


def _rows_under_fields(document: dict[str, Any]) -> list[Any]:
    """The headings in one array and the rows in another, as SEC and pandas' `orient="split"` write them."""
    match document:
        case {"fields": [*fields], "data": [*rows]} | {"columns": [*fields], "data": [*rows]}:
            fitting = (isinstance(row, list) and len(row) == len(fields) for row in rows)
            return [dict(zip(map(str, fields), row, strict=True)) for row in rows] if all(fitting) else []
    return []


def keyed_records(document: Mapping[Any, Any], hints: Hints) -> list[Any]:
    """Names or records under their ids. Keys that only count from 0, as in SEC's file, are none.

    They go under the heading `key`, which yields to a record's own id.
    """
    keys, values = list(map(str, document)), list(document.values())
    if all(isinstance(value, Mapping) and any(map(hints.is_heading, value)) for value in values):
        records = values
        if set(keys) == set(map(str, range(len(keys)))):
            return records
    elif all(looks_like_id(key) or key.isupper() and " " not in key for key in keys):
        records = [{hints.bare_heading: value} for value in values if isinstance(value, str | None)]
    else:
        return []
    if len(records) < len(keys) or any(map(hints.is_heading, keys)) and records is not values:
        return []
    return [{"key": key, **record} for key, record in zip(keys, records, strict=True)]
