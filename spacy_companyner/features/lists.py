"""Features from name lists and legal forms."""

from functools import partial

from ..names.scene import Knowledge
from ..registry import register
from ..rules.memory import Memory
from ..text.vocabulary import Flag
from .base import NEAR, WIDE, Column, Feature, Group, TextFeature, mark_named, mark_spans


@register("features", "lists.v1")
def lists() -> Group:
    """One feature for each list, since each deserves its own measure of trust. The longest match wins."""

    def column(name: str, memory: Memory) -> Column:
        page, hits = memory.page, memory.scene.listed_in(name)
        ordinary = (hits.ends - hits.starts == 1) & (page.flags[hits.starts] & Flag.ORDINARY != 0)
        kinds = ("exact", "stem", "exact ordinary", "stem ordinary")
        return mark_spans(len(page), hits.starts, hits.ends, hits.stemmed + 2 * ordinary, kinds)

    def features(knowledge: Knowledge) -> list[Feature]:
        return [TextFeature(f"list {name}", NEAR, partial(column, name)) for name in knowledge.automaton.lists]

    return Group(features)


@register("features", "legal_forms.v1")
def legal_forms() -> Group:
    def column(memory: Memory) -> Column:
        forms = memory.scene.forms
        spans = {(form.start, form.end): "open" if form.is_open else "closed" for form in forms.starting.values()}
        return mark_named(
            len(memory.page), spans | {(form.start, form.end): "leading" for form in forms.leading.values()}
        )

    return Group(lambda knowledge: [TextFeature("legal form", WIDE, column)])
