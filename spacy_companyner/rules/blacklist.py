"""A company's name inside the name of a product, a venue or another organisation is no mention."""

import re

import numpy as np

from ..arrays import Array, ranges, shifted
from ..names.scene import COMPANY_LISTS, ORGANISATIONS, PRODUCTS, Scene
from ..text.sentences import Gap
from ..text.vocabulary import Flag, Word

_MODEL_CODE = re.compile(r"(?![QH][1-4]$|FY|CO2|B2[BC])[A-Z]{1,3}\d\w*")
"""Capitals and then a digit, but no quarter or business year."""


def blacklisted(scene: Scene, starts: Array, ends: Array) -> Array:
    """Whether each span is only the first part of a longer listed name, a model or a venue."""
    page = scene.page
    hits = scene.listed_in(PRODUCTS, ORGANISATIONS)
    hits = hits.select((hits.lists & scene.automaton.bit(*COMPANY_LISTS) == 0) & (hits.ends - hits.starts > 1))
    # In `Talbau-Stiftung` the name still counts, as in any compound.
    hits = hits.select(~page.has(Flag.DASH)[hits.ends - 2] & ~hits.stemmed)
    lengths = hits.ends - hits.starts
    first, last = np.full(len(page), len(page)), np.zeros(len(page), int)
    first[ranges(hits.starts, lengths)] = np.repeat(hits.starts, lengths)
    last[ranges(hits.starts, lengths)] = np.repeat(hits.ends, lengths)
    inside = (first[starts] <= starts) & (last[starts] >= ends) & (last[starts] - first[starts] > ends - starts)
    # `X6` is a model, but the `CO2` of `CO2-Ausstoß` is not.
    in_compound = shifted(page.has(Flag.DASH) & (page.gaps == Gap.NONE), 1)
    code = page.lexicon.column(_model_codes, _model_codes)[page.types] & ~in_compound
    continues = code | page.has(Flag.VENUE) & page.has(Flag.CAPITAL)
    continues &= (page.gaps == Gap.SPACE) & ~page.opens_sentence
    has_form = np.isin(ends, list(scene.forms.ending))
    return (inside | np.append(continues, False)[ends]) & ~has_form


def _model_codes(words: list[Word]) -> Array:
    return np.array([bool(word.flags & Flag.DIGIT and _MODEL_CODE.fullmatch(word.text)) for word in words])
