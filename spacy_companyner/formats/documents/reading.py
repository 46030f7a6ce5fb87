"""Reads documents from files of any kind. `docs/find.md` is the reference."""

import json
import re
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

from ...errors import CompanyNerError
from ...names.entry import Skipped
from ..files.archives import OLD_OFFICE, PARQUET, ZIP, File, Unreadable, open_files, suffix_of, unpack
from ..files.encodings import read_lines
from ..files.messages import choices
from ..tables.delimited import delimited_table
from ..tables.reading import TABLE_SUFFIXES, read_tables
from ..tables.records import json_tables
from ..tables.rows import HEAD, Hints, Table
from .document import Document, DocumentOptions, Item, checked, whole
from .mail import is_mail, read_mail
from .origins import with_page_origin
from .pdfs import read_pdf
from .rows import hints_for, holds_documents, table_documents
from .web_pages import declared_encoding, holds_html, read_page, without_html
from .word import docx_text

_PROSE_SUFFIXES = {".txt", ".md"}
_HTML_SUFFIXES = {".html", ".htm", ".xhtml"}
_REFUSED_SUFFIXES = {".doc", ".rtf", ".odt", ".pptx", ".msg", ".mht", ".mhtml"}
DOCUMENT_SUFFIXES = {".pdf", ".docx", ".eml", ".mbox", ".zip"}.union(
    _PROSE_SUFFIXES, _HTML_SUFFIXES, TABLE_SUFFIXES, _REFUSED_SUFFIXES
)
"""With those that cannot be read: in a folder they are documents that are missed, unlike a picture or a script."""

_RICH_TEXT = b"{\\rtf"
_JSON = re.compile(r'\s*(\[\s*)?\{\s*"')
_HTML = re.compile(r"\s*(<\?xml[^>]*>\s*)?<(!doctype html|html)", re.IGNORECASE)


def read_documents(paths: Iterable[str], options: DocumentOptions, lang: str = "") -> Iterator[Item]:
    """The documents of files and archives, in order. Nothing that a file holds ends the reading of the next."""
    for path in paths:
        yield from _read_files(open_files(path, _documents_among), options, lang)


def _documents_among(names: Sequence[str]) -> list[str]:
    return [name for name in names if suffix_of(name) in DOCUMENT_SUFFIXES]


def _read_files(files: Iterable[File | Skipped | Unreadable], options: DocumentOptions, lang: str) -> Iterator[Item]:
    try:
        for file in files:
            yield from _read_file(file, options, lang) if isinstance(file, File) else [file]
    except CompanyNerError as error:
        yield Unreadable(str(error))


def _read_file(file: File, options: DocumentOptions, lang: str) -> Iterator[Item]:
    sent = ""
    try:
        for part in _parts(file, options, hints_for(options, lang)):
            if isinstance(part, Table):
                yield from table_documents(part, options)
            elif not isinstance(part, File):
                sent = part.date if isinstance(part, Document) else sent
                yield part
            elif part.suffix in DOCUMENT_SUFFIXES:  # A mail's attachment.
                for item in _read_files(unpack(part, _documents_among), options, lang):
                    yield item._replace(date=item.date or sent) if isinstance(item, Document) else item
            else:
                yield Skipped(part.name, "another kind of file")
    except CompanyNerError as error:
        yield Unreadable(str(error))
    except OSError as error:
        yield Unreadable(f"Cannot read {file.name}: {error.strerror}. Check the disk or copy the file again.")


def _parts(file: File, options: DocumentOptions, hints: Hints) -> Iterator[Item | Table | File]:
    if not file.stream.peek(1):
        yield Skipped(file.name, "empty")
    elif file.starts_with(b"%PDF-") or file.suffix == ".pdf":
        text, scans = read_pdf(file)
        if scans:
            pages = choices(list(map(str, scans))).replace("'", "")
            yield Unreadable(f"{file.name}, page {pages}: a picture with no text. If it is a scan, use an OCR program.")
        yield checked(Document(file.name, text))
    elif file.starts_with(ZIP) and _is_word(file):
        yield checked(Document(file.name, docx_text(file)))
    elif _is_refused(file):
        raise CompanyNerError(
            f"{file.name} is in a format that cannot be read, or is damaged, or has a password. "
            "Save it as text, DOCX, PDF or XLSX."
        )
    elif file.starts_with(ZIP, PARQUET, OLD_OFFICE) or file.suffix in TABLE_SUFFIXES:
        yield from read_tables(file, hints)
    elif is_mail(file):
        yield from read_mail(file, hints.encoding, hints.lang)
    else:
        yield from _text_parts(file, options, hints)


def _is_refused(file: File) -> bool:
    is_old_word = file.starts_with(OLD_OFFICE) and file.suffix not in ("", *TABLE_SUFFIXES)
    return is_old_word or file.starts_with(_RICH_TEXT) or file.suffix in {*_REFUSED_SUFFIXES, ".docx"}


def _is_word(file: File) -> bool:
    with zipfile.ZipFile(file.stream) as archive:
        names = archive.namelist()
    file.stream.seek(0)
    return any(name.startswith("word/") for name in names)


def _text_parts(file: File, options: DocumentOptions, hints: Hints) -> Iterator[Item | Table]:
    """Standard input has no name to go by, and Excel saves a table as `.txt`. Markdown is always prose."""
    lines = read_lines(file, declared_encoding(file.stream.peek(1)) or hints.encoding, hints.lang)
    head = list(islice(lines, HEAD))
    start, lines = "".join(line[:200] for line in head[:5]), chain(head, lines)
    if file.suffix == ".md":
        yield checked(Document(file.name, whole(file.name, lines)))
    elif _JSON.match(start) and not (file.suffix in _PROSE_SUFFIXES and _is_front_matter("".join(head))):
        yield from json_tables(file.name, file.suffix, lines, hints)
    elif file.suffix in _HTML_SUFFIXES or _HTML.match(start):
        markup = whole(file.name, lines)
        yield from with_page_origin(Document(file.name, *read_page(file.name, markup)), markup)
    elif _starts_with_header(start, hints) and (
        file.suffix not in _PROSE_SUFFIXES
        or holds_documents(delimited_table(file.name, file.suffix, iter(head), hints), options)
    ):
        yield delimited_table(file.name, file.suffix, lines, hints)
    else:
        text = whole(file.name, lines)
        yield checked(Document(file.name, without_html(file.name, text) if holds_html(text) else text))


def _is_front_matter(start: str) -> bool:
    """Whether prose follows the first value of JSON."""
    try:
        _, end = json.JSONDecoder().raw_decode(start := start.lstrip())
    except (ValueError, RecursionError):
        return False
    return start[end:].lstrip()[:1] not in ("", "{")


def _starts_with_header(start: str, hints: Hints) -> bool:
    """Prose has a space after a comma, so `Text, Bild und Ton` is no header. Markdown's tables start with a bar."""
    cells = re.split("[\t;,|](?! )", re.split("[\r\n]", start.lstrip())[0])
    return len(cells) > 1 and any(map(hints.is_heading, cells)) and not start.lstrip().startswith("|")
