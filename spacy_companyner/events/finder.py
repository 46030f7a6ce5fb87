"""The method: sentences with companies → triggers → each company's role → events → status."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from ..errors import CompanyNerError
from .bounds import Sentences
from .event import MUTUAL, ONE_SIDE_IS_ENOUGH, Event, Offsets
from .features import Features
from .lexicon import Lexicon, OwnTypes
from .model import AS_BOTH, AS_COMPANY, AS_OTHER, Classifier, EventModel
from .outline import Outline
from .sentence import Sentence, read_sentence
from .unknown_names import unknown_names

_LEAST_CHANCE = 0.15
"""A role that is less likely gives no event at any useful threshold."""
_FEW = 3
"""When both sides are lists, so many of the shorter one are paired with the longer: more would be quadratic."""
_NAME_COMPANIES = ONE_SIDE_IS_ENOUGH | {"owns"}
"""The ties that tell that an unknown name is a company's."""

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

    def find(self, text: str, companies: Mapping[Offsets, str]) -> list[Event]:
        """`companies` has each mention's offsets, with a name that is the same for the same company."""
        events = []
        for span, named in self._sentences.around(text, _apart(_outside_brackets(text, companies))):
            names = len({text[start:end] for start, end in named}) if len(named) > 1 else 1
            if self._lexicon.may_state(text[slice(*span)], names) and (found := self._in_sentence(text, span, named)):
                events += _distinct(found, text, companies)
        return events

    def _in_sentence(self, text: str, span: Offsets, named: Sequence[Offsets]) -> list[Event]:
        sentence = read_sentence(text, span, named, self._lexicon)
        events = list(self._events(sentence, self._types))
        if unknown := unknown_names(sentence):
            sentence = read_sentence(text, span, _apart([*named, *unknown]), self._lexicon)
            events += [
                each
                for each in self._events(sentence, self._types & _NAME_COMPANIES)
                if each.company and each.other and len(unknown & {each.company, each.other}) == 1
            ]
        return events

    def _events(self, sentence: Sentence, types: Collection[str]) -> Iterator[Event]:
        model = self._model
        triggers = [
            each for each in self._lexicon.triggers(sentence.words, sentence.companies) if each.phrase.type in types
        ]
        if not triggers:
            return
        outline = Outline(sentence)
        for trigger in triggers:
            features = Features(outline, trigger)
            for pairs, signs in propose(features, model.roles):
                if (confidence := model.confidence(trigger.phrase.type, signs)) >= self._threshold:
                    status = model.status_of(trigger.phrase, features.of_status())
                    place = sentence.offsets(trigger.start, trigger.end), sentence.span
                    yield from (Event(trigger.phrase.type, status, confidence, *pair, *place) for pair in pairs)


def _outside_brackets(text: str, mentions: Iterable[Offsets]) -> list[Offsets]:
    """Without the agency of a dateline, `(Reuters)`, the exchange of a ticker, `(NYSE: TB)`, and the like."""
    return [(a, b) for a, b in mentions if text[a - 1 : a] + text[b : b + 1] not in ("()", "(:")]


def _apart(spans: Iterable[Offsets]) -> list[Offsets]:
    kept: list[Offsets] = []
    for span in sorted(spans):
        if not kept or kept[-1][1] <= span[0]:
            kept.append(span)
    return kept


def propose(features: Features, roles: Classifier) -> Iterator[Proposal]:
    phrase, groups = features.trigger.phrase, features.outline.sentence.groups
    sense = roles.score(phrase, features.of_sense())
    companies, others, both = likely = [dict[int, float]() for _ in (AS_COMPANY, AS_OTHER, AS_BOTH)]
    for place in features.places():
        _, *of_roles = roles.probabilities(sense + roles.score(phrase, features.of_role(place)))
        for places, chance in zip(likely, of_roles, strict=True):
            if chance >= _LEAST_CHANCE:
                places[place] = chance
    if not any(likely):
        return

    def proposal(shape: str, pairs: Pairs, taking_part: Mapping[int, float], best: float = 0) -> Proposal:
        odds = _logit(min(taking_part.values()))
        signs = {"bias": 1, shape: 1, "odds": odds, "behind the best": _logit(best) - odds if best else 0}
        return Proposal(pairs, signs | dict.fromkeys(features.of_doubt(shape, taking_part), 1))

    if not phrase.tie:
        for place, chance in companies.items():
            yield proposal("event", [(each, None) for each in groups[place]], {place: chance}, max(companies.values()))
        return
    pairs = [(company, other) for company in companies for other in others if company != other]
    if pairs:
        company, other = max(pairs, key=lambda pair: companies[pair[0]] * others[pair[1]])
        yield proposal(
            "tie",
            _crossed(features.meant(company), features.meant(other)),
            {company: companies[company], other: others[other]},
        )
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


def _is_tied_to_itself(event: Event, text: str, companies: Mapping[Offsets, str]) -> bool:
    """An owner and its subsidiary often share a name and so a group, as `Talbau` and `Talbau Polska` do."""
    if not (event.company and event.other):
        return False
    if event.type == "owns":
        return text[slice(*event.company)] == text[slice(*event.other)]
    return companies.get(event.company) == companies.get(event.other)


def _names(event: Event, companies: Mapping[Offsets, str]) -> frozenset[str | Offsets]:
    return frozenset(companies.get(side, side) for side in (event.company, event.other) if side)


def _logit(chance: float) -> float:
    return math.log(chance / max(1 - chance, 1e-6))


def _distinct(events: list[Event], text: str, companies: Mapping[Offsets, str]) -> list[Event]:
    """A sentence states each thing once: the surest reading stays, and one with both sides beats one with either.

    Buying a stake is not told again as owning it.
    """
    kept = []
    told = {
        ("owns", _names(event, companies))
        for event in events
        if event.type == "acquires" and event.company and event.other
    }
    for event in sorted(events, key=lambda each: (None in (each.company, each.other), -each.confidence)):
        names = _names(event, companies)
        if not _is_tied_to_itself(event, text, companies) and (event.type, names) not in told:
            kept.append(event)
            told |= {(event.type, names), *((event.type, frozenset({name})) for name in names)}
    return sorted(kept, key=lambda event: (event.trigger, event.company or (), event.other or ()))
