"""What all table formats are read into, and how the header is found among a sheet's first rows."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from itertools import chain, islice, zip_longest
from statistics import multimode
from typing import Any, NamedTuple

from ...errors import CompanyNerError
from ...text.words import fold
from ..files.messages import choices, option

HEAD = 200
"""How many rows are looked at to tell a table's layout."""

_ID = re.compile(r"(?:[^\W\d_]{1,4} )?(?=[^\d]*\d)[\w./-]+")  # 007, K-17, HRB 1234
_DEEPEST_HEADER = 30
_DEEPEST_LONE_HEADING = 3


class Row(NamedTuple):
    number: int
    cells: Sequence[Any]
    problem: str = ""
    """Why the row could not be read, with the remedy. The caller decides whether to go on."""


class Uncalculated(str):
    """In place of a cell whose formula was saved without its value. The text is the cell's address."""

    @property
    def problem(self) -> str:
        return f"cell {self} holds a formula with no value. Open the workbook in a spreadsheet program and save it"


class Table(NamedTuple):
    """Valid until the next table is asked for."""

    name: str
    unit: str
    """What `Row.number` counts: `row`, `line` or `item`."""
    headings: Sequence[str]
    """Empty if no header was recognised."""
    head: Sequence[Row]
    """The first rows of data."""
    rows: Callable[[Collection[int]], Iterator[Row]]
    """All rows of data, once, each as wide as the table. Only the columns asked for are sure to be filled."""
    titles: Sequence[Row] = ()
    """The rows above the header."""

    @property
    def width(self) -> int:
        return len(self.headings) or max((len(row.cells) for row in self.head), default=0)

    def column(self, wanted: str | int, option_name: str) -> int:
        """The column that a user named, by its heading or by its number from 1."""
        wanted = str(wanted)
        found = [i for i, heading in enumerate(self.headings) if heading == wanted]
        found = found or [i for i, heading in enumerate(self.headings) if heading_key(heading) == heading_key(wanted)]
        if len(found) == 1:
            return found[0]
        if wanted.isdecimal() and 1 <= int(wanted) <= self.width:
            return int(wanted) - 1
        raise self.column_error(f"has {'several columns' if found else 'no column'} {wanted!r}", option_name)

    def column_error(self, cause: str, option_name: str) -> CompanyNerError:
        first = self.headings or [as_text(cell) for row in self.head[:1] for cell in row.cells]
        return CompanyNerError(
            f"{self.name} {cause}. Its {'columns are' if self.headings else 'first row is'} {choices(first)}. "
            f"Give a heading, or a column's number from 1, as {option(option_name)}."
        )


class Hints(NamedTuple):
    """What the caller knows of a table before it is read."""

    headings: Collection[str]
    """The `heading_key` of every heading that it would recognise."""
    bare_heading: str
    """The heading for a string that stands in JSON in place of an object."""
    lang: str = ""
    encoding: str | None = None
    sheet: str | None = None

    def is_heading(self, cell: Any) -> bool:
        return isinstance(cell, str) and len(cell) < 200 and heading_key(cell) in self.headings


def heading_key(heading: str) -> str:
    """`Kunden-Nr.` and `KUNDENNR` are the same heading."""
    return "".join(filter(str.isalnum, fold(heading))) or heading.strip()


def looks_like_id(text: str) -> bool:
    return bool(_ID.fullmatch(text))


def as_text(cell: Any) -> str:
    """A cell as its owner sees it: a spreadsheet's 42 is a float, and its gaps are None or NaN."""
    if isinstance(cell, str):
        return cell
    if isinstance(cell, float):
        return "" if cell != cell else str(int(cell) if cell.is_integer() else cell)
    if isinstance(cell, bytes):
        return cell.decode(errors="replace")
    return "" if cell is None or type(cell).__name__ in ("NAType", "NaTType") else str(cell)


