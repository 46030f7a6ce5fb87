"""Takes off a listed name what an export put on, and parts two names in one cell. `lang/entries.toml` has the data."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from ..lang import entry_data
from ..text.words import CACHED_WORDS

_LOOSE_ENDS = " ,;:-–("
BRANCH = "branch"


class Understood(NamedTuple):
    name: str
    other_names: tuple[str, ...] = ()
    former_names: tuple[str, ...] = ()
    additions: tuple[tuple[str, str], ...] = ()
    """What was taken off, each with its kind."""


class _Patterns(NamedTuple):
    second_name: re.Pattern[str]
    additions: dict[str, re.Pattern[str]]


def understand(text: str) -> Understood:
    if not any(map(_is_telltale, text.lower().split())):
        return Understood(text)
    first, *rest = _patterns().second_name.split(text)
    name, additions = _without_additions(first.rstrip(_LOOSE_ENDS) if rest else first)
    others: list[str] = []
    former: list[str] = []
    for is_former, second in zip(rest[::2], rest[1::2], strict=True):
        second = second.rstrip(_LOOSE_ENDS).removesuffix(")" * (second.count(")") > second.count("(")))
        (former if is_former else others).append(_without_additions(second)[0])
    return Understood(name, tuple(filter(None, others)), tuple(filter(None, former)), additions)


def _without_additions(name: str) -> tuple[str, tuple[tuple[str, str], ...]]:
    additions = []
    for kind, pattern in _patterns().additions.items():
        if (found := pattern.search(name)) and any(
            map(str.isalnum, rest := name[: found.start()] + name[found.end() :])
        ):
            name = rest.strip(_LOOSE_ENDS)
            additions.append((kind, found[0].strip(_LOOSE_ENDS + ")")))
    return name, tuple(additions)


@lru_cache(CACHED_WORDS)
def _is_telltale(word: str) -> bool:
    """Spares most names the other patterns, and most programs the time to compile them."""
    return bool(_telltale().search(word))


@cache
def _telltale() -> re.Pattern[str]:
    return re.compile(entry_data()["telltale"], re.VERBOSE)


@cache
def _patterns() -> _Patterns:
    data, flags = entry_data(), re.IGNORECASE | re.VERBOSE
    other = data["other_name"].replace(" ", r"\s")
    second_name = rf"(?<=\S) (?:,?\s[(–-]?\s?|\() (?:({data['former_name']})|{other}) :?\s+"
    additions = {kind: re.compile(pattern, flags) for kind, pattern in data["additions"].items()}
    return _Patterns(re.compile(second_name, flags), additions)
