"""What a list's cells mean: marks for no value, bullets, and a name that is spread over several."""

import re
from collections.abc import Iterable, Sequence
from functools import cache

from ...lang import profile_for
from ..tables.rows import heading_key
from .headings import usual_headings

_KEPT_AS_TEXT = re.compile(r'="([^"]*)"|\'(\d+)')
_BULLET = re.compile(r"[•‣◦▪■●○·\uf0b7] ?|[-*+–—] (?:\[[ xX]\] )?")
_NUMBER = re.compile(r"\(?\d{1,4}[.)] ")
_LANGUAGES = ("de", "en", "pl", "bg")
_LONGEST_FORM = 6
"""In words: `spółka z ograniczoną odpowiedzialnością spółka komandytowa`."""


def value_of(text: str) -> str:
    """An id or another name. Exports write `="007"` to keep Excel from dropping the zeros."""
    if kept := text.startswith(("=", "'")) and _KEPT_AS_TEXT.fullmatch(text):
        return kept[1] or kept[2] or ""
    return "" if text.lower() in _no_values() else text


def name_of(text: str) -> str:
    return "" if text in _errors() else value_of(text) if text.startswith("=") else text


def is_itemised(names: Sequence[str]) -> bool:
    """Whether most lines have a bullet or a number. Clubs such as `1. FC Köln` all have the same."""
    marks = [found[0] for name in names if (found := _BULLET.match(name) or _NUMBER.match(name))]
    return 2 * len(marks) > len(names) and set(marks) != {"1. "}


def without_mark(name: str, itemised: bool) -> str:
    mark = _BULLET.match(name) or itemised and _NUMBER.match(name)
    return name[mark.end() :] if mark else name


def joined(name: str, more: Iterable[str]) -> str:
    """`Name 1` with the lines that carry it on. After a legal form, another line is a branch or a contact."""
    for line in filter(None, more):
        is_form = heading_key(line.split()[0]) in legal_forms()
        if _is_address(line) or _ends_in_form(name) and not (is_form or line.startswith(("&", "+", "u."))):
            break
        if name.endswith("-") and not name.endswith(" -") and line.split()[0] not in _conjunctions():
            name = name.removesuffix("-" * (line[0].islower() and not is_form)) + line
        else:
            name = f"{name} {line}"
    return name


def with_form(name: str, form: str) -> str:
    """A register's code for a form, or a word such as `other`, is no part of a name."""
    first = heading_key(name.split()[0])
    has_form = _ends_in_form(name) or first == heading_key(form)
    return f"{name} {form}" if _ends_in_form(form, least=0) and not has_form else name


@cache
def legal_forms() -> frozenset[str]:
    """Their `heading_key`. A list is not bound to the language of the texts."""
    profiles = map(profile_for, _LANGUAGES)
    forms = [form for profile in profiles for form in (*profile.legal_forms, *profile.leading_forms)]
    return frozenset(heading_key(spelling) for form in forms for spelling in form.split("|"))


def _ends_in_form(text: str, least: int = 1) -> bool:
    """With at `least` so many words before it."""
    words = text.split()
    starts = range(max(least, len(words) - _LONGEST_FORM), len(words))
    return not text.endswith(("&", "+", "-")) and any(heading_key("".join(words[i:])) in legal_forms() for i in starts)


def _is_address(line: str) -> bool:
    return line.lower().startswith(tuple(map(str.lower, usual_headings().address_lines)))


@cache
def _conjunctions() -> frozenset[str]:
    return frozenset(["u.", *(word for lang in _LANGUAGES for word in profile_for(lang).conjunctions)])


@cache
def _errors() -> frozenset[str]:
    return frozenset(usual_headings().errors)


@cache
def _no_values() -> frozenset[str]:
    return frozenset(map(str.lower, [*usual_headings().errors, *usual_headings().nothing]))
