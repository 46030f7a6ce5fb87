"""The method: sentences with companies → triggers → each company's role → events → status."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from ..errors import CompanyNerError
from ..text.mention import Mention
from .bounds import Sentences
from .clues import Clues
from .event import MUTUAL, ONE_SIDE_IS_ENOUGH, STATUSES, Event, Offsets
from .lexicon import Lexicon, Trigger
from .model import AS_BOTH, AS_COMPANY, AS_OTHER, Classifier, EventModel
from .outline import Outline
from .own_types import OwnTypes
from .sentence import Sentence, read_sentence

_LEAST_CHANCE = 0.15
"""A role that is less likely gives no event at any useful threshold."""
_FEW = 3
"""When both sides are lists, so many of the shorter one are paired with the longer: more would be quadratic."""


Pairs = list[tuple[Offsets | None, Offsets | None]]


class Proposal(NamedTuple):
    """Companies in the roles of a trigger, and the signs from which the confidence comes."""

    pairs: Pairs
    signs: dict[str, float]


class EventFinder:
    def __init__(
        self, model: EventModel, own: OwnTypes, types: Collection[str] | None = None, threshold: float | None = None
    ) -> None:
        known = [*model.lexicon["triggers"], *(kind for section in own.values() for kind in section)]
        if unknown := [kind for kind in types or () if kind not in known]:
            raise CompanyNerError(
                f"There is no type of event {unknown[0]!r}. Choose from {', '.join(dict.fromkeys(known))}."
            )
        self._model = model
        self._lexicon = Lexicon(model.lexicon, own)
        self._sentences = Sentences(model.lexicon)
        self._types = frozenset(types or self.usual_types(model, own))
        self._threshold = model.threshold if threshold is None else threshold

    @staticmethod
    def usual_types(model: EventModel, own: OwnTypes) -> list[str]:
        return list(dict.fromkeys([*model.types, *(kind for section in own.values() for kind in section)]))

    def find(self, text: str, mentions: Sequence[Mention]) -> list[Event]:
        """`mentions` are the text's companies, in order. Of two that overlap, the first counts."""
        events, companies, end = [], {}, 0
        for mention in mentions:
            if mention.start >= end:
                companies[mention.start, mention.end], end = mention.company, mention.end
        for span, named in self._sentences.around(text, list(companies)):
            sentence = read_sentence(text, span, named, self._lexicon)
            if triggers := [
                each for each in usable_triggers(sentence, self._lexicon) if each.phrase.type in self._types
            ]:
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
                    yield from (
                        Event(trigger.phrase.type, status, confidence, *pair, words, sentence.span) for pair in pairs
                    )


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

    def proposal(shape: str, pairs: Pairs, taking_part: Mapping[int, float], best: float = 0) -> Proposal:
        odds = _logit(min(taking_part.values()))
        signs = {"bias": 1, shape: 1, "odds": odds, "behind the best": _logit(best) - odds if best else 0}
        return Proposal(pairs, signs | dict.fromkeys(clues.of_doubt(shape, taking_part), 1))

    if not phrase.tie:
        for place, chance in companies.items():
            yield proposal("event", [(each, None) for each in groups[place]], {place: chance}, max(companies.values()))
        return
    pairs = [(company, other) for company in companies for other in others if company != other]
    if pairs:
        company, other = max(pairs, key=lambda pair: companies[pair[0]] * others[pair[1]])
        yield proposal("tie", _crossed(groups[company], groups[other]), {company: companies[company], other: others[other]})
    for place, chance in both.items():
        if phrase.type in MUTUAL and len(groups[place]) > 1:
            yield proposal("list", _crossed(groups[place][:1], groups[place][1:]), {place: chance})
    if phrase.type in ONE_SIDE_IS_ENOUGH and not pairs:
        for place, chance in companies.items():
            yield proposal("company alone", [(each, None) for each in groups[place]], {place: chance})
        for place, chance in others.items():
            yield proposal("other alone", [(None, each) for each in groups[place]], {place: chance})


def _crossed(companies: Sequence[Offsets], others: Sequence[Offsets]) -> Pairs:
    if len(companies) < len(others):
        return [(company, other) for company in companies[:_FEW] for other in others]
    return [(company, other) for company in companies for other in others[:_FEW]]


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
