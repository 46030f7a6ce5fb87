"""Writes tables as an Excel workbook, within Excel's limits, with text as text."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from ..files.messages import require
from ..files.saving import replacing
from .spreadsheets import csv_writer

# From Microsoft's "Excel specifications and limits". A workbook past any of them opens as damaged.
MOST_ROWS = 1_048_576
MOST_LINKS = 65_530
LONGEST_CELL = 32_767
LONGEST_LINK = 2_079

_AROUND_FOCUS = 500
_WIDEST = 90
_MEASURED_ROWS = 200
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LIKE_AN_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")  # Excel reads `_x0041_` as `A`.


class Text(NamedTuple):
    text: str
    link: str = ""
    focus: int | None = None
    """The offset that must stay in sight if the text is cut."""


Value = str | int | float | date | Text | None


class Sheet(NamedTuple):
    title: str
    headings: Sequence[str]
    rows: Callable[[], Iterable[Sequence[Value]]]
    origin: str
    """Where the whole of a long text is."""


class Workbook:
    def __init__(self, path: Path) -> None:
        """`path` is the name that the user gave. What does not fit goes beside it."""
        self._openpyxl = require("openpyxl", "xlsx", f"Writing {path}")
        self._path = path
        self._book = self._openpyxl.Workbook(write_only=True)
        self._book.properties.creator = "spacy_companyner"
        self.cuts: list[str] = []
        """What was left out, and where it is."""
        self._links = 0
        self._long: list[int] = []
        for style in self._styles():
            self._book.add_named_style(style)

    def add(self, sheet: Sheet) -> None:
        page = self._book.create_sheet(sheet.title)
        self._lay_out(page, sheet)
        self._links, self._long = 0, []
        page.append([self._cell(page, heading, 1, "heading") for heading in sheet.headings])
        rows, last = iter(sheet.rows()), 1
        for last, row in enumerate(islice(rows, MOST_ROWS - 1), 2):
            page.append([self._cell(page, value, last) for value in row])
        page.auto_filter.ref = f"A1:{self._openpyxl.utils.get_column_letter(len(sheet.headings))}{last}"
        self._note_cuts(sheet, sum(1 for _ in rows))

    def save(self, path: Path) -> None:
        self._book.save(path)

    def _note_cuts(self, sheet: Sheet, more_rows: int) -> None:
        name = f"the sheet {sheet.title!r}"
        if more_rows:
            whole = self._path.with_suffix(f".{sheet.title.lower().replace(' ', '-')}.csv")
            with replacing(whole) as temporary, csv_writer(temporary, sheet.headings) as write:
                write(list(map(_plain, row)) for row in sheet.rows())
            self.cuts.append(f"Excel has no room for the last {more_rows:,} rows of {name}. All rows are in {whole}.")
        if self._long:
            self.cuts.append(
                f"Texts past Excel's {LONGEST_CELL:,} characters are cut in {name}: {len(self._long):,}, "
                f"the first in row {self._long[0]}. The whole is in {sheet.origin}."
            )
        if self._links > MOST_LINKS:
            self.cuts.append(f"Excel allows {MOST_LINKS:,} links in {name}. The later addresses are plain text.")

    def _styles(self) -> Iterator[Any]:
        styles = self._openpyxl.styles
        top = styles.Alignment(vertical="top", wrap_text=True)
        looks: dict[str, dict[str, Any]] = {
            "text": {},
            "whole number": {"number_format": "0"},
            "date": {"number_format": "yyyy-mm-dd"},
            "link": {"font": styles.Font("Calibri", 11, color="2F5FB3", underline="single")},
            "heading": {
                "font": styles.Font("Calibri", 11, bold=True, color="FFFFFF"),
                "fill": styles.PatternFill("solid", "1A2538"),
            },
        }
        for name, look in looks.items():
            yield styles.NamedStyle(name, **{"font": styles.Font("Calibri", 11), "alignment": top} | look)

    def _lay_out(self, page: Any, sheet: Sheet) -> None:
        """A column fits nine in ten of its first texts on one line, and its heading beside the filter's arrow."""
        first = list(islice(sheet.rows(), _MEASURED_ROWS))
        for i, heading in enumerate(sheet.headings):
            lengths = sorted(len(str(_plain(row[i]))) for row in first if row[i])
            usual = lengths[len(lengths) * 9 // 10] if lengths else 0
            column = page.column_dimensions[self._openpyxl.utils.get_column_letter(i + 1)]
            column.width = min(max(usual * 1.1 + 2, len(heading) + 5), _WIDEST)
        page.freeze_panes = "B2"
        page.print_title_rows = "1:1"
        page.page_setup.orientation = "landscape"
        page.page_setup.fitToHeight = 0
        page.sheet_properties.pageSetUpPr.fitToPage = True

    def _cell(self, page: Any, value: Value, row: int, style: str = "text") -> Any:
        given = Text(value) if isinstance(value, str) else value
        if given is None or given == Text(""):
            return None
        cell = self._openpyxl.cell.WriteOnlyCell(page)
        if not isinstance(given, Text):
            cell.value = given
            cell.style = "date" if isinstance(given, date) else "whole number" if isinstance(given, int) else style
            return cell
        text, link, _ = fitted = _fitted(given)
        if fitted != given:
            self._long.append(row)
        cell.value = _escaped(text)
        cell.data_type, cell.style = "s", style  # openpyxl takes `=A1` for a formula and `#N/A` for an error.
        if text.startswith(("=", "+", "-", "@")):
            cell.quotePrefix = True  # So that it stays text when it is edited.
        if link and len(link) <= LONGEST_LINK:
            self._links += 1
            if self._links <= MOST_LINKS:
                cell.hyperlink, cell.style = _NOT_IN_XML.sub("", link), "link"
        return cell


def _plain(value: Value) -> object:
    return _fitted(value).text if isinstance(value, Text) else value


def _escaped(text: str) -> str:
    return _LIKE_AN_ESCAPE.sub("_x005F_", _NOT_IN_XML.sub("\ufffd", text))


def _fitted(value: Text) -> Text:
    """Excel counts in UTF-16, where an emoji is two."""
    text, _, focus = value
    if len(text) <= LONGEST_CELL and len(_escaped(text).encode("utf-16-le")) <= 2 * LONGEST_CELL:
        return value
    start, end = (0, LONGEST_CELL // 2) if focus is None else (max(focus - _AROUND_FOCUS, 0), focus + _AROUND_FOCUS)
    return value._replace(text=f"{'… ' if start else ''}{text[start:end]} …")
