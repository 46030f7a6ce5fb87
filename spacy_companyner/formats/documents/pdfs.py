"""The text layer of a PDF."""

import re
from contextlib import suppress
from io import BytesIO
from typing import Any, NamedTuple

from ...errors import CompanyNerError
from ..files.archives import File
from ..files.messages import parsing, require

LARGEST_PDF = 200 * 2**20

_COLUMN_GAP = re.compile(" {4,}")


class Pdf(NamedTuple):
    text: str
    scans: list[int]
    """The numbers of the pages that have a picture and no text."""


def read_pdf(file: File) -> Pdf:
    pypdf = require("pypdf", "pdf", f"Reading {file.name}")
    data = file.stream.read(LARGEST_PDF + 1)
    if len(data) > LARGEST_PDF:
        raise CompanyNerError(f"{file.name} is larger than the limit for a PDF, {LARGEST_PDF >> 20} MB. Split it.")
    with parsing(file.name, "PDF", "pypdf"):
        reader = pypdf.PdfReader(BytesIO(data))
        if reader.is_encrypted and not reader.decrypt(""):
            raise CompanyNerError(f"{file.name} is locked with a password. Save a copy without one.")
        texts = [_page_text(page) for page in reader.pages]
        scans = [i + 1 for i, text in enumerate(texts) if not text.strip() and len(reader.pages[i].images)]
    if not any(map(str.strip, texts)):
        raise CompanyNerError(f"{file.name} has no text. If it is a scan, add a text layer with an OCR program.")
    return Pdf("\n".join(texts), scans)


def _page_text(page: Any) -> str:
    """In the order in which it was typeset, which keeps two columns of prose apart. Tabs part a table's cells."""
    text = page.extract_text()
    rows = _table_rows(page) if text.strip() else {}
    return "\n".join(rows.get("".join(line.split()), line) for line in text.split("\n"))


def _table_rows(page: Any) -> dict[str, str]:
    """The lines with a wide gap in them, under their letters. Only pypdf's layout mode shows the gaps."""
    rows = {}
    with suppress(Exception):  # That mode fails on some pages that the plain one reads.
        for line in page.extract_text(extraction_mode="layout", layout_mode_space_vertically=False).split("\n"):
            cells = [" ".join(cell.split()) for cell in _COLUMN_GAP.split(line.strip())]
            if len(cells) > 1:
                rows["".join(line.split())] = "\t".join(cells)
    return rows
