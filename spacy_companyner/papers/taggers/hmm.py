"""Marcińczuk's hidden Markov model, whose best readings of a sentence are scored again by what else is known."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np

from ...arrays import Array
from ...errors import CompanyNerError
from ...features.base import Feature, Lesson
from ...registry import register
from ...rules.evidence import DocumentEvidence
from ...storage import Parts
from ...taggers.base import TaggedSpans, labels_of
from ...text.batch import Batch
from ...text.vocabulary import Flag, Word
from .characters import CharacterModel, Smoothing, witten_bell
from .heuristics import LIKELY, SURE, listed_names, read_rules, ruled_names
from .n_best import n_best
from .settings import checked
from .states import Name, Reading, States, pieces

RESCORINGS = ("none", "language_model", "gazetteers", "heuristics")
"""Each includes those before it."""

_MARKS = 0xF0000
"""Private characters, one for each label, stand at the ends of what a character model sees."""
_BOUNDARY = chr(_MARKS - 1)
_RULE_PRECISION = 0.97


@dataclass(frozen=True)
class Settings:
    order: int = 10
    interpolation: float = 10.0
    lemmas: bool = False
    readings: int = 64
    rescoring: str = "heuristics"
    heuristics: str = ""


class Sentence(NamedTuple):
    start: int
    end: int
    readings: list[Reading]
    scores: Array


@register("tagger", "hmm.v1")
class HMM:
    """Reads characters, so a recipe's features are of no use to it."""

    def __init__(self, parts: Parts) -> None:
        self._parts = parts
        self.labels: list[str] = parts["labels"]
        self.settings = Settings(**parts["settings"])
        self._states = States(len(self.labels))
        self._transitions = _log_transitions(parts["moves"], self._states.admissible(), self.settings.interpolation)
        alphabet = {character for texts in parts["words"] for text in texts for character in text}
        smoothing = Smoothing(self.settings.order, self.settings.interpolation, len(alphabet) + len(self.labels) + 2)
        self._words = [CharacterModel(texts, smoothing) for texts in parts["words"]]
        self._names = [CharacterModel(texts, smoothing) for texts in parts["names"]]
        self._outer = CharacterModel(parts["outer"], smoothing)

    @classmethod
    def fit(cls, lessons: Sequence[Lesson], features: Sequence[Feature], **settings: Any) -> Self:
        chosen = checked(Settings(), settings, "hmm.v1")
        if chosen.rescoring not in RESCORINGS:
            raise CompanyNerError(f"There is no rescoring {chosen.rescoring!r}. Choose from {', '.join(RESCORINGS)}.")
        rules = read_rules(chosen.heuristics) if chosen.heuristics else {}
        labels = labels_of(lessons)
        return cls({"labels": labels, "settings": vars(chosen), "rules": rules} | _count(lessons, labels, chosen))

    def propose(self, evidence: DocumentEvidence) -> TaggedSpans:
        return self.choose(evidence, self.read(evidence.batch), self.settings.rescoring)

    def read(self, batch: Batch) -> list[Sentence]:
        """The likeliest readings of each sentence, before any rescoring."""
        emissions = batch.lexicon.column(self, self._emissions)[batch.types]
        inner = self._transitions[:-1, :-1]
        sentences = []
        for start, end in _stretches(batch.opens_sentence):
            emissions[start] += self._transitions[-1, :-1]
            emissions[end - 1] += self._transitions[:-1, -1]
            paths, scores = n_best(emissions[start:end], inner, self.settings.readings)
            sentences.append(Sentence(start, end, self._states.decode(paths, start), scores))
        return sentences

    def choose(self, evidence: DocumentEvidence, sentences: list[Sentence], rescoring: str) -> TaggedSpans:
        """The names in each sentence's best reading. A name's probability is that of all readings with it."""
        steps = RESCORINGS[: RESCORINGS.index(rescoring) + 1]
        trusted = listed_names(evidence.matches, self.labels, self.settings.lemmas) if "gazetteers" in steps else set()
        sure: list[Name] = []
        if "heuristics" in steps:
            sure, likely = (ruled_names(evidence, self.labels, self._parts["rules"], tier) for tier in (SURE, LIKELY))
            trusted.update(likely)
            sentences = _with_further_readings(evidence.batch, sentences, likely)
        if "language_model" in steps:
            sentences = self._rescored(evidence.batch, sentences, trusted)
        found = dict(item for sentence in sentences for item in _best_names(sentence))
        return TaggedSpans.of(
            [(*name, max(found.get(name, 0), _RULE_PRECISION * ruled)) for name, ruled in _overruled(found, sure)]
        )

    def to_parts(self) -> Parts:
        return self._parts

    @classmethod
    def from_parts(cls, parts: Parts, features: Sequence[Feature]) -> Self:
        return cls(parts)

    def _emissions(self, words: list[Word]) -> Array:
        texts = [_bounded([form]) for form in _forms(words, self.settings.lemmas)]
        return np.column_stack([model.log_probabilities(texts) for model in self._words])

    def _rescored(self, batch: Batch, sentences: list[Sentence], trusted: Collection[Name]) -> list[Sentence]:
        """Cut each reading into names and the text around them, and score each piece with its own model."""
        forms, edge = _forms(batch.words, self.settings.lemmas), self._states.edge
        cut = [[(reading, [*pieces(reading, start, end, edge)]) for reading in own] for start, end, own, _ in sentences]
        outer = list({piece: None for readings in cut for _, around in readings for piece in around})
        scores: dict[tuple[int, ...], float] = dict(
            zip(outer, self._outer.log_probabilities([_between(forms, *each) for each in outer]).tolist(), strict=True)
        )
        names = {name for readings in cut for reading, _ in readings for name in reading}
        for label, model in enumerate(self._names):
            own = [name for name in names if name.label == label]
            values = model.log_probabilities([_bounded(forms[start:end]) for start, end, _ in own]).tolist()
            scores.update({name: 0 if name in trusted else value for name, value in zip(own, values, strict=True)})
        return [
            sentence._replace(
                scores=np.array([sum(map(scores.__getitem__, (*reading, *around))) for reading, around in readings])
            )
            for sentence, readings in zip(sentences, cut, strict=True)
        ]


