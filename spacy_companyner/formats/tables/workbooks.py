"""Chooses the sheet of a workbook, be it XLSX, XLS or ODS."""

import zipfile
from collections.abc import Iterator
from contextlib import AbstractContextManager

from ...errors import CompanyNerError
from ...names.entry import Skipped
from ..files.archives import OLD_OFFICE, File
from ..files.messages import choices, option
from .excel import xls_sheets, xlsx_sheets
from .open_document import ods_sheets
from .rows import Hints, Table, grid_table
from .sheets import Sheet


def workbook_tables(file: File, hints: Hints) -> Iterator[Table | Skipped]:
    """The sheet that was named, or else the only visible one with data, or else the only one with a known header."""
    with _opened(file) as sheets:
        wanted = [sheet for sheet in sheets if _is_wanted(sheet, hints.sheet)]
        if hints.sheet and not wanted:
            raise _sheet_error(f"{file.name} has no sheet {hints.sheet!r}", [sheet.title for sheet in sheets])
        tables = {sheet.title: grid_table(file.name, sheet.rows, hints, may_spill=False) for sheet in wanted}
        filled = [title for title, table in tables.items() if table.head]
        chosen = [title for title in filled if tables[title].headings] or filled
        if len(chosen) > 1:
            raise _sheet_error(f"{file.name} has several sheets that could be meant", chosen)
        for title in filled:
            yield tables[title] if title in chosen else Skipped(f"sheet {title!r}", "no known heading")


def _opened(file: File) -> AbstractContextManager[list[Sheet]]:
    if file.starts_with(OLD_OFFICE):
        return xls_sheets(file)
    with zipfile.ZipFile(file.stream) as archive:
        is_ods = "content.xml" in archive.namelist()
    file.stream.seek(0)
    return ods_sheets(file) if is_ods else xlsx_sheets(file)


def _is_wanted(sheet: Sheet, title: str | None) -> bool:
    return sheet.title.strip().casefold() == str(title).strip().casefold() if title else sheet.visible


def _sheet_error(cause: str, titles: list[str]) -> CompanyNerError:
    return CompanyNerError(f"{cause}. Choose one of {choices(titles)} with {option('sheet')}.")
