"""Entries that can be looked up by name or code. The user's list is one directory, the known companies another."""

from collections.abc import Callable, Iterable, Iterator
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

from ..names.entry import Entry
from ..names.plain_names import PlainName, PlainNames
from ..names.understanding import BRANCH, understand
from ..storage import Parts, nest, unnest
from .codes import leis_of, symbols_of
from .entry_store import EntryStore
from .name_index import CODE, NameIndex, keys_of

CACHED = 20_000
"""More than the names of a week's news, and a few megabytes."""


class Role(StrEnum):
    NAME = "name"
    BRANCH = "name of its head office"
    OTHER = "other name"
    FORMER = "former name"


class EntryName(NamedTuple):
    text: str
    plain: PlainName
    role: Role


class Described(NamedTuple):
    entry: Entry
    names: tuple[EntryName, ...]
    """The main one first."""


def names_of(entry: Entry, reader: PlainNames) -> Iterator[EntryName]:
    """An entry's names, each without what an export put on."""
    cells = [
        (entry.name, Role.NAME),
        *((each, Role.OTHER) for each in entry.aliases),
        *((each, Role.FORMER) for each in entry.former),
    ]
    for cell, role in cells:
        name, others, former, additions = understand(cell)
        is_branch = role is Role.NAME and any(kind == BRANCH for kind, _ in additions)
        yield EntryName(name, reader.read(name, role is Role.NAME and name == cell), Role.BRANCH if is_branch else role)
        yield from (EntryName(each, reader.read(each), Role.OTHER) for each in others)
        yield from (EntryName(each, reader.read(each), Role.FORMER) for each in former)


def index_keys(entry: Entry, names: Iterable[EntryName], widely: bool) -> set[str]:
    keys = {key for name in names for key in keys_of(name.plain, widely)}
    return keys.union([CODE + code for code in (*leis_of(entry), *symbols_of(entry))])


class Directory:
    def __init__(self, entries: EntryStore, index: NameIndex, names: Callable[[Entry], Iterable[EntryName]]) -> None:
        self.entries = entries
        self.index = index
        self._names = names
        self.described = lru_cache(CACHED)(lambda number: self.describe(entries[number]))

    def describe(self, entry: Entry) -> Described:
        """Also for an entry that it does not hold."""
        return Described(entry, tuple(self._names(entry)))

    def with_codes(self, codes: Iterable[str]) -> list[int]:
        return self.index.exactly(CODE + code for code in codes)

    def to_parts(self) -> Parts:
        return self.entries.to_parts() | nest("index", self.index._asdict())

    @classmethod
    def from_parts(cls, parts: Parts, names: Callable[[Entry], Iterable[EntryName]]) -> "Directory":
        return cls(EntryStore.from_parts(parts), NameIndex(**unnest("index", parts)), names)
