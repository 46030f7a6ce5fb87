"""Writes tables as an Excel workbook, within Excel's limits, with text as text."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date
from functools import partial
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
_WIDEST = 70
_LETTER_WIDTH = 1.1
"""In Excel's unit, the width of a digit. It allows for capitals, and for the ends of wrapped lines."""
_LINE_HEIGHT, _MOST_LINES = 15, 27
"""In points. A row may be 409 high."""
_FIGURES = {
    "number": "General",
    "whole number": "0",
    "amount": "#,##0",
    "exact amount": "#,##0.00",
    "date": "yyyy-mm-dd",
}
_LEAST_AMOUNT = 1_000_000
"""A column that reaches this gets separators. Years and postcodes do not."""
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


class _Column(NamedTuple):
    width: float
    style: str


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
        first = list(islice(sheet.rows(), _MEASURED_ROWS))
        columns = [_column(heading, [row[i] for row in first]) for i, heading in enumerate(sheet.headings)]
        self._lay_out(page, columns)
        self._links, self._long = 0, []
        heads = ["head of words" if each.style == "words" else "head of figures" for each in columns]
        page.append([self._cell(page, heading, 1, style) for heading, style in zip(sheet.headings, heads, strict=True)])
        rows, last = iter(sheet.rows()), 1
        for last, row in enumerate(islice(rows, MOST_ROWS - 1), 2):
            # LibreOffice does not always fit a row to its wrapped text.
            page.row_dimensions[last].height = _LINE_HEIGHT * min(max(map(_lines, row, columns)), _MOST_LINES)
            page.append([self._cell(page, value, last, each.style) for value, each in zip(row, columns, strict=True)])
            del page.row_dimensions[last]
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
        font = partial(styles.Font, "Calibri", 11)
        # The indent keeps a figure's heading clear of the filter's arrow.
        left, right = styles.Alignment("left", "top", wrap_text=True), styles.Alignment("right", "top", indent=2)
        head = {"font": font(bold=True, color="FFFFFF"), "fill": styles.PatternFill("solid", "1A2538")}
        looks: dict[str, dict[str, Any]] = {
            "words": {"alignment": left},
            "link": {"alignment": left, "font": font(color="2F5FB3", underline="single")},
            "head of words": {"alignment": left, **head},
            "head of figures": head,
            **{name: {"number_format": pattern} for name, pattern in _FIGURES.items()},
        }
        rule = styles.Border(bottom=styles.Side("thin", "E1E4EA"))
        for name, look in looks.items():
            yield styles.NamedStyle(name, **{"font": font(), "alignment": right, "border": rule} | look)

    def _lay_out(self, page: Any, columns: Sequence[_Column]) -> None:
        for number, column in enumerate(columns, 1):
            page.column_dimensions[self._openpyxl.utils.get_column_letter(number)].width = column.width
        page.sheet_view.showGridLines = False
        page.freeze_panes = "B2"
        page.print_title_rows = "1:1"
        page.page_setup.orientation = "landscape"
        page.page_setup.fitToHeight = 0
        page.sheet_properties.pageSetUpPr.fitToPage = True

    def _cell(self, page: Any, value: Value, row: int, style: str) -> Any:
        cell = self._openpyxl.cell.WriteOnlyCell(page)
        is_fraction = style in ("whole number", "amount") and isinstance(value, float) and value % 1
        cell.style = "date" if isinstance(value, date) else "number" if is_fraction else style
        given = Text(value) if isinstance(value, str) else value
        if not isinstance(given, Text):
            cell.value = given
            return cell
        if not given.text:
            return cell
        text, link, _ = fitted = _fitted(given)
        if fitted != given:
            self._long.append(row)
        cell.value = _escaped(text)
        cell.data_type = "s"  # openpyxl takes `=A1` for a formula and `#N/A` for an error.
        if text.startswith(("=", "+", "-", "@")):
            cell.quotePrefix = True  # So that it stays text when it is edited.
        if link and len(link) <= LONGEST_LINK:
            self._links += 1
            if self._links <= MOST_LINKS:
                cell.hyperlink, cell.style = _NOT_IN_XML.sub("", link), "link"
        return cell


def _column(heading: str, values: Sequence[Value]) -> _Column:
    """Wide enough for nine in ten of its texts, any name or figure, and its heading beside the filter's arrow."""
    filled = [value for value in values if value not in (None, "")]
    lengths = sorted(len(str(_plain(value))) for value in filled) or [0]
    numbers = [value for value in filled if isinstance(value, int | float)]
    if not filled or any(isinstance(value, str | Text) for value in filled):
        style, length = "words", max(lengths[len(lengths) * 9 // 10], min(lengths[-1], _WIDEST // 2))
    elif max(map(abs, numbers), default=0) >= _LEAST_AMOUNT:
        style, length = "exact amount" if any(each % 1 for each in numbers) else "amount", lengths[-1] + 7
    else:
        style, length = "number" if any(each % 1 for each in numbers) else "whole number", lengths[-1] + 2
    return _Column(min(max(length, len(heading) + 2) * _LETTER_WIDTH + 2, _WIDEST), style)


def _lines(value: Value, column: _Column) -> int:
    text = value.text if isinstance(value, Text) else value if isinstance(value, str) else ""
    return sum(int(len(line) * _LETTER_WIDTH / column.width) + 1 for line in text.split("\n"))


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
