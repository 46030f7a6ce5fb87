"""Writes results as they come: as JSON Lines, CSV, Parquet, or a table for a terminal."""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import Any

from ...text.mention import LinkedEvent, Mention, Result
from ..files.messages import require
from .events import in_words, plain_event
from .spreadsheets import csv_writer

FIELDS = {
    "start": int,
    "end": int,
    "text": str,
    "company": str,
    "kb_id": str,
    "confidence": float,
    "link_confidence": float,
    "candidates": list,
    "parent_id": str,
}

EXTRAS: dict[str, Callable[[Mention, Result], str]] = {
    "field": lambda mention, result: "title" if mention.start < result.body_start else "text",
}
"""Fields that come last, and only with the option that gives them a meaning."""

ORIGIN = ("date", "url")
"""The fields of a document that end each of its rows."""

_ROW_GROUP = 50_000
_TABLE_ROW = "  {:<38}  {:<12}  {:>8}  {:>10}  {}"
# JSON allows these unescaped, but many readers take them for the end of a line.
_LINE_BREAKS = {"\x85": "\\u0085", "\u2028": "\\u2028", "\u2029": "\\u2029"}


def plain(mention: Mention, text: str) -> dict[str, Any]:
    """A mention as every output shows it."""
    start, end = mention.start, mention.end
    values = (start, end, text[start:end], mention.company, mention.kb_id, mention.confidence)
    links = (mention.link_confidence, list(mention.candidates), mention.parent_id)
    return dict(zip(FIELDS, values + links, strict=True))


def _fields(mention: Mention, result: Result, extras: Sequence[str]) -> dict[str, Any]:
    """Offsets count from the start of the title or of the text, whichever holds the mention."""
    fields = plain(mention, result.text)
    if mention.start >= result.body_start > 0:
        fields |= {"start": mention.start - result.body_start, "end": mention.end - result.body_start}
    return fields | {name: EXTRAS[name](mention, result) for name in extras}


def _event_fields(event: LinkedEvent, result: Result, extras: Sequence[str]) -> dict[str, Any]:
    in_title = event.trigger[0] < result.body_start
    fields = plain_event(event, result.text, 0 if in_title else result.body_start)
    return fields | {"field": "title" if in_title else "text"} if "field" in extras else fields


def json_lines(results: Iterable[Result], extras: Sequence[str] = ()) -> Iterator[str]:
    for result in results:
        mentions = [_fields(mention, result, extras) for mention in result.mentions]
        known = {name: value for name in ("title", *ORIGIN) if (value := getattr(result, name))}
        if result.events is not None:
            known["events"] = [_event_fields(event, result, extras) for event in result.events]
        line = json.dumps({"id": result.id, "mentions": mentions, **known}, ensure_ascii=False)
        for character, escaped in _LINE_BREAKS.items():
            line = line.replace(character, escaped)
        yield line + "\n"


def table_lines(results: Iterable[Result]) -> Iterator[str]:
    """Each document that names a company, with a row for each company and each event."""
    header = _TABLE_ROW.format("Company", "Id", "Mentions", "Confidence", "Written as") + "\n"
    for result in results:
        companies: dict[tuple[str, str], list[Mention]] = {}
        for mention in result.mentions:
            companies.setdefault((mention.company, mention.kb_id), []).append(mention)
        if companies:
            yield f"{header}{printable(result.id)}\n"
            header = ""
        for (name, kb_id), mentions in companies.items():
            spellings = dict.fromkeys(result.text[mention.start : mention.end] for mention in mentions)
            confidence = f"{max(mention.confidence for mention in mentions):.2f}"
            yield printable(_TABLE_ROW.format(name, kb_id, len(mentions), confidence, "; ".join(spellings))) + "\n"
        yield from (f"  → {printable(told)}\n" for told in dict.fromkeys(map(in_words, result.events or ())))


def printable(text: str) -> str:
    """Without the control characters that a terminal would obey."""
    return "".join(character if character.isprintable() else " " for character in text)


def write_jsonl(results: Iterable[Result], path: Path, extras: Sequence[str] = ()) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        file.writelines(json_lines(results, extras))


def write_csv(results: Iterable[Result], path: Path, extras: Sequence[str] = ()) -> None:
    with csv_writer(path, ["id", *FIELDS, *extras, *ORIGIN]) as write:
        write(list((row | {"candidates": "; ".join(row["candidates"])}).values()) for row in _rows(results, extras))


def write_parquet(results: Iterable[Result], path: Path, extras: Sequence[str] = ()) -> None:
    arrow, parquet = (require(name, "parquet", f"Writing {path}") for name in ("pyarrow", "pyarrow.parquet"))
    types = {int: arrow.int64(), str: arrow.string(), float: arrow.float64(), list: arrow.list_(arrow.string())}
    kinds = {"id": str, **FIELDS, **dict.fromkeys([*extras, *ORIGIN], str)}
    schema = arrow.schema((name, types[kind]) for name, kind in kinds.items())
    rows = _rows(results, extras)
    with path.open("wb") as file, parquet.ParquetWriter(file, schema) as writer:
        while group := list(islice(rows, _ROW_GROUP)):
            writer.write_table(arrow.Table.from_pylist(group, schema))


def _rows(results: Iterable[Result], extras: Sequence[str]) -> Iterator[dict[str, Any]]:
    for result in results:
        origin = {name: getattr(result, name) for name in ORIGIN}
        yield from ({"id": result.id, **_fields(mention, result, extras), **origin} for mention in result.mentions)
