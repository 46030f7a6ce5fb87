"""Which entry of the user's list a name means, if any: retrieve widely, then let a trained model choose."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache, partial
from typing import NamedTuple

from ..detection.list_evidence import ListWeights
from ..lang import entry_data
from ..names.comparison import Change, Fit, compare
from ..names.plain_names import PlainName
from ..names.same_name import is_form_of
from ..names.understanding import understand
from ..text.vocabulary import Flag
from ..weights import weigh
from .codes import country_of, leis_of, symbols_of
from .commonness import Commonness
from .directory import CACHED, Role
from .known import Meaning
from .link_features import Pairing, Question, link_features, meaning_features
from .list_matching import ListMatcher
from .name_index import FORWARD
from .user_list import REGISTER_SIZE, UserList

_COMMON = Flag.ORDINARY | Flag.PLACE | Flag.PLACE_ADJECTIVE | Flag.FIRST_NAME
_MOST_ODDS = 30.0
"""Keeps the exponentials finite."""


class LinkWeights(NamedTuple):
    """All that is learned about lists and known companies."""

    list: ListWeights
    link: Mapping[str, float]
    meaning: Mapping[str, float]
    subject: Mapping[str, float]
    commonness: Commonness


NO_WEIGHTS = LinkWeights(ListWeights({}, {}), {}, {}, {}, Commonness({}))


class Option(NamedTuple):
    probability: float
    number: int
    """The entry's place in the list."""
    pairing: Pairing
    by_name: float | None = None
    """The probability before the document's subject was weighed, if it was."""


class Link(NamedTuple):
    """What a name may mean, by itself. What is left of the probabilities is that of `none`."""

    options: tuple[Option, ...]
    """The likeliest first."""
    question: Question

    @property
    def probability(self) -> float:
        return self.options[0].probability if self.options else 0.0


