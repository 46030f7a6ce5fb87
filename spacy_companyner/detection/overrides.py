"""Evidence so clear that the model's doubt may not take a candidate below the threshold."""

from collections import defaultdict

import numpy as np

from ..arrays import Array, group_max, logit, sigmoid
from ..gazetteer.matches import COMPANIES
from ..text.mention import ORG, PRODUCT
from ..text.vocabulary import Flag
from .candidates import Candidates

_CLEAR, _SHARED_FORM, _RULED_OUT = 0.6, 0.8, 0.1


def with_overrides(candidates: Candidates, odds: Array) -> Array:
    odds = _with_legal_forms(candidates, odds.copy())
    odds = np.where(_clear_here(candidates), np.maximum(odds, logit(_CLEAR)), odds)
    return np.where(_clear_elsewhere(candidates, odds), np.maximum(odds, logit(_CLEAR)), odds)


def are_persons(candidates: Candidates) -> Array:
    """Whether each candidate is a surname that its document has given a first name or a title."""
    surnames = {end: start for start, end in candidates.evidence.persons}
    return np.array([surnames.get(end, end) <= start for start, end in candidates.spans])


def _with_legal_forms(candidates: Candidates, odds: Array) -> Array:
    """Doubt about where a name starts is no doubt that there is one, if a legal form ends it.

    So the best of the candidates that share a form gets the probability of them all.
    """
    batch = candidates.evidence.batch
    rivals = [i for i, label in enumerate(candidates.labels) if label in (ORG, PRODUCT)]
    sharing = defaultdict(list)
    for row, form in enumerate(candidates.forms):
        if form:
            sharing[candidates.spans[row][1]].append(row)
    for rows in sharing.values():
        best = max(rows, key=odds.__getitem__)
        words, form = batch.words[slice(*candidates.cores[:, best])], candidates.forms[best]
        # `AG` and the like are also a club, a canton or a floor; `& Co.` is also a figure of speech.
        doubtful = (
            form == "& Co."
            or len(form) < 3
            and all(word.flags & Flag.ORDINARY or not word.flags & Flag.LETTER for word in words)
        )
        doubtful |= candidates.marginals[slice(*candidates.cores[:, best]), rivals].sum() > len(words) / 2
        # A tagger that was taught otherwise, as for the docket number `B 14 AS`, has the last word.
        doubtful |= candidates.marginals[slice(*candidates.spans[best]), candidates.target].max() < _RULED_OUT
        together = min(sigmoid(odds[rows]).sum(), _SHARED_FORM)
        odds[best] = max(odds[best], logit(together if doubtful else max(together, _CLEAR)))
    return odds


def _clear_here(candidates: Candidates) -> Array:
    """The tagger leans towards it, and a pattern on the spot agrees."""
    matches, learned = candidates.evidence.matches, candidates.learned
    patterns = np.array([each.pattern if each and each.here else "" for each in learned])
    sure = np.array([bool(each and each.here and each.sure) for each in learned]) & (patterns != "legal_form")
    known = candidates.hits.lists & matches.automaton.bit(COMPANIES) != 0
    agreed = sure | np.isin(patterns, ("strong_keyword", "place_and_keyword")) | (patterns == "compound") & known
    # A keyword tells a firm from its founder, whose mentions would otherwise outvote it.
    persons = are_persons(candidates)
    namesake = (patterns == "weak_keyword") & (group_max(persons, candidates.names) > persons)
    return agreed & (candidates.probabilities > 0.5) | namesake & (candidates.probabilities > _RULED_OUT)


def _clear_elsewhere(candidates: Candidates, odds: Array) -> Array:
    """Volk's apply step: a learned name that the model accepts once holds for its document, short forms too."""
    evidence, starts, learned = candidates.evidence, candidates.bounds[0], candidates.learned
    accepted = group_max(np.array([bool(each and each.here) for each in learned]) * (odds > 0), candidates.names) > 0
    shortened = np.array([bool(each and each.sure) for each in learned]) & (candidates.from_longer > _SHARED_FORM)
    in_a_name = candidates.marginals[starts].sum(axis=1) - candidates.probabilities > 0.7
    common = np.array(
        [
            bool(evidence.batch.lexicon.vocabulary.frequency(evidence.batch.words[start].text) > 3)
            for start in starts.tolist()
        ]
    )
    common &= evidence.batch.has(Flag.ORDINARY | Flag.PLACE)[starts]
    return (accepted | shortened) & ~in_a_name & ~common & ~are_persons(candidates)
