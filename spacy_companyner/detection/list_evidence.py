"""What a match with the user's list adds to the model's odds. `scripts/linking` learns the weights."""

import math
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from ..arrays import Array, true_at
from ..gazetteer.matches import COMPANIES, ORGANISATIONS, PLACES, PRODUCTS
from ..gazetteer.name_kinds import Kind, ListMatch
from ..names.aliases import Distance
from ..names.same_name import name_key
from ..rules.name_edges import NameKey
from ..text.batch import Batch, Range
from ..text.vocabulary import Flag
from ..weights import Features, present, weigh
from .candidates import Candidates
from .overrides import RULED_OUT, look_like_nouns

_USUAL_LIST = 1000
_SHORTEST_LIST = 100
"""In training."""
_RARE = 2
"""On the scale of `Vocabulary.frequency`: about what a mid-sized company's name has."""
_LIKE_A_COMPANY = 2
"""The middle level of the table `kinds`, which says how much a word is used like a company's name."""
_SOMETHING_ELSE = (
    "a person in the document", "short for something else", "in another name", "known as something else", "other uses",
)  # fmt: skip


class ListWeights(NamedTuple):
    alone: Mapping[str, float]
    """For a match by itself, where there is no model with calibrated odds."""
    with_model: Mapping[str, float]


def with_list(
    candidates: Candidates, odds: Array, listed: Mapping[Range, ListMatch], weights: ListWeights, has_rescorer: bool
) -> Array:
    """The candidates' log-odds, given the matches. Being listed never lowers them."""
    raised = odds.copy()
    for row, features in list_features(candidates, odds, listed, has_rescorer).items():
        raised[row] = max(odds[row], _match_odds(listed[candidates.spans[row]], features, weights, has_rescorer))
    return raised


def _match_odds(match: ListMatch, features: Features, weights: ListWeights, has_rescorer: bool) -> float:
    alone = weigh(features, weights.alone) if may_stand_alone(match) else -math.inf
    if not has_rescorer:
        return alone
    with_model = weigh(features, weights.with_model)
    if _reach(match) > Distance.SPELLING:
        return with_model
    # A whole listed name with its legal form needs no model's consent, however odd its words.
    if match.kind is Kind.WITH_FORM:
        return max(alone, with_model)
    # The weights were learned on text that the models know, and so trust their doubt too far. For a distinctive name
    # the two opinions are averaged. Otherwise half of them are missed in a sentence that gives no hint.
    is_doubtful = any(features[name] for name in _SOMETHING_ELSE)
    return with_model if is_doubtful else max(with_model, (alone + with_model) / 2)


def may_stand_alone(match: ListMatch) -> bool:
    """Whether a match can count with no model to read its context. A listed `Essen GmbH` must not mark the town."""
    is_name = match.kind not in (Kind.ORDINARY, Kind.PERSONAL, Kind.PLACE, Kind.TOO_SHORT)
    return is_name and match.closeness.distance <= Distance.CORE


def list_features(
    candidates: Candidates, odds: Array, listed: Mapping[Range, ListMatch], with_model: bool
) -> dict[int, Features]:
    """For the row of each candidate that matches, and that the blacklist lets through."""
    rows = [row for row, span in enumerate(candidates.spans) if span in listed and not candidates.blocked[row]]
    # `Lindtner` is short for the person whom the document names, not for the listed `Uwe Lindtner GmbH`.
    rows = [
        row
        for row in rows
        if not candidates.are_persons[row] or _reach(listed[candidates.spans[row]]) == Distance.SPELLING
    ]
    if not rows:
        return {}
    batch, nouns, found = candidates.evidence.batch, look_like_nouns(candidates), {}
    explained = {candidates.names[row] for row in rows if _explains_something_else(candidates, row)}
    blocked = {_name(candidates, row) for row in true_at(candidates.blocked).tolist()}
    for row in rows:
        span = candidates.spans[row]
        match = listed[span]
        found[row] = match_features(match) | _familiarity(batch, span, match) | _neighbours(batch, span, match)
        found[row]["after an article"] = float(nouns[row])
        if with_model:
            found[row] |= _model_features(candidates, row, float(odds[row]), match)
            found[row]["short for something else"] = candidates.names[row] in explained
            found[row]["in another name"] = bool(blocked) and _name(candidates, row) in blocked
    return found


