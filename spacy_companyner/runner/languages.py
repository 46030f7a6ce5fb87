"""Tells a document's language, with CLD2 and, where a text is too short for it, by its small words."""

import re
from collections.abc import Collection
from functools import cache
from importlib.util import find_spec
from typing import Any

from ..formats.files.messages import require
from ..lang import profile_for

_SAMPLE = 1000
"""Characters from the start, the middle and the end, since a notice in another language may open or close a text."""
_SHORT = 500
"""Below this, CLD2 is sometimes sure of a neighbour, such as Serbian for Bulgarian, or of English for any name."""
_FEWEST_SMALL = 3
"""With fewer words in small letters a text is names and titles, and is never called foreign."""
_FEWEST_SMALL_IN_UNKNOWN = 6
"""For a language that there is no data on: CLD2 takes some Bulgarian headlines for Serbian."""
_NATIVE_SHARE = 0.2
"""Prose has about twice this share of its language's function words, and a neighbour's prose has less."""
_WORD = re.compile(r"[^\W\d_]+")
_NO_TEXT = re.compile("https?://\\S+|[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufdd0-\ufdef\ufffe-\U0010ffff]")


def language_of(text: str, known: Collection[str]) -> str:
    """One of `known` unless the text is plainly in another language. Empty if nothing tells."""
    sample = _sample(text)
    sure = _detected(sample, best_effort=False)
    if sure and len(sample) >= _SHORT:
        return sure
    words = _WORD.findall(sample)
    shares = {lang: sum(word.lower() in _small_words(lang) for word in words) / max(len(words), 1) for lang in known}
    fewest = _FEWEST_SMALL if _small_words(sure) else _FEWEST_SMALL_IN_UNKNOWN
    is_prose = sum(not word[0].isupper() for word in words) >= fewest
    if sure and sure not in known and is_prose and max(shares.values()) < _NATIVE_SHARE:
        return sure
    guess, letters = _detected(sample, best_effort=True), set(sample.lower())
    votes = {lang: (shares[lang], lang == sure, bool(_accents(lang) & letters), lang == guess) for lang in known}
    best = max(votes, key=votes.__getitem__)
    return best if any(votes[best]) else ""


def misfit(text: str, lang: str) -> str:
    """The language that a text is plainly in, if that is not `lang`. Empty also where the detector is missing."""
    if lang not in _names() or _detected(_sample(text), best_effort=False) in ("", lang):
        return ""
    found = language_of(text, [lang])
    return found if found != lang else ""


def name_of(lang: str) -> str:
    return _names().get(lang, lang)


@cache
def detector() -> Any:
    return require("pycld2", "languages", "--lang auto")


def _sample(text: str) -> str:
    if len(text) > 3 * _SAMPLE:
        text = " ".join(text[start : start + _SAMPLE] for start in (0, len(text) // 2, len(text) - _SAMPLE))
    return " ".join(_NO_TEXT.sub(" ", text).split())  # CLD2 refuses control characters.


def _detected(sample: str, best_effort: bool) -> str:
    is_reliable, _, ((_, code, *_), *_) = detector().detect(sample, isPlainText=True, bestEffort=best_effort)
    return code if (is_reliable or best_effort) and code != "un" else ""


@cache
def _names() -> dict[str, str]:
    return {code: name.title() for name, code in detector().LANGUAGES} if find_spec("pycld2") else {}


@cache
def _small_words(lang: str) -> frozenset[str]:
    return frozenset(profile_for(lang).classes.get("function", ()))


@cache
def _accents(lang: str) -> frozenset[str]:
    return frozenset(letter for word in _small_words(lang) for letter in word if letter.isalpha() and letter > "z")
