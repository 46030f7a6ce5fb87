"""Excel workbooks, read a row at a time."""

import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any

from ...errors import CompanyNerError
from ...names.entry import Skipped
from ..files.archives import File
from ..files.messages import choices, option, require
from .rows import Hints, Row, Table, as_text, grid_table


def workbook_tables(file: File, hints: Hints) -> Iterator[Table | Skipped]:
    """The sheet that was named, or else the only visible one with data, or else the only one with a known header."""
    openpyxl = require("openpyxl", "xlsx", f"Reading {file.name}")
    with _reading(file.name), warnings.catch_warnings(action="ignore"):  # It warns of styles that it drops.
        workbook = openpyxl.load_workbook(file.stream, read_only=True, data_only=True)
    with closing(workbook):
        sheets = [sheet for sheet in workbook.worksheets if _is_wanted(sheet, hints.sheet)]
        if hints.sheet and not sheets:
            raise _sheet_error(f"{file.name} has no sheet {hints.sheet!r}", workbook.sheetnames)
        tables = {
            sheet.title: grid_table(file.name, _rows(file.name, sheet), hints, may_spill=False) for sheet in sheets
        }
        filled = [title for title, table in tables.items() if table.head]
        chosen = [title for title in filled if tables[title].headings] or filled
        if len(chosen) > 1:
            raise _sheet_error(f"{file.name} has several sheets that could be meant", chosen)
        for title in filled:
            yield tables[title] if title in chosen else Skipped(f"sheet {title!r}", "no known heading")


def _is_wanted(sheet: Any, title: str | None) -> bool:
    return sheet.title.strip().casefold() == str(title).strip().casefold() if title else sheet.sheet_state == "visible"


def _sheet_error(cause: str, titles: list[str]) -> CompanyNerError:
    return CompanyNerError(f"{cause}. Choose one of {choices(titles)} with {option('sheet')}.")


def _rows(name: str, sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # Some exporters state a size of one cell.
    with _reading(name):
        for number, cells in enumerate(sheet.iter_rows(), 1):
            yield Row(number, [_shown(cell) for cell in cells])


def _shown(cell: Any) -> str:
    """Excel stores the id 007 as the number 7 with the format `000`. An error such as `#N/A` is no value."""
    if cell.value is None or cell.data_type == "e":
        return ""
    text = as_text(cell.value)
    padded = cell.data_type == "n" and set(cell.number_format or "") == {"0"}
    return text.zfill(len(cell.number_format)) if padded else text


@contextmanager
def _reading(name: str) -> Iterator[None]:
    try:
        yield
    except Exception as error:  # openpyxl passes on whatever its zip and XML readers raise.
        raise CompanyNerError(f"Cannot read {name} as an Excel workbook ({error}). Save it as XLSX or CSV.") from error
