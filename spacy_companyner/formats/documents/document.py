"""What the readers of documents take and give."""

import re
from collections.abc import Iterable
from io import StringIO
from typing import NamedTuple

from ...errors import CompanyNerError
from ...names.entry import Skipped
from ...text.mention import LinkedEvent, Mention, Result
from ..files.archives import Unreadable
from ..files.encodings import UNREADABLE, UNREADABLE_BYTES

LONGEST_DOCUMENT = 50_000_000

RAISED_DIGITS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
"""A footnote's number would otherwise become part of the word before it."""

_SURROGATE = re.compile("[\ud800-\udfff]")


class Document(NamedTuple):
    """The fields are those of `Result`."""

    id: str
    text: str
    title: str = ""
    body_start: int = 0
    lang: str = ""
    date: str = ""
    url: str = ""
    file: str = ""

    def with_mentions(self, mentions: tuple[Mention, ...], events: tuple[LinkedEvent, ...] | None = None) -> Result:
        return Result(mentions=mentions, events=events, **self._asdict())


class DocumentOptions(NamedTuple):
    text_field: str | None = None
    id_field: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    title_field: str | None = None
    date_field: str | None = None
    url_field: str | None = None


Item = Document | Unreadable | Skipped


def checked(document: Document, where: str = "") -> Document | Unreadable:
    if len(document.text) > LONGEST_DOCUMENT:
        return Unreadable(_too_long(where or document.id))
    title = " ".join(_encodable(document.title).split())
    name, text, url = map(_encodable, (document.id, document.text, document.url))
    return document._replace(id=name, text=text, title=title, url=url)


def whole(name: str, lines: Iterable[str]) -> str:
    """Line ends become LF, as in Python's `read_text`, so that offsets do not depend on how a file was saved."""
    text = StringIO(newline=None)
    for number, line in enumerate(lines, 1):
        if UNREADABLE in line:
            raise CompanyNerError(f"{name}, line {number}: {UNREADABLE_BYTES}.")
        text.write(line)
        if text.tell() > LONGEST_DOCUMENT:
            raise CompanyNerError(_too_long(name))
    return text.getvalue()


def _encodable(text: str) -> str:
    """Half an emoji, as JSON has it when a text was cut, becomes one replacement character: offsets stay."""
    try:
        text.encode()
    except UnicodeEncodeError:
        return _SURROGATE.sub("\ufffd", text)
    return text


def _too_long(where: str) -> str:
    return (
        f"{where} is longer than the limit for one document, {LONGEST_DOCUMENT:,} characters. "
        "Split it, or save it as JSONL with a document on each line."
    )
