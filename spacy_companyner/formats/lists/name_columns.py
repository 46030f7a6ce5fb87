"""Which columns of a table hold the names, the ids, the other names and the facts about a company."""

import re
import tomllib
from collections.abc import Sequence
from functools import cache
from importlib.resources import files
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
    former: list[str]
    former_lists: list[str]
    facts: dict[str, list[str]]
    """By the field of `Entry` that they fill."""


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
        return own.union(*usual.names, usual.ids, usual.aliases, usual.alias_lists, usual.former_lists)


class OtherNames(NamedTuple):
    """A column of aliases or of former names."""

    column: int
    separators: str
    """The marks that separate the names in one of its cells."""
    former: bool
    kind: int | None
    """The column in which GLEIF says, row by row, what kind of name this one holds."""


class Columns(NamedTuple):
    name: int
    id: int | None
    others: list[OtherNames]
    facts: dict[str, int]

    def used(self) -> set[int]:
        columns = [self.name, self.id, *self.facts.values()]
        columns += [column for other in self.others for column in (other.column, other.kind)]
        return {column for column in columns if column is not None}


@cache
def usual_headings() -> Headings:
    data = tomllib.loads((files(language_data) / "headings.toml").read_text(encoding="utf-8"))
    names = [list(map(heading_key, group)) for group in data.pop("names")]
    facts = {field: list(map(heading_key, headings)) for field, headings in data.pop("facts").items()}
    return Headings(names, facts=facts, **{kind: list(map(heading_key, headings)) for kind, headings in data.items()})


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
        known = {*usual.aliases, *usual.alias_lists, *usual.former, *usual.former_lists}
        aliases = [i for i, key in free.items() if _unnumbered(key) in known and i != identifier]
    facts = {field: _first_known(table, free, headings) for field, headings in usual.facts.items()}
    others = [_other_names(i, keys) for i in aliases]
    return Columns(name, identifier, others, {field: i for field, i in facts.items() if i is not None})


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
    return _first_known(table, keys, usual_headings().ids)


def _first_known(table: Table, keys: dict[int, str], headings: Sequence[str]) -> int | None:
    found = [i for known in headings for i, key in keys.items() if key == known]
    return next(iter([i for i in found if _values(table, i)] or found), None)


def _other_names(column: int, keys: list[str]) -> OtherNames:
    usual, key = usual_headings(), keys[column]
    if key != _unnumbered(key):  # Numbered columns, such as GLEIF's, hold one name each.
        separators = ""
    else:
        separators = ";|\n," if key in usual.alias_lists or key in usual.former_lists else ";|\n"
    kind = keys.index(key + "type") if key + "type" in keys else None
    return OtherNames(column, separators, _unnumbered(key) in (*usual.former, *usual.former_lists), kind)


def _unnumbered(key: str) -> str:
    return re.sub(r"\d", "", key)


def _values(table: Table, column: int) -> list[str]:
    return [text for row in table.head if (text := as_text(row.cells[column]).strip()[:100])]


def _has_letters(table: Table, column: int) -> bool:
    return any(map(str.isalpha, "".join(_values(table, column))))


def _holds_ids(table: Table, column: int) -> bool:
    return all(map(_ID.fullmatch, _values(table, column)))
