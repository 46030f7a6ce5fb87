"""Which candidates become mentions."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ..arrays import Array, group_max, logit, sigmoid, true_at
from ..gazetteer.matches import COMPANY_LISTS
from ..gazetteer.name_kinds import ListMatch
from ..names.aliases import Distance
from ..names.spans import longest_first
from ..text.batch import Batch, Range
from ..text.vocabulary import Flag
from .candidates import Candidates
from .reasons import reasons

_INTRODUCES = Flag.KEYWORD | Flag.FUNCTION | Flag.ROLE | Flag.TERM


class Detected(NamedTuple):
    """A span that is a company."""

    span: Range
    confidence: float
    reasons: tuple[str, ...]
    on_list: bool
    """Whether it is a name on the user's list, or near to one."""
    entry: int
    """Its entry in the model's company lists, or -1."""


def select(
    candidates: Candidates, unaided: Array, odds: Array, listed: Mapping[Range, ListMatch], threshold: float
) -> list[Detected]:
    """The likeliest candidates that do not overlap, in text order. `unaided` are the log-odds without the list."""
    matches, spans = candidates.evidence.matches, candidates.spans
    if not spans:
        return []
    least = logit(threshold) if threshold > 0 else -np.inf
    passing = true_at(odds >= least)
    if not len(passing):
        return []
    found = {spans[row]: row for row in passing[(-odds[passing]).argsort(kind="stable")].tolist()}
    whole = {span for span, match in listed.items() if match.closeness.distance <= Distance.SHORTENED}
    if whole:
        found = _without_parts(
            matches.batch, found, [span for span, row in found.items() if unaided[row] >= least], whole
        )
    is_company = candidates.hits.lists & matches.automaton.bit(*COMPANY_LISTS) != 0
    entries = np.where(is_company, candidates.hits.entries, -1).tolist()
    best = group_max(candidates.probabilities, candidates.names)
    confidences = np.minimum(sigmoid(odds), 0.9999).round(4).tolist()
    detected = []
    for span in longest_first(found):
        row = found[span]
        why = reasons(candidates, row, entries[row] >= 0, best[row])
        detected.append(Detected(span, confidences[row], why, span in whole, entries[row]))
    return detected


def _without_parts(batch: Batch, found: dict[Range, int], unaided: list[Range], listed: set[Range]) -> dict[Range, int]:
    """A listed name gives way to a longer one that the tagger is sure of: `Hans Talbau AG` is not `Talbau AG`.

    The listed name in turn outranks the tagger's guess at a part of it.
    """
    around = {position: span for span in reversed(unaided) for position in range(*span)}
    nouns = batch.lexicon.vocabulary.profile.capitalises_nouns
    sure: dict[Range, int] = {}
    rest: dict[Range, int] = {}
    for span, row in found.items():
        outer = around.get(span[0], span)
        if span in listed and outer != span and outer[1] >= span[1]:
            # Any word has a capital where a sentence starts.
            opener = batch.breaks[outer[0]] and batch.words[outer[0]].flags & Flag.ORDINARY and not nouns
            extra = batch.words[outer[0] + bool(opener) : span[0]] + batch.words[span[1] : outer[1]]
            # `Grazer Talbau AG` is the Talbau AG of Graz, but `Grazer Wasser AG` is no Wasser AG.
            introduces = _INTRODUCES | Flag.PLACE_ADJECTIVE * (not batch.words[span[0]].flags & Flag.ORDINARY)
            goes_on = not nouns and outer[1] > span[1] and batch.words[span[1]].flags & Flag.CAPITAL
            if goes_on or any(
                word.flags & (Flag.CAPITAL | Flag.DIGIT) and not word.flags & introduces for word in extra
            ):
                continue
        (sure if span in listed else rest)[span] = row
    return sure | rest
