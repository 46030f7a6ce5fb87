"""The rows of a table as documents."""

from collections.abc import Iterator, Sequence
from typing import Any

from ...names.entry import Skipped
from ..files.archives import Unreadable
from ..tables.rows import Hints, Table, Uncalculated, as_text, heading_key
from .document import Document, DocumentOptions, Item
from .origins import OriginColumns

_TEXT_HEADINGS = [heading_key(each) for each in ("text", "body", "content", "inhalt", "tekst", "treść", "текст")]
_TITLE_HEADINGS = [
    heading_key(each)
    for each in ("title", "headline", "subject", "titel", "überschrift", "betreff", "tytuł", "заглавие")
]
_AFTER_TITLE = "\n\n"


def hints_for(options: DocumentOptions, lang: str) -> Hints:
    wanted = [heading_key(field) for field in (options.text_field, options.id_field, options.title_field) if field]
    return Hints({*_TEXT_HEADINGS, "id", *wanted}, options.text_field or "text", lang, options.encoding, options.sheet)


def holds_documents(table: Table, options: DocumentOptions) -> bool:
    """Whether a text file is a table of texts, and not prose that starts with a table."""
    keys = [heading_key(heading) for heading in table.headings]
    named = options.text_field and (options.text_field.isdecimal() or heading_key(options.text_field) in keys)
    has_prose = any(" " in row.cells[0] and not any(row.cells[1:]) and not row.problem for row in table.head)
    return bool(named) or not set(keys).isdisjoint(_TEXT_HEADINGS) and not has_prose


def table_documents(table: Table, options: DocumentOptions) -> Iterator[Item]:
    if not table.width:  # Only broken lines of JSON so far, each of which has its own cause.
        for number, _, problem in table.rows(()):
            yield Unreadable(f"{table.name}, {table.unit} {number}: {problem or _not_text(None)}.")
    if not (table.head and table.width):
        return
    keys = [heading_key(heading) for heading in table.headings]
    text_at = _text_column(table, keys, options.text_field)
    id_at = table.column(options.id_field or "id", "id_field") if options.id_field or "id" in keys else None
    title_at = _title_column(table, keys, options.title_field, text_at)
    origin = OriginColumns.of(table, options, text_at)
    searches_title = title_at is not None and bool(options.title_field)
    if title_at is not None and not searches_title:
        yield Skipped(f"{table.name} column {table.headings[title_at]!r}", "not searched without --title-field")
    for row in table.titles:
        yield Skipped(f"{table.name} {table.unit} {row.number}", "above the header")
    for number, cells, problem in table.rows(
        {at for at in (text_at, id_at, title_at, origin.date, origin.url) if at is not None}
    ):
        where = f"{table.name}, {table.unit} {number}"
        title = "" if title_at is None else as_text(cells[title_at])
        text = "" if cells[text_at] is None and searches_title and title else cells[text_at]
        if problem := problem or _not_text(text):
            yield Unreadable(f"{where}: {problem}.")
        elif list(cells) == table.headings:
            yield Skipped(where, "repeats the header")
        else:
            given = "" if id_at is None else as_text(cells[id_at]).strip()
            head = title + _AFTER_TITLE if searches_title and title else ""
            document = Document(given or f"{table.name}:{number}", head + as_text(text), title, len(head))
            yield from origin.added_to(document, cells, where)


def _title_column(table: Table, keys: Sequence[str], wanted: str | None, text_at: int) -> int | None:
    found = [table.column(wanted, "title_field")] if wanted else [keys.index(k) for k in _TITLE_HEADINGS if k in keys]
    return next((column for column in found if column != text_at), None)


def _text_column(table: Table, keys: Sequence[str], wanted: str | None) -> int:
    if not wanted and table.width == 1 and keys != ["id"]:
        return 0
    known = (table.headings[keys.index(key)] for key in _TEXT_HEADINGS if key in keys)
    return table.column(wanted or next(known, "text"), "text_field")


def _not_text(cell: Any) -> str:
    if isinstance(cell, Uncalculated):
        return cell.problem
    if cell is None:
        return "it has no text. Give it one, or an empty string"
    return (
        f"it has a {type(cell).__name__} in place of a text. Make it a string" if isinstance(cell, list | dict) else ""
    )
