"""The sheets of an ODS workbook. The file holds each cell's text as it is shown, so no formats need be applied."""

import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ...errors import CompanyNerError
from ..files.archives import File
from ..files.messages import require
from .rows import Row, Uncalculated
from .sheets import Sheet, reading

MOST_REPEATED = 1_000_000
"""Cells that a workbook may add by saying that one repeats. A few bytes could ask for billions."""

_KIND = "an OpenDocument workbook"
_TABLE, _TEXT, _OFFICE, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "text", "office", "style")
)
_RESULT = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_SIGNS = {f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n", f"{_TEXT}s": " "}
_NO_FRACTION = re.compile(r"[.,]00?$")
_WIDEST = 16_384
_USUAL_RUN = 100
"""So many equal or empty cells side by side are ordinary, and do not count as repeated."""


@contextmanager
def ods_sheets(file: File) -> Iterator[list[Sheet]]:
    """Read whole, since all sheets are in one part of the file."""
    xml = require("defusedxml.ElementTree", "xlsx", f"Reading {file.name}")
    sheets, hidden_styles, rows = [], set(), _Rows(file.name)
    with reading(file.name, _KIND), zipfile.ZipFile(file.stream) as archive, archive.open("content.xml") as content:
        for _, element in xml.iterparse(content):
            if element.tag == f"{_TABLE}table-row":
                rows.add(element)
                element.clear()
            elif element.tag == f"{_TABLE}table":
                visible = element.get(f"{_TABLE}style-name") not in hidden_styles
                sheets.append(Sheet(element.get(f"{_TABLE}name", ""), visible, rows.of_sheet()))
            elif element.tag == f"{_STYLE}style" and element.find(f"*[@{_TABLE}display='false']") is not None:
                hidden_styles.add(element.get(f"{_STYLE}name"))
            elif element.tag == f"{_OFFICE}text":
                raise ValueError("it is a text document")
    yield sheets


class _Rows:
    def __init__(self, name: str) -> None:
        self._name = name
        self._rows: list[Row] = []
        self._number = 1
        self._repeated = 0

    def add(self, row: Any) -> None:
        times, cells = int(row.get(f"{_TABLE}number-rows-repeated", 1)), self._cells(row)
        if cells:
            self._repeat((times - 1) * len(cells))
            self._rows += (Row(self._number + i, cells) for i in range(times))
        self._number += times

    def of_sheet(self) -> Iterator[Row]:
        rows, self._rows, self._number = self._rows, [], 1
        return iter(rows)

    def _cells(self, row: Any) -> list[str]:
        """Without the empty ones at the end, which run to the sheet's edge."""
        cells: list[str] = []
        column = 0
        for cell in row:
            times = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
            if text := _shown(cell, f"{column + 1} of row {self._number}"):
                if column + times > _WIDEST:
                    raise ValueError(f"it has more than {_WIDEST:,} columns")
                self._repeat(column + times - len(cells) - _USUAL_RUN)
                cells += [""] * (column - len(cells)) + [text] * times
            column += times
        return cells

    def _repeat(self, count: int) -> None:
        self._repeated += max(count, 0)
        if self._repeated > MOST_REPEATED:
            raise CompanyNerError(f"{self._name} repeats more cells than the limit, {MOST_REPEATED:,}. Save it as CSV.")


def _shown(cell: Any, address: str) -> str:
    lines = cell.findall(f"{_TEXT}p")
    if cell.get(_RESULT) == "error":
        return ""
    if lines:
        text = "\n".join(map(_text, lines))
        return _NO_FRACTION.sub("", text) if cell.get(f"{_OFFICE}value-type") == "float" else text
    value = cell.get(f"{_OFFICE}string-value", cell.get(f"{_OFFICE}value"))
    return Uncalculated(address) if value is None and cell.get(f"{_TABLE}formula") else value or ""


def _text(element: Any) -> str:
    inner = "".join(_text(child) + (child.tail or "") for child in element)
    return _SIGNS.get(element.tag, "") + (element.text or "") + inner
