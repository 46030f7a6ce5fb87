"""The text of a web page, a PDF or a Word document."""

import codecs
import logging
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from copy import deepcopy
from io import BytesIO
from typing import Any, NamedTuple

from ...errors import CompanyNerError
from ..files.archives import File
from ..files.messages import require

LARGEST_PDF = 200 * 2**20

_CHARSET = re.compile(rb"<meta[^>]+charset\s*=\s*[\"']?([\w-]+)", re.IGNORECASE)
_ONLY_LINKS = "count(.//a) > 1 and not(.//text()[normalize-space()][not(ancestor::a)])"
_MENUS = f"//nav | //footer | //*[@role='navigation'] | //div[{_ONLY_LINKS}] | //ul[{_ONLY_LINKS}]"
_BLOCKS = ("p", "div", "br", "li", "td", "th", "dt", "dd", "h1", "h2", "h3", "h4", "h5", "h6")
_SHORTEST_ARTICLE = 300
_WORD = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_SIGNS = {f"{_WORD}tab": "\t", f"{_WORD}br": "\n", f"{_WORD}cr": "\n", f"{_WORD}noBreakHyphen": "-"}
_COPIES = ("{http://schemas.openxmlformats.org/markup-compatibility/2006}Fallback", f"{_WORD}moveFrom")
_SIDE_PARTS = ("/header", "/footer", "/footnotes", "/endnotes")


class Pdf(NamedTuple):
    text: str
    scans: list[int]
    """The numbers of the pages that have a picture and no text."""


def declared_encoding(start: bytes) -> str | None:
    """A web page's code page. Unicode shows by itself, and is often declared wrongly."""
    declared = _CHARSET.search(start)
    try:
        name = codecs.lookup(declared[1].decode()).name if declared else "utf-8"
    except LookupError:
        return None
    # Browsers read Latin-1 as the Windows code page, and pages count on that.
    return None if name.startswith(("utf", "ascii")) else "cp1252" if name == "iso8859-1" else name


def html_text(name: str, markup: str) -> str:
    """The article without menus, footers and readers' comments."""
    with warnings.catch_warnings(action="ignore"):  # Its downloader, which is not used, misses an optional package.
        trafilatura = require("trafilatura", "html", f"Reading {name}")
    if "<html" not in markup[:10_000].lower():
        markup = f"<html><body>{markup}</body></html>"
    with _reading(name, "HTML", "trafilatura"):
        page = trafilatura.load_html(markup)
        for element in page.xpath(_MENUS):
            element.drop_tree()
        article = trafilatura.extract(deepcopy(page), include_comments=False) or ""
        # For a short page trafilatura falls back on a reading that breaks the line at every tag, even inside a name.
        text = article if len(article) >= _SHORTEST_ARTICLE else _visible_text(page)
    if not text:
        raise CompanyNerError(f"{name} has no text. If a script fills the page, save it from a browser as text.")
    return text


def _visible_text(page: Any) -> str:
    for element in page.xpath("//head | //script | //style | //noscript | //template"):
        element.drop_tree()
    for block in page.iter(*_BLOCKS):
        block.text, block.tail = f"\u2029{block.text or ''}", f"\u2029{block.tail or ''}"
    return "\n".join(" ".join(line.split()) for line in page.text_content().split("\u2029") if line.strip())


def read_pdf(file: File) -> Pdf:
    pypdf = require("pypdf", "pdf", f"Reading {file.name}")
    data = file.stream.read(LARGEST_PDF + 1)
    if len(data) > LARGEST_PDF:
        raise CompanyNerError(f"{file.name} is larger than the limit for a PDF, {LARGEST_PDF >> 20} MB. Split it.")
    with _reading(file.name, "PDF", "pypdf"):
        reader = pypdf.PdfReader(BytesIO(data))
        if reader.is_encrypted and not reader.decrypt(""):
            raise CompanyNerError(f"{file.name} is locked with a password. Save a copy without one.")
        texts = [page.extract_text() for page in reader.pages]
        scans = [i + 1 for i, text in enumerate(texts) if not text.strip() and len(reader.pages[i].images)]
    if not any(map(str.strip, texts)):
        raise CompanyNerError(f"{file.name} has no text. If it is a scan, add a text layer with an OCR program.")
    return Pdf("\n".join(texts), scans)


def docx_text(file: File) -> str:
    """The body with its tables and text boxes, then headers, footers and notes. Tracked changes count as accepted."""
    docx = require("docx", "docx", f"Reading {file.name}")
    with _reading(file.name, "a Word document", "docx"):
        main = docx.Document(file.stream).part
        sides = [link.target_part for link in main.rels.values() if link.reltype.endswith(_SIDE_PARTS)]
        roots = [main.element, *(docx.oxml.parse_xml(part.blob) for part in sides)]
    paragraphs = (_paragraph_text(paragraph) for root in roots for paragraph in root.iter(f"{_WORD}p"))
    text = "\n\n".join(filter(str.strip, paragraphs))
    if not text:
        raise CompanyNerError(f"{file.name} has no text. If it holds scans, read them with an OCR program.")
    return text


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
    except CompanyNerError:
        raise
    except Exception as error:  # These libraries pass on whatever their parsers raise.
        raise CompanyNerError(f"Cannot read {name} as {kind} ({error}). Save it again, or as text.") from error
