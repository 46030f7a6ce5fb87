"""Reads documents from files of any kind. `docs/find.md` is the reference."""

import re
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

from ..errors import CompanyNerError
from ..names.entry import Skipped
from .archives import PARQUET, ZIP, File, open_files, suffix_of
from .encodings import read_lines
from .prose import docx_text, html_text, pdf_pages
from .records import json_tables
from .rows import Hints, Table, as_text, heading_key
from .tables import TABLE_SUFFIXES, read_tables

LONGEST_DOCUMENT = 50_000_000
_HTML_SUFFIXES = {".html", ".htm", ".xhtml"}
DOCUMENT_SUFFIXES = {".txt", ".text", ".md", ".pdf", ".docx", ".zip", *_HTML_SUFFIXES, *TABLE_SUFFIXES}

_TEXT_HEADINGS = [heading_key(each) for each in ("text", "body", "content", "inhalt", "tekst", "treść", "текст")]
_JSON = re.compile(r'\s*(\[\s*)?\{\s*"')
_HTML = re.compile(r"\s*(<\?xml[^>]*>\s*)?<(!doctype html|html)", re.IGNORECASE)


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
            for file in open_files(path, documents_among):
                yield from [file] if isinstance(file, Skipped) else _read_or_report(file, options, lang)
        except CompanyNerError as error:
            yield Unreadable(str(error))


def documents_among(names: Sequence[str]) -> list[str]:
    return [name for name in names if suffix_of(name) in DOCUMENT_SUFFIXES]


def _read_or_report(file: File, options: DocumentOptions, lang: str) -> Iterator[Item]:
    wanted = [heading_key(field) for field in (options.text_field, options.id_field) if field]
    hints = Hints({*_TEXT_HEADINGS, "id", *wanted}, options.text_field or "text", lang, options.encoding, options.sheet)
    try:
        for part in _parts(file, hints):
            yield from _table_documents(part, options) if isinstance(part, Table) else [part]
    except CompanyNerError as error:
        yield Unreadable(str(error))


def _parts(file: File, hints: Hints) -> Iterator[Item | Table]:
    if file.starts_with(b"%PDF-") or file.suffix == ".pdf":
        yield Document(file.name, "\n".join(pdf_pages(file)))
    elif file.starts_with(ZIP) and _is_word(file):
        yield Document(file.name, docx_text(file))
    elif file.starts_with(ZIP, PARQUET) or file.suffix in TABLE_SUFFIXES:
        yield from read_tables(file, hints)
    else:
        lines = read_lines(file, hints.encoding, hints.lang)
        first = list(islice(lines, 5))
        start, lines = "".join(line[:200] for line in first), chain(first, lines)
        if _JSON.match(start):
            yield from json_tables(file.name, file.suffix, lines, hints)
        elif file.suffix in _HTML_SUFFIXES or _HTML.match(start):
            yield Document(file.name, html_text(file.name, "".join(lines)))
        else:
            yield Document(file.name, "".join(lines))


def _is_word(file: File) -> bool:
    with zipfile.ZipFile(file.stream) as archive:
        names = archive.namelist()
    file.stream.seek(0)
    return any(name.startswith("word/") for name in names)


def _table_documents(table: Table, options: DocumentOptions) -> Iterator[Item]:
    keys = [heading_key(heading) for heading in table.headings]
    text_at = table.column(options.text_field or "text", "text_field")
    id_at = table.column(options.id_field or "id", "id_field") if options.id_field or "id" in keys else None
    for number, cells, problem in table.rows({text_at, text_at if id_at is None else id_at}):
        if problem:
            yield Unreadable(f"{table.name}, {table.unit} {number}: {problem}.")
        else:
            given = "" if id_at is None else as_text(cells[id_at])
            yield Document(given or f"{table.name}:{number}", as_text(cells[text_at]))
