"""Volk's recognisers on their own: a baseline with no weights."""

from collections.abc import Sequence
from typing import Any, Self

from ..features.base import Feature, Lesson
from ..names.spans import longest_first
from ..registry import register
from ..rules.evidence import DocumentEvidence
from ..storage import Parts
from ..text.mention import COMPANY, LOCATION, PERSON
from .base import TaggedSpans

_SURE, _LIKELY = 0.9, 0.6


@register("tagger", "rules.v1")
class RuleTagger:
    def __init__(self) -> None:
        self.labels = [COMPANY, PERSON, LOCATION]

    @classmethod
    def fit(cls, lessons: Sequence[Lesson], features: Sequence[Feature], **settings: Any) -> Self:
        return cls()

    def propose(self, evidence: DocumentEvidence) -> TaggedSpans:
        """A pattern on the spot outranks a person, who outranks a company learned elsewhere."""
        companies = {span: (0, _SURE if found.sure else _LIKELY) for span, found in evidence.companies.items()}
        found = {span: companies[span] for span, learned in evidence.companies.items() if learned.here}
        persons = dict.fromkeys(evidence.persons, (1, _LIKELY))
        places = {span: (2, _LIKELY) for span, how in evidence.places.items() if how != "adjective"}
        for span, value in (*persons.items(), *companies.items(), *places.items()):
            found.setdefault(span, value)
        return TaggedSpans.of([(*span, *found[span]) for span in longest_first(found)])

    def to_parts(self) -> Parts:
        return {}

    @classmethod
    def from_parts(cls, parts: Parts, features: Sequence[Feature]) -> Self:
        return cls()


class SilentTagger(RuleTagger):
    """Proposes nothing, so that a list alone decides."""

    def propose(self, evidence: DocumentEvidence) -> TaggedSpans:
        return TaggedSpans.of([])
