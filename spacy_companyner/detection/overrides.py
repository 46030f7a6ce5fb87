"""The special cases: where evidence is so clear that it overrules the model's odds.

`OVERRIDES` is the whole table, applied from the top. `docs/measurements.md` gives what each is worth.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Array, appended, group_max, logit, shifted, sigmoid, true_at
from ..gazetteer.matches import COMPANIES, COMPANY_LISTS, SURNAMES
from ..text.mention import ORG, PRODUCT
from ..text.vocabulary import Flag
from .candidates import Candidates

RULED_OUT = -6.0
"""The log-odds of what an override refuses: below any threshold that is of use."""
_CLEAR = logit(0.6)
"""Just past the thresholds of the models, so that a user who raises it loses the overridden mentions first."""
_LIKELY, _UNLIKELY = 0.8, 0.1
_COMMON_WORD = 3
"""On the scale of `Vocabulary.frequency`."""


class Override(NamedTuple):
    name: str
    reason: str
    apply: Callable[[Candidates, Array], Array]
    """From the candidates and their log-odds to new log-odds."""


def overridden(candidates: Candidates, odds: Array, overrides: Sequence[Override]) -> list[Array]:
    """The log-odds before the first override, and after each."""
    history = [odds]
    for override in overrides:
        history.append(override.apply(candidates, history[-1]) if candidates.spans else odds)
    return history


def _shared_legal_form(candidates: Candidates, odds: Array) -> Array:
    """The best of the candidates that end in one form gets the probability of them all."""
    odds, sharing = odds.copy(), defaultdict(list)
    for row, form in enumerate(candidates.forms):
        if form:
            sharing[candidates.spans[row][1]].append(row)
    for rows in sharing.values():
        best = max(rows, key=odds.__getitem__)
        together = logit(min(sigmoid(odds[rows]).sum(), _LIKELY))
        odds[best] = max(odds[best], together, together if _is_doubtful_form(candidates, best) else _CLEAR)
    return odds


def _is_doubtful_form(candidates: Candidates, row: int) -> bool:
    """`AG` is also a club, a canton or a floor. A tagger that knows the docket number `B 14 AS` has the last word."""
    batch, core, form = candidates.evidence.batch, slice(*candidates.cores[:, row]), candidates.forms[row]
    words = batch.words[core]
    plain = all(word.flags & Flag.ORDINARY or not word.flags & Flag.LETTER for word in words)
    rivals = [i for i, label in enumerate(candidates.labels) if label in (ORG, PRODUCT)]
    return bool(
        form in batch.lexicon.vocabulary.profile.figurative_forms
        or (len(form) < 3 and plain)
        or candidates.marginals[core, rivals].sum() > len(words) / 2
        or candidates.marginals[slice(*candidates.spans[row]), candidates.target].max() < _UNLIKELY
    )


def _pattern_agrees(candidates: Candidates, odds: Array) -> Array:
    if not any(candidates.learned):
        return odds
    known = candidates.hits.lists & candidates.evidence.matches.automaton.bit(COMPANIES) != 0
    sure = np.array([bool(each and each.here and each.sure) for each in candidates.learned])
    agrees = sure & ~candidates.at_pattern("legal_form") | candidates.at_pattern("compound") & known
    agrees |= candidates.at_pattern("strong_keyword", "place_and_keyword")
    return _cleared(odds, agrees & (candidates.probabilities > 0.5))


def _named_after_its_founder(candidates: Candidates, odds: Array) -> Array:
    if not any(candidates.learned):
        return odds
    person_elsewhere = group_max(candidates.are_persons, candidates.names) > candidates.are_persons
    introduced = candidates.at_pattern("weak_keyword") & (candidates.probabilities > _UNLIKELY)
    return _cleared(odds, introduced & person_elsewhere)


def _accepted_elsewhere(candidates: Candidates, odds: Array) -> Array:
    if not any(candidates.learned):
        return odds
    batch, starts, learned = candidates.evidence.batch, candidates.bounds[0], candidates.learned
    accepted = group_max(np.array([bool(each and each.here) for each in learned]) * (odds > 0), candidates.names) > 0
    shortened = np.array([bool(each and each.sure) for each in learned]) & (candidates.from_longer > _LIKELY)
    chosen = (accepted | shortened) & (odds < _CLEAR) & ~candidates.are_persons
    for row in true_at(chosen).tolist():
        word = batch.words[starts[row]]
        in_another_name = candidates.marginals[starts[row]].sum() - candidates.probabilities[row] > 0.7
        common = (
            word.flags & (Flag.ORDINARY | Flag.PLACE) and batch.lexicon.vocabulary.frequency(word.text) > _COMMON_WORD
        )
        chosen[row] = not (in_another_name or common)
    return _cleared(odds, chosen)


def _blacklisted(candidates: Candidates, odds: Array) -> Array:
    return _ruled_out(odds, candidates.blocked)


def _trade_after_article(candidates: Candidates, odds: Array) -> Array:
    matches, lists = candidates.evidence.matches, candidates.hits.lists
    batch = matches.batch
    if not batch.lexicon.vocabulary.profile.capitalises_nouns or not matches.spans_in(SURNAMES):
        return odds
    surname = (lists & matches.automaton.bit(SURNAMES) != 0) & (lists & matches.automaton.bit(*COMPANY_LISTS) == 0)
    goes_on = appended(batch.has(Flag.DASH | Flag.CAPITAL) & ~batch.opens_sentence, False)
    return _ruled_out(odds, look_like_nouns(candidates) & surname & ~goes_on[candidates.bounds[1]])


def look_like_nouns(candidates: Candidates) -> Array:
    """Whether each candidate is one ordinary word after an article."""
    batch, (starts, ends) = candidates.evidence.batch, candidates.bounds
    nouns = batch.has(Flag.ORDINARY) & shifted(batch.has(Flag.ARTICLE), -1) & ~batch.opens_sentence
    return nouns[starts] & (ends - starts == 1)


def _cleared(odds: Array, chosen: Array) -> Array:
    return np.where(chosen, np.maximum(odds, _CLEAR), odds)


def _ruled_out(odds: Array, chosen: Array) -> Array:
    return np.where(chosen, np.minimum(odds, RULED_OUT), odds)


OVERRIDES = (
    Override("shared legal form", "doubt about where a name starts is no doubt that there is one", _shared_legal_form),
    Override("pattern agrees", "the tagger leans towards it, and so does a pattern on the spot", _pattern_agrees),
    Override(
        "named after its founder",
        "a keyword tells a firm from the person whose mentions would outvote it",
        _named_after_its_founder,
    ),
    Override("accepted elsewhere", "a learned name that is accepted once holds for its document", _accepted_elsewhere),
    Override("blacklisted", "it only begins the name of a product, a venue or an organisation", _blacklisted),
    Override("trade after an article", "a surname takes no article, so `der Koch` is a cook", _trade_after_article),
)
