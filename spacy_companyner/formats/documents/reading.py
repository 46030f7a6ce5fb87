"""Reads documents from files of any kind. `docs/find.md` is the reference."""

import re
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from io import StringIO
from itertools import chain, islice
from typing import Any, NamedTuple

from ...errors import CompanyNerError
from ...names.entry import Skipped
from ..files.archives import PARQUET, ZIP, File, open_files, suffix_of
from ..files.encodings import UNREADABLE, UNREADABLE_BYTES, read_lines
from ..files.messages import choices
from ..tables.delimited import delimited_table
from ..tables.reading import TABLE_SUFFIXES, read_tables
from ..tables.records import json_tables
from ..tables.rows import Hints, Table, as_text, heading_key
from .prose import declared_encoding, docx_text, html_text, read_pdf

LONGEST_DOCUMENT = 50_000_000

_HTML_SUFFIXES = {".html", ".htm", ".xhtml"}
_REFUSED_SUFFIXES = {".doc", ".rtf", ".odt", ".ods", ".xls", ".pptx", ".eml", ".msg", ".mht", ".mhtml"}
DOCUMENT_SUFFIXES = {".txt", ".md", ".pdf", ".docx", ".zip", *_HTML_SUFFIXES, *TABLE_SUFFIXES, *_REFUSED_SUFFIXES}
"""With those that cannot be read: in a folder they are documents that are missed, unlike a picture or a script."""

_OLD_OFFICE, _RICH_TEXT = b"\xd0\xcf\x11\xe0", b"{\\rtf"
_TEXT_HEADINGS = [heading_key(each) for each in ("text", "body", "content", "inhalt", "tekst", "treść", "текст")]
_JSON = re.compile(r'\s*(\[\s*)?\{\s*"')
_HTML = re.compile(r"\s*(<\?xml[^>]*>\s*)?<(!doctype html|html)", re.IGNORECASE)
_SURROGATE = re.compile("[\ud800-\udfff]")


class Document(NamedTuple):
    id: str
    text: str


class Unreadable(NamedTuple):
    message: str
    """Names the file, the line, the cause and the remedy."""


class DocumentOptions(NamedTuple):
    text_field: str | None = None
    id_field: str | None = None
    encoding: str | None = None
    sheet: str | None = None


Item = Document | Unreadable | Skipped


def read_documents(paths: Iterable[str], options: DocumentOptions, lang: str = "") -> Iterator[Item]:
    """The documents of files and archives, in order. Nothing that a file holds ends the reading of the next."""
    for path in paths:
        try:
            for file in open_files(path, _documents_among):
                yield from [file] if isinstance(file, Skipped) else _read_file(file, options, lang)
        except CompanyNerError as error:
            yield Unreadable(f"{error} The rest of {path} is not read." if suffix_of(path) == ".zip" else str(error))


def _documents_among(names: Sequence[str]) -> list[str]:
    return [name for name in names if suffix_of(name) in DOCUMENT_SUFFIXES]


def _read_file(file: File, options: DocumentOptions, lang: str) -> Iterator[Item]:
    wanted = [heading_key(field) for field in (options.text_field, options.id_field) if field]
    hints = Hints({*_TEXT_HEADINGS, "id", *wanted}, options.text_field or "text", lang, options.encoding, options.sheet)
    try:
        for part in _parts(file, hints):
            yield from _table_documents(part, options) if isinstance(part, Table) else [part]
    except CompanyNerError as error:
        yield Unreadable(str(error))
    except OSError as error:
        yield Unreadable(f"Cannot read {file.name}: {error.strerror}. Check the disk or copy the file again.")


def _parts(file: File, hints: Hints) -> Iterator[Item | Table]:
    if not file.stream.peek(1):
        yield Skipped(file.name, "empty")
    elif file.starts_with(b"%PDF-") or file.suffix == ".pdf":
        text, scans = read_pdf(file)
        if scans:
            pages = choices(list(map(str, scans))).replace("'", "")
            yield Unreadable(f"{file.name}, page {pages}: a picture with no text. If it is a scan, use an OCR program.")
        yield _document(file.name, text, file.name)
    elif file.starts_with(ZIP) and _is_word(file):
        yield _document(file.name, docx_text(file), file.name)
    elif file.starts_with(_OLD_OFFICE, _RICH_TEXT) or file.suffix in {*_REFUSED_SUFFIXES, ".docx"}:
        raise CompanyNerError(
            f"{file.name} is in a format that cannot be read, or is damaged, or has a password. "
            "Save it as text, DOCX, PDF or XLSX."
        )
    elif file.starts_with(ZIP, PARQUET) or file.suffix in TABLE_SUFFIXES:
        yield from read_tables(file, hints)
    else:
        yield from _text_parts(file, hints)


