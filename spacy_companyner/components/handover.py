"""Carries the gazetteer's matches on the `Doc` to a tagger that is a component of its own."""

from collections.abc import Sequence
from typing import Any

from ..names.linking import Link, Listed
from ..text.page import Page, Range


def matches_to_record(page: Page, claims: dict[Range, float], links: dict[Range, Link]) -> list[dict[str, Any]]:
    records: list[dict[str, Any]] = [{"claims": [], "links": []} for _ in page.document_offsets]
    for key, matches in (("claims", claims), ("links", links)):
        for span, value in matches.items():
            document, start, end = page.offsets(*span)
            records[document][key].append((start, end, tuple(value) if isinstance(value, Link) else value))
    return records


def matches_from_records(page: Page, records: Sequence[dict[str, Any]]) -> Listed:
    claims, links = {}, {}
    for document, record in enumerate(records):
        for start, end, odds in record.get("claims", ()):
            claims[page.covering(document, start, end)] = odds
        for start, end, (name, identifier, candidates, *rest) in record.get("links", ()):
            links[page.covering(document, start, end)] = Link(name, identifier, tuple(candidates), *rest)
    return Listed(claims, lambda start, end: links.get((start, end)))
