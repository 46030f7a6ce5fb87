"""A language's trigger phrases and word classes, and where they stand in a row of words."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from itertools import chain, compress, count
from operator import and_, attrgetter, or_
from typing import Any, NamedTuple

from ..text.words import APOSTROPHES, DASHES, QUOTES, clean, split
from .event import ONE_SIDE_IS_ENOUGH, TIES
from .patterns import Patterns, Sieve, paired

COMPANY_MARK = "\ue000"
"""Stands for a company's name. It is from Unicode's private area."""
COMPANY, NAME, NOUN, PLAIN, NUMBER, PAUSE, STOP = "C", "X", "N", "w", "0", ",", ":"
_MARKS = {COMPANY_MARK: COMPANY, NUMBER: NUMBER, "/": "/", "&": "&"}
_MARKS |= dict.fromkeys(",–—()", PAUSE) | dict.fromkeys(".!?:;…|•*", STOP)
SILENT = (QUOTES | APOSTROPHES | DASHES | {"#", "@"}) - _MARKS.keys()

_SETS = "articles", "conjunctions", "prepositions", "binding", "naming", "buying", "owning"
ARTICLES, CONJUNCTIONS, PREPOSITIONS, BINDING, NAMING, BUYING, OWNING = _SETS
OWN_FRAME = "own"
"""The frame of a user's triggers. Its weights are learned on all types with their names hidden."""
_MOST_CACHED = 100_000
_SLOTS, _OPENS, _OPENS_IDIOMS = map(attrgetter, ("slots", "opens", "opens_idioms"))

OwnTypes = dict[str, dict[str, list[str]]]
"""A user's types: under `events` and under `ties`, each one's phrases."""


@dataclass(frozen=True, slots=True, eq=False)
class Phrase:
    """A trigger or an idiom as the lexicon gives it. Each slot is a bit that stands for a set of words."""

    type: str
    frame: str
    """How it is built into a sentence, such as `noun` or `done_to`. Triggers of one frame share their weights."""
    tie: bool
    name: str
    slots: tuple[int, ...]
    nearby: tuple[int, ...]
    """Slots that must be filled within reach, on either side."""
    needs: int
    """All its slots."""

    @property
    def needs_two(self) -> bool:
        return self.tie and self.type not in ONE_SIDE_IS_ENOUGH


@dataclass(slots=True)
class Word:
    key: str
    symbol: str
    """What the model sees of it: its class, or itself if it is a small word."""
    cue: str = ""
    sets: frozenset[str] = frozenset()
    """Which of the sets that the code asks for hold it."""
    slots: int = 0
    opens: tuple[Phrase, ...] = ()
    opens_idioms: tuple[Phrase, ...] = ()
    hyphenated: bool = False
    """Whether it is a later part of a compound, as in `Talbau-Chef`."""


class Trigger(NamedTuple):
    phrase: Phrase
    start: int
    end: int
    partner: int | None
    """Where the last of its nearby words stands."""