def _count(lessons: Sequence[Lesson], labels: list[str], settings: Settings) -> Parts:
    states = States(len(labels))
    moves = np.zeros((states.count + 1, states.count + 1))
    words: list[Counter[str]] = [Counter() for _ in range(states.count)]
    names: list[Counter[str]] = [Counter() for _ in labels]
    outer: Counter[str] = Counter()
    for evidence, tags, _ in lessons:
        forms, known = _forms(evidence.batch.words, settings.lemmas), tags != ""
        for start, end in _stretches(evidence.batch.opens_sentence | (known != np.roll(known, 1))):
            if not known[start]:
                continue
            reading = _reading(tags[start:end].tolist(), start, labels)
            path = states.encode(reading, start, end)
            np.add.at(moves, ([states.count, *path], [*path, states.count]), 1)
            for state, form in zip(path, forms[start:end], strict=True):
                words[state][_bounded([form])] += 1
            if settings.rescoring != "none":
                outer.update(_between(forms, *piece) for piece in pieces(reading, start, end, states.edge))
                for first, last, label in reading:
                    names[label][_bounded(forms[first:last])] += 1
    return {"moves": moves, "words": words, "names": names, "outer": outer}


def _log_transitions(moves: Array, admissible: Array, interpolation: float) -> Array:
    """Smoothed towards how common each admissible state is."""
    common = (moves.sum(axis=0) + 1) * admissible
    totals, kinds = moves.sum(axis=1, keepdims=True), np.count_nonzero(moves, axis=1, keepdims=True)
    with np.errstate(divide="ignore"):
        return np.log(witten_bell(moves, totals, kinds, common / common.sum(axis=1, keepdims=True), interpolation))


def _stretches(opens: Array) -> Iterator[tuple[int, int]]:
    bounds = [*np.flatnonzero(opens).tolist(), len(opens)]
    return zip(bounds, bounds[1:], strict=False)


def _reading(tags: list[str], offset: int, labels: list[str]) -> Reading:
    names: list[Name] = []
    for position, tag in enumerate(tags, offset):
        if tag.startswith("I-") and names and names[-1][1:] == (position, labels.index(tag[2:])):
            names[-1] = names[-1]._replace(end=position + 1)
        elif tag[2:]:
            names.append(Name(position, position + 1, labels.index(tag[2:])))
    return tuple(names)


def _forms(words: list[Word], lemmas: bool) -> list[str]:
    """A stem stands in for the lemma. It gets its word's capital back, the best sign of a name there is."""
    if not lemmas:
        return [word.text for word in words]
    return [word.stem.capitalize() if word.flags & Flag.CAPITAL else word.stem or word.text for word in words]


def _bounded(forms: Sequence[str]) -> str:
    return f"{_BOUNDARY}{' '.join(forms)}{_BOUNDARY}"


def _between(forms: Sequence[str], start: int, end: int, before: int, after: int) -> str:
    """The marks let the outer model learn which words lead up to which kind of name, and which follow it."""
    return f"{chr(_MARKS + before)}{' '.join(forms[start:end])}{chr(_MARKS + after)}"


def _overruled(names: Iterable[Name], winners: Sequence[Name]) -> list[tuple[Name, bool]]:
    """The winners and the names that overlap none of them, in text order, each with whether it is a winner."""
    taken = {position for start, end, _ in winners for position in range(start, end)}
    kept = [(name, False) for name in names if taken.isdisjoint(range(name.start, name.end))]
    return sorted(kept + [(name, True) for name in winners])


def _with_further_readings(batch: Batch, sentences: list[Sentence], suggested: Iterable[Name]) -> list[Sentence]:
    """The HMM may have missed what a rule suggests, so its best reading also competes with those names put in."""
    by_sentence = defaultdict(list)
    for name in suggested:
        by_sentence[batch.sentences.item(name.start)].append(name)
    sentences = list(sentences)
    for number, names in by_sentence.items():
        readings = sentences[number].readings
        further = tuple(name for name, _ in _overruled(readings[0], names))
        if further not in readings:
            sentences[number] = sentences[number]._replace(readings=[*readings, further])
    return sentences


def _best_names(sentence: Sentence) -> Iterator[tuple[Name, float]]:
    weights = np.exp(sentence.scores - sentence.scores.max())
    for name in sentence.readings[weights.argmax()]:
        yield name, weights[[name in reading for reading in sentence.readings]].sum() / weights.sum()
