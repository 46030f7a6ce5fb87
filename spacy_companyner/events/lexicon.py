"""A language's trigger phrases and word classes, and where they stand in a row of words."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import compress
from operator import attrgetter
from typing import Any, Generic, NamedTuple, TypeVar

from ..text.words import APOSTROPHES, DASHES, QUOTES, clean
from .event import TIES

T = TypeVar("T")

COMPANY_MARK = "\ue000"
"""Stands for a company's name. It is from Unicode's private area."""
COMPANY, NAME, NOUN, PLAIN, NUMBER, PAUSE, STOP = "C", "X", "N", "w", "0", ",", ":"
_MARKS = {COMPANY_MARK: COMPANY, "/": "/", "&": "&"} | dict.fromkeys(",–—()", PAUSE) | dict.fromkeys(".!?:;…|•*", STOP)
SILENT = (QUOTES | APOSTROPHES | DASHES | {"#", "@"}) - _MARKS.keys()
OWN_FRAME = "own"
"""The frame of a user's triggers. Its weights are learned on all types with their names hidden."""
_NAMED_SETS = ARTICLES, CONJUNCTIONS, PREPOSITIONS, BINDING = "articles", "conjunctions", "prepositions", "binding"
_MOST_CACHED = 100_000  # About 20 MB.


class Phrase(NamedTuple):
    """A trigger as the lexicon gives it. Each slot is the number of a set of words."""

    type: str
    frame: str
    """How it is built into a sentence, such as `noun` or `done_to`. Triggers of one frame share their weights."""
    tie: bool
    name: str
    slots: tuple[int, ...]
    nearby: tuple[int, ...]
    """Slots that must be filled within reach, on either side."""


class Word(NamedTuple):
    key: str
    symbol: str
    """What the model sees of it: its class, or itself if it is a small word."""
    cue: str
    sets: frozenset[str]
    """Which of the sets that the code asks for hold it."""
    slots: frozenset[int]
    opens: tuple[Phrase, ...]


class Trigger(NamedTuple):
    phrase: Phrase
    start: int
    end: int
    partner: int | None
    """Where the last of its nearby words stands."""


class Patterns(Generic[T]):
    """Words, perhaps with a `*` at either end, each with a value."""

    def __init__(self, entries: Iterable[tuple[str, T]]) -> None:
        self._whole: dict[str, list[T]] = defaultdict(list)
        self._by_start: dict[str, list[tuple[str, T]]] = defaultdict(list)
        self._by_end: dict[str, list[tuple[str, T]]] = defaultdict(list)
        self._inside: list[tuple[str, T]] = []
        for pattern, value in entries:
            core = pattern.strip("*")
            if core == pattern or not core:
                self._whole[pattern].append(value)
            elif pattern == f"*{core}*":
                self._inside.append((core, value))
            elif pattern.endswith("*"):
                self._by_start[core[:2]].append((core, value))
            else:
                self._by_end[core[-1]].append((core, value))

    def values(self, key: str) -> list[T]:
        """Those of whole words come first."""
        return [
            *self._whole.get(key, ()),
            *[value for core, value in self._by_start.get(key[:2], ()) if key.startswith(core)],
            *[value for core, value in self._by_end.get(key[-1:], ()) if key.endswith(core)],
            *[value for core, value in self._inside if core in key],
        ]


class Lexicon(dict[str, Word]):
    """What is known of each written word, worked out when it is first seen. `data` is an `events.toml`."""

    def __init__(self, data: Mapping[str, Any], own: Mapping[str, Mapping[str, Sequence[str]]] | None = None) -> None:
        self._reach: int = data["reach"]
        self._capital = NOUN if data["capitalises_nouns"] else NAME
        self._sets = {name: words.split() for name, words in data["words"].items()}
        self._sets |= {"number": [NUMBER], "company": [COMPANY_MARK]}
        self._named = Patterns((word, name) for name in _NAMED_SETS for word in self._sets[name])
        self.observers = frozenset(self._sets["observers"])
        self._slot_numbers: dict[str, int] = {}
        self._opening: dict[int, list[Phrase]] = defaultdict(list)
        for idiom in data["idioms"]:
            self._add("", "", False, idiom)
        for kind, frames in data["triggers"].items():
            for frame, phrases in frames.items():
                for phrase in phrases:
                    self._add(kind, frame, kind in TIES, phrase)
        for section, types in (own or {}).items():
            for kind, phrases in types.items():
                for phrase in phrases:
                    self._add(kind, OWN_FRAME, section == "ties", phrase)
        self._slots = Patterns((word, n) for slot, n in self._slot_numbers.items() for word in self._choices(slot))
        self._symbols = Patterns(
            [*((word, word) for word in self._sets["small"] + self._sets[PREPOSITIONS]), *_by_class(data["grammar"])]
        )
        self._cues = Patterns(_by_class(data["cues"]))

    def __missing__(self, written: str) -> Word:
        if len(self) > _MOST_CACHED:
            self.clear()
        key = NUMBER if written[0].isdigit() else clean(written).lower()
        slots = self._slots.values(key)
        opens = tuple([phrase for slot in dict.fromkeys(slots) for phrase in self._opening.get(slot, ())])
        cue = next(iter(self._cues.values(key)), "")
        self[written] = word = Word(
            key, self._symbol(written, key), cue, frozenset(self._named.values(key)), frozenset(slots), opens
        )
        return word

    def triggers(self, words: Sequence[Word]) -> list[Trigger]:
        """The phrases that stand in these words outside any idiom; at one place, the longest of each type."""
        found = list(self._matches(words))
        idioms = {i for each in found if not each.phrase.type for i in range(each.start, each.end)}
        longest: dict[tuple[int, str], Trigger] = {}
        for trigger in sorted(found, key=lambda each: each.start - each.end - len(each.phrase.nearby)):
            if trigger.phrase.frame == OWN_FRAME or idioms.isdisjoint((trigger.start, trigger.partner)):
                longest.setdefault((trigger.start, trigger.phrase.type), trigger)
        return list(longest.values())

    def _matches(self, words: Sequence[Word]) -> Iterator[Trigger]:
        for start in compress(range(len(words)), map(attrgetter("opens"), words)):
            for phrase in words[start].opens:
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

    def _symbol(self, written: str, key: str) -> str:
        if key in _MARKS or key == NUMBER:
            return _MARKS.get(key, NUMBER)
        symbols = self._symbols.values(key)
        if written[0].isupper():
            # An ending tells a verb or an adjective only in a word that is written small.
            return next((each for each in symbols if not each.endswith("_ending")), self._capital)
        return symbols[0] if symbols else PLAIN

    def _add(self, kind: str, frame: str, tie: bool, phrase: str) -> None:
        row, *nearby = phrase.split(" + ")
        slots, near = (
            tuple(self._slot_numbers.setdefault(slot, len(self._slot_numbers)) for slot in part)
            for part in (row.split(), nearby)
        )
        name = " ".join(slot.partition("|")[0] for slot in phrase.split())
        self._opening[slots[0]].append(Phrase(kind, frame, tie, name, slots, near))

    def _choices(self, slot: str) -> list[str]:
        return [word for each in slot.split("|") for word in (self._sets[each[1:]] if each[0] == "@" else [each])]


def _by_class(classes: Mapping[str, str]) -> list[tuple[str, str]]:
    return [(word, name) for name, words in classes.items() for word in words.split()]
