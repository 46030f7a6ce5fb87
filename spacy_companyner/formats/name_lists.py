"""Reads a user's list of companies."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from ..names.entry import Entry, Skipped


def read_entries(
    source: Any,
    *,
    lang: str = "",
    name_column: str | None = None,
    id_column: str | None = None,
    alias_columns: Sequence[str] | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Iterator[Entry | Skipped]:
    """The entries of a text file, of names or of dicts."""
    if isinstance(source, str | Path):
        source = Path(source).read_text(encoding or "utf-8-sig").splitlines()
    for number, item in enumerate([source] if isinstance(source, Mapping) else source, 1):
        item = item if isinstance(item, Mapping) else {"name": item}
        name, where = item["name"].strip(), f"item {number}"
        aliases = tuple(item.get("aliases", ()))
        yield Entry(name, str(item.get("id", "")), aliases, where) if name else Skipped(where, "no name")
