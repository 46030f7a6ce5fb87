"""Features from a word's place in its sentence, and from the rest of its document."""

from functools import cache
from typing import Literal

import numpy as np

from ..arrays import Array, appended, shifted
from ..registry import register
from ..rules.evidence import DocumentEvidence
from ..text.batch import Batch
from ..text.sentences import Gap
from ..text.vocabulary import Flag
from .base import HERE, NEAR, Column, Group, TextFeature, joint_values, mark_named

_KINDS = ("mark", "small", "ordinary", "unknown", "capitals", "number")
_KIND_BY_FLAG = {Flag.LOWER: 1, Flag.UPPER: 4, Flag.ORDINARY: 2, Flag.CAPITAL: 3, Flag.DIGIT: 5}
"""The first that fits counts."""


@cache
def _kind(flags: int) -> int:
    return next((kind for flag, kind in _KIND_BY_FLAG.items() if flags & flag), 0)


def _kinds(batch: Batch) -> Array:
    return batch.lexicon.column(_kinds, lambda words: np.array([_kind(word.flags) for word in words]))[batch.types]


def _within_sentence(batch: Batch, values: Array, offset: Literal[-1, 1]) -> Array:
    """The neighbour's value, and zero across a sentence's edge."""
    goes_on = ~batch.opens_sentence
    return shifted(values, -1) * goes_on if offset < 0 else shifted(values * goes_on, 1)


def _joint(*parts: tuple[Array, tuple[str, ...]]) -> Column:
    codes, names = zip(*parts, strict=True)
    return Column(np.ravel_multi_index(codes, tuple(map(len, names))) + 1, joint_values(*names))


def _where(mask: Array, column: Column) -> Column:
    return Column(column.codes * mask, column.values)


@register("features", "layout.v1")
def layout() -> Group:
    """Spacing, the first word, title-case headlines, and the kinds of a word's neighbours."""

    def spacing(evidence: DocumentEvidence) -> Column:
        batch = evidence.batch
        before = np.where(batch.opens_sentence, 2, batch.gaps != Gap.NONE)
        after = appended(before, 2)[1:]
        places = ("glued", "spaced", "edge")
        kinds = np.where(batch.has(Flag.DASH), len(_KINDS), _kinds(batch))
        column = _joint((before, places), (kinds, (*_KINDS, "dash")), (after, places))
        return _where((before != 1) | (after != 1) | batch.has(Flag.DASH), column)

    def neighbours(evidence: DocumentEvidence) -> Column:
        batch, kinds = evidence.batch, _kinds(evidence.batch)
        column = _joint(
            (_within_sentence(batch, kinds, -1), _KINDS),
            (kinds, _KINDS),
            (_within_sentence(batch, kinds, 1), _KINDS),
            (batch.in_headline, ("", "headline")),
        )
        return _where(kinds > 1, column)

    return Group(lambda knowledge: [TextFeature("spacing", NEAR, spacing), TextFeature("neighbours", HERE, neighbours)])


@register("features", "enclosures.v1")
def enclosures() -> Group:
    """Georgiev's features for words in quotation marks and in brackets."""

    def column(evidence: DocumentEvidence) -> Column:
        batch = evidence.batch
        brackets = batch.lexicon.column(enclosures, lambda words: np.array([word.text in ("(", ")") for word in words]))
        marks = np.flatnonzero(batch.has(Flag.QUOTE) | brackets[batch.types]).tolist()
        spans = {}
        for opening, closing in zip(marks, marks[1:], strict=False):
            if 1 < closing - opening < 9 and batch.glued[opening + 1] and batch.glued[closing]:
                pair = batch.words[opening].text + batch.words[closing].text
                if batch.sentences[opening] == batch.sentences[closing] and (pair == "()" or not set(pair) & set("()")):
                    case = "capital" if batch.words[opening + 1].flags & Flag.CAPITAL else "small"
                    spans[opening + 1, closing] = f"{'brackets' if pair == '()' else 'quotes'} {case}"
        return mark_named(len(batch), spans)

    return Group(lambda knowledge: [TextFeature("enclosed", HERE, column)])


@register("features", "learned_companies.v1")
def learned_companies() -> Group:
    def column(evidence: DocumentEvidence) -> Column:
        spans = {
            span: f"{'at' if found.here else 'from'} {found.pattern}" for span, found in evidence.companies.items()
        }
        return mark_named(len(evidence.batch), spans)

    return Group(lambda knowledge: [TextFeature("learned company", NEAR, column)])


@register("features", "learned_persons.v1")
def learned_persons() -> Group:
    def column(evidence: DocumentEvidence) -> Column:
        return mark_named(
            len(evidence.batch), {span: "introduced" if new else "primed" for span, new in evidence.persons.items()}
        )

    return Group(lambda knowledge: [TextFeature("learned person", NEAR, column)])


@register("features", "other_occurrences.v1")
def other_occurrences() -> Group:
    """Kitoogo's global features: what stands around the same word elsewhere in the document."""

    def column(evidence: DocumentEvidence) -> Column:
        batch, kinds = evidence.batch, _kinds(evidence.batch)
        capital = batch.has(Flag.CAPITAL) & ~batch.has(Flag.FUNCTION)
        letters = np.flatnonzero(batch.has(Flag.LETTER) & ~batch.has(Flag.FUNCTION))
        keys = batch.lexicon.column(
            other_occurrences, lambda words: np.array([hash(word.key) for word in words], np.int64)
        )
        _, groups = np.unique(keys[batch.types[letters]] ^ batch.documents[letters], return_inverse=True)

        def elsewhere(mask: Array) -> Array:
            result = np.zeros(len(batch), bool)
            result[letters] = np.bincount(groups, mask[letters])[groups] > mask[letters]
            return result

        after_name = _within_sentence(batch, capital, -1) | _within_sentence(batch, capital, 1)
        seen = np.select(
            [
                elsewhere(batch.has(Flag.LOWER)),
                elsewhere(capital & ~batch.opens_sentence & ~after_name),
                elsewhere(capital),
            ],
            [1, 2, 3],
        )
        before = np.select(
            [
                elsewhere(_within_sentence(batch, batch.has(flag), -1))
                for flag in (Flag.KEYWORD, Flag.FIRST_NAME, Flag.ARTICLE)
            ],
            [1, 2, 3],
        )
        parts = (
            (kinds, _KINDS),
            (seen, ("once", "small", "alone", "in a run")),
            (before, ("", "keyword", "first name", "article")),
        )
        return _where(capital, _joint(*parts))

    return Group(lambda knowledge: [TextFeature("elsewhere", HERE, column)])