class Linker:
    """With an empty list it still tells which known company a name means."""

    def __init__(self, user_list: UserList, weights: LinkWeights = NO_WEIGHTS, lang: str = "") -> None:
        self.user_list = user_list
        self.known = user_list.known
        self.weights = weights
        self.lang = lang
        self.matcher = ListMatcher(user_list)
        self._home: Sequence[str] = entry_data()["home_countries"].get(lang, ())
        self._word = lru_cache(CACHED)(user_list.vocabulary.word)
        # A name is linked anew in each document that gives other symbols, but most of the work is the same.
        self._asked = lru_cache(CACHED)(self._ask)
        self._retrieved = lru_cache(CACHED)(self._retrieve)
        self.link = lru_cache(CACHED)(self._link)
        self.entries_of = lru_cache(CACHED)(self._entries_of)

    def _link(self, text: str, symbols: frozenset[str] = frozenset()) -> Link:
        """`symbols` are the tickers and ISINs that the name's document gives."""
        question = self.question(text, symbols)
        best, odds = {}, {}
        for number, pairings in self.pairings(question, symbols).items():
            scores = [self._score(question, pairing) for pairing in pairings]
            best[number], odds[number] = pairings[scores.index(max(scores))], math.exp(max(scores))
        odds |= _among_meanings(question, best, odds)
        rivals = self._rivals(question.name, best, odds)
        total = 1 + sum(odds[number] for number in rivals)
        return Link(tuple([Option(odds[each] / total, each, best[each]) for each in rivals]), question)

    def question(self, text: str, symbols: frozenset[str] = frozenset()) -> Question:
        question = self._asked(text)
        meanings = self._with_symbols(question, symbols) if symbols else question.meanings
        return question if meanings == question.meanings else self._with_meanings(question, meanings)

    def pairings(self, question: Question, symbols: frozenset[str] = frozenset()) -> dict[int, list[Pairing]]:
        """For each entry that the name may mean, one pairing for each of its names that fits."""
        if not len(self.user_list) or not question.name.words:
            return {}
        meant = [number for meaning in question.meanings for number in self.entries_of(meaning.record)]
        meant += self.user_list.directory.with_codes(symbols.intersection(question.name.written[:1]))
        found = {}
        for number in dict.fromkeys([*meant, *self._retrieved(question.name)]):
            fitting = self._pairings(question, number, number in meant, symbols)
            if pairings := [each for each in fitting if not _is_another_company(question, each)]:
                found[number] = pairings
        return found

    def _ask(self, text: str) -> Question:
        name = self.user_list.plain_names.read(understand(text).name)
        ordinary = all(self._word(word).flags & _COMMON for word in name.written)
        meanings = self.known.meanings(name, self._is_inflection, self._home) if self.known and name.words else []
        return self._with_meanings(Question(name, ordinary, max(len(self.user_list), 1)), meanings)

    def _with_meanings(self, question: Question, meanings: Sequence[Meaning]) -> Question:
        if not (self.known and meanings):
            return question
        weights, owners = self.weights.meaning, self.known.owners
        odds = {each.record: math.exp(weigh(meaning_features(question, each), weights)) for each in meanings}
        listed = set(filter(self.entries_of, odds) if len(self.user_list) else ())
        unlisted = [
            record
            for record in odds
            if not any(each in listed and odds[each] >= odds[record] for each in (record, *owners(record)))
        ]
        return question._replace(meanings=meanings, unlisted=unlisted).with_odds(odds)

    def _with_symbols(self, question: Question, symbols: frozenset[str]) -> Sequence[Meaning]:
        """A symbol in the document picks among namesakes, and may itself be the name."""
        name, meanings = question.name, question.meanings
        if not self.known:
            return meanings
        if (
            len(name.written) == 1
            and name.written[0] in symbols
            and (records := self.known.directory.with_codes(name.written))
        ):
            return sorted(Meaning.of(each, self.known[each], self._home) for each in records)
        return [each for each in meanings if not symbols.isdisjoint(symbols_of(self.known[each.record]))] or meanings

    def _retrieve(self, name: PlainName) -> list[int]:
        index = self.user_list.directory.index
        is_settled = len(self.user_list) > REGISTER_SIZE or index.exactly([FORWARD + name.key])
        return index.beginning_like(name) + ([] if is_settled else index.otherwise_like(name))

    def _pairings(self, question: Question, number: int, is_meant: bool, symbols: frozenset[str]) -> Iterator[Pairing]:
        entry, names = self.user_list.directory.described(number)
        fits = [(own, fit) for own in names if (fit := compare(question.name, own.plain, self._is_inflection))]
        if not fits and not is_meant:
            return
        record = self.user_list.record_of(number)
        known = self.known[record] if self.known and record is not None else entry
        country = country_of(entry) or country_of(known)
        in_text = bool(symbols) and not symbols.isdisjoint([*symbols_of(entry), *symbols_of(known)])
        is_usual = partial(self.weights.commonness.is_usual, names[0].plain.form)
        meant = [self.known[each.record].country for each in question.meanings[:1]] if self.known else []
        places = is_usual(self._home), country in meant if country else is_usual(meant)
        facts = record, bool(leis_of(entry)), country in self._home if country else None, in_text, *places
        is_pinned = bool(leis_of(entry) or symbols_of(entry) or country_of(entry))
        for own, fit in fits:
            is_vague = not own.plain.form and (own.role is Role.OTHER or own.role is Role.NAME and not is_pinned)
            yield Pairing(own, fit, *facts, is_bare=is_vague and not question.name.form and _is_whole(fit))
        if not fits:
            yield Pairing(names[0], None, *facts, is_bare=False)

    def _score(self, question: Question, pairing: Pairing) -> float:
        return min(weigh(link_features(question, pairing, self.weights.commonness), self.weights.link), _MOST_ODDS)

    def _rivals(self, name: PlainName, pairings: Mapping[int, Pairing], odds: Mapping[int, float]) -> list[int]:
        """One row for each company, the likeliest first."""
        user_list, rows = self.user_list, dict[object, int]()
        live = [pairing for number, pairing in pairings.items() if not user_list[number].superseded]
        exact = [pairing for pairing in live if _is_exactly(name, pairing)]
        for number in sorted(odds, key=lambda each: (-odds[each], each)):
            entry, own = user_list[number], pairings[number]
            if entry.superseded and any(_are_one(own, other) for other in live):
                continue
            # Of two rows for one company, `Talbau` and `Talbau AG`, a text means the one that it spells.
            if not _is_exactly(name, own) and any(_are_one(own, each) and own.record == each.record for each in exact):
                continue
            # A name that fits an owner as well as its daughter means the owner.
            if any(odds.get(owner, 0) >= odds[number] for owner in user_list.owners(number) if owner != number):
                continue
            # The register's duplicates are one company, but two rows of the user's own are the user's to merge.
            rows.setdefault(own.record if own.record is not None and own.has_lei else entry.id or entry.name, number)
        return list(rows.values())

    def _entries_of(self, record: int) -> tuple[int, ...]:
        """The entries that are this known company."""
        assert self.known
        known, names = self.known.directory.described(record)
        directory = self.user_list.directory
        found = directory.with_codes([*leis_of(known), *symbols_of(known)]) + directory.index.beginning_like(
            names[0].plain
        )
        found += directory.index.exactly(FORWARD + name.plain.key for name in names)
        return tuple([number for number in dict.fromkeys(found) if self.user_list.record_of(number) == record])

    def _is_inflection(self, written: str, base: str, in_phrase: bool) -> bool:
        return is_form_of(self._word(written), self._word(base), self.user_list.vocabulary.profile, in_phrase)


def _among_meanings(question: Question, pairings: Mapping[int, Pairing], odds: Mapping[int, float]) -> dict[int, float]:
    """Being listed says much for an obscure company, but nothing against a namesake that is listed too."""
    records = {number: each.record for number, each in pairings.items() if each.record is not None}
    known = {number: question.odds[record] for number, record in records.items() if record in question.odds}
    if question.name.form or not known:
        return {}
    likeliest = max(known, key=known.__getitem__)
    return {number: min(odds[number], odds[likeliest] * own / known[likeliest]) for number, own in known.items()}


def _is_whole(fit: Fit) -> bool:
    return not (fit.lacks or fit.extra) and all(change is Change.INFLECTED for change, _ in fit.changes)


def _is_exactly(name: PlainName, pairing: Pairing) -> bool:
    listed = pairing.name
    return listed.role is Role.NAME and (listed.plain.key, listed.plain.form) == (name.key, name.form)


def _are_one(one: Pairing, other: Pairing) -> bool:
    return one.name.plain.key == other.name.plain.key or one.record is not None and one.record == other.record


def _is_another_company(question: Question, pairing: Pairing) -> bool:
    """Where we know both companies, a part of the entry's name proves nothing, unless it is a national arm."""
    if pairing.record is None or not question.meanings or not (pairing.fit and pairing.fit.lacks):
        return False
    best = question.meanings[0]
    is_meant = any(meaning.record == pairing.record for meaning in question.meanings)
    return not (is_meant or best.changed or best.abroad and pairing.at_home)
