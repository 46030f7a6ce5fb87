"""Which columns of a table hold the names, the ids, the other names and the facts about a company."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..files.messages import choices
from ..tables.rows import Table, as_text, heading_key, looks_like_id
from .cells import value_of
from .headings import usual_headings

_HEADING_WORD = re.compile(r"[A-Z]?[^\W\d_A-Z]+|[A-Z]+(?![a-z])")  # `partnerKey`, `GP-Nummer`, `SAPId`
_MEASURE = re.compile(r"\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{2,4}$|-?\d+\.(?:[1-9]|\d\d)$")  # A date or an amount.
_NUMBER_FORMAT = re.compile(r"(?<=\d)(?:[,\s](?=\d{3})|[eE]\+)")
_SHORTEST_ENDING = 6
"""Longer words tell also at the end of a compound (`Objektnummer`), where `id` would be found in `paid`."""


class Wanted(NamedTuple):
    """The columns that the user named."""

    name: str | None
    id: str | None
    aliases: Sequence[str] | None
    own_columns: bool = False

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
    more_name: list[int]
    """Where a name that is too long for its column goes on: SAP's `Name 2`."""
    legal_form: int | None
    unread_ids: list[int]
    """Columns that could hold ids, if none evidently does."""

    def used(self) -> set[int]:
        columns = [self.name, self.id, self.legal_form, *self.more_name, *self.facts.values()]
        columns += [column for other in self.others for column in (other.column, other.kind)]
        return {column for column in columns if column is not None}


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
    more_name = _more_name(keys[name], free) if wanted.name is None else []
    legal_form = _first_known(table, free, usual.legal_forms)
    rest = [i for i in free if i not in (*aliases, *more_name, *facts.values(), legal_form)]
    candidates = _id_candidates(table, rest) if identifier is None else []
    if identifier is None:
        identifier = _evident_id(table, candidates, facts["ticker"])
    known_facts = {field: i for field, i in facts.items() if i is not None}
    return Columns(name, identifier, others, known_facts, more_name, legal_form, candidates * (identifier is None))


def _more_name(key: str, keys: dict[int, str]) -> list[int]:
    stem = key.removesuffix("1")
    return [i for number in "234" for i, other in keys.items() if key and other == stem + number]


def _id_candidates(table: Table, columns: Sequence[int]) -> list[int]:
    """Columns of ids by their heading or by their cells. Postcodes, amounts and the like are none."""
    usual = usual_headings()
    found = []
    for column in columns:
        words, values = _heading_words(table, column), _values(table, column)
        is_other = any(word.startswith(tuple(usual.other_numbers)) for word in words)
        is_distinct = _is_distinct(values) and 2 * sum(map(_could_be_id, values)) >= len(values)
        if _holds_plain_values(table, column) and not is_other and (is_distinct or _heads_ids(words)):
            found.append(column)
    return found


def _evident_id(table: Table, candidates: Sequence[int], ticker: int | None) -> int | None:
    """The one column with a heading like `partner_key`, or like `Kreditor` over numbers. Failing that, the tickers."""
    roles = {key for group in usual_headings().names for key in group}
    headed = [i for i in candidates if _heads_ids(words := _heading_words(table, i)) or "".join(words) in roles]
    distinct = [i for i in headed if _is_distinct(_values(table, i))]
    if headed:
        return distinct[0] if len(distinct) == 1 else None
    return ticker if ticker is not None and _holds_plain_values(table, ticker) else None


def _heading_words(table: Table, column: int) -> list[str]:
    return list(map(heading_key, _HEADING_WORD.findall(table.headings[column]))) if table.headings else []


def _heads_ids(words: Sequence[str]) -> bool:
    known = usual_headings().id_words
    endings = (*(word for word in known if len(word) >= _SHORTEST_ENDING), "nr")
    return bool(words) and (
        words[-1] in known or words[-1].endswith(endings) or words[0] in known and "of" not in words
    )


def _could_be_id(value: str) -> bool:
    return looks_like_id(_NUMBER_FORMAT.sub("", value)) and not _MEASURE.match(value)


def _is_distinct(values: Sequence[str]) -> bool:
    """A list may give one id to a few names, but a column of kinds repeats itself all the time."""
    return len(set(values)) > 0.75 * len(values)


def _name_column(table: Table, keys: dict[int, str]) -> int:
    usual = usual_headings()
    known = (*usual.names, usual.last_names)
    groups = [found for group in known if (found := [i for i, key in keys.items() if key in group])]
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
        filled = _filled(table, keys)
        texts = [i for i in filled if not _holds_ids(table, i)]
        if len(texts) == 1 and len(filled) <= 2:
            return texts[0]
    raise table.column_error("has no heading that tells which column holds the names", "name_column")


def _id_column(table: Table, keys: dict[int, str]) -> int | None:
    if not table.headings:
        filled = _filled(table, keys)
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
    return [text for row in table.head if (text := value_of(as_text(row.cells[column]).strip()[:100]))]


def _filled(table: Table, columns: Iterable[int]) -> list[int]:
    """A list that was copied from Word has its bullets in a column."""
    return [i for i in columns if any(map(str.isalnum, "".join(_values(table, i))))]


def _holds_plain_values(table: Table, column: int) -> bool:
    cells = (row.cells[column] for row in table.head)
    return bool(_values(table, column)) and all(
        isinstance(cell, str) or not isinstance(cell, Iterable) for cell in cells
    )


def _has_letters(table: Table, column: int) -> bool:
    return any(map(str.isalpha, "".join(_values(table, column))))


def _holds_ids(table: Table, column: int) -> bool:
    return all(map(looks_like_id, _values(table, column)))