def grid_table(name: str, rows: Iterator[Row], hints: Hints, may_spill: bool) -> Table:
    """A table from rows of text that may start with a title, a header, both or neither.

    Where a text `may_spill` into the next column, cells beyond the header show that one has.
    """
    rows = (row for row in rows if row.problem or any(map(str.strip, row.cells)))
    head = list(islice(rows, HEAD))
    position = find_header(head, hints)
    if position is None:
        titles, headings = [], []
        # The commonest, so that neither a title nor one spilled row sets the width.
        widths = [len(row.cells) if may_spill else _filled_width(row) for row in head]
        width = max(multimode(widths) if may_spill else widths, default=0)
    else:
        first, last = _header_rows(head, position, hints)
        titles, headings, head = head[:first], _merged(head[first], head[last], hints), head[last + 1 :]
        width = len(headings)
    head = list(_fitted(head, width, may_spill))
    return Table(name, "row", headings, head, lambda _: chain(head, _fitted(rows, width, may_spill)), titles)


def find_header(head: Sequence[Row], hints: Hints) -> int | None:
    """The position of the row with the most known headings, and of these the fullest."""
    known = [{i for i, cell in enumerate(row.cells) if hints.is_heading(cell)} for row in head[: _DEEPEST_HEADER + 5]]
    lone = all(_filled_width(row) <= 1 for row in head)
    scores = {}
    for position, row in enumerate(head[: _DEEPEST_LONE_HEADING if lone else _DEEPEST_HEADER]):
        others = [columns for columns, other in zip(known, head, strict=False) if other.cells != row.cells]
        # A column that says `Customer` in one row and `Supplier` in the next holds data.
        recurring = {i for i in known[position] if sum(i in columns for columns in others) > 1}
        if known[position] - recurring:
            scores[position] = len(known[position]), sum(bool(cell.strip()) for cell in row.cells)
    return max(scores, key=scores.__getitem__, default=None)


def _header_rows(head: Sequence[Row], position: int, hints: Hints) -> tuple[int, int]:
    """The first and last row of the header. Merged cells, or a second language, spread it over two."""

    def columns(at: int, test: Callable[[str], object] = str.strip) -> set[int]:
        return {i for row in head[at : at + 1] for i, cell in enumerate(row.cells) if test(cell)}

    below = columns(position + 1, hints.is_heading)
    recurring = set().union(*(columns(at, hints.is_heading) for at in range(position + 2, position + 5)))
    has_ids = columns(position + 1, lambda cell: looks_like_id(cell.strip())) - below
    is_staggered = columns(position + 1) != columns(position) or len(below) > 1
    if below - recurring and is_staggered and not has_ids and head[position + 1].cells != head[position].cells:
        return position, position + 1
    if position and len(columns(position - 1)) > 1 and columns(position - 1, hints.is_heading) - columns(position):
        return position - 1, position
    return position, position


def _merged(upper: Row, lower: Row, hints: Hints) -> list[str]:
    """For each column the heading that is known: both together, or else the upper, unless it spans known ones."""
    pairs = [(top.strip(), low.strip()) for top, low in zip_longest(upper.cells, lower.cells, fillvalue="")]
    spans: list[str] = []
    for top, _ in pairs:  # A merged cell has its text in its first column.
        spans.append(top or "".join(spans[-1:]))
    known_below = Counter(span for span, (_, low) in zip(spans, pairs, strict=True) if hints.is_heading(low))
    headings = []
    for span, (top, low) in zip(spans, pairs, strict=True):
        if top == low or not low:
            headings.append(top)
        else:
            own = (f"{span} {low}", top if known_below[span] < 2 else "", low)
            headings.append(next(filter(hints.is_heading, own), low))
    return headings


def _filled_width(row: Row) -> int:
    return max((i + 1 for i, cell in enumerate(row.cells) if cell.strip()), default=0)


def _fitted(rows: Iterable[Row], width: int, may_spill: bool) -> Iterator[Row]:
    for row in rows:
        if len(row.cells) == width:
            yield row
            continue
        problem = row.problem
        if may_spill and _filled_width(row) > width:
            problem = f"it has more than the table's {width} columns. Put quotes around a text that holds the separator"
        yield Row(row.number, [*row.cells[:width], *[""] * (width - len(row.cells))], problem)
