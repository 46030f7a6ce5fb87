"""The user's list, compiled: its entries, the phrases that find them in a text, and the index that links them."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import chain, islice

import numpy as np
import Stemmer
from spacy.strings import hash_string  # type: ignore[attr-defined]

from ..arrays import Array
from ..gazetteer.aho_corasick import PhraseAutomaton, matcher_from
from ..gazetteer.name_kinds import Kind, kind_of
from ..gazetteer.phrases import LONGEST_PHRASE, Matcher, Phrases
from ..names.aliases import DEFAULT_STEPS, Alias, Aliaser, Distance
from ..names.entry import Entry, Skipped, Summary
from ..names.guesses import guesses
from ..names.name import Speller
from ..names.plain_names import PlainNames
from ..names.same_name import spelling_key
from ..overheads import CollectorPaused
from ..storage import Parts, nest, unnest
from ..text.vocabulary import Vocabulary, Word
from .codes import leis_of, symbols_of
from .directory import CACHED, Described, Directory, EntryName, Role, index_keys, names_of
from .entry_checks import usable, why_no_match
from .entry_store import EntryStore
from .known import KnownCompanies
from .name_index import CODE, FORWARD, ID, NameIndex

REGISTER_SIZE = 100_000
"""In a longer list a guess or a mere core fits some entry anyway, so those are not compiled. That halves the time."""
_CHUNK = 5000
"""Entries at a time: enough for most of their words to recur, and few enough that the collector is not off for long."""


class UserList:
    """Never changed in place, so a list that fails halfway leaves the old one as it was."""

    def __init__(
        self, vocabulary: Vocabulary, steps: Sequence[str] = DEFAULT_STEPS, known: KnownCompanies | None = None
    ) -> None:
        self.vocabulary = vocabulary
        self.steps = list(steps)
        self._has_own_steps = not set(steps) <= set(DEFAULT_STEPS)
        self.known = known
        self.matcher: Matcher = PhraseAutomaton(Phrases.of())
        self.directory = Directory(EntryStore(), NameIndex.unsorted(), self.names_of)
        self.record_of = lru_cache(CACHED)(self._record_of)

    def __len__(self) -> int:
        return len(self.directory.entries)

    def __getitem__(self, number: int) -> Entry:
        return self.directory.described(number).entry

    def __iter__(self) -> Iterator[Entry]:
        return iter(self.directory.entries)

    @cached_property
    def aliaser(self) -> Aliaser:
        return Aliaser(Speller(self.vocabulary), self.steps)

    @cached_property
    def plain_names(self) -> PlainNames:
        return PlainNames.of(self.vocabulary.profile)

    def emptied(self) -> "UserList":
        return UserList(self.vocabulary, self.steps, self.known)

    def extended(self, rows: Iterable[Entry | Skipped]) -> tuple["UserList", Summary]:
        summary, daughters = Summary(), dict[int, str]()
        entries = usable(rows, summary)
        first = list(islice(entries, REGISTER_SIZE + 1))
        widely = len(self) + len(first) <= REGISTER_SIZE
        entries = chain(first, entries)
        stores, indexes, phrases = [self.directory.entries], [self.directory.index], []
        while chunk := list(islice(entries, _CHUNK)):
            with CollectorPaused():
                numbered = dict(enumerate(map(self.directory.describe, chunk), len(self) + summary.names))
                stores.append(EntryStore.of(chunk))
                indexes.append(self._index(numbered, widely))
                phrases.append(self._phrases(numbered, widely, summary))
            daughters |= {number: each.entry.where for number, each in numbered.items() if each.entry.parent}
            summary.doubtful += self._unmatchable(numbered.values())
            summary.names += len(chunk)
        result = self.emptied()
        result.matcher = self.matcher.extended(phrases)
        result.directory = Directory(EntryStore.joined(stores), NameIndex.merged(indexes), result.names_of)
        summary.doubtful += result._useless_parents(daughters)
        return result, summary

    def names_of(self, entry: Entry) -> Iterator[EntryName]:
        """An alias step of the user's own may make anything of a name, so its result counts as a given alias."""
        yield from names_of(entry, self.plain_names)
        if self._has_own_steps:
            for name, step, _ in self.aliaser.expand(self.aliaser.speller.name(entry.name))[1:]:
                if step not in DEFAULT_STEPS:
                    yield EntryName(name.text, self.plain_names.read(name.text), Role.OTHER)

    def aliases_of(self, listed: Described, widely: bool = True) -> list[Alias]:
        """Every phrase that a text is searched for. Some may be equal."""
        aliaser, read = self.aliaser, self.aliaser.speller.name
        main, *others = listed.names
        aliases = aliaser.expand(read(main.text), widely=widely)
        record = self.known.resolve(listed) if self.known and widely else None
        if widely:
            # What the press makes of a known company's name is in its record, and needs no guess.
            farthest = Distance.INITIALS if record is None else Distance.CORE
            aliases += [each for each in guesses(aliases, main.plain, aliaser.speller) if each.distance <= farthest]
        if main.text != listed.entry.name:
            aliases.append(Alias(read(listed.entry.name), "as_listed", Distance.NAME))
        for other in others:
            aliases += aliaser.expand(read(other.text), given=True, widely=widely)
        if widely:
            aliases += self._known_aliases(listed.entry, record)
        return aliases

    def owners(self, number: int) -> Iterator[int]:
        """The entries above one by the list's `parent` column, the nearest first. A circle ends where it closes."""
        seen = set()
        while (parent := self._parent(number)) is not None and parent not in seen:
            seen.add(number := parent)
            yield number

    def hashes(self, words: Sequence[Word]) -> Array:
        """For each word, the hash of its key and the hash of its stem."""
        stemmer = self.aliaser.stemmer
        keys = [hash_string(word.key) for word in words]
        stems = [hash_string(" " + stemmer(word)) for word in words] if stemmer else [0] * len(words)
        return np.array([keys, stems], np.uint64).T

    def to_parts(self) -> Parts:
        return (
            {"steps": self.steps, "made with": self._made_with}
            | self.directory.to_parts()
            | nest("phrases", self.matcher.to_parts())
        )

    def restored(self, parts: Parts) -> "UserList":
        """The saved list. It is compiled again if it was saved with other settings than these, or in format 1."""
        if (parts["steps"], parts.get("made with")) != (self.steps, self._made_with):
            return self.emptied().extended(EntryStore.from_parts(parts))[0]
        result = self.emptied()
        result.matcher = matcher_from(unnest("phrases", parts))
        result.directory = Directory.from_parts(parts, result.names_of)
        return result

    @property
    def _made_with(self) -> dict[str, object]:
        """All that the phrases depend on, besides the steps."""
        return {"known companies": bool(self.known), "Snowball": Stemmer.version()}

    def _known_aliases(self, entry: Entry, record: int | None) -> Iterator[Alias]:
        """The press names and former names of the entry's record, and the tickers of both."""
        read = self.aliaser.speller.name
        known = self.known[record] if self.known and record is not None else Entry("")
        for place, text in enumerate((*known.aliases, *known.former)):
            name = read(text)
            # A lesser press name that is an ordinary word says no more than a guess does.
            is_weak = place and len(name.words) == 1 and kind_of(name.words, self.vocabulary) is not Kind.COINED
            yield Alias(name, "known", Distance.LEADING_WORDS if is_weak and not text.isupper() else Distance.GIVEN)
        for symbol in filter(str.isalpha, (*symbols_of(entry), *symbols_of(known))):
            yield Alias(read(f"${symbol}"), "ticker", Distance.GIVEN)

    def _record_of(self, number: int) -> int | None:
        return self.known.resolve(self.directory.described(number)) if self.known else None

    def _index(self, numbered: dict[int, Described], widely: bool) -> NameIndex:
        rows = []
        for number, (entry, names) in numbered.items():
            keys = index_keys(entry, names, widely)
            if entry.id and CODE + entry.id not in keys:
                keys.add(ID + entry.id)
            rows += [(key, number) for key in keys]
        return NameIndex.unsorted(rows)

    def _phrases(self, numbered: dict[int, Described], widely: bool, summary: Summary) -> Phrases:
        words: list[Word] = []
        rows: list[tuple[int, int, int]] = []
        for number, listed in numbered.items():
            seen = set()
            for alias in sorted(self.aliases_of(listed, widely), key=lambda alias: alias.distance):
                spoken = [word for word in alias.name.words if word.key][:LONGEST_PHRASE]
                if (key := spelling_key(spoken)) and key not in seen:
                    seen.add(key)
                    words += spoken
                    rows.append((len(spoken), number, alias.distance))
        stemmed = bool(self.aliaser.stemmer)
        summary.aliases += sum(row[2] > Distance.NAME for row in rows) + len(rows) * stemmed
        types = {word.key: word for word in words}
        places = {key: i for i, key in enumerate(types)}
        hashes = self.hashes(list(types.values()))[[places[word.key] for word in words]]
        return Phrases.of(hashes.T.ravel(), rows * 2) if stemmed else Phrases.of(hashes[:, 0], rows)

    def _unmatchable(self, entries: Iterable[Described]) -> Iterator[Skipped]:
        for listed in entries:
            plain = listed.names[0].plain
            why = why_no_match(listed, not plain.form and plain.key in self.plain_names.form_keys)
            if why and not (self.known and self.known.resolve(listed) is not None):
                yield Skipped(listed.entry.where or listed.entry.name, why)

    def _parent(self, number: int) -> int | None:
        """The column may hold an id, an LEI or a name."""
        if not (parent := self[number].parent):
            return None
        plain = self.plain_names.read(parent)
        found = self.directory.index.exactly([ID + parent, CODE + parent, FORWARD + plain.key])
        for each in found:
            if parent in (self[each].id, self[each].name, *leis_of(self[each])):
                return each
        named = {each for each in found if self.directory.described(each).names[0].plain.key == plain.key} - {number}
        return named.pop() if len(named) == 1 else None

    def _useless_parents(self, daughters: dict[int, str]) -> Iterator[Skipped]:
        for number, where in daughters.items():
            owners = list(self.owners(number))
            if not owners:
                yield Skipped(f"{where} ({self[number].parent})".strip(), "its parent is not on the list")
            elif number in owners:
                yield Skipped(where or self[number].name, "its parents go round in a circle")
