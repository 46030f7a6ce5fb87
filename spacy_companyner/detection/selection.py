"""Which candidates become mentions."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ..arrays import Array, group_max, logit, sigmoid
from ..gazetteer import trust
from ..gazetteer.matches import COMPANY_LISTS, ORGANISATIONS, PLACES, PRODUCTS
from ..names.aliases import Closeness
from ..names.spans import longest_first
from ..text.batch import Batch, Range
from ..text.vocabulary import Flag
from .candidates import Candidates
from .overrides import RULED_OUT, look_like_nouns
from .reasons import reasons

_BEYOND_DOUBT = 7.0
"""What a distinctive name in a list of ordinary length gets."""
_INTRODUCES = Flag.KEYWORD | Flag.FUNCTION | Flag.ROLE | Flag.TERM


class Detected(NamedTuple):
    """A span that is a company."""

    span: Range
    confidence: float
    reasons: tuple[str, ...]
    on_list: bool
    """Whether a match with the user's list spoke for it."""
    entry: int
    """Its entry in the model's company lists, or -1."""


def select(candidates: Candidates, odds: Array, listed: Mapping[Range, float], threshold: float) -> list[Detected]:
    """The likeliest candidates that do not overlap, in text order."""
    matches, spans = candidates.evidence.matches, candidates.spans
    if not spans:
        return []
    boosts = _boosts(candidates, listed)
    raised = np.where(boosts > 0, np.maximum(odds, RULED_OUT) + boosts, odds)
    passing = np.flatnonzero(raised >= logit(threshold) if threshold > 0 else np.ones(len(spans), bool))
    found = {spans[row]: row for row in passing[np.argsort(-raised[passing], kind="stable")].tolist()}
    if listed:
        unaided = [span for span, row in found.items() if odds[row] >= logit(threshold)]
        found = _without_parts(matches.batch, found, unaided, listed)
    is_company = candidates.hits.lists & matches.automaton.bit(*COMPANY_LISTS) != 0
    entries = np.where(is_company, candidates.hits.entries, -1).tolist()
    best = group_max(candidates.probabilities, candidates.names)
    confidences = sigmoid(raised).clip(max=0.9999).round(4).tolist()
    detected = []
    for span in longest_first(found):
        row = found[span]
        why = reasons(candidates, row, entries[row] >= 0, best[row])
        detected.append(Detected(span, confidences[row], why, bool(boosts[row]), entries[row]))
    return detected


def _boosts(candidates: Candidates, listed: Mapping[Range, float]) -> Array:
    """What the user's list adds to each candidate's odds, less where the model knows the name as something else."""
    if not listed:
        return np.zeros(len(candidates.spans))
    matches = candidates.evidence.matches
    boosts = np.array([listed.get(span, 0.0) for span in candidates.spans]) * ~candidates.blocked
    # `der Koch` is a cook, whatever the list says.
    boosts[look_like_nouns(candidates) & (boosts < trust.SURE)] = 0
    lists = matches.hits_at(*candidates.bounds).lists
    other = (lists & matches.automaton.bit(ORGANISATIONS, PRODUCTS, PLACES) != 0) & (boosts < _BEYOND_DOUBT)
    least = trust.trust(trust.PERSONAL, Closeness(0, False), 1)
    return np.where(other | candidates.are_persons, np.minimum(boosts, least), boosts)


def _without_parts(
    batch: Batch, found: dict[Range, int], unaided: list[Range], listed: Mapping[Range, float]
) -> dict[Range, int]:
    """A listed name gives way to a longer one that the tagger is sure of: `Hans Talbau AG` is not `Talbau AG`.

    A sure match in turn outranks the tagger's guess at a part of it.
    """
    around = {position: span for span in reversed(unaided) for position in range(*span)}
    sure: dict[Range, int] = {}
    rest: dict[Range, int] = {}
    for span, row in found.items():
        outer = around.get(span[0], span)
        if span in listed and outer != span and outer[1] >= span[1]:
            extra = batch.words[outer[0] : span[0]] + batch.words[span[1] : outer[1]]
            # `Grazer Talbau AG` is the Talbau AG of Graz, but `Grazer Wasser AG` is no Wasser AG.
            introduces = _INTRODUCES | Flag.PLACE_ADJECTIVE * (not batch.words[span[0]].flags & Flag.ORDINARY)
            if any(word.flags & Flag.CAPITAL and not word.flags & introduces for word in extra):
                continue
        (sure if listed.get(span, 0) >= trust.SURE else rest)[span] = row
    return sure | rest
