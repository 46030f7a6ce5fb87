"""Fits the model of events to labelled sentences."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import compress, product
from typing import Any, NamedTuple

import numpy as np

from ..events.event import MUTUAL, STATUSES, Event, Offsets
from ..events.features import Features
from ..events.finder import propose
from ..events.lexicon import OWN_FRAME, Lexicon, Phrase, Trigger
from ..events.model import AS_BOTH, AS_COMPANY, AS_OTHER, NO_ROLE, Classifier, EventModel, scopes
from ..events.outline import Outline
from ..events.sentence import read_sentence

_FOLDS = 5
_ROLE_STRENGTH, _STATUS_STRENGTH = 0.15, 0.5
"""Inverse regularisation, chosen on news outside the test sets. Roles have many features that say the same."""
_SMALLEST_WEIGHT = 0.02
"""Dropping smaller ones cuts the file to a third, at no cost in accuracy."""


class EventExample(NamedTuple):
    """A labelled sentence."""

    text: str
    mentions: Sequence[Offsets]
    events: Sequence[Event]
    judged: Collection[str]
    """The types of which every event is labelled. Of the others, only labelled events teach anything."""


class _Row(NamedTuple):
    phrase: Phrase
    features: list[str]
    answer: int


class _Read(NamedTuple):
    example: EventExample
    outline: Outline
    triggers: list[Trigger]
    roles: list[_Row]
    statuses: list[_Row]


def fit_events(
    examples: Sequence[EventExample], data: dict[str, Any], threshold: float, types: list[str]
) -> EventModel:
    """`data` is the language's `events.toml`."""
    lexicon = Lexicon(data)
    read = [_read(example, lexicon) for example in examples]
    roles = _fit(_with_own([row for each in read for row in each.roles]), _ROLE_STRENGTH)
    status = _fit(_with_own([row for each in read for row in each.statuses]), _STATUS_STRENGTH)
    return EventModel(data, roles, status, _calibrate(read), threshold, types)


def _read(example: EventExample, lexicon: Lexicon) -> _Read:
    outline = Outline(read_sentence(example.text, (0, len(example.text)), example.mentions, lexicon))
    read = _Read(example, outline, lexicon.triggers(outline.sentence.words, outline.sentence.companies), [], [])
    places = {mention: place for place, group in outline.sentence.groups.items() for mention in group}
    answers: dict[Trigger, dict[int, int]] = defaultdict(dict)
    involved, repeated = set(), set()
    for event in example.events:
        sides = {
            places[side]: role
            for side, role in ((event.company, AS_COMPANY), (event.other, AS_OTHER))
            if side in places
        }
        if event.company and event.other and len(sides) == 1:
            if event.type not in MUTUAL or not {event.company, event.other} <= places.keys():
                continue
            sides = dict.fromkeys(sides, AS_BOTH)
        involved |= {(event.type, place) for place in sides}
        names = {example.text[slice(*side)] for side in (event.company, event.other) if side}
        repeated |= {(event.type, place) for each, place in places.items() if example.text[slice(*each)] in names}
        # Labels name no trigger, so an event is given to the nearest of its type.
        if sides and (own := [trigger for trigger in read.triggers if trigger.phrase.type == event.type]):
            trigger = min(own, key=lambda each: sum(abs(each.start - place) for place in sides))
            if trigger not in answers:
                read.statuses.append(
                    _Row(trigger.phrase, Features(outline, trigger).of_status(), STATUSES.index(event.status))
                )
            answers[trigger] |= sides
    for trigger in read.triggers:
        kind, given, seen = trigger.phrase.type, answers.get(trigger, {}), Features(outline, trigger)
        for place in seen.places():
            if (
                place in given
                or kind in example.judged
                and ((kind, place) not in repeated or given and (kind, place) in involved)
            ):
                features = seen.of_sense() + seen.of_role(place)
                read.roles.append(_Row(trigger.phrase, features, given.get(place, NO_ROLE)))
    return read


def _with_own(rows: list[_Row]) -> list[_Row]:
    """The rows again as if a user had given their triggers, so that some weights hold for any type."""
    return rows + [row._replace(phrase=replace(row.phrase, frame=OWN_FRAME)) for row in rows]


def _fit(rows: Sequence[_Row], strength: float) -> Classifier:
    from scipy.sparse import csr_matrix
    from sklearn.linear_model import LogisticRegression

    columns: dict[tuple[str, str], int] = {}
    filled = [
        [columns.setdefault(cell, len(columns)) for cell in product(scopes(row.phrase), row.features)] for row in rows
    ]
    indices = np.concatenate(filled)
    table = csr_matrix((np.ones(len(indices)), indices, np.cumsum([0, *map(len, filled)])))
    fitted = LogisticRegression(C=strength, max_iter=400, fit_intercept=False, tol=1e-4)
    fitted.fit(table, [row.answer for row in rows])
    weights = (fitted.coef_[1:] - fitted.coef_[0]).T
    kept = abs(weights).max(axis=1) >= _SMALLEST_WEIGHT
    (names, by_name), (features, by_feature) = (
        np.unique(part, return_inverse=True) for part in zip(*compress(columns, kept), strict=True)
    )
    cells = np.column_stack([by_name, by_feature]).astype(np.int32)
    return Classifier(names.tolist(), features.tolist(), cells, weights[kept].round(2).astype(np.float16))


def _calibrate(read: Sequence[_Read]) -> dict[str, float]:
    """Weigh the signs of proposals made on sentences that the roles were not learned from."""
    from sklearn.feature_extraction import DictVectorizer
    from sklearn.linear_model import LogisticRegression

    outcomes = []
    for fold in range(_FOLDS):
        roles = _fit([row for i, each in enumerate(read) if i % _FOLDS != fold for row in each.roles], _ROLE_STRENGTH)
        outcomes += [outcome for each in read[fold::_FOLDS] for outcome in _outcomes(each, roles)]
    signs, right = zip(*outcomes, strict=True)
    names = DictVectorizer(sparse=False)
    fitted = LogisticRegression(fit_intercept=False).fit(names.fit_transform(signs), right)
    return dict(zip(names.feature_names_, fitted.coef_[0].round(3).tolist(), strict=True))


def _outcomes(read: _Read, roles: Classifier) -> Iterator[tuple[dict[str, float], bool]]:
    true = {(event.type, event.company, event.other) for event in read.example.events}
    true |= {(kind, other, company) for kind, company, other in true if kind in MUTUAL}
    for trigger in read.triggers:
        if (kind := trigger.phrase.type) in read.example.judged:
            for pairs, signs in propose(Features(read.outline, trigger), roles):
                yield signs, (kind, *pairs[0]) in true
