"""What the model sees of a trigger and of the companies around it."""

from bisect import bisect_left
from collections.abc import Collection, Sequence
from itertools import islice

from .arguments import complements, subject
from .event import Offsets
from .lexicon import BINDING, COMPANY, NAME, PAUSE, STOP, Trigger
from .outline import EDGE, NOMINAL, THING, VERBS, Outline

FARTHEST = 40
"""How many words a company may stand from its trigger. This also keeps the work linear."""
_LONGEST_PATH = 7
_CUE_REACH = 12
"""A word that is further from the trigger is mostly about something else."""
_DENYING = frozenset({"no", "off"})
_DISTANCES = (0, 1, 2, 4, 7, 12, 20)
_WITHIN_WORDS = {side: [f"{side}within {words} words" for words in _DISTANCES] for side in "<>"}
_WITHIN_PHRASES = {side: [f"{side}within {length} phrases" for length in range(_LONGEST_PATH)] for side in "<>"}


class Features:
    def __init__(self, outline: Outline, trigger: Trigger) -> None:
        self.outline, self.trigger = outline, trigger
        self._clause = outline.clause(trigger.start, FARTHEST)
        self._before, self._after = outline.before(trigger.start), outline.after(trigger.end)
        self._subjects = outline.subjects(trigger.start - 1, FARTHEST)
        self._subject = self._kind(self._subjects[0]) if self._subjects else ""
        passive = (
            self._before[0] == "be"
            or self._after[0] == "by"
            or "become" in outline.symbols[self._clause.start : self._clause.stop]
        )
        self._voice = "passive" if passive else "active"
        self._governor = subject(outline, trigger.start)
        self._complements = complements(outline, trigger.end)

    def places(self) -> list[int]:
        """Where the companies stand that may take part."""
        places, trigger = self.outline.companies, self.trigger
        return places[bisect_left(places, trigger.start - FARTHEST) : bisect_left(places, trigger.end + FARTHEST)]

    def meant(self, place: int) -> list[Offsets]:
        """The companies at a place that a tie is about: in `A, B and C, a unit of D`, only the last."""
        sentence, start = self.outline.sentence, self.trigger.start
        apposed = place < start and self.outline.between(place + 1, start) in ([PAUSE], [PAUSE, COMPANY, "s"])
        return (
            sentence.groups[place][-1:] if apposed and BINDING in sentence.words[start].sets else sentence.groups[place]
        )

    def of_sense(self) -> list[str]:
        """Whether the trigger means an event here, whoever takes part."""
        outline, (phrase, start, end, partner) = self.outline, self.trigger
        words, symbols, key = outline.sentence.words, outline.symbols, outline.sentence.words[start].key
        features = [
            "bias",
            f"phrase={phrase.name}",
            f"word={key}",
            f"t-1={symbols[start - 1]}",
            f"t+1={symbols[end]}",
            f"t<={self._before[0]}",
            f"t>={self._after[0]}",
            f"t<<={self._before}",
            f"t>>={self._after}",
            f"word+1={key} {symbols[end]}",
            f"word-1={symbols[start - 1]} {key}",
            f"subject={self._subject}",
            f"governor={outline.phrases[self._governor[0]]}",
            *[f"complement={outline.phrases[i]} {way}" for i, way in islice(self._complements.items(), 2)],
            *{f"near={word.key}" for word in words[max(0, start - 4) : end + 4] if word.symbol in NOMINAL},
            *{f"clause={symbol}" for symbol in symbols[self._clause.start : self._clause.stop]},
        ]
        if partner is not None:
            path = outline.between(end, partner) if partner > start else outline.between(partner + 1, start)
            features += f"partner={words[partner].key}", f"to partner={partner > start} {_ends(path)}"
            features += f"partner apart={partner not in self._clause}", f"partner-1={words[partner - 1].key}"
        return features

    def of_role(self, place: int) -> list[str]:
        """How the company at this place stands to the trigger."""
        outline, (phrase, start, end, partner) = self.outline, self.trigger
        symbols, companies, first = outline.symbols, outline.companies, place < start
        side, gap = ("<", (place + 1, start)) if first else (">", (end, place))
        path = outline.between(*gap)
        short = _without_insertions(path)
        bare = [each for each in short if each not in (THING, NAME, "firm")]
        (left, further_left), (right, further_right) = outline.before(place), outline.after(place + 1)
        hyphen = "-" if symbols[place + 1] != EDGE and outline.sentence.words[place + 1].hyphenated else ""
        voice, others = side + self._voice, min(path.count(COMPANY), 2)
        alone = len(companies) == len(outline.sentence.observers) + 1 and place not in outline.sentence.observers
        rank = self._subjects.index(place) if place in self._subjects else None
        features = [
            voice,
            f"observer={place in outline.sentence.observers}",
            f"alone={alone}",
            f"alone={alone} {phrase.name}",
            f"{side}phrase={phrase.name}",
            *_WITHIN_WORDS[side][bisect_left(_DISTANCES, gap[1] - gap[0]) :],
            *_WITHIN_PHRASES[side][len(bare) :],
            f"{voice} article={outline.articles[place]} others={others}",
            f"{side}verbs={min(len([each for each in short if each in VERBS]), 3)}",
            f"{side}commas={min(path.count(PAUSE), 3)}",
            f"{voice} others={others}",
            f"{voice} subject={rank} {self._subject}",
            f"{side}subject={rank and 1} {self._subjects[-1:] == [place]}",
            f"{side}path={_ends(path)}",
            f"{voice} bare={_ends(bare)}",
            f"{side}{phrase.name} bare={_ends(bare)}",
            f"{side}opens={short[:1]}",
            f"{side}closes={short[-1:]}",
            f"{side}opens2={bare[:2]}",
            f"{side}closes2={bare[-2:]}",
            f"left={left}",
            f"{voice} left={left}",
            f"{side}left={left} others={others}",
            f"left2={further_left} {left}",
            f"{side}around={left} {right}",
            f"{side}right={right} {further_right}",
            f"{side}c-1={symbols[place - 1]}",
            f"{side}c+1={hyphen}{symbols[place + 1]}",
            f"c+1={hyphen}{symbols[place + 1]}",
            f"{side}t>={self._after[0]} others={others}",
            f"{side}t<={self._before[0]} others={others}",
            f"{side}first={place == companies[0]} last={place == companies[-1]}",
            f"{side}opposite={companies[-1] >= end if first else companies[0] < start}",
            f"{side}list={len(outline.sentence.groups[place]) > 1} {left} {len(companies) > 1}",
            *{f"{side}passes={symbol}" for symbol in short},
        ]
        features += self._of_syntax(place)
        if gap[1] - gap[0] <= 3:
            features.append(f"{side}words={hyphen}{' '.join(symbols[gap[0] : gap[1]])}")
        if partner is not None:
            path = outline.between(place + 1, partner) if place < partner else outline.between(partner + 1, place)
            features.append(f"partner {place < partner} {_ends(path)}")
        return features

    def _of_syntax(self, place: int) -> list[str]:
        """Whether the company, or a word that stands for it, is the trigger's subject or follows as a complement."""
        phrases, voice, name = self.outline.phrases, self._voice, self.trigger.phrase.name
        meant = [bisect_left(self.outline.places, place), *self.outline.stand_ins.get(place, ())]
        governor, how = self._governor
        if governor in meant:
            features = [f"{voice} governs", f"{voice} governs {how}", f"governs {name}"]
        else:
            features = [f"{voice} governed by {phrases[governor]} {how == 'far'}"]
        for i, way in self._complements.items():
            if i in meant:
                features += f"{voice} completes {way}", f"completes {way} after {how}"
                return [*features, f"completes {way[0]}", f"{name} completes {way[0]}"]
        return [*features, f"company completes={COMPANY in [phrases[i] for i in self._complements]}"]

    def of_doubt(self, shape: str, places: Collection[int]) -> list[str]:
        """What speaks against an event with the companies at these places, however well their roles fit."""
        outline, start = self.outline, self.trigger.start
        path = outline.between(min(start, *places), max(start, *places))
        doubts = {
            "observer": not outline.sentence.observers.isdisjoint(places),
            "stop": STOP in path,
            "company between": shape == "tie" and path.count(COMPANY) > (1 if max(places) > start else 2),
            "more companies": shape.endswith("alone") and len(outline.companies) > 1,
            "unknown name": shape.endswith("alone") and NAME in (*self._before, *self._after),
        }
        return [name for name, holds in doubts.items() if holds]

    def of_status(self) -> list[str]:
        words, (phrase, start, end, _) = self.outline.sentence.words, self.trigger
        features = ["bias", f"phrase={phrase.name}", f"word={words[start].key}", f"t<={self._before[0]}"]
        close = set()
        for i in range(max(0, start - _CUE_REACH), min(len(words), end + _CUE_REACH)):
            if cue := words[i].cue:
                inside, beside = i in self._clause, abs(i - start) <= 4
                where = f"{cue} {'<' if i < start else '>'}{inside}"
                features += f"{cue} {inside}", where, f"{where} {beside}"
                if inside or beside:
                    features.append(f"cue={words[i].key}")
                    close.add(cue)
        return list(dict.fromkeys([*features, f"cues={sorted(close)}", f"denial={not close.isdisjoint(_DENYING)}"]))

    def _kind(self, place: int) -> str:
        return self.outline.after(place)[0]


def _without_insertions(path: list[str]) -> list[str]:
    """Leave out what stands between the first comma and the last: an apposition or a relative clause."""
    if path.count(PAUSE) < 2:
        return path
    return path[: path.index(PAUSE)] + path[len(path) - path[::-1].index(PAUSE) :]


def _ends(path: Sequence[str]) -> str:
    return " ".join(path if len(path) <= 4 else [*path[:2], "…", *path[-2:]])
