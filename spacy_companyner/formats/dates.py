"""Reads a date as our languages and the usual programs write it. Where two readings differ, it does not guess."""

import re
import tomllib
from collections.abc import Iterable
from datetime import date, timedelta
from functools import cache
from importlib.resources import files

from .. import lang as language_data
from ..text.words import fold

_LONGEST = 100
_TIME = re.compile(r"(?:T|\b)\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[+-]\d\d:?\d\d\b| [A-Z]{3,4}\b(?= \d{4}))?")
_YEAR_FIRST = re.compile(r"(?<![\d./-])(\d{4})([-/.]) ?(\d\d?)\2 ?(\d\d?)(?!\d)")
_YEAR_LAST = re.compile(r"(?<![\d./-])(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)(?!\d)")
_COMPACT = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)(?:T?\d{6}Z?)?")
_DAY, _MONTH, _YEAR = r"(?P<day>\d\d?)(?:st|nd|rd|th)?", r"(?P<month>[^\W\d_]+)", r"(?P<year>\d{4}|\d\d)(?!\d)"
_WORDED = [
    re.compile(rf"\b{_DAY}[\s./-]*(?:of )?{_MONTH}[\s.,/-]*{_YEAR}"),
    re.compile(rf"\b{_MONTH}[\s.-]*{_DAY}[\s,-]+{_YEAR}"),
]
_ROMAN = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii"]
_UNIX = re.compile(r"(\d{9,10})(?:\.\d+)?|(\d{10})(?:\d{3}){1,3}")  # Seconds, or their thousandths and less.
_SERIAL = re.compile(r"([3-6]\d{4})(?:[.,]\d+)?")  # A spreadsheet's count of days, from 1982 to 2091.
_FIRST_OF_LAST_CENTURY = 69  # As POSIX reads a year of two digits.

AMBIGUOUS = "a date with day and month in either order; write it as 2026-03-12"
NO_DATE = "not a date that can be read; write it as 2026-03-12"


class UnreadDate(ValueError):
    """Its message is `AMBIGUOUS` or `NO_DATE`."""


def read_date(text: str, day_first: bool | None = None) -> str:
    """As `2026-03-12`, in the time zone that it is written in. `day_first` decides `01/02/2026`."""
    text = _TIME.sub(" ", text.strip()[:_LONGEST]).strip()
    try:
        day = _in_figures(text, day_first) or _in_words(text) or _counted(text)
    except UnreadDate:
        raise
    except ValueError:
        day = None  # Such as the 30th of February.
    if day is None:
        raise UnreadDate(NO_DATE)
    return day.isoformat()


def is_day_first(texts: Iterable[str]) -> bool | None:
    """What the dates of one column show together: `25/02/2026` explains `01/02/2026`."""
    found = filter(None, (_YEAR_LAST.search(text[:_LONGEST]) for text in texts))
    orders = {_order(int(each[1]), int(each[3])) for each in found if each[2] != "."} - {None}
    return orders.pop() if len(orders) == 1 else None


@cache
def date_words() -> dict[str, list[str]]:
    return tomllib.loads((files(language_data) / "dates.toml").read_text(encoding="utf-8"))


def _in_figures(text: str, day_first: bool | None) -> date | None:
    if found := _COMPACT.fullmatch(text):
        return date(*map(int, found.groups()))
    if found := _YEAR_FIRST.search(text):
        return date(int(found[1]), int(found[3]), int(found[4]))
    if not (found := _YEAR_LAST.search(text)):
        return None
    first, second, year = int(found[1]), int(found[3]), _year(found[4])
    # With dots, all our languages put the day first.
    orders = (True if found[2] == "." or first == second else _order(first, second), day_first)
    if (order := next((each for each in orders if each is not None), None)) is None:
        raise UnreadDate(AMBIGUOUS if 0 < min(first, second) <= 12 else NO_DATE)
    return date(year, second, first) if order else date(year, first, second)


def _order(first: int, second: int) -> bool | None:
    """Whether the day comes first, if only one of the two can be a month."""
    return None if (first > 12) == (second > 12) else first > 12


def _in_words(text: str) -> date | None:
    for pattern in _WORDED:
        for found in pattern.finditer(text):
            if month := _months().get(fold(found["month"])):
                return date(_year(found["year"]), month, int(found["day"]))
    return None


def _counted(text: str) -> date | None:
    if found := _UNIX.fullmatch(text):
        return date(1970, 1, 1) + timedelta(seconds=int(found[1] or found[2]))
    if found := _SERIAL.fullmatch(text):
        return date(1899, 12, 30) + timedelta(days=int(found[1]))
    return None


def _year(digits: str) -> int:
    return int(digits) + (0 if len(digits) == 4 else 1900 if int(digits) >= _FIRST_OF_LAST_CENTURY else 2000)


@cache
def _months() -> dict[str, int]:
    meanings: dict[str, set[int]] = {numeral: {month} for month, numeral in enumerate(_ROMAN, 1)}
    for month, forms in enumerate(date_words()["months"], 1):
        for form in forms.split():
            for length in range(3, len(form) + 1):
                meanings.setdefault(fold(form[:length]), set()).add(month)
    return {start: min(months) for start, months in meanings.items() if len(months) == 1}
