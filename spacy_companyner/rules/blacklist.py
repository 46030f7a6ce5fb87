"""A company's name inside the name of a product, a venue or another organisation is no mention.

Nor is a ticker, or the description of a company by its seat and legal form.
"""

import re

import numpy as np

from ..arrays import Array, ranges, shifted
from ..gazetteer.matches import COMPANY_LISTS, ORGANISATIONS, PLACES, PRODUCTS, Matches
from ..text.sentences import Gap
from ..text.vocabulary import Flag, Word

_MODEL_CODE = re.compile(r"(?![QH][1-4]$|FY|CO2|B2[BC])[A-Z]{1,3}\d\w*")
"""Capitals and then a digit, but no quarter or business year."""


def blacklisted(matches: Matches, starts: Array, ends: Array) -> Array:
    """Whether each span is only the first part of a longer listed name, a model or a venue."""
    batch = matches.batch
    hits = matches.listed_in(PRODUCTS, ORGANISATIONS)
    hits = hits.select((hits.lists & matches.automaton.bit(*COMPANY_LISTS) == 0) & (hits.ends - hits.starts > 1))
    # In `Talbau-Stiftung` the name still counts, as in any compound.
    hits = hits.select(~batch.has(Flag.DASH)[hits.ends - 2] & ~hits.stemmed)
    lengths = hits.ends - hits.starts
    first, last = np.full(len(batch), len(batch)), np.zeros(len(batch), int)
    first[ranges(hits.starts, lengths)] = np.repeat(hits.starts, lengths)
    last[ranges(hits.starts, lengths)] = np.repeat(hits.ends, lengths)
    inside = (first[starts] <= starts) & (last[starts] >= ends) & (last[starts] - first[starts] > ends - starts)
    # `X6` is a model, but the `CO2` of `CO2-Ausstoß` is not.
    in_compound = shifted(batch.has(Flag.DASH) & (batch.gaps == Gap.NONE), 1)
    code = batch.lexicon.column(_model_codes, _model_codes)[batch.types] & ~in_compound
    continues = code | batch.has(Flag.VENUE) & batch.has(Flag.CAPITAL)
    continues &= (batch.gaps == Gap.SPACE) & ~batch.opens_sentence
    has_form = np.isin(ends, list(matches.forms.ending))
    without_form = inside | np.append(continues, False)[ends] | _are_tickers(matches, starts, ends)
    return np.where(has_form, _describes(matches, starts, ends), without_form)


def _are_tickers(matches: Matches, starts: Array, ends: Array) -> Array:
    """`NYSE: TBM`"""
    batch = matches.batch
    exchange = batch.lexicon.vocabulary.class_bits.get("exchange", 0)
    tickers = (shifted(batch.flags, -2)[starts] & exchange != 0) & batch.has(Flag.UPPER)[starts] & (ends - starts == 1)
    tickers[tickers] = [batch.words[start - 1].text == ":" for start in starts[tickers].tolist()]
    return tickers


def _describes(matches: Matches, starts: Array, ends: Array) -> Array:
    """`a Delaware Corporation` says what kind of company another is."""
    batch = matches.batch
    indefinite = batch.lexicon.vocabulary.class_bits.get("indefinite_article", 0)
    placed = batch.has(Flag.PLACE_ADJECTIVE) | matches.covered_by(PLACES)
    described = np.zeros(len(starts), bool)
    starts = starts + (batch.flags[starts] & indefinite != 0)
    for row in np.flatnonzero((batch.flags[starts - 1] & indefinite != 0) & (starts < ends)).tolist():
        start, end, _ = matches.forms.strip(batch, starts.item(row), ends.item(row))
        described[row] = placed[start:end].all()
    return described


def _model_codes(words: list[Word]) -> Array:
    return np.array([bool(word.flags & Flag.DIGIT and _MODEL_CODE.fullmatch(word.text)) for word in words])
