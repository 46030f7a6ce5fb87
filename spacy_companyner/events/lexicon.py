"""A language's trigger phrases and word classes, and where they stand in a row of words."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import compress
from operator import attrgetter
from typing import Any, NamedTuple

from ..text.words import APOSTROPHES, DASHES, QUOTES, clean
from .event import ONE_SIDE_IS_ENOUGH, TIES
from .patterns import Patterns, Sieve

COMPANY_MARK = "\ue000"
"""Stands for a company's name. It is from Unicode's private area."""
COMPANY, NAME, NOUN, PLAIN, NUMBER, PAUSE, STOP = "C", "X", "N", "w", "0", ",", ":"
_MARKS = {COMPANY_MARK: COMPANY, NUMBER: NUMBER, "/": "/", "&": "&"}
_MARKS |= dict.fromkeys(",–—()", PAUSE) | dict.fromkeys(".!?:;…|•*", STOP)
SILENT = (QUOTES | APOSTROPHES | DASHES | {"#", "@"}) - _MARKS.keys()

_SETS = "articles", "conjunctions", "prepositions", "binding", "naming", "buying"
ARTICLES, CONJUNCTIONS, PREPOSITIONS, BINDING, NAMING, BUYING = _SETS
OWN_FRAME = "own"
"""The frame of a user's triggers. Its weights are learned on all types with their names hidden."""
_MOST_CACHED = 100_000

OwnTypes = dict[str, dict[str, list[str]]]
"""A user's types: under `events` and under `ties`, each one's phrases."""


class Phrase(NamedTuple):
    """A trigger or an idiom as the lexicon gives it. Each slot is the number of a set of words."""

    type: str
    frame: str
    """How it is built into a sentence, such as `noun` or `done_to`. Triggers of one frame share their weights."""
    tie: bool
    name: str
    slots: tuple[int, ...]
    nearby: tuple[int, ...]
    """Slots that must be filled within reach, on either side."""

    @property
    def needs_two(self) -> bool:
        return self.tie and self.type not in ONE_SIDE_IS_ENOUGH


class Word(NamedTuple):
    key: str
    symbol: str
    """What the model sees of it: its class, or itself if it is a small word."""
    cue: str = ""
    sets: frozenset[str] = frozenset()
    """Which of the sets that the code asks for hold it."""
    slots: frozenset[int] = frozenset()
    opens: tuple[Phrase, ...] = ()
    opens_idioms: tuple[Phrase, ...] = ()


class Trigger(NamedTuple):
    phrase: Phrase
    start: int
    end: int
    partner: int | None
    """Where the last of its nearby words stands."""


