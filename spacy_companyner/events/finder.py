"""The method: sentences with companies → triggers → each company's role → events → status."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from .bounds import Sentences
from .clues import Clues
from .event import MUTUAL, ONE_SIDE_IS_ENOUGH, STATUSES, Event, Offsets
from .lexicon import Lexicon, Trigger
from .model import AS_BOTH, AS_COMPANY, AS_OTHER, Classifier, EventModel
from .outline import Outline
from .sentence import Sentence, read_sentence

_LEAST_CHANCE = 0.15
"""A role that is less likely gives no event at any useful threshold."""
_FEW = 3
"""When both sides are lists, so many of the shorter one are paired with the longer: more would be quadratic."""


class Proposal(NamedTuple):
    """Companies in the roles of a trigger, and the signs from which the confidence comes."""

    pairs: list[tuple[Offsets | None, Offsets | None]]
    signs: dict[str, float]


class EventFinder:
    def __init__(self, model: EventModel, lexicon: Lexicon, types: Collection[str], threshold: float) -> None:
        self._model = model
        self._lexicon = lexicon
        self._sentences = Sentences(model.lexicon)
        self._types = frozenset(types)
        self._threshold = threshold

    def find(self, text: str, companies: Mapping[Offsets, str]) -> list[Event]:
        """`companies` has the mentions in order, each with a name that is the same for the same company."""
        events = []
        for span, mentions in self._sentences.around(text, list(companies)):
            sentence = read_sentence(text, span, mentions, self._lexicon)
            if triggers := [each for each in usable_triggers(sentence, self._lexicon) if each.phrase.type in self._types]:
                events += _distinct(list(self._events(Outline(sentence), triggers)), companies)
        return events

    def _events(self, outline: Outline, triggers: Sequence[Trigger]) -> Iterator[Event]:
        model, sentence = self._model, outline.sentence
        for trigger in triggers:
            clues = Clues(outline, trigger)
            for pairs, signs in propose(clues, model.roles):
                odds = sum(model.calibration.get(name, 0) * value for name, value in signs.items())
                if (confidence := round(1 / (1 + math.exp(-odds)), 3)) >= self._threshold:
                    chances = model.status.probabilities(trigger.phrase, clues.of_status())
                    status, words = STATUSES[chances.index(max(chances))], sentence.offsets(trigger.start, trigger.end)
                    yield from (Event(trigger.phrase.type, status, confidence, *pair, words, sentence.span) for pair in pairs)


def usable_triggers(sentence: Sentence, lexicon: Lexicon) -> list[Trigger]:
    """Most ties need two companies."""
    triggers = lexicon.triggers(sentence.words)
    if sum(map(len, sentence.groups.values())) > 1:
        return triggers
    return [each for each in triggers if not each.phrase.tie or each.phrase.type in ONE_SIDE_IS_ENOUGH]


def propose(clues: Clues, roles: Classifier) -> Iterator[Proposal]:
    phrase, groups, sense = clues.trigger.phrase, clues.outline.sentence.groups, clues.of_sense()
    chances = {place: roles.probabilities(phrase, sense + clues.of_role(place)) for place in clues.places()}
    companies, others, both = (
        {place: each[role] for place, each in chances.items() if each[role] >= _LEAST_CHANCE}
        for role in (AS_COMPANY, AS_OTHER, AS_BOTH)
    )
    if not phrase.tie:
        for place, chance in companies.items():
            yield Proposal([(each, None) for each in groups[place]], _signs("event", chance, max(companies.values())))
        return
    for company, other in _pairs(companies, others):
        chance = companies[company], others[other]
        yield Proposal(_crossed(groups[company], groups[other]), _signs("tie", min(chance), max(chance)))
    for place, chance in both.items():
        if phrase.type in MUTUAL and len(groups[place]) > 1:
            yield Proposal(_crossed(groups[place][:1], groups[place][1:]), _signs("list", chance, chance))
    if phrase.type in ONE_SIDE_IS_ENOUGH:
        for place in companies if not others.keys() - companies.keys() else ():
            yield Proposal([(each, None) for each in groups[place]], _signs("company alone", companies[place], companies[place]))
        for place in others if not companies.keys() - others.keys() else ():
            yield Proposal([(None, each) for each in groups[place]], _signs("other alone", others[place], others[place]))


def _pairs(companies: Mapping[int, float], others: Mapping[int, float]) -> list[tuple[int, int]]:
    """The likeliest pair, and each further company with the one that it would face in that pair."""
    pairs = [(company, other) for company in companies for other in others if company != other]
    best = max(pairs, key=lambda pair: companies[pair[0]] * others[pair[1]], default=None)
    return [pair for pair in pairs if best and (pair[0] == best[0] or pair[1] == best[1])]


def _crossed(companies: Sequence[Offsets], others: Sequence[Offsets]) -> list[tuple[Offsets | None, Offsets | None]]:
    if len(companies) < len(others):
        return [(company, other) for company in companies[:_FEW] for other in others]
    return [(company, other) for company in companies for other in others[:_FEW]]


def _signs(shape: str, weaker: float, stronger: float) -> dict[str, float]:
    return {"bias": 1, shape: 1, "weaker": _logit(weaker), "lead": _logit(stronger) - _logit(weaker)}


def _logit(chance: float) -> float:
    return math.log(chance / max(1 - chance, 1e-6))


def _distinct(events: list[Event], companies: Mapping[Offsets, str]) -> list[Event]:
    """A sentence states each thing once: the surest reading stays, and one with both sides beats one with either."""
    kept, told = [], set()
    for event in sorted(events, key=lambda each: (None in (each.company, each.other), -each.confidence)):
        names = [companies[side] for side in (event.company, event.other) if side]
        if len(set(names)) == len(names) and (event.type, frozenset(names)) not in told:
            kept.append(event)
            told |= {(event.type, frozenset(part)) for part in (names, names[:1], names[1:])}
    return sorted(kept, key=lambda event: (event.trigger, event.company or (), event.other or ()))
