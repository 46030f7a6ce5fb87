"""Loster's baseline features, and Volk's places as a feature."""

from collections.abc import Sequence

from ...features.base import HERE, NEAR, WIDE, Column, Group, TextFeature, WordFeature, mark_named, text_column
from ...features.words import fixed_group, letter_pattern
from ...registry import register
from ...rules.evidence import DocumentEvidence
from ...text.vocabulary import Word


@register("features", "loster.v1")
def loster() -> Group:
    """The paper's baseline in full. Leaner groups stand in for it in the bundled models."""

    def substrings(word: Word) -> Sequence[str]:
        text = word.text
        return list({text[i:j]: None for i in range(len(text)) for j in range(i + 1, len(text) + 1)})

    return fixed_group(
        WordFeature("form", (-3, -2, -1, 0, 1, 2, 3), lambda word: (word.text,)),
        WordFeature("letters", NEAR, lambda word: (letter_pattern(word.text),)),
        WordFeature("prefixes", (-1, 0), lambda word: [word.text[: i + 1] for i in range(len(word.text))]),
        WordFeature("suffixes", (-1, 0), lambda word: [word.text[i:] for i in range(len(word.text))]),
        WordFeature("substrings", HERE, substrings),
    )


@register("features", "parts_of_speech.v1")
def parts_of_speech() -> Group:
    """Silent where no earlier component has set them."""

    def column(evidence: DocumentEvidence) -> Column:
        return text_column([tag.partition("|")[0] for tag in evidence.batch.tags or [""] * len(evidence.batch)])

    return Group(lambda knowledge: [TextFeature("pos", WIDE, column)], reads_tags=True)


@register("features", "learned_places.v1")
def learned_places() -> Group:
    return Group(
        lambda knowledge: [
            TextFeature("learned place", NEAR, lambda evidence: mark_named(len(evidence.batch), evidence.places))
        ]
    )
