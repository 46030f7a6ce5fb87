"""Which columns of a table hold the names, the ids and the aliases."""

import re
import tomllib
from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from string import digits
from typing import NamedTuple

from ... import lang as language_data
from ..files.messages import choices
from ..tables.rows import Table, as_text, heading_key

_ID = re.compile(r"(?:[^\W\d_]{1,4} )?[\w./-]*\d[\w./-]*")  # 007, K-17, HRB 1234


class Headings(NamedTuple):
    """The keys of the headings in `lang/headings.toml`."""

    names: list[list[str]]
    ids: list[str]
    aliases: list[str]
    alias_lists: list[str]


class Wanted(NamedTuple):
    """The columns that the user named."""

    name: str | None
    id: str | None
    aliases: Sequence[str] | None

    def heading_keys(self) -> set[str]:
        """All that mark a row as the header. A number names a column by its place, and marks nothing."""
        usual = usual_headings()
        named = [str(column) for column in (self.name, self.id, *(self.aliases or ())) if column]
        own = {heading_key(column) for column in named if not column.isdecimal()}
        return own.union(*usual.names, usual.ids, usual.aliases, usual.alias_lists)


class Columns(NamedTuple):
    name: int
    id: int | None
    aliases: dict[int, str]
    """Each with the marks that separate the aliases in one of its cells."""


@cache
def usual_headings() -> Headings:
    data = tomllib.loads((files(language_data) / "headings.toml").read_text(encoding="utf-8"))
    names = [list(map(heading_key, group)) for group in data.pop("names")]
    return Headings(names, **{kind: list(map(heading_key, headings)) for kind, headings in data.items()})


def find_columns(table: Table, wanted: Wanted) -> Columns:
    usual = usual_headings()
    keys = [heading_key(heading) for heading in table.headings] or [""] * table.width
    identifier = None if wanted.id is None else table.column(wanted.id, "id_column")
    aliases = [table.column(column, "alias_columns") for column in wanted.aliases or ()]
    if wanted.name is None:
        name = _name_column(table, {i: key for i, key in enumerate(keys) if i != identifier and i not in aliases})
    else:
        name = table.column(wanted.name, "name_column")
    free = {i: key for i, key in enumerate(keys) if i != name and i not in aliases}
    if identifier is None:
        identifier = _id_column(table, free)
    if wanted.aliases is None:
        known = {*usual.aliases, *usual.alias_lists}
        aliases = [i for i, key in free.items() if key.rstrip(digits) in known and i != identifier]
    return Columns(name, identifier, {i: _separators(keys[i]) for i in aliases})


def _name_column(table: Table, keys: dict[int, str]) -> int:
    groups = [found for group in usual_headings().names if (found := [i for i, key in keys.items() if key in group])]
    # `Kunde` may as well head the customers' numbers, and `Firma` an empty column.
    worded = [found for group in groups if (found := [i for i in group if _has_letters(table, i)])]
    if groups:
        found = (worded or groups)[0]
        if len(found) > 1:
            rivals = choices([table.headings[i] for i in found])
            raise table.column_error(f"has several columns that could hold the names ({rivals})", "name_column")
        return found[0]
    if table.width == 1 and keys and not (table.headings and _holds_ids(table, 0)):
        return 0
    if not table.headings:
        filled = [i for i in keys if _values(table, i)]
        texts = [i for i in filled if not _holds_ids(table, i)]
        if len(texts) == 1 and len(filled) <= 2:
            return texts[0]
    raise table.column_error("has no heading that tells which column holds the names", "name_column")


def _id_column(table: Table, keys: dict[int, str]) -> int | None:
    if not table.headings:
        filled = [i for i in keys if _values(table, i)]
        return filled[0] if len(filled) == 1 and _holds_ids(table, filled[0]) else None
    found = [i for known in usual_headings().ids for i, key in keys.items() if key == known]
    return next(iter([i for i in found if _values(table, i)] or found), None)


def _separators(key: str) -> str:
    """Numbered columns, such as GLEIF's, hold one alias each."""
    return "" if key[-1:].isdigit() else ";|\n," if key in usual_headings().alias_lists else ";|\n"


def _values(table: Table, column: int) -> list[str]:
    return [text for row in table.head if (text := as_text(row.cells[column]).strip()[:100])]


def _has_letters(table: Table, column: int) -> bool:
    return any(map(str.isalpha, "".join(_values(table, column))))


def _holds_ids(table: Table, column: int) -> bool:
    return all(map(_ID.fullmatch, _values(table, column)))
