"""A company's name inside the name of a product, a venue or another organisation is no mention.

Nor is a ticker, or the description of a company by its seat and legal form.
"""

import re
from collections.abc import Sequence

import numpy as np

from ..arrays import Array
from ..gazetteer.matches import COMPANY_LISTS, ORGANISATIONS, PLACES, PRODUCTS, Matches
from ..text.batch import Batch, Range
from ..text.sentences import Gap
from ..text.vocabulary import Flag

_MODEL_CODE = re.compile(r"(?![QH][1-4]$|FY|CO2|B2[BC])[A-Z]{1,3}\d\w*")
"""Capitals and then a digit, but no quarter or business year."""


def blacklisted(matches: Matches, spans: Sequence[Range]) -> Array:
    """Whether each span is only the first part of a longer listed name, a model or a venue."""
    batch, around = matches.batch, _other_names(matches) if spans else {}

    def is_blacklisted(start: int, end: int) -> bool:
        if end in matches.forms.ending:
            return _describes(matches, start, end)
        first, last = around.get(start, (start, end))
        return last >= end and last - first > end - start or _continues(batch, end) or _is_ticker(batch, start, end)

    return np.array([is_blacklisted(start, end) for start, end in spans], bool)


def _other_names(matches: Matches) -> dict[int, Range]:
    """For each word in the name of a product or an organisation, the longest such name."""
    words, companies = matches.batch.words, matches.automaton.bit(*COMPANY_LISTS)
    return {
        position: (start, end)
        for start, end, stemmed, lists in matches.spans_in(PRODUCTS, ORGANISATIONS)
        # In `Talbau-Stiftung` the name still counts, as in any compound.
        if end - start > 1 and not (stemmed or lists & companies or words[end - 2].flags & Flag.DASH)
        for position in range(start, end)
    }


def _continues(batch: Batch, end: int) -> bool:
    """Whether a venue or a model follows. `X6` is a model, but the `CO2` of `CO2-Ausstoß` is not."""
    if batch.breaks[end] or batch.gaps.item(end) != Gap.SPACE:
        return False
    word = batch.words[end]
    if word.flags & Flag.VENUE and word.flags & Flag.CAPITAL:
        return True
    is_code = word.flags & Flag.DIGIT and _MODEL_CODE.fullmatch(word.text)
    return bool(is_code) and not (batch.glued[end + 1] and batch.words[end + 1].flags & Flag.DASH)


def _is_ticker(batch: Batch, start: int, end: int) -> bool:
    """`NYSE: TBM`"""
    words = batch.words
    if start < 2 or end - start > 1 or words[start - 1].text != ":":
        return False
    exchange = batch.lexicon.vocabulary.class_bits.get("exchange", 0)
    return bool(words[start - 2].flags & exchange and words[start].flags & Flag.UPPER)


def _describes(matches: Matches, start: int, end: int) -> bool:
    """`a Delaware Corporation` says what kind of company another is."""
    batch = matches.batch
    indefinite = batch.lexicon.vocabulary.class_bits.get("indefinite_article", 0)
    start += bool(batch.words[start].flags & indefinite)
    if not batch.words[start - 1].flags & indefinite or start >= end:
        return False
    start, end, _ = matches.forms.strip(batch, start, end)
    return bool((batch.has(Flag.PLACE_ADJECTIVE)[start:end] | matches.covered_by(PLACES)[start:end]).all())
