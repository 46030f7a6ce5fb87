"""The sheets of XLSX and XLS workbooks, with each cell as Excel shows it."""

import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from functools import cache, lru_cache
from io import StringIO
from typing import Any

from ..files.archives import File
from ..files.messages import require
from .rows import Row, Uncalculated, as_text
from .sheets import Sheet, reading

_XLSX = "an Excel workbook"
_XLS = "XLS. It may be another old Office file, or have a password"
_ESCAPED = re.compile("_x(00[01][0-9A-F]|005F)_")
_FORMAT_PART = re.compile(r'"([^"]*)"|\\(.)|([-/ ():+])|([0#@])|(.)')


@contextmanager
def xlsx_sheets(file: File) -> Iterator[list[Sheet]]:
    openpyxl = require("openpyxl", "xlsx", f"Reading {file.name}")
    with ExitStack() as opened:

        @cache
        def workbook(values: bool) -> Any:
            with reading(file.name, _XLSX), warnings.catch_warnings(action="ignore"):  # It warns of styles it drops.
                book = openpyxl.load_workbook(file.stream, read_only=True, data_only=values)
            for sheet in book.worksheets:
                sheet.reset_dimensions()  # Some exporters state a size of one cell.
            return opened.enter_context(closing(book))

        yield [
            Sheet(sheet.title, sheet.sheet_state == "visible", _xlsx_rows(file.name, sheet.title, workbook))
            for sheet in workbook(True).worksheets
        ]


def _xlsx_rows(name: str, title: str, workbook: Callable[[bool], Any]) -> Iterator[Row]:
    """openpyxl gives values or formulas. The formulas are read only as far as a cell is written without a value."""

    def read_formulas() -> Iterator[tuple[int, Any]]:
        yield from enumerate(workbook(False)[title].iter_rows(), 1)

    formulas = read_formulas()
    with reading(name, _XLSX):
        for number, cells in enumerate(workbook(True)[title].iter_rows(), 1):
            texts = ["" if cell.data_type == "e" else _shown(cell.value, cell.number_format) for cell in cells]
            if blank := [i for i, cell in enumerate(cells) if _lacks_value(cell)]:
                twins = next(row for at, row in formulas if at == number)
                for i in blank:
                    texts[i] = Uncalculated(twins[i].coordinate) if twins[i].data_type == "f" else ""
            yield Row(number, texts)


def _lacks_value(cell: Any) -> bool:
    """A cell that is not in the file has no address, and a formula that gave an empty text is no number."""
    return cell.value is None and cell.data_type == "n" and hasattr(cell, "coordinate")


@contextmanager
def xls_sheets(file: File) -> Iterator[list[Sheet]]:
    xlrd = require("xlrd", "xlsx", f"Reading {file.name}")
    with reading(file.name, _XLS):
        book = xlrd.open_workbook(
            file_contents=file.stream.read(), formatting_info=True, ragged_rows=True, logfile=StringIO()
        )

    def shown(cell: Any) -> str:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return str(xlrd.xldate_as_datetime(cell.value, book.datemode))
        number_format = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        value = bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value
        return "" if cell.ctype == xlrd.XL_CELL_ERROR else _shown(value, number_format and number_format.format_str)

    def rows(sheet: Any) -> Iterator[Row]:
        with reading(file.name, _XLS):
            for number, cells in enumerate(sheet.get_rows(), 1):
                yield Row(number, list(map(shown, cells)))

    yield [Sheet(sheet.name, not sheet.visibility, rows(sheet)) for sheet in book.sheets()]


def _shown(value: Any, number_format: str | None) -> str:
    """Excel stores the id K-0007 as the number 7 with the format `"K-"0000`, and a carriage return as `_x000D_`."""
    text = as_text(value)
    if "_x" in text:
        text = _ESCAPED.sub(lambda escape: chr(int(escape[1], 16)), text)
    parts = _id_format(number_format)
    if not (text and parts):
        return text
    if ("", "@") in parts:
        return "".join(literal or text for literal, _ in parts)
    return _filled(parts, text) if text.isdecimal() and not isinstance(value, str) else text


@lru_cache(1000)
def _id_format(number_format: str | None) -> list[tuple[str, str]]:
    """Each part is a literal or a place for a digit. Formats of amounts and dates give none."""
    parts = _FORMAT_PART.findall((number_format or "").partition(";")[0])
    if any(other for *_, other in parts) or not any(place for *_, place, _ in parts):
        return []
    return [("".join(literal), place) for *literal, place, _ in parts if any(literal) or place]


def _filled(parts: list[tuple[str, str]], digits: str) -> str:
    """From the right. The first place takes all digits that are left."""
    first = next(i for i, (_, place) in enumerate(parts) if place)
    shown = []
    for i, (literal, place) in reversed(list(enumerate(parts))):
        if place:
            taken, digits = (digits, "") if i == first else (digits[-1:], digits[:-1])
            literal = taken or place.strip("#")
        shown.append(literal)
    return "".join(reversed(shown))
