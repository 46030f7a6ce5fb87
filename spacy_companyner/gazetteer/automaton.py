"""The model's own lists, all in one Aho-Corasick automaton over words."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import count
from typing import NamedTuple

import numpy as np

from ..arrays import Array, appended, are_in, span_codes
from ..names.name import Speller
from ..names.same_name import name_key, spelling_key
from ..storage import Parts
from ..text.batch import Batch
from ..text.vocabulary import Flag, Vocabulary, Word
from ..text.words import tidy
from .aho_corasick import WordAutomaton

_STEM, _GENITIVE = " ~", " s"
_LOWER, _TITLE, _UPPER = range(3)


class Hits(NamedTuple):
    """Every match of a list entry in a batch, overlapping ones too, the shortest first."""

    starts: Array
    ends: Array
    entries: Array
    stemmed: Array
    lists: Array
    """One bit for each list that holds the entry in a fitting case."""

    def select(self, chosen: Array) -> "Hits":
        return Hits._make([column[chosen] for column in self])


_NO_HITS = Hits(*(np.zeros(0, kind) for kind in (int, int, int, bool, np.int32)))


class Automaton:
    """An entry is a phrase of keys or of stems, or a genitive."""

    def __init__(self, parts: Parts) -> None:
        self._parts = parts
        self.lists: list[str] = parts["lists"]
        self.spellings: list[str] = parts["spellings"]
        """How each entry is written in the first list that has it."""
        self.families: Array = parts["families"]
        """For each entry, the entry that heads its line: `VW` and `Volkswagen` share one."""
        self._masks = parts["masks"]
        self._bits: dict[tuple[str, ...], int] = {}
        self._numbers = dict(zip(parts["words"], count(1)))
        self._automaton = WordAutomaton(parts["phrases"], parts["lengths"])

    @classmethod
    def build(cls, vocabulary: Vocabulary, lists: Mapping[str, Iterable[Sequence[str]]]) -> "Automaton":
        """Compile lists whose lines each hold the names of one thing."""
        speller = Speller(vocabulary)
        entries: dict[tuple[str, ...], int] = {}
        spellings: list[str] = []
        masks: list[list[int]] = []
        families: list[int] = []
        for bit, lines in enumerate(lists.values()):
            for line in lines:
                head = None
                for text in line:
                    words = [word for word in speller.name(text).words if word.key]
                    for phrase in _phrases(words, vocabulary):
                        entry = entries.setdefault(phrase, len(entries))
                        head = entry if head is None else head
                        if entry == len(spellings):
                            spellings.append(tidy(text))
                            masks.append([0, 0, 0])
                            families.append(families[head] if head < entry else entry)
                        for case in _cases(words):
                            masks[entry][case] |= 1 << bit
        numbers: dict[str, int] = defaultdict(lambda: len(numbers) + 1)
        phrases = np.array([numbers[word] for phrase in entries for word in phrase], np.int32)
        return cls(
            {
                "lists": list(lists),
                "spellings": spellings,
                "families": np.array(families, np.int32),
                "masks": np.array(masks, np.int32).reshape(-1, 3),
                "lengths": np.array([len(phrase) for phrase in entries], np.int32),
                "words": list(numbers),
                "phrases": phrases,
            }
        )

    def to_parts(self) -> Parts:
        return self._parts

    def bit(self, *names: str) -> int:
        if names not in self._bits:
            self._bits[names] = sum(1 << self.lists.index(name) for name in names if name in self.lists)
        return self._bits[names]

    def search(self, batch: Batch) -> Hits:
        # One scan takes the words as keys, as stems and as genitives. The edge's type, 0, keeps the three apart.
        types = appended(batch.types[batch.spoken], 0)
        firsts, lasts, entries = self._automaton.scan(batch.lexicon.column(self, self._number)[types].T.ravel())
        if not len(entries):
            return _NO_HITS
        starts, ends = batch.spoken[firsts % len(types)], batch.spoken[lasts % len(types)] + 1
        stemmed, codes = firsts >= len(types), span_codes(starts, ends)
        upper = batch.has(Flag.UPPER)[starts] | batch.caseless[starts]
        lists = self._masks[entries, np.where(upper, _UPPER, np.where(batch.has(Flag.LOWER)[starts], _LOWER, _TITLE))]
        # A stem match says nothing new where the same words match as they stand.
        repeated = stemmed & are_in(codes, codes[~stemmed])
        kept = (lists != 0) & (batch.sentences[starts] == batch.sentences[ends - 1]) & ~repeated
        order = np.lexsort((starts, ends - starts))
        return Hits(starts, ends, entries, stemmed, lists).select(order[kept[order]])

    def _number(self, words: list[Word]) -> Array:
        number = self._numbers.get
        rows = [(number(word.key, 0), number(_STEM + word.stem, 0), number(_GENITIVE + word.key, 0)) for word in words]
        return np.array(rows, np.int32)


def _phrases(words: list[Word], vocabulary: Vocabulary) -> list[tuple[str, ...]]:
    # `Talbau+` would match every `Talbau und`.
    if len(words) < 2 and not any(word.flags & Flag.LETTER for word in words) or words[-1].key == "&":
        return []
    phrases = [spelling_key(words)]
    profile = vocabulary.profile
    if profile.endings:
        if len(words) > 1 or profile.inflects_names and len(words[0].key) > 3:
            phrases.append(tuple(_STEM + stem for stem in name_key(words)))
        elif (
            profile.genitive
            and len(words[0].key) > 2
            and words[0].flags & Flag.CAPITAL
            and not words[0].key.endswith(profile.genitive)
        ):
            phrases.append((_GENITIVE + words[0].key + profile.genitive,))
    return phrases


def _cases(words: list[Word]) -> range:
    """How the first word may be written in a text: `man` and `Man` are not `MAN`."""
    flags = words[0].flags
    if flags & Flag.LOWER or len(words) > 2 and flags & Flag.PLACE_ADJECTIVE:
        return range(_LOWER, _UPPER + 1)
    short_acronym = flags & Flag.UPPER and len(words) == 1 and (len(words[0].key) < 4 or flags & Flag.ORDINARY)
    return range(_UPPER if short_acronym else _TITLE, _UPPER + 1)
