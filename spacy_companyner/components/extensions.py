"""The `._` attributes."""

from collections.abc import Callable
from functools import partial
from typing import Any

from spacy.tokens import Doc, Span

from ..text.mention import COMPANY, Mention
from .records import OTHER_NAMES, mention_of, read_record, recorded, records_of, store_of
from .writer import Output

_outputs = {Output()}
"""Where this process's components write. A `Doc` that has lost its record is read in all these places."""


def register_extensions(output: Output) -> None:
    """Done when a component is made, not on import: every spaCy program imports our entry points."""
    _outputs.add(output)
    readers: dict[str, tuple[Callable[[Mention], Any], Any]] = {
        "confidence": (lambda mention: mention.confidence, None),
        "legal_form": (lambda mention: mention.legal_form, ""),
        "evidence": (lambda mention: list(mention.evidence), ()),
        "link_confidence": (lambda mention: mention.link_confidence, None),
        "parent_id": (lambda mention: mention.parent_id, ""),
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
    for mention in company_mentions(doc):
        new = {
            "name": mention.company,
            "id": mention.kb_id,
            "candidates": list(mention.candidates),
            "listed": mention.listed,
            "mentions": [],
            "parent_id": mention.parent_id,
            "lei": mention.lei,
        }
        found.setdefault((mention.company, mention.kb_id), new)["mentions"].append([mention.start, mention.end])
    return list(found.values())


def company_mentions(doc: Doc) -> list[Mention]:
    """The companies that a `Doc`'s spans hold now, in text order."""
    if read_record(doc.user_data).get("spanless"):
        return Output(spans_key=None, annotate_ents=False).read(doc)
    return sorted({mention[:2]: mention for mention in map(mention_of, _company_spans(doc))}.values())


def company_names(doc: Doc) -> dict[tuple[int, int], str]:
    """Only the offsets and the company of each of those mentions, which is several times faster."""
    if read_record(doc.user_data).get("spanless"):
        return {mention[:2]: mention.company for mention in company_mentions(doc)}
    return {(span.start_char, span.end_char): span.id_ or span.text for span in _company_spans(doc)}


def _company_spans(doc: Doc) -> list[Span]:
    labels = {key: record.get("label") for key, record in records_of(doc) if key != OTHER_NAMES}
    known = {each.label for each in _outputs}
    keys = [*labels] or [key for key in doc.spans if any(key == each.spans_key for each in _outputs)] or [None]
    return [
        span
        for key in keys
        for span in (doc.ents if key is None else doc.spans[key])
        if (span.label_ == labels[key] if labels.get(key) else _is_ours(span, known))
    ]


def _is_ours(span: Span, labels: set[str]) -> bool:
    """Under a label such as ORG, only the name that we give every span tells ours from another component's."""
    return span.label_ == COMPANY or bool(span.id_) and (span.label_ in labels or recorded(span) is not None)


def _get(name: str, read: Callable[[Mention], Any], fallback: Callable[[Span], Any], span: Span) -> Any:
    """A value that other code has set comes first: these names are common, and may not be ours alone."""
    stored = store_of(span.doc, None)
    if (key := span._._get_key(name)) in stored:
        return stored[key]
    return read(mention_of(span)) if recorded(span) else fallback(span)


def _set(name: str, span: Span, value: Any) -> None:
    store_of(span.doc, None)[span._._get_key(name)] = value


def _constant(value: Any, span: Span) -> Any:
    return value
