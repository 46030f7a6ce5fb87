"""Our own word units, and the spelling under which two of them count as the same.

spaCy's tokens do not line up with names (`VW-Chef` is one token, Polish `S.A.` is four), so all
work is done on these units and mapped to tokens last.
"""

import re
import unicodedata

_INVISIBLE = "\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff"
_MARKS = "\u0300-\u036f\u1ab0-\u1aff\u1dc0-\u1dff\u20d0-\u20ff"
_LETTER = r"[^\W\d_]"
_WORD = re.compile(
    r"(?=\S)("
    r"[A-Za-zÀ-ÖØ-öø-žА-я]++(?=[ ,])|"  # Most words. The rules below give the same, in twice the time.
    rf"{_LETTER}(?:\.{_LETTER}(?![\w{_MARKS}]))+\.?"  # G.m.b.H.
    r"|\d++(?:[.,]\d++)+"  # 1.250,50
    rf"|\w[\w{_MARKS}]*+(?:[{_INVISIBLE}]++[\w{_MARKS}]++)*+"
    rf"|[^\s{_INVISIBLE}]"
    ")"
)

QUOTES = frozenset('"„“”‟«»‹›‚')
APOSTROPHES = frozenset("'’‘`´ʼ′")
DASHES = frozenset("-‐‑‒–—―−")
_SILENT = QUOTES | APOSTROPHES | DASHES | frozenset(".™®©℠\0")

CACHED_WORDS = 20_000
"""For caches of the words in names: enough for those that recur, and soon full, so that memory levels off."""

_HIDE = dict.fromkeys(map(ord, _INVISIBLE))
_PLAIN = str.maketrans(
    {"ł": "l", "ø": "o", "đ": "d", "æ": "ae", "œ": "oe", "ı": "i", ".": None}
    # Cyrillic letters whose capitals or small forms look Latin, and get mixed up with those.
    | dict(zip("авекмнорстух", "abekmhopctyx", strict=True))
    | dict.fromkeys(map(chr, range(0x300, 0x370)))
)


def split(text: str) -> list[str]:
    """Gaps and words in turn, starting and ending with a gap. Joined they give the text."""
    # The modifier letter apostrophe counts as a letter for `re`; its twin has the same length.
    pieces = _WORD.split(text.replace("ʼ", "’"))
    if "ʼ" in text:
        position = 0
        for i, piece in enumerate(pieces):
            pieces[i] = text[position : position + len(piece)]
            position += len(piece)
    return pieces


def clean(text: str) -> str:
    """The text as a reader sees it: composed, without soft hyphens and zero-width marks."""
    return text if text.isascii() else unicodedata.normalize("NFC", _visible(text))


def fold(word: str) -> str:
    """The key under which a word is matched. It is empty for marks that matching sees through."""
    if word in _SILENT:
        return ""
    if word.isascii():
        return word.lower().replace(".", "")
    small = unicodedata.normalize("NFKC", unicodedata.normalize("NFKC", _visible(word)).casefold())
    small = small.replace("ä", "ae").replace("ö", "oe").replace("ü", "ue")
    if small.isascii():
        return small.replace(".", "").replace(" ", "")
    return unicodedata.normalize("NFD", small).translate(_PLAIN).replace(" ", "")


def tidy(text: str) -> str:
    """A name on one line, with single spaces."""
    return " ".join(clean(text).split())


def _visible(text: str) -> str:
    return text if text.isprintable() else text.translate(_HIDE)
