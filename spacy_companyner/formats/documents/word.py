"""The text of a Word document."""

from collections.abc import Collection
from typing import Any

from ...errors import CompanyNerError
from ..files.archives import File
from ..files.messages import parsing, require
from .document import RAISED_DIGITS

_W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_SIGNS = {f"{_W}tab": "\t", f"{_W}ptab": "\t", f"{_W}br": "\n", f"{_W}cr": "\n", f"{_W}noBreakHyphen": "-"}
_COPIES = ("{http://schemas.openxmlformats.org/markup-compatibility/2006}Fallback", f"{_W}moveFrom")
_SIDE_PARTS = ("/header", "/footer", "/footnotes", "/endnotes")
_OFF = ("0", "false", "off")


def docx_text(file: File) -> str:
    """The body with its tables and text boxes, then headers, footers and notes. Tracked changes count as accepted."""
    docx = require("docx", "docx", f"Reading {file.name}")
    with parsing(file.name, "a Word document", "docx"):
        main = docx.Document(file.stream).part
        sides = [link.target_part for link in main.rels.values() if link.reltype.endswith(_SIDE_PARTS)]
        roots = [main.element, *(docx.oxml.parse_xml(part.blob) for part in sides)]
        hidden = _hidden_styles(main.styles.element)
    paragraphs = (_paragraph_text(paragraph, hidden) for root in roots for paragraph in root.iter(f"{_W}p"))
    text = "\n\n".join(filter(str.strip, paragraphs))
    if not text:
        raise CompanyNerError(f"{file.name} has no text. If it holds scans, read them with an OCR program.")
    return text


def _paragraph_text(paragraph: Any, hidden_styles: Collection[str]) -> str:
    """python-docx's own `text` leaves out tracked insertions and form fields."""
    style = _setting(paragraph, "pPr", "pStyle")
    return "".join(
        _run_text(run)
        for run in paragraph.iter(f"{_W}r")
        if next(run.iterancestors(f"{_W}p")) is paragraph
        and next(run.iterancestors(*_COPIES), None) is None
        and not _is_hidden(run, style in hidden_styles or _setting(run, "rPr", "rStyle") in hidden_styles)
    )


def _run_text(run: Any) -> str:
    text = "".join((part.text or "") if part.tag == f"{_W}t" else _SIGNS.get(part.tag, "") for part in run)
    return text.translate(RAISED_DIGITS) if _setting(run, "rPr", "vertAlign") == "superscript" else text


def _hidden_styles(styles: Any) -> set[str]:
    waiting = {style.get(f"{_W}styleId"): style for style in styles.iter(f"{_W}style")}
    hidden: set[str] = set()
    while found := {key for key, style in waiting.items() if _is_hidden(style, _setting(style, "basedOn") in hidden)}:
        hidden |= found
        waiting = {key: style for key, style in waiting.items() if key not in found}
    return hidden


def _is_hidden(element: Any, inherited: bool) -> bool:
    own = _setting(element, "rPr", "vanish")
    return inherited if own is None else own not in _OFF


def _setting(element: Any, *path: str) -> str | None:
    found = element.find("/".join(_W + tag for tag in path))
    return None if found is None else found.get(f"{_W}val", "")
