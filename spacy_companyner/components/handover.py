"""Carries the gazetteer's matches on the `Doc` to a tagger that is a component of its own."""

from collections.abc import Sequence
from typing import Any

from ..identity.linking import Link, ListMatches
from ..text.batch import Batch, Range


def matches_to_record(batch: Batch, boosts: dict[Range, float], links: dict[Range, Link]) -> list[dict[str, Any]]:
    records: list[dict[str, Any]] = [{"boosts": [], "links": []} for _ in batch.document_offsets]
    for key, matches in (("boosts", boosts), ("links", links)):
        for span, value in matches.items():
            document, start, end = batch.offsets(*span)
            records[document][key].append((start, end, tuple(value) if isinstance(value, Link) else value))
    return records


def matches_from_records(batch: Batch, records: Sequence[dict[str, Any]]) -> ListMatches:
    boosts, links = {}, {}
    for document, record in enumerate(records):
        for start, end, odds in record.get("boosts", ()):
            boosts[batch.covering(document, start, end)] = odds
        for start, end, (name, identifier, candidates, *rest) in record.get("links", ()):
            links[batch.covering(document, start, end)] = Link(name, identifier, tuple(candidates), *rest)
    return ListMatches(boosts, lambda start, end: links.get((start, end)))