class Lexicon(dict[str, Word]):
    """What is known of each written word, worked out when it is first seen. `data` is an `events.toml`."""

    def __init__(self, data: Mapping[str, Any], own: OwnTypes | None = None) -> None:
        self._reach: int = data["reach"]
        self._capital = NOUN if data["capitalises_nouns"] else NAME
        sets = {name: words.split() for name, words in data["words"].items()}
        self._sets = sets | {"number": [NUMBER], "company": [COMPANY_MARK]}
        self.observers = frozenset(sets["observers"])
        self._slot_numbers: dict[str, int] = {}
        phrases = [self._phrase(*each) for each in _listed(data, own or {})]
        self._opening: dict[int, list[Phrase]] = defaultdict(list)
        for phrase in phrases:
            self._opening[phrase.slots[0]].append(phrase)
        slots = [self._choices(slot) for slot in self._slot_numbers]
        self._patterns = Patterns[tuple[str, Any]](
            [
                *((word, ("slot", number)) for number, words in enumerate(slots) for word in words),
                *((word, ("symbol", word)) for word in sets["small"] + sets[PREPOSITIONS]),
                *((word, ("symbol", name)) for name, words in data["grammar"].items() for word in words.split()),
                *((word, ("cue", name)) for name, words in data["cues"].items() for word in words.split()),
                *((word, ("set", name)) for name in _SETS for word in sets[name]),
            ]
        )
        spelled = {each: [slots[slot] for slot in each.slots + each.nearby] for each in phrases if each.type}
        self._for_one = Sieve([[sets[NAMING]], *(words for each, words in spelled.items() if not each.needs_two)])
        self._for_several = Sieve(spelled.values())

    def __missing__(self, written: str) -> Word:
        if len(self) > _MOST_CACHED:
            self.clear()
        key = NUMBER if written[0].isdigit() else clean(written).lower()
        symbol = _MARKS.get(key) or (self._capital if written[0].isupper() else PLAIN)
        values = self._patterns.values(key)
        self[written] = word = self._known(key, symbol, values) if values else Word(key, symbol)
        return word

    def may_state(self, text: str, companies: int) -> bool:
        """False if a text that names so many companies cannot state an event."""
        return (self._for_several if companies > 1 else self._for_one).holds_any(text)

    def triggers(self, words: Sequence[Word]) -> list[Trigger]:
        """The phrases that stand in these words outside any idiom; at one place, the longest of each type."""
        found = list(self._matches(words, "opens"))
        idioms = (
            {i for each in self._matches(words, "opens_idioms") for i in range(each.start, each.end)}
            if found
            else set()
        )
        longest: dict[tuple[int, str], Trigger] = {}
        for trigger in sorted(found, key=lambda each: each.start - each.end - len(each.phrase.nearby)):
            if trigger.phrase.frame == OWN_FRAME or idioms.isdisjoint((trigger.start, trigger.partner)):
                longest.setdefault((trigger.start, trigger.phrase.type), trigger)
        return list(longest.values())

    def _matches(self, words: Sequence[Word], field: str) -> Iterator[Trigger]:
        opened = list(map(attrgetter(field), words))
        for start in compress(range(len(words)), opened):
            for phrase in opened[start]:
                end = start + len(phrase.slots)
                if end > len(words) or phrase.slots[-1] not in words[end - 1].slots:
                    continue
                if all(slot in word.slots for slot, word in zip(phrase.slots, words[start:end], strict=True)):
                    places = [self._nearest(slot, words, start, end) for slot in phrase.nearby]
                    if None not in places:
                        yield Trigger(phrase, start, end, places[-1] if places else None)

    def _nearest(self, slot: int, words: Sequence[Word], start: int, end: int) -> int | None:
        around = range(max(0, start - self._reach), min(len(words), end + self._reach))
        places = [i for i in around if slot in words[i].slots and not start <= i < end]
        return min(places, key=lambda i: abs(i - end)) if places else None

    def _known(self, key: str, symbol: str, values: Sequence[tuple[str, Any]]) -> Word:
        found = defaultdict(list)
        for field, value in values:
            found[field].append(value)
        # An ending tells a verb or an adjective only in a word that is written small.
        symbols = [each for each in found["symbol"] if symbol == PLAIN or not each.endswith("_ending")]
        opened = [phrase for slot in dict.fromkeys(found["slot"]) for phrase in self._opening.get(slot, ())]
        return Word(
            key,
            symbols[0] if symbols else symbol,
            found["cue"][0] if found["cue"] else "",
            frozenset(found["set"]),
            frozenset(found["slot"]),
            tuple([each for each in opened if each.type]),
            tuple([each for each in opened if not each.type]),
        )

    def _phrase(self, kind: str, frame: str, tie: bool, written: str) -> Phrase:
        row, *nearby = written.split(" + ")
        slots, near = (
            tuple(self._slot_numbers.setdefault(slot, len(self._slot_numbers)) for slot in part)
            for part in (row.split(), nearby)
        )
        return Phrase(kind, frame, tie, " ".join(slot.partition("|")[0] for slot in written.split()), slots, near)

    def _choices(self, slot: str) -> list[str]:
        return [word for each in slot.split("|") for word in (self._sets[each[1:]] if each[0] == "@" else [each])]


def _listed(data: Mapping[str, Any], own: OwnTypes) -> Iterator[tuple[str, str, bool, str]]:
    """Each phrase after its type, its frame and whether it is a tie's. An idiom has no type."""
    yield from (("", "", False, idiom) for idiom in data["idioms"])
    for kind, frames in data["triggers"].items():
        yield from ((kind, frame, kind in TIES, phrase) for frame, phrases in frames.items() for phrase in phrases)
    for section, types in own.items():
        yield from ((kind, OWN_FRAME, section == "ties", phrase) for kind in types for phrase in types[kind])
