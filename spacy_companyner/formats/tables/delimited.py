"""CSV, TSV and plain lists, with the separator told from the content."""

import csv
import re
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice, takewhile

from ..files.encodings import LONGEST_LINE, UNREADABLE, UNREADABLE_BYTES
from .rows import HEAD, Hints, Row, Table, find_header, grid_table

_SEPARATORS = "\t;|,"
_NO_SEPARATOR = "\x1f"
_DECLARATION = re.compile(r'"?sep=([^"\r\n])"?\s*', re.IGNORECASE)
_QUOTED = re.compile(r'"[^"]*"')
# In prose a comma is followed by a space; in a table it is not, or it stands next to an id.
_COMMA_BY_ID = re.compile(r"^[\w.-]*\d\d[\w.-]*,|^\d,|,\s*[\w.-]*\d[\w.-]*\s*$")
_TIGHT_COMMA = re.compile(",(?! )")
_OPEN_QUOTE = "a quote is left open. Close it or remove it"


def delimited_table(name: str, suffix: str, lines: Iterator[str], hints: Hints) -> Table:
    csv.field_size_limit(max(csv.field_size_limit(), LONGEST_LINE))
    head = list(islice(lines, HEAD))
    if head and (declared := _DECLARATION.fullmatch(head[0])):
        head[0], separator = "", declared[1]
    else:
        separator = _separator_of_header(head, hints) or _separator_of_data(head, suffix)
    # In a plain list a quote is part of a name, and never joins two lines.
    plain = separator == _NO_SEPARATOR and suffix not in (".csv", ".tsv") and not (head and hints.is_heading(head[0]))
    return grid_table(name, _rows(chain(head, lines), separator, plain), hints, may_spill=True)


def _separator_of_header(lines: Sequence[str], hints: Hints) -> str | None:
    """The separator under which a header shows. A lone heading means one column, whatever commas follow."""
    scores = {}
    for separator in _NO_SEPARATOR + _SEPARATORS:
        rows = [row for row in _rows(lines, separator) if any(map(str.strip, row.cells))]
        if (position := find_header(rows, hints)) is None:
            continue
        cells = rows[position].cells
        # These lines may end inside a long quoted text, whose own lines are no rows.
        whole = takewhile(lambda row: row.problem != _OPEN_QUOTE, rows[position + 1 :])
        below = [len(row.cells) > 1 for row in whole if not row.problem]
        if separator == _NO_SEPARATOR or len(cells) > 1 and 2 * sum(below) >= len(below):
            scores[separator] = sum(map(hints.is_heading, cells)), len(cells)
    return max(scores, key=scores.__getitem__, default=None)


def _separator_of_data(lines: Sequence[str], suffix: str) -> str:
    bare = [_QUOTED.sub("x", line[:10_000]).strip(" \r\n") for line in lines if line.strip()]
    counts = {separator: sum(separator in line for line in bare) for separator in "\t;|"}
    counts[","] = sum(
        bool(_COMMA_BY_ID.search(line) or suffix != ".txt" and _TIGHT_COMMA.search(line)) for line in bare
    )
    separator = max(counts, key=counts.__getitem__)
    return separator if 2 * counts[separator] > len(bare) else _NO_SEPARATOR


def _rows(lines: Iterable[str], separator: str, plain: bool = False) -> Iterator[Row]:
    """Rows numbered by their first line. After a quote that is never closed, reading goes on at the next line."""
    lines, put_back = iter(lines), deque[str]()
    taken: list[str] = []

    def source() -> Iterator[str]:
        while (line := put_back.popleft() if put_back else next(lines, None)) is not None:
            taken.append(line)
            yield line

    number = 1
    for line in source():
        problem = ""
        if '"' not in line:
            cells = line.rstrip("\r\n").split(separator)
        else:
            try:
                record = chain([line], () if plain else source())
                cells = next(csv.reader(record, delimiter=separator, skipinitialspace=True, strict=True))
            except csv.Error:
                problem = _OPEN_QUOTE if line.count('"') % 2 and not plain else ""
                put_back.extendleft(reversed(taken[1:]))
                del taken[1:]
                cells = _split_loosely(line.rstrip("\r\n"), separator)
        if UNREADABLE in "".join(taken):
            problem = UNREADABLE_BYTES
        yield Row(number, cells, problem)
        number += len(taken)
        taken.clear()


def _split_loosely(line: str, separator: str) -> list[str]:
    """For `"Police" S.A.` and the like: quotes that do not enclose a whole cell are part of its text."""
    mark = re.escape(separator)
    cells = re.findall(rf'(?: *"((?:[^"]|"")*+)" *|([^{mark}]*)){mark}', line + separator)
    return [quoted.replace('""', '"') or bare for quoted, bare in cells]
