"""The `._` attributes, and the plain record on a `Doc` that they read.

The record sits in the span group's `attrs`, which `DocBin` keeps even without `store_user_data`.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any

from spacy.tokens import Doc, Span

from ..errors import CompanyNerError
from ..text.mention import Mention

RECORD_KEY = "spacy_companyner"
RECORD_VERSION = 1
OTHER_NAMES = "other_names"


def store_of(doc: Doc, spans_key: str | None) -> dict[Any, Any]:
    if spans_key is None:
        return doc.user_data
    return doc.spans[spans_key].attrs if spans_key in doc.spans else {}


def write_record(doc: Doc, spans_key: str | None, mentions: Iterable[Mention], **more: Any) -> None:
    rows = {str(mention.start): tuple(mention) for mention in mentions}
    store_of(doc, spans_key)[RECORD_KEY] = {"version": RECORD_VERSION, "mentions": rows, **more}


def read_record(store: dict[Any, Any]) -> dict[str, Any]:
    record: dict[str, Any] = store.get(RECORD_KEY, {"version": RECORD_VERSION, "mentions": {}})
    if record["version"] > RECORD_VERSION:
        raise CompanyNerError("This Doc was annotated by a newer release. Upgrade spacy_companyner to read it.")
    return record


def recorded(doc: Doc, spans_key: str | None) -> list[Mention]:
    """The mentions that a component with this `spans_key` wrote."""
    return [_mention(row) for row in read_record(store_of(doc, spans_key))["mentions"].values()]


def register_extensions() -> None:
    """Done when a component is made, not on import: every spaCy program imports our entry points."""
    readers: dict[str, tuple[Callable[[Mention], Any], Any]] = {
        "confidence": (lambda mention: mention.confidence, None),
        "legal_form": (lambda mention: mention.legal_form, ""),
        "evidence": (lambda mention: list(mention.evidence), ()),
    }
    for name, (read, default) in readers.items():
        earlier_default, _, earlier_getter, _ = Span.get_extension(name) or (default, None, None, None)
        if not (isinstance(earlier_getter, partial) and earlier_getter.func is _get):
            fallback = earlier_getter or partial(_constant, earlier_default)
            Span.set_extension(name, getter=partial(_get, name, read, fallback), setter=partial(_set, name), force=True)
    Doc.set_extension("companies", getter=companies, force=True)


def companies(doc: Doc) -> list[dict[str, Any]]:
    """One plain record for each company, in the order of first mention."""
    found: dict[tuple[str, str], dict[str, Any]] = {}
    for mention in sorted(_mention(row) for record in _records(doc) for row in record["mentions"].values()):
        if mention.company:
            new = {
                "name": mention.company,
                "id": mention.kb_id,
                "candidates": list(mention.candidates),
                "listed": mention.listed,
            }
            found.setdefault((mention.company, mention.kb_id), new | {"mentions": []})["mentions"].append(
                [mention.start, mention.end]
            )
    return list(found.values())


def _records(doc: Doc) -> Iterator[dict[str, Any]]:
    for store in (*(group.attrs for group in doc.spans.values()), doc.user_data):
        if RECORD_KEY in store:
            yield read_record(store)


def _mention(row: Any) -> Mention:
    return Mention._make(tuple(value) if isinstance(value, list) else value for value in row)


def _get(name: str, read: Callable[[Mention], Any], fallback: Callable[[Span], Any], span: Span) -> Any:
    """A value that other code has set comes first: these names are common, and may not be ours alone."""
    stored = store_of(span.doc, None)
    if (key := span._._get_key(name)) in stored:
        return stored[key]
    for record in _records(span.doc):
        row = record["mentions"].get(str(span.start_char))
        if row and row[1] == span.end_char:
            return read(_mention(row))
    return fallback(span)


def _set(name: str, span: Span, value: Any) -> None:
    store_of(span.doc, None)[span._._get_key(name)] = value


def _constant(value: Any, span: Span) -> Any:
    return value
