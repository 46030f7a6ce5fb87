"""Which candidates become mentions, and why."""

from typing import NamedTuple

import numpy as np

from ..arrays import Array, logit, shifted, sigmoid
from ..gazetteer.matches import COMPANY_LISTS, ORGANISATIONS, PLACES, PRODUCTS, SURNAMES
from ..identity import trust
from ..identity.linking import ListMatches
from ..names.spans import longest_first
from ..text.batch import Batch, Range
from ..text.vocabulary import Flag
from .candidates import Candidates
from .overrides import are_persons, with_overrides

_LOWEST_ODDS = -6.0
"""The tagger never saw the user's list, so its doubt counts only so far against a listed name."""
_BEYOND_DOUBT = 7.0
"""What a distinctive name in a list of ordinary length gets."""
_INTRODUCES = Flag.KEYWORD | Flag.FUNCTION | Flag.ROLE | Flag.TERM


class Accepted(NamedTuple):
    row: int
    confidence: float
    evidence: tuple[str, ...]
    entry: int
    """Its entry in the model's company lists, or -1."""


def decide(candidates: Candidates, odds: Array, listed: ListMatches, threshold: float) -> list[Accepted]:
    """The likeliest candidates that do not overlap, in text order."""
    matches, spans, blocked = candidates.evidence.matches, candidates.spans, candidates.blocked
    boosts = _boosts(candidates, listed)
    ruled_out = blocked | _are_trades(candidates)
    odds = np.where(ruled_out, np.minimum(odds, _LOWEST_ODDS), with_overrides(candidates, odds))
    raised = np.where(boosts > 0, np.maximum(odds, _LOWEST_ODDS) + boosts, odds)
    passing = np.flatnonzero(raised >= logit(threshold) if threshold > 0 else np.ones(len(spans), bool))
    found = {spans[row]: row for row in passing[np.argsort(-raised[passing], kind="stable")].tolist()}
    if listed.boosts:
        unaided = [span for span, row in found.items() if odds[row] >= logit(threshold)]
        found = _without_parts(matches.batch, found, unaided, listed)
    rows = [found[span] for span in longest_first(found)]
    entries = _entries(candidates)
    best = np.zeros(len(spans))
    np.maximum.at(best, candidates.names, candidates.probabilities)
    confidences = sigmoid(raised).clip(max=0.9999).round(4).tolist()
    return [
        Accepted(
            row, confidences[row], _reasons(candidates, row, bool(boosts[row]), entries[row] >= 0, best), entries[row]
        )
        for row in rows
    ]


def _look_like_nouns(candidates: Candidates) -> Array:
    """Whether each candidate is one ordinary word after an article."""
    batch, (starts, ends) = candidates.evidence.batch, candidates.bounds
    nouns = batch.has(Flag.ORDINARY) & shifted(batch.has(Flag.ARTICLE), -1) & ~batch.opens_sentence
    return nouns[starts] & (ends - starts == 1)


def _are_trades(candidates: Candidates) -> Array:
    """A surname takes no article, so `der Koch` is no short form of `Koch AG`. In `der Koch-Chef` it may be."""
    matches, lists = candidates.evidence.matches, candidates.hits.lists
    surname = (lists & matches.automaton.bit(SURNAMES) != 0) & (lists & matches.automaton.bit(*COMPANY_LISTS) == 0)
    runs_on = np.append(matches.batch.has(Flag.DASH | Flag.CAPITAL) & ~matches.batch.opens_sentence, False)
    capitalised = matches.batch.lexicon.vocabulary.profile.capitalises_nouns
    return _look_like_nouns(candidates) & surname & ~runs_on[candidates.bounds[1]] & capitalised


def _boosts(candidates: Candidates, listed: ListMatches) -> Array:
    """What the user's list adds to each candidate's odds, less where the model knows the name as something else."""
    if not listed.boosts:
        return np.zeros(len(candidates.spans))
    matches = candidates.evidence.matches
    boosts = np.array([listed.boosts.get(span, 0.0) for span in candidates.spans]) * ~candidates.blocked
    # `der Koch` is a cook, whatever the list says.
    boosts[_look_like_nouns(candidates) & (boosts < trust.SURE)] = 0
    lists = matches.hits_at(*candidates.bounds).lists
    other = (lists & matches.automaton.bit(ORGANISATIONS, PRODUCTS, PLACES) != 0) & (boosts < _BEYOND_DOUBT)
    return np.where(other | are_persons(candidates), np.minimum(boosts, trust.trust(trust.PERSONAL, 0, 1)), boosts)


def _without_parts(
    batch: Batch, found: dict[Range, int], unaided: list[Range], listed: ListMatches
) -> dict[Range, int]:
    """A listed name gives way to a longer one that the tagger is sure of: `Hans Talbau AG` is not `Talbau AG`.

    A sure match in turn outranks the tagger's guess at a part of it.
    """
    around = {position: span for span in reversed(unaided) for position in range(*span)}
    sure: dict[Range, int] = {}
    rest: dict[Range, int] = {}
    for span, row in found.items():
        outer = around.get(span[0], span)
        if span in listed.boosts and outer != span and outer[1] >= span[1]:
            extra = batch.words[outer[0] : span[0]] + batch.words[span[1] : outer[1]]
            # `Grazer Talbau AG` is the Talbau AG of Graz, but `Grazer Wasser AG` is no Wasser AG.
            introduces = _INTRODUCES | Flag.PLACE_ADJECTIVE * (not batch.words[span[0]].flags & Flag.ORDINARY)
            if any(word.flags & Flag.CAPITAL and not word.flags & introduces for word in extra):
                continue
        (sure if listed.boosts.get(span, 0) >= trust.SURE else rest)[span] = row
    return sure | rest


def _entries(candidates: Candidates) -> list[int]:
    is_company = candidates.hits.lists & candidates.evidence.matches.automaton.bit(*COMPANY_LISTS) != 0
    return np.where(is_company, candidates.hits.entries, -1).tolist()


def _reasons(candidates: Candidates, row: int, claimed: bool, known: bool, best: Array) -> tuple[str, ...]:
    learned = candidates.learned[row]
    own = candidates.probabilities[row]
    reasons = []
    if claimed:
        reasons.append("on your list")
    if candidates.forms[row]:
        reasons.append(f"legal form {candidates.forms[row]}")
    if known:
        reasons.append("known company")
    if learned and learned.here and learned.pattern != "legal_form":
        reasons.append(f"pattern: {learned.pattern.replace('_', ' ')}")
    if candidates.from_longer[row] > 0.5:
        reasons.append("short form of a longer name")
    elif learned and not learned.here or best[candidates.names[row]] > max(own + 0.1, 0.5):
        reasons.append("clearer elsewhere in the document")
    if own > 0.5 or not reasons:
        reasons.append("spelling and context")
    return tuple(reasons)