def _is_word(file: File) -> bool:
    with zipfile.ZipFile(file.stream) as archive:
        names = archive.namelist()
    file.stream.seek(0)
    return any(name.startswith("word/") for name in names)


def _text_parts(file: File, hints: Hints) -> Iterator[Item | Table]:
    """Standard input has no name to go by, and Excel saves a table as `.txt`."""
    lines = read_lines(file, declared_encoding(file.stream.peek(1)) or hints.encoding, hints.lang)
    first = list(islice(lines, 5))
    start, lines = "".join(line[:200] for line in first), chain(first, lines)
    if _JSON.match(start):
        yield from json_tables(file.name, file.suffix, lines, hints)
    elif file.suffix in _HTML_SUFFIXES or _HTML.match(start):
        yield _document(file.name, html_text(file.name, _whole(file.name, lines)), file.name)
    elif _starts_with_header(start, hints):
        yield delimited_table(file.name, file.suffix, lines, hints)
    else:
        yield _document(file.name, _whole(file.name, lines), file.name)


def _starts_with_header(start: str, hints: Hints) -> bool:
    """Prose has a space after a comma, so `Text, Bild und Ton` is no header."""
    cells = re.split("[\t;,|](?! )", re.split("[\r\n]", start.lstrip())[0])
    return len(cells) > 1 and any(map(hints.is_heading, cells))


def _whole(name: str, lines: Iterable[str]) -> str:
    """Line ends become LF, as in Python's `read_text`, so that offsets do not depend on how a file was saved."""
    text = StringIO(newline=None)
    for number, line in enumerate(lines, 1):
        if UNREADABLE in line:
            raise CompanyNerError(f"{name}, line {number}: {UNREADABLE_BYTES}.")
        text.write(line)
        if text.tell() > LONGEST_DOCUMENT:
            raise CompanyNerError(_too_long(name))
    return text.getvalue()


def _table_documents(table: Table, options: DocumentOptions) -> Iterator[Item]:
    if not table.head:
        return
    keys = [heading_key(heading) for heading in table.headings]
    has_no_columns = not table.width  # Only broken lines of JSON so far, each of which has its own cause.
    text_at = 0 if has_no_columns else _text_column(table, keys, options.text_field)
    has_ids = not has_no_columns and (options.id_field or "id" in keys)
    id_at = table.column(options.id_field or "id", "id_field") if has_ids else None
    for row in table.titles:
        yield Skipped(f"{table.name} {table.unit} {row.number}", "above the header")
    for number, cells, problem in table.rows({text_at, text_at if id_at is None else id_at}):
        where = f"{table.name}, {table.unit} {number}"
        if problem := problem or _not_text(cells[text_at] if cells else None):
            yield Unreadable(f"{where}: {problem}.")
        elif list(cells) == table.headings:
            yield Skipped(where, "repeats the header")
        else:
            given = "" if id_at is None else as_text(cells[id_at]).strip()
            yield _document(given or f"{table.name}:{number}", as_text(cells[text_at]), where)


def _text_column(table: Table, keys: Sequence[str], wanted: str | None) -> int:
    if not wanted and table.width == 1 and keys != ["id"]:
        return 0
    known = (table.headings[keys.index(key)] for key in _TEXT_HEADINGS if key in keys)
    return table.column(wanted or next(known, "text"), "text_field")


def _not_text(cell: Any) -> str:
    if cell is None:
        return "it has no text. Give it one, or an empty string"
    return (
        f"it has a {type(cell).__name__} in place of a text. Make it a string" if isinstance(cell, list | dict) else ""
    )


def _document(name: str, text: str, where: str) -> Document | Unreadable:
    if len(text) > LONGEST_DOCUMENT:
        return Unreadable(_too_long(where))
    return Document(_encodable(name), _encodable(text))


def _encodable(text: str) -> str:
    """Half an emoji, as JSON has it when a text was cut, becomes one replacement character: offsets stay."""
    try:
        text.encode()
    except UnicodeEncodeError:
        return _SURROGATE.sub("\ufffd", text)
    return text


def _too_long(where: str) -> str:
    return (
        f"{where} is longer than the limit for one document, {LONGEST_DOCUMENT:,} characters. "
        "Split it, or save it as JSONL with a document on each line."
    )