class Lexicon(dict[str, tuple[Word, ...]]):
    """The words of each run of characters between spaces, worked out on first sight. `data` is an `events.toml`."""

    def __init__(self, data: Mapping[str, Any], own: OwnTypes | None = None) -> None:
        self._reach: int = data["reach"]
        self._capital = NOUN if data["capitalises_nouns"] else NAME
        sets = {name: words.split() for name, words in data["words"].items()}
        self._sets = sets | {"number": [NUMBER], "company": [COMPANY_MARK]}
        self.observers = frozenset(sets["observers"])
        self._words: dict[str, Word] = {}
        self._bits: dict[str, int] = {}
        phrases = [self._phrase(*each) for each in _listed(data, own or {})]
        self._opening: dict[int, list[Phrase]] = defaultdict(list)
        for phrase in phrases:
            self._opening[phrase.slots[0]].append(phrase)
        slots = {bit: self._choices(slot) for slot, bit in self._bits.items()}
        self._patterns = Patterns[tuple[str, Any]](
            [
                *((word, ("slot", bit)) for bit, words in slots.items() for word in words),
                *((word, ("symbol", word)) for word in sets["small"] + sets[PREPOSITIONS]),
                *((word, ("symbol", name)) for name, words in data["grammar"].items() for word in words.split()),
                *((word, ("cue", name)) for name, words in data["cues"].items() for word in words.split()),
                *((word, ("set", name)) for name in _SETS for word in sets.get(name, ())),
            ]
        )
        spelled = {
            each: [*paired([slots[slot] for slot in each.slots]), *map(slots.__getitem__, each.nearby)]
            for each in phrases
            if each.type
        }
        telling = sets[NAMING] + sets.get(OWNING, [])
        self._for_one = Sieve([[telling], *(words for each, words in spelled.items() if not each.needs_two)])
        self._for_several = Sieve(spelled.values())

    def __missing__(self, written: str) -> tuple[Word, ...]:
        if len(self) > _MOST_CACHED:
            self.clear()
            self._words.clear()
        pieces = ["", written, ""] if written.isascii() and written.isalpha() else split(written)
        words = []
        for i in range(1, len(pieces), 2):
            if pieces[i] not in SILENT:
                word = self._words.get(pieces[i]) or self._word(pieces[i])
                words.append(replace(word, hyphenated=True) if i > 1 and pieces[i - 2] in DASHES else word)
        self[written] = found = tuple(words)
        return found

    def words(self, text: str) -> list[Word]:
        return list(chain.from_iterable(map(self.__getitem__, text.split())))

    def may_state(self, text: str, companies: int) -> bool:
        """False if a text that names so many companies cannot state an event."""
        return (self._for_several if companies > 1 else self._for_one).holds_any(text)

    def triggers(self, words: Sequence[Word], companies: int) -> list[Trigger]:
        """The phrases that stand in these words outside any idiom; at one place, the longest of each type."""
        missing = ~reduce(or_, map(_SLOTS, words), 0)
        found = self._matches(words, list(map(_OPENS, words)), missing)
        if companies < 2:
            found = [each for each in found if not each.phrase.needs_two]
        if not found:
            return found
        matches = self._matches(words, list(map(_OPENS_IDIOMS, words)), missing)
        idioms = {i for each in matches for i in range(each.start, each.end)}
        longest: dict[tuple[int, str], Trigger] = {}
        for trigger in sorted(found, key=lambda each: each.start - each.end - len(each.phrase.nearby)):
            if trigger.phrase.frame == OWN_FRAME or idioms.isdisjoint((trigger.start, trigger.partner)):
                longest.setdefault((trigger.start, trigger.phrase.type), trigger)
        return list(longest.values())

    def _matches(self, words: Sequence[Word], opened: Sequence[Sequence[Phrase]], missing: int) -> list[Trigger]:
        """`missing` has the slots that no word fills."""
        found = []
        for start in compress(count(), opened):
            for phrase in opened[start]:
                if phrase.needs & missing:
                    continue
                end = start + len(phrase.slots)
                if end > len(words) or not phrase.slots[-1] & words[end - 1].slots:
                    continue
                if all(map(and_, phrase.slots, map(_SLOTS, words[start:end]))):
                    places = [self._nearest(slot, words, start, end) for slot in phrase.nearby]
                    if None not in places:
                        found.append(Trigger(phrase, start, end, places[-1] if places else None))
        return found

    def _nearest(self, slot: int, words: Sequence[Word], start: int, end: int) -> int | None:
        around = range(max(0, start - self._reach), min(len(words), end + self._reach))
        places = [i for i in around if slot & words[i].slots and not start <= i < end]
        return min(places, key=lambda i: abs(i - end)) if places else None

    def _word(self, written: str) -> Word:
        key = NUMBER if written[0].isdigit() else clean(written).lower()
        symbol = _MARKS.get(key) or (self._capital if written[0].isupper() else PLAIN)
        values = self._patterns.values(key)
        self._words[written] = word = self._known(key, symbol, values) if values else Word(key, symbol)
        return word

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
            sum(set(found["slot"])),
            tuple([each for each in opened if each.type]),
            tuple([each for each in opened if not each.type]),
        )

    def _phrase(self, kind: str, frame: str, tie: bool, written: str) -> Phrase:
        row, *nearby = written.split(" + ")
        slots, near = (
            tuple(self._bits.setdefault(slot, 1 << len(self._bits)) for slot in part) for part in (row.split(), nearby)
        )
        name = " ".join(slot.partition("|")[0] for slot in written.split())
        return Phrase(kind, frame, tie, name, slots, near, sum({*slots, *near}))

    def _choices(self, slot: str) -> list[str]:
        return [word for each in slot.split("|") for word in (self._sets[each[1:]] if each[0] == "@" else [each])]


def _listed(data: Mapping[str, Any], own: OwnTypes) -> Iterator[tuple[str, str, bool, str]]:
    """Each phrase after its type, its frame and whether it is a tie's. An idiom has no type."""
    yield from (("", "", False, idiom) for idiom in data["idioms"])
    for kind, frames in data["triggers"].items():
        yield from ((kind, frame, kind in TIES, phrase) for frame, phrases in frames.items() for phrase in phrases)
    for section, types in own.items():
        yield from ((kind, OWN_FRAME, section == "ties", phrase) for kind in types for phrase in types[kind])