@lru_cache(1000)
def match_features(match: ListMatch) -> Features:
    """Shared between callers, who must not change it."""
    kind, reach = match.kind.name, _reach(match)
    features = present("bias", kind, f"distance {reach}", f"{kind}, distance {reach}")
    crowding = math.log10(max(match.list_size, _SHORTEST_LIST) / _USUAL_LIST)
    return features | {
        "stemmed": match.closeness.stemmed,
        f"{kind}, stemmed": match.closeness.stemmed,
        "crowding": crowding,
        f"{kind}, crowding": crowding,
    }


def _reach(match: ListMatch) -> int:
    return max(match.closeness.distance, Distance.SPELLING)


def _name(candidates: Candidates, row: int) -> NameKey:
    batch, (start, end) = candidates.evidence.batch, candidates.spans[row]
    return batch.documents.item(start), name_key(batch.words[start:end])


def _explains_something_else(candidates: Candidates, row: int) -> bool:
    """Whether it stands in brackets after words that are no company, as an acronym is introduced."""
    batch, (start, end) = candidates.evidence.batch, candidates.spans[row]
    if start < 2 or batch.breaks[end] or (batch.words[start - 1].text, batch.words[end].text) != ("(", ")"):
        return False
    return bool(batch.words[start].flags & Flag.UPPER and candidates.marginals[start - 2, candidates.target] < 0.5)


def _familiarity(batch: Batch, span: Range, match: ListMatch) -> Features:
    """The model's doubt of a rare word is ignorance, which a list mends. Of a common one it knows the other uses."""
    (word, *more), vocabulary = batch.words[slice(*span)], batch.lexicon.vocabulary
    likeness = int(vocabulary.tables.get("kinds", {}).get(word.text, "0")[0])
    frequency = max(map(vocabulary.frequency, (word.text, word.text.lower())))
    uses = 0 if more or likeness >= _LIKE_A_COMPANY else max(frequency - _RARE, 0)
    return {"other uses": uses, f"other uses, {match.kind.name}": uses}


def _neighbours(batch: Batch, span: Range, match: ListMatch) -> Features:
    """A capital beside a match may be more of the name, unless the language or a headline gives one to any word."""
    start, end = span
    features: Features = {}
    nouns = batch.lexicon.vocabulary.profile.capitalises_nouns
    is_over = batch.breaks[end] or match.is_genitive and nouns  # What follows a genitive is the thing that it has.
    for side, position, apart in (("before", start - 1, batch.breaks[start]), ("after", end, is_over)):
        flags = 0 if apart else batch.words[position].flags
        is_noun = (
            nouns and flags & Flag.ORDINARY and not flags & (Flag.TRADE | Flag.GROUP | Flag.FIRST_NAME | Flag.PLACE)
        )
        if flags & Flag.CAPITAL and not flags & Flag.FUNCTION and not is_noun:
            word = "a trade" if flags & (Flag.TRADE | Flag.GROUP) else "a word" if flags & Flag.ORDINARY else "a name"
            whole = _reach(match) == Distance.SPELLING
            features |= present(f"{word} {side}", f"{word} {side}, whole {whole}", f"capital {side}, {match.kind.name}")
    return features | {
        f"stemmed, names inflect {batch.lexicon.vocabulary.profile.inflects_names}": match.closeness.stemmed,
        "a number after": not batch.breaks[end] and bool(batch.words[end].flags & Flag.DIGIT),
        "opens a sentence": batch.breaks[start],
        "in small letters": bool(batch.words[start].flags & Flag.LOWER),
    }


def _model_features(candidates: Candidates, row: int, odds: float, match: ListMatch) -> Features:
    """For a name that the model knows as a company already, a list says little, and the context decides."""
    bit, lists = candidates.evidence.matches.automaton.bit, int(candidates.hits.lists[row])
    odds = min(max(odds, RULED_OUT), -RULED_OUT)
    shares, is_person = candidates.shares[row].tolist(), float(candidates.are_persons[row])
    features = {
        "odds": odds,
        f"odds, {match.kind.name}": odds,
        "part of a longer company": float(shares[candidates.target] - candidates.probabilities[row]),
        "tagged as another name": float(sum(shares) - shares[candidates.target]),
        "a person in the document": is_person,
        f"a person in the document, {match.kind.name}": is_person,
        "known as something else": float(bool(lists & bit(ORGANISATIONS, PRODUCTS, PLACES))),
    }
    if lists & bit(COMPANIES):
        features |= {"known": 1.0, f"known, {match.kind.name}": 1.0, "odds, known": odds}
    return features
