"""Features from name lists and legal forms."""

from functools import partial

from ..gazetteer.knowledge import Knowledge
from ..registry import register
from ..rules.evidence import DocumentEvidence
from ..text.vocabulary import Flag
from .base import NEAR, WIDE, Column, Feature, Group, TextFeature, mark_named, mark_spans


@register("features", "lists.v1")
def lists() -> Group:
    """One feature for each list, since each deserves its own measure of trust. The longest match wins."""

    def column(name: str, evidence: DocumentEvidence) -> Column:
        words = evidence.batch.words
        spans = [
            (start, end, stemmed + 2 * bool(end - start == 1 and words[start].flags & Flag.ORDINARY))
            for start, end, stemmed, _ in evidence.matches.spans_in(name)
        ]
        return mark_spans(len(words), spans, ("exact", "stem", "exact ordinary", "stem ordinary"))

    def features(knowledge: Knowledge) -> list[Feature]:
        return [TextFeature(f"list {name}", NEAR, partial(column, name)) for name in knowledge.automaton.lists]

    return Group(features)


@register("features", "legal_forms.v1")
def legal_forms() -> Group:
    def column(evidence: DocumentEvidence) -> Column:
        forms = evidence.matches.forms
        spans = {(form.start, form.end): "open" if form.is_open else "closed" for form in forms.starting.values()}
        return mark_named(
            len(evidence.batch), spans | {(form.start, form.end): "leading" for form in forms.leading.values()}
        )

    return Group(lambda knowledge: [TextFeature("legal form", WIDE, column)])
