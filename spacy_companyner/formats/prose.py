"""The text of a web page, a PDF or a Word document."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ..errors import CompanyNerError
from .archives import File
from .messages import require

_WORD = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_SIGNS = {f"{_WORD}tab": "\t", f"{_WORD}br": "\n", f"{_WORD}cr": "\n", f"{_WORD}noBreakHyphen": "-"}
_COPIES = ("{http://schemas.openxmlformats.org/markup-compatibility/2006}Fallback", f"{_WORD}moveFrom")
_SIDE_PARTS = ("/header", "/footer", "/footnotes", "/endnotes")


def html_text(name: str, markup: str) -> str:
    """The article without menus, footers and readers' comments."""
    trafilatura = require("trafilatura", "html", f"Reading {name}")
    with _reading(name, "HTML", "trafilatura"):
        text = trafilatura.extract(markup, include_comments=False)
    if not text:
        raise CompanyNerError(f"{name} has no text. If a script fills the page, save it from a browser as text.")
    return str(text)


def pdf_pages(file: File) -> list[str]:
    pypdf = require("pypdf", "pdf", f"Reading {file.name}")
    with _reading(file.name, "PDF", "pypdf"):
        return [page.extract_text() for page in pypdf.PdfReader(file.stream).pages]


def docx_text(file: File) -> str:
    """The body with its tables and text boxes, then headers, footers and notes. Tracked changes count as accepted."""
    docx = require("docx", "docx", f"Reading {file.name}")
    with _reading(file.name, "a Word document", "docx"):
        main = docx.Document(file.stream).part
        sides = [link.target_part for link in main.rels.values() if link.reltype.endswith(_SIDE_PARTS)]
        roots = [main.element, *(docx.oxml.parse_xml(part.blob) for part in sides)]
    paragraphs = (_paragraph_text(paragraph) for root in roots for paragraph in root.iter(f"{_WORD}p"))
    return "\n\n".join(filter(str.strip, paragraphs))


def _paragraph_text(paragraph: Any) -> str:
    """python-docx's own `text` leaves out tracked insertions and form fields."""
    runs = (
        run
        for run in paragraph.iter(f"{_WORD}r")
        if next(run.iterancestors(f"{_WORD}p")) is paragraph and next(run.iterancestors(*_COPIES), None) is None
    )
    return "".join(
        (part.text or "") if part.tag == f"{_WORD}t" else _SIGNS.get(part.tag, "") for run in runs for part in run
    )


@contextmanager
def _reading(name: str, kind: str, library: str) -> Iterator[None]:
    logging.getLogger(library).setLevel(logging.CRITICAL)  # It logs each flaw that it works around.
    try:
        yield
    except Exception as error:  # These libraries pass on whatever their parsers raise.
        raise CompanyNerError(f"Cannot read {name} as {kind} ({error}). Save it again, or as text.") from error
