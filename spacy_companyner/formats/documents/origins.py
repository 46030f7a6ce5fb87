"""When and where a document was published, as a row, a mail or a web page says."""

import re
from collections.abc import Iterator, Mapping, Sequence
from html import unescape
from typing import Any, NamedTuple

from ...names.entry import Skipped
from ..dates import UnreadDate, date_words, is_day_first, read_date
from ..tables.rows import Table, as_text, heading_key
from .document import Document, DocumentOptions, Item, checked

_TAG = re.compile(r"<(meta|link|time|article)\b([^<>]*)>", re.IGNORECASE)
_ATTRIBUTE = re.compile(r"""(?<![\w:-])([\w:-]++)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"']+))""")
_LINKED_DATA = re.compile(r'"datePublished"\s*:\s*"([^"]{1,100})"')
_SAVED_FROM = re.compile(r"<!-- saved from url=\(\d+\)(\S+)")  # A browser notes this in a page that it saves.
_DATE_NAMES = (
    "article:published_time", "datepublished", "date", "pubdate", "publishdate", "publish-date", "dc.date.issued",
    "dcterms.issued", "dc.date", "dcterms.date",
)  # fmt: skip


def dated(document: Document, written: str, where: str = "", day_first: bool | None = None) -> Iterator[Item]:
    """The document with its date. One that cannot be read is reported, and the document goes on without."""
    try:
        document = document._replace(date=read_date(written, day_first) if written.strip() else "")
    except UnreadDate as error:
        yield Skipped(f"the date {written[:40]!r} in {where or document.id}", str(error))
    yield checked(document, where)


class OriginColumns(NamedTuple):
    date: int | None
    url: int | None
    day_first: bool | None

    @classmethod
    def of(cls, table: Table, options: DocumentOptions, text_at: int) -> "OriginColumns":
        date_at = _column(table, options.date_field, "date", text_at)
        url_at = _column(table, options.url_field, "url", text_at)
        dates = () if date_at is None else (as_text(row.cells[date_at]) for row in table.head)
        return cls(date_at, url_at, is_day_first(dates))

    def added_to(self, document: Document, cells: Sequence[Any], where: str) -> Iterator[Item]:
        written, url = ("" if at is None else as_text(cells[at]).strip() for at in (self.date, self.url))
        return dated(document._replace(url=url), written, where, self.day_first)


def _column(table: Table, wanted: str | None, kind: str, text_at: int) -> int | None:
    if wanted:
        return table.column(wanted, f"{kind}_field")
    places = {heading_key(heading): i for i, heading in enumerate(table.headings) if i != text_at}
    usual = [places[key] for key in map(heading_key, date_words()[f"{kind}_headings"]) if key in places]
    filled = (i for i in usual if any(as_text(row.cells[i]) for row in table.head))
    return next(filled, usual[0] if usual else None)


def with_page_origin(document: Document, markup: str) -> Iterator[Item]:
    """Only what the page declares counts: a date in its text may be that of anything."""
    declared: dict[str, str] = {}
    times: list[str] = []
    for tag, attributes in _tags(markup):
        for name in filter(None, map(attributes.get, ("property", "name", "itemprop", "rel"))):
            if value := attributes.get("content") or attributes.get("datetime") or attributes.get("href"):
                declared.setdefault(name.lower(), value)
        if tag == "article" and "article" not in declared:
            declared["article"], times = "", []  # An earlier time is the masthead's.
        elif tag == "time" and "datetime" in attributes:
            times.append(attributes["datetime"])
    own_time = times[:1] if "article" in declared or len(set(times)) == 1 else []
    dates = [*map(declared.get, _DATE_NAMES[:2]), *_LINKED_DATA.findall(markup)[:1], *map(declared.get, _DATE_NAMES)]
    urls = [declared.get("canonical"), declared.get("og:url"), *_SAVED_FROM.findall(markup)[:1]]
    url = next((each for each in urls if each and each.lower().startswith(("http://", "https://"))), "")
    return dated(document._replace(url=url), next(filter(None, dates + own_time), ""))


def _tags(markup: str) -> Iterator[tuple[str, Mapping[str, str]]]:
    for tag, rest in _TAG.findall(markup):
        yield tag.lower(), {name.lower(): unescape("".join(value)).strip() for name, *value in _ATTRIBUTE.findall(rest)}
