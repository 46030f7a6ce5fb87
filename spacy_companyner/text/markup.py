"""Steps of `layout.py` for marks that a reader does not read. Each gives edits that do not overlap."""

import re
from collections.abc import Iterator
from functools import lru_cache
from html import unescape
from html.entities import html5

from ..lang import Profile
from .vocabulary import Vocabulary

Edit = tuple[int, int, str]
"""A stretch of text, and what a reader sees in its place."""
Edits = Iterator[Edit]

RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"

_ESCAPE = re.compile(r"&(?:amp;)*(#\d{1,7};|#[xX][0-9a-fA-F]{1,6};|\w{2,8};)|_x00([01][0-9A-F])_(\n)?|\x1b\[[\d;]*m")
_QUOTES = re.compile(r"^[ \t]{0,3}>[> ]*", re.MULTILINE)
_LABEL = r"(?:[^\[\]]|\[[^\[\]]{0,500}+\]){0,500}+"
_ADDRESS = r"(?:[^\s()]|\([^\s()]{0,500}+\)){0,2000}+"
_LINK = re.compile(rf'!?\[({_LABEL})\](?:\({_ADDRESS}(?: "[^"\n]{{0,200}}")?\)|\[[\w -]{{0,40}}\])')
_INLINE_TAGS = "a|b|i|u|em|strong|span|font|mark|small|sub"
_HIDDEN = re.compile(
    r"^ {0,3}(?:#{1,6} +|\[[\w -]{1,40}\]: +(?:<|\w+:|[./#])\S+.*)"  # A heading's marks, and where a link leads.
    r"|\[\^\w{1,20}\]:?|<sup>\[?\d{1,3}\]?</sup>"
    rf"|</?(?i:{_INLINE_TAGS})(?:\s[^<>=]{{1,40}}=[^<>]{{0,1000}})?>"
    r"|(</?(?i:p|br|div|li|ul|ol|table|tr|td|th|h[1-6])(?:\s[^<>]{0,1000})?/?>)"
    r"|<?(?:https?|ftp)://[^\s<>\[\]]*[^\s<>\[\].,;:!?)\"'”“*_]>?",
    re.MULTILINE,
)
_MARK = re.compile(r"\\[!-/:-@\[-`{-~]|\*+|_+|~~|`+|\n\s*?\n")
_LONGEST_MARK = 3
_FOOTNOTE = re.compile(rf"[{RAISED}](?<=[^\s\d{RAISED}].)(?:,?[{RAISED}])*+[)⁾]?(?!\w)")
_NEXT_WORD = re.compile(r" (\w[\w.]*)")


def escapes(text: str, _: Vocabulary) -> Edits:
    """HTML's entities, even if they were escaped twice, Excel's `_x000D_`, and a terminal's colours."""
    for found in _ESCAPE.finditer(text):
        entity, control, line_feed = found.groups()
        if control:
            yield *found.span(), line_feed or ("\n" if control in ("0A", "0B", "0D") else " ")
        elif not entity:
            yield *found.span(), ""
        elif entity.startswith("#") or entity in html5:
            yield *found.span(), unescape(f"&{entity}")[:1]


def mail_quotes(text: str, _: Vocabulary) -> Edits:
    return ((*found.span(), "") for found in _QUOTES.finditer(text))


def links_and_tags(text: str, _: Vocabulary) -> Edits:
    """A link is its label. Its address, like one that stands alone, is no place to look for names."""
    done = 0
    for link in _LINK.finditer(text):
        if link[0].endswith("]") and link[1].isdecimal():  # Two footnotes, as in [1][2].
            continue
        yield from _hidden(text, done, link.start())
        yield link.start(), link.start(1), ""
        yield from _hidden(text, *link.span(1))
        yield link.end(1), link.end(), ""
        done = link.end()
    yield from _hidden(text, done, len(text))


def _hidden(text: str, start: int, end: int) -> Edits:
    return ((*found.span(), "\n" if found[1] else "") for found in _HIDDEN.finditer(text, start, end))


def emphasis(text: str, _: Vocabulary) -> Edits:
    """Marks in pairs around words of one paragraph. `Kund*innen`, `file_name` and a lone star stay."""
    opened: dict[str, list[tuple[int, int]]] = {}
    for found in _MARK.finditer(text):
        mark, (start, end) = found[0], found.span()
        before, after = text[start - 1 : start] or " ", text[end : end + 1] or " "
        if mark[0] == "\n":
            opened.clear()
        elif mark[0] == "\\":
            yield start, start + 1, ""
        elif len(mark) > _LONGEST_MARK:
            continue
        elif opened.get(mark[0]) and not before.isspace() and not (len(mark) == 1 and after.isalnum()):
            yield start, end, ""
            yield from ((*each, "") for each in _closed(opened[mark[0]], len(mark)))
        elif not after.isspace() and not (before.isalnum() and mark != "**"):
            opened.setdefault(mark[0], []).append((start, end))


def _closed(opened: list[tuple[int, int]], length: int) -> Iterator[tuple[int, int]]:
    """The last marks that were opened: `***` closes `**` and `*`, and `*` closes a third of `***`."""
    while opened and length:
        start, end = opened.pop()
        taken = min(length, end - start)
        if taken < end - start:
            opened.append((start, end - taken))
        length -= taken
        yield end - taken, end


def footnote_marks(text: str, vocabulary: Vocabulary) -> Edits:
    """Raised digits after a word. Those of `m²` stay, and before a legal form they are the name's own: `K³ GmbH`."""
    for found in _FOOTNOTE.finditer(text):
        word = text[max(found.start() - 3, 0) : found.start()].split()[-1]
        following = _NEXT_WORD.match(text, found.end())
        is_own = word.isalpha() and len(word) <= (2 if word.islower() else 1)
        if not (is_own or following and following[1].rstrip(".") in form_words(vocabulary.profile)):
            end = found.end() - (found[0].endswith(")") and "(" in text[max(found.start() - 80, 0) : found.start()])
            yield found.start(), end, ""


@lru_cache(16)
def form_words(profile: Profile) -> frozenset[str]:
    """The legal forms of one word, without their last dot."""
    spellings = (each.rstrip(".") for form in profile.legal_forms for each in form.split("|") if " " not in each)
    return frozenset(written for each in spellings for written in (each, each.upper()))
