"""A list's other columns, such as a rating or an exposure, as values that a spreadsheet can sort and add up."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date

from ...names.entry import Entry
from .sheets import Value

_MOST_DIGITS = 15
"""A spreadsheet rounds a longer number, which would spoil an account's."""
_DATE = re.compile(r"(\d{4}-\d\d-\d\d)(?: 00:00:00)?")
_NUMBERS = {
    point: re.compile(rf"-?(?:0|[1-9]\d*|[1-9]\d?\d?(?:[{groups} \xa0\u202f']\d{{3}})+)(?:[{point}]\d+)?", re.ASCII)
    for point, groups in (".,", ",.")
}


def own_columns(entries: Sequence[Entry]) -> dict[str, Sequence[Value]]:
    """By heading, with a value for each entry."""
    rows = [dict(entry.columns) for entry in entries]
    headings = dict.fromkeys(heading for row in rows for heading in row)
    return {heading: _typed([row.get(heading, "") for row in rows]) for heading in headings}


def _typed(texts: list[str]) -> Sequence[Value]:
    """Numbers or dates only if the whole column has one reading: `007` stays text, and so does a lone `1.250`."""
    filled = set(filter(None, texts))
    readings: list[dict[str, Value]] = [
        {text: _number(text, point) for text in filled}
        for point, pattern in _NUMBERS.items()
        if all(pattern.fullmatch(text) and sum(map(str.isdigit, text)) <= _MOST_DIGITS for text in filled)
    ]
    if all(map(_DATE.fullmatch, filled)):
        with suppress(ValueError):
            readings.append({text: date.fromisoformat(text[:10]) for text in filled})
    if readings and readings[0] == readings[-1]:
        return list(map(readings[0].get, texts))
    return texts


def _number(text: str, point: str) -> int | float:
    plain = re.sub(rf"[^-\d{point}]", "", text).replace(point, ".")
    return float(plain) if "." in plain else int(plain)
