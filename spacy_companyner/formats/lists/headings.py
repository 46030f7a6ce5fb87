"""The usual headings and cells of company lists, from `lang/headings.toml`."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from ... import lang as language_data
from ..tables.rows import heading_key

_AS_WRITTEN = ("address_lines", "errors", "nothing")


class Headings(NamedTuple):
    """Headings are given by their `heading_key`. The file says what each field is for."""

    names: list[list[str]]
    last_names: list[str]
    ids: list[str]
    id_words: list[str]
    other_numbers: list[str]
    legal_forms: list[str]
    aliases: list[str]
    alias_lists: list[str]
    former: list[str]
    former_lists: list[str]
    facts: dict[str, list[str]]
    """By the field of `Entry` that they fill."""
    address_lines: list[str]
    errors: list[str]
    nothing: list[str]


@cache
def usual_headings() -> Headings:
    data = tomllib.loads((files(language_data) / "headings.toml").read_text(encoding="utf-8"))
    names = [list(map(heading_key, group)) for group in data.pop("names")]
    facts = {field: list(map(heading_key, headings)) for field, headings in data.pop("facts").items()}
    rest = {kind: each if kind in _AS_WRITTEN else list(map(heading_key, each)) for kind, each in data.items()}
    return Headings(names, facts=facts, **rest)
