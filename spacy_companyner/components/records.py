"""What a `Span` cannot hold about a mention, kept on its `Doc` as plain values by field name.

The spans are the truth: a record only adds to a span that is there. It is kept twice. The span group's `attrs`
outlast a `DocBin` without user data, and spaCy moves a span's user data along in `Doc.from_docs` and `as_doc`.
"""

from collections.abc import Iterable, Iterator
from typing import Any

from spacy.tokens import Doc, Span

from ..errors import CompanyNerError
from ..text.mention import COMPANY, Mention

RECORD_KEY = "spacy_companyner"
RECORD_VERSION = 2
OTHER_NAMES = "other_names"


def store_of(doc: Doc, spans_key: str | None) -> dict[Any, Any]:
    if spans_key is None:
        return doc.user_data
    return doc.spans[spans_key].attrs if spans_key in doc.spans else {}


def write_record(doc: Doc, spans_key: str | None, mentions: Iterable[Mention], **more: Any) -> None:
    rows = {str(mention.start): mention._asdict() for mention in mentions}
    store_of(doc, spans_key)[RECORD_KEY] = {"version": RECORD_VERSION, "mentions": rows, **more}
    store_of(doc, None).update({_span_key(row["start"], row["end"]): row for row in rows.values()})


def forget_record(doc: Doc, spans_key: str | None) -> set[tuple[int, int]]:
    """Take away what was written under this key, and give the offsets of its mentions."""
    rows = read_record(store_of(doc, spans_key))["mentions"].values()
    offsets = {Mention.from_stored(row)[:2] for row in rows}
    for start, end in offsets:
        store_of(doc, None).pop(_span_key(start, end), None)
    return offsets


def read_record(store: dict[Any, Any]) -> dict[str, Any]:
    record: dict[str, Any] = store.get(RECORD_KEY, {"version": RECORD_VERSION, "mentions": {}})
    if record["version"] > RECORD_VERSION:
        raise CompanyNerError("This Doc was annotated by a newer release. Upgrade spacy_companyner to read it.")
    return record


def records_of(doc: Doc) -> Iterator[tuple[str | None, dict[str, Any]]]:
    """Each record with its spans key."""
    for key in (*doc.spans, None):
        if RECORD_KEY in (store := store_of(doc, key)):
            yield key, read_record(store)


def recorded(span: Span) -> Mention | None:
    """What we wrote about just this stretch of text, if anything."""
    start, end = span.start_char, span.end_char
    for _, record in records_of(span.doc):
        if (row := record["mentions"].get(str(start))) and (mention := Mention.from_stored(row)).end == end:
            return mention
    row = store_of(span.doc, None).get(_span_key(start, end))
    return Mention.from_stored(row)._replace(start=start, end=end) if row else None


def mention_of(span: Span) -> Mention:
    """A company's span as a mention, with the name and the id that it has now, whoever set them."""
    mention = recorded(span) or Mention(span.start_char, span.end_char, company=span.text)
    if span.kb_id_ != mention.kb_id:
        mention = mention.with_id(span.kb_id_)
    return mention._replace(label=COMPANY, company=span.id_ or mention.company or span.text)


def _span_key(start: int, end: int) -> tuple[str, str, int, int]:
    """Shaped as spaCy's keys for a span's extension values are."""
    return "._.", RECORD_KEY, start, end
