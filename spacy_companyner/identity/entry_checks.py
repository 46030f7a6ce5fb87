"""Tidies a list's rows, and says which are of no use and why."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

from ..errors import CompanyNerError
from ..names.entry import LONGEST_NAME, Entry, Skipped, Summary
from ..text.words import tidy
from .directory import Described

_READABLE = re.compile("[A-Za-z\u00c0-\u024f\u0400-\u04ff]")
"""A Latin or a Cyrillic letter."""
_TEXTS = ("name", "id", "lei", "isin", "ticker", "country", "parent")


def usable(rows: Iterable[Entry | Skipped], summary: Summary) -> Iterator[Entry]:
    for row in rows:
        if isinstance(row, Skipped):
            summary.skipped.append(row)
            continue
        for text in (row.name, row.id, *row.aliases, *row.former):
            if len(text) > LONGEST_NAME:
                raise CompanyNerError(
                    f"{row.where or 'The list'}: {text[:40]!r}... has {len(text):,} characters, and the limit is "
                    f"{LONGEST_NAME:,}. Check that the right column is read and that no quote is left open."
                )
        entry = _tidied(row)
        if any(map(str.isalnum, entry.name.replace("ʼ", ""))):
            yield entry
        else:
            summary.skipped.append(Skipped(row.where, "no letter or digit in the name" if entry.name else "no name"))


def _tidied(row: Entry) -> Entry:
    changes: dict[str, Any] = {
        field: tidier for field in _TEXTS if (value := getattr(row, field)) and (tidier := _text(value)) != value
    }
    if row.aliases or row.former:
        changes |= {"aliases": _texts(row.aliases), "former": _texts(row.former)}
    return row._replace(**changes) if changes else row


def why_no_match(listed: Described, is_form: bool) -> str:
    """Why no text will name an entry that we do not know by other names; empty if one may."""
    if len(listed.names) > 1:
        return ""
    text, plain, _ = listed.names[0]
    if is_form:
        return "can never match, being only a legal form"
    if not any(map(str.isalpha, text)):
        return "can never match, being only a number"
    if not _READABLE.search(text):
        return "matches only in its own script, unless it is given an alias"
    return "can never match, being a single letter" if len(plain.key) < 2 and not plain.form else ""


def _texts(texts: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(filter(None, map(_text, texts))) if texts else ()


def _text(text: str) -> str:
    """Lone surrogates cannot be stored, and spaCy accepts no text that holds one."""
    return tidy(text if text.isascii() else text.encode(errors="replace").decode())
