"""Tells Windows code pages apart by whether the words they give could be words of any language.

General detectors need more than the handful of accented letters that a short list has.
"""

import re
import tomllib
from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from itertools import pairwise
from typing import NamedTuple

from ... import lang as language_data
from ...errors import CompanyNerError
from .messages import option

_WORD = re.compile(rb"[A-Za-z\x80-\xff]+")
_BETWEEN_WORDS = re.compile("[\xa0\xad–—’‘´·•…®™©]")
_AROUND_WORDS = "„“”‚«»‹›€°№"
_MOST_WORDS = 5000
_TOLERATED = 0.1


class CodePage(NamedTuple):
    name: str
    languages: list[str]
    alphabets: re.Pattern[str]
    unlikely: re.Pattern[str]

    def read(self, word: bytes) -> str:
        return word.decode(self.name, "replace")

    def doubts(self, word: bytes) -> bool:
        parts = (part.strip(_AROUND_WORDS) for part in _BETWEEN_WORDS.split(self.read(word)))
        return not all(part.isascii() or part in "£§×" or self._could_be(part) for part in parts)

    def _could_be(self, word: str) -> bool:
        if any("a" <= a <= "z" and b.isupper() and not b.isascii() for a, b in pairwise(word)):
            return False
        return bool(self.alphabets.fullmatch(word.lower())) and not self.unlikely.search(word.lower())


@cache
def code_pages() -> tuple[CodePage, ...]:
    data = tomllib.loads((files(language_data) / "code_pages.toml").read_text(encoding="utf-8"))
    return tuple(
        CodePage(
            name,
            page["languages"],
            re.compile("|".join(f"[{letters}]+" for letters in page["alphabets"])),
            re.compile(page["unlikely"]),
        )
        for name, page in data.items()
    )


def narrow(pages: Sequence[CodePage], block: bytes, lang: str, name: str) -> Sequence[CodePage]:
    """The pages that read a block best. All of them read it alike, so a later block may narrow them again."""
    words = [word for word in dict.fromkeys(_WORD.findall(block)) if not word.isascii()][:_MOST_WORDS]
    doubts = [sum(map(page.doubts, words)) for page in pages]
    best = [page for page, count in zip(pages, doubts, strict=True) if count == min(doubts)]
    if min(doubts) > _TOLERATED * len(words):
        raise _undecided(name, pages, next(filter(best[0].doubts, words)))
    disputed = next((word for word in words if len({page.read(word) for page in best}) > 1), None)
    if disputed is None:
        return best
    if hinted := [page for page in best if lang in page.languages]:
        return hinted
    raise _undecided(name, best, disputed)


def _undecided(name: str, pages: Sequence[CodePage], word: bytes) -> CompanyNerError:
    readings = ", ".join(f"{page.read(word[:40])!r} in {page.name}" for page in pages)
    return CompanyNerError(
        f"Cannot tell the encoding of {name}. It is not UTF-8, and one word reads {readings}. "
        f"Name the right one, or another such as mac_roman or cp850, with {option('encoding')}, or save it as UTF-8."
    )
