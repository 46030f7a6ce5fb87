"""Finds the user's names in a batch, and decides which entry a mention means."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..arrays import Array, span_sums
from ..gazetteer import trust
from ..names.aliases import Closeness, Distance
from ..names.entry import Entry
from ..names.legal_forms import BatchForms
from ..names.name import Name
from ..names.same_name import without_ending
from ..names.spans import longest_first, with_form
from ..text.batch import Batch, Range
from ..text.sentences import Gap
from ..text.vocabulary import Flag, Word
from .user_list import UserList

MOST_CANDIDATES = 50


class Link(NamedTuple):
    """`name` and `id` are empty unless exactly one entry fits."""

    name: str
    id: str
    candidates: tuple[str, ...]
    distance: int
    stemmed: bool


class ListMatches(NamedTuple):
    """What the user's list says about a batch."""

    boosts: dict[Range, float]
    """Matches that do not overlap, with the log-odds that each adds."""
    link: Callable[[int, int], Link | None]


NOTHING_LISTED = ListMatches({}, lambda start, end: None)


class Linker:
    def __init__(self, user_list: UserList) -> None:
        self.user_list = user_list
        self._described = lru_cache(20_000)(self._describe)
        self._lookup = lru_cache(20_000)(self._look_up)

    def match(self, batch: Batch) -> ListMatches:
        if not len(self.user_list) or not len(batch):
            return NOTHING_LISTED
        forms = self.user_list.aliaser.speller.legal_forms.in_batch(batch)

        def link(start: int, end: int) -> Link | None:
            return self._link(batch, forms, start, end)

        boosts: dict[Range, float] = {}
        for start, end, closeness in self._matches(batch, forms, self._may_claim_alone(batch, forms)):
            span = with_form(batch, forms, start, end)
            core_start, core_end, form = forms.strip(batch, *span)
            kind = trust.WITH_FORM if form else self._kind(batch, core_start, core_end)
            odds = trust.trust(kind, closeness, len(self.user_list))
            if odds > boosts.get(span, 0) and (not closeness.stemmed or link(*span)):
                boosts[span] = odds
        order = sorted(boosts, key=lambda span: (span[0] - span[1], span))
        return ListMatches({span: boosts[span] for span in longest_first(order)}, link)

    def _may_claim_alone(self, batch: Batch, forms: BatchForms) -> Array:
        """Nearly every word is someone's name in a whole register; skip those that would add nothing."""
        size = len(self.user_list)
        alone = np.zeros(len(batch), bool)
        if trust.trust(trust.PERSONAL, Closeness(0, False), size):
            alone |= batch.has(Flag.CAPITAL | Flag.DIGIT) | batch.caseless
        if trust.trust(trust.COINED, Closeness(0, False), size):
            alone |= ~batch.has(Flag.ORDINARY)
        for start in forms.starting:
            alone[max(start - 2, 0) : start] = True
        for form in forms.leading.values():
            alone[form.end : form.end + 2] = True
        return alone

    def _matches(self, batch: Batch, forms: BatchForms, may_stand_alone: Array) -> Iterator[tuple[int, int, Closeness]]:
        spoken = batch.spoken
        hashes = batch.lexicon.column(self.user_list.aliaser, self.user_list.hashes)[batch.types[spoken]]
        telling = (
            batch.has(Flag.CAPITAL) | batch.has(Flag.LETTER | Flag.DIGIT) & ~batch.has(Flag.ORDINARY) | batch.caseless
        )
        telling[list(forms.starting)] = True
        for stemmed, column in enumerate(hashes.T[: 1 + bool(self.user_list.aliaser.stemmer)]):
            firsts, lengths, distances = self.user_list.matcher.scan(column)
            starts, ends = spoken[firsts], spoken[firsts + lengths - 1] + 1
            paragraphs = span_sums(batch.gaps == Gap.PARAGRAPH, starts, ends) - (batch.gaps[starts] == Gap.PARAGRAPH)
            crosses = batch.sentences[starts] != batch.sentences[ends - 1]
            kept = (
                (paragraphs == 0) & (span_sums(telling, starts, ends) > 0) & ((lengths > 1) | may_stand_alone[starts])
            )
            for start, end, distance, crossing in np.array([starts, ends, distances, crosses]).T[kept].tolist():
                if not crossing or self._may_cross(batch, start, end):
                    yield start, end, Closeness(distance, bool(stemmed))

    def _may_cross(self, batch: Batch, start: int, end: int) -> bool:
        """A name may run over a line break, or over a stop that it holds itself."""
        words = batch.words[start:end]
        spellings = self._spellings(words).lower()
        return all(f"{a.text}{b.text}".lower() in spellings for a, b in pairwise(words) if b.flags & Flag.STOP)

    def _spellings(self, words: Sequence[Word]) -> str:
        entries = (self._described(number)[0] for number, _ in self._rows(words))
        return " ".join(name for entry in entries for name in (entry.name, *entry.aliases))

    def _kind(self, batch: Batch, start: int, end: int) -> str:
        words = batch.words[start:end]
        kind = trust.kind_of(words, batch.lexicon.vocabulary)
        if batch.caseless[start]:
            many = sum(bool(word.flags & Flag.LETTER and not word.flags & Flag.FUNCTION) for word in words) > 1
            return trust.PLAIN_PHRASE if kind == trust.ORDINARY and many else kind
        in_small_letters = words[0].flags & Flag.LOWER and (len(words) == 1 or words[0].flags & Flag.ORDINARY)
        if in_small_letters and words[0].text not in self._spellings(words):
            # The dictionary misses many small words, so the list must spell the name that way too.
            return trust.ORDINARY
        if kind == trust.ORDINARY and len(words) > 1:
            return trust.PLAIN_PHRASE if batch.written(start, end) in self._spellings(words) else kind
        return trust.STANDS_OUT if kind == trust.ORDINARY and _stands_out(batch, start) else kind

    def _link(self, batch: Batch, forms: BatchForms, start: int, end: int) -> Link | None:
        return self._lookup(tuple(batch.words[start:end]), forms.strip(batch, start, end)[2] != "")

    def _look_up(self, words: tuple[Word, ...], has_form: bool) -> Link | None:
        ranked: dict[tuple[bool, Closeness], dict[str, Entry]] = {}
        for entry, conflict, closeness in self._fitting(words, has_form):
            ranked.setdefault((conflict, closeness), {}).setdefault(entry.id or entry.name, entry)
        if not ranked:
            return None
        conflict, closeness = min(ranked)
        entries = list(ranked[conflict, closeness].values())
        candidates = tuple(entry.id for entry in entries if entry.id)
        by_chance = len(words) == 1 and not trust.identifies(closeness.distance, len(self.user_list))
        if conflict or by_chance or len(entries) > 1:
            return Link(
                "", "", candidates, Distance.CORE if conflict or by_chance else closeness.distance, closeness.stemmed
            )
        return Link(entries[0].name, entries[0].id, candidates, *closeness)

    def _fitting(self, words: tuple[Word, ...], has_form: bool) -> Iterator[tuple[Entry, bool, Closeness]]:
        """Each entry that a mention may mean, whether its legal form speaks against it, and how close it is."""
        words = tuple(without_ending(words, self.user_list.vocabulary.profile))
        forms = self.user_list.aliaser.speller.legal_forms.in_name(words) if has_form else []
        form = " ".join(each.name for each in forms)
        bare = Name(words, ("",) * len(words)).without({i for each in forms for i in range(each.start, each.end)}).words
        for number, closeness in self._rows(words):
            entry, _, keys = self._described(number)
            if not closeness.stemmed or self._is_inflection(bare, keys):
                yield entry, False, closeness
        for number, (distance, stemmed) in self._rows(bare) if forms else ():
            entry, own_form, keys = self._described(number)
            if not stemmed or self._is_inflection(bare, keys):
                if distance <= Distance.SPELLING:
                    distance = Distance.NAME if form == own_form else Distance.SPELLING
                # With a legal form the text gives a whole name, and a mere core is some sister company's.
                yield entry, own_form not in ("", form) or distance == Distance.CORE, Closeness(distance, stemmed)

    def _rows(self, words: Sequence[Word]) -> list[tuple[int, Closeness]]:
        """The entries that have these words as an alias."""
        return [
            (entry, Closeness(distance, bool(stemmed)))
            for stemmed, hashes in enumerate(self.user_list.hashes([word for word in words if word.key]).T.tolist())
            for entry, distance in self.user_list.matcher.entries_of(hashes, MOST_CANDIDATES)
        ]

    def _is_inflection(self, words: tuple[Word, ...], listed_keys: frozenset[str]) -> bool:
        """Snowball takes `Bayern` for `Bayer`. Only dictionary words in a phrase may change freely."""
        profile = self.user_list.vocabulary.profile
        return profile.inflects_names or all(
            not word.key
            or word.key in listed_keys
            or word.key.removesuffix(profile.genitive) in listed_keys
            or (len(words) > 1 and word.flags & (Flag.ORDINARY | Flag.PLACE_ADJECTIVE))
            for word in words
        )

    def _describe(self, number: int) -> tuple[Entry, str, frozenset[str]]:
        entry, speller = self.user_list[number], self.user_list.aliaser.speller
        keys = frozenset(speller.vocabulary.keys(" ".join([entry.name, *entry.aliases])))
        return entry, speller.form_of(speller.name(entry.name)), keys


def _stands_out(batch: Batch, position: int) -> bool:
    """Whether an ordinary word is a rare noun, or has a capital that no grammar, headline or contract explains."""
    vocabulary, word = batch.lexicon.vocabulary, batch.words[position]
    if not word.flags & Flag.CAPITAL:
        return False
    if vocabulary.profile.capitalises_nouns:
        return len(word.key) > 8 and not vocabulary.frequency(word.text.capitalize())
    if batch.breaks[position] or word.flags & (Flag.TERM | Flag.FUNCTION):
        return False
    before = not batch.breaks[position - 1] and batch.words[position - 1].flags & Flag.CAPITAL
    return not (before or not batch.breaks[position + 1] and batch.words[position + 1].flags & Flag.CAPITAL)
