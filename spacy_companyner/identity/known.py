"""The companies that we know: what the press calls them, what they were called, and who owns them.

A record is an `Entry`. Its first alias is its usual name, and its `parent` the number of its owner's record.
"""

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache, partial
from typing import NamedTuple

from ..lang import entry_data
from ..names.comparison import Change, Fit, IsInflection, acronym_of, compare, sound
from ..names.entry import Entry
from ..names.plain_names import PlainName, PlainNames, form_relation, is_cyrillic
from ..storage import Parts
from .codes import country_of, leis_of, symbols_of
from .directory import CACHED, Described, Directory, EntryName, Role, index_keys, names_of
from .entry_store import EntryStore
from .name_index import FORWARD, SOUND, NameIndex, outline_of
from .sectors import learn_name_words, sectors_named
from .subject import Business

_IN_A_TEXT = {Change.INFLECTED, Change.SOUND}
_ON_A_LIST = {Change.CUT_OFF, Change.CONTINUED, Change.SHORTENED, Change.WRITTEN_OUT, Change.REORDERED, Change.PLURAL}
"""The changes under which a name is still a record's."""
_SHORTEST_BY_EAR = 6
"""Among so many names, a shorter one always sounds like some other."""


class Meaning(NamedTuple):
    """A record that a name may mean. The likelier sorts first."""

    changed: bool
    former: bool
    unusual: bool
    """Whether the press mostly calls the company something else."""
    abroad: bool
    local: bool
    """Whether it is too little known to have a name in the other script."""
    unquoted: bool
    record: int
    daughter: bool = False
    """Whether it only borrows the name from an owner."""

    @classmethod
    def of(cls, record: int, entry: Entry, home: Sequence[str]) -> "Meaning":
        """For the company's usual name, as it stands."""
        return cls(False, False, False, entry.country not in home, is_local(entry), not entry.ticker, record)

    @property
    def doubts(self) -> list[str]:
        return [name for name, holds in self._asdict().items() if holds and name != "record"]


def is_local(record: Entry) -> bool:
    return record.country == "BG" or not any(map(is_cyrillic, record.aliases))


@cache
def group_words() -> frozenset[str]:
    return frozenset(entry_data()["group_words"].split())


class KnownCompanies:
    def __init__(self, parts: Parts) -> None:
        self.directory = Directory.from_parts(parts, partial(names_of, reader=PlainNames.of()))
        self.name_words: dict[str, str] = parts["name words"]
        self.business = lru_cache(CACHED)(self._business)

    @classmethod
    def of(cls, records: Sequence[Entry]) -> "KnownCompanies":
        described = list(map(cls.describe, records))
        keys = [(key, number) for number, each in enumerate(described) for key in sorted(_keys(each))]
        directory = Directory(EntryStore.of(records), NameIndex.merged([NameIndex.unsorted(keys)]), lambda entry: ())
        name_words = learn_name_words((names[0].plain.words[1:], entry.sectors) for entry, names in described)
        return cls(directory.to_parts() | {"name words": name_words})

    def to_parts(self) -> Parts:
        return self.directory.to_parts() | {"name words": self.name_words}

    @staticmethod
    def describe(entry: Entry) -> Described:
        return Described(entry, tuple(names_of(entry, PlainNames.of())))

    def __getitem__(self, record: int) -> Entry:
        return self.directory.described(record).entry

    def owners(self, record: int) -> Iterator[int]:
        """The nearest first."""
        while parent := self[record].parent:
            yield (record := int(parent))

    def _business(self, record: int) -> Business:
        return Business(sectors_named(self[record].sectors), self[record].country, [record, *self.owners(record)][-1])

    def meanings(self, name: PlainName, is_inflection: IsInflection, home: Sequence[str]) -> list[Meaning]:
        """The records that have a text's name. `home` holds the countries of the text's language."""
        index = self.directory.index
        found = self._meanings_among(index.exactly([FORWARD + name.key]), name, is_inflection, home)
        core = [word for word in name.words if word not in group_words()]
        without_group = index.under_any_ending(core) if 0 < len(core) < len(name.words) else []
        found = found or self._meanings_among(
            index.under_any_ending(name.words) + without_group, name, is_inflection, home
        )
        if not found and name.is_cyrillic and len(name.key) >= _SHORTEST_BY_EAR:
            found = self._meanings_among(index.exactly([SOUND + sound(name.key)]), name, is_inflection, home)
        return found

    def resolve(self, listed: Described) -> int | None:
        """The record of an entry: by its LEI, or else the one that its name, form, country and ticker fit best."""
        entry, name = listed.entry, listed.names[0].plain
        if by_lei := self.directory.with_codes(leis_of(entry)):
            return by_lei[0]
        if not name.words:
            return None
        by_symbol = self.directory.with_codes(symbols_of(entry))
        index, wholes = self.directory.index, {name.words, name.words[: name.tail]}
        keys = [key for words in wholes for key in (FORWARD + "".join(words), outline_of(words))]
        records = {*by_symbol, *index.exactly(keys), *(index.continuing(FORWARD + name.key) if name.cut_off else ())}
        ranked = sorted((doubt, each) for each in records if (doubt := self._doubt(listed, each, each in by_symbol)))
        return ranked[0][1] if ranked and (len(ranked) == 1 or ranked[0][0] < ranked[1][0]) else None

    def _meanings_among(
        self, records: list[int], name: PlainName, is_inflection: IsInflection, home: Sequence[str]
    ) -> list[Meaning]:
        meanings = []
        for record in dict.fromkeys(records):
            entry, names = self.directory.described(record)
            usual = Meaning.of(record, entry, home)
            exact = [(place, own) for place, own in enumerate(names) if own.plain.key == name.key]
            fitting = [
                usual._replace(
                    changed=bool(fit.changes or fit.extra),
                    former=own.role is Role.FORMER,
                    unusual=_is_unusual(name, place),
                )
                for place, own in exact or enumerate(names)
                if _is_its_name(fit := compare(name, own.plain, is_inflection), name, own, names[0].plain) and fit
            ]
            meanings += [min(fitting)] if fitting else []
        return sorted(self._within_groups(meanings))

    def _within_groups(self, meanings: list[Meaning]) -> Iterator[Meaning]:
        """A group shares a name. It is a daughter's own if that is its usual one, and otherwise its owner's."""
        records = {meaning.record for meaning in meanings}
        outranked = {owner for each in meanings if not each.unusual for owner in self.owners(each.record)}
        for meaning in meanings:
            if not meaning.unusual:
                yield meaning
            elif meaning.record not in outranked:
                yield meaning._replace(daughter=not records.isdisjoint(self.owners(meaning.record)))

    def _doubt(self, listed: Described, record: int, same_symbol: bool) -> tuple[bool, ...] | None:
        """What speaks against a record being the entry's, the weightiest first; None if it cannot be."""
        known, names = self.directory.described(record)
        name, country = listed.names[0].plain, country_of(listed.entry)
        if known.lei and leis_of(listed.entry) or country not in ("", known.country) and not same_symbol:
            return None
        doubts = []
        for place, own in enumerate(names):
            fit = compare(own.plain, name, lambda *_: False)
            form = form_relation(name.form, own.plain.form or names[0].plain.form)
            if fit and (same_symbol or _is_its_entry(fit, form, own, name)):
                doubts.append(
                    (
                        not same_symbol,
                        bool(fit.changes),
                        own.role is Role.FORMER,
                        form == "kindred",
                        _is_unusual(name, place),
                        place > 0 and bool(name.form),
                    )
                )
        return min(doubts, default=None)


def _is_unusual(name: PlainName, place: int) -> bool:
    """A record's legal name comes first, and then its usual one. Without a form, `Talbau` is not `Talbau Ltd`'s own."""
    return place > 1 or place == 0 and not name.form


def _keys(record: Described) -> set[str]:
    """Fewer kinds than a user's list has: a record must fit closely, and every mention is looked up."""
    names = [name.plain for name in record.names]
    loose = {SOUND + sound(name.key) for name in names} | {outline_of(name.words) for name in names if name.words[1:]}
    return index_keys(*record, widely=False) | loose


def _is_its_name(fit: Fit | None, name: PlainName, own: EntryName, legal: PlainName) -> bool:
    if not fit or fit.lacks or not group_words().issuperset(fit.extra):
        return False
    if any(change not in _IN_A_TEXT for change, _ in fit.changes):
        return False
    if any(change is Change.SOUND for change, _ in fit.changes) and len(name.key) < _SHORTEST_BY_EAR:
        return False
    # `Man` is not `MAN`, but legal names are in capitals whatever their usual spelling.
    if own.role is not Role.NAME and len(name.key) < 4 and acronym_of(own.plain) and not acronym_of(name):
        return False
    return (
        own.role is Role.FORMER
        and not own.plain.form
        or form_relation(name.form, own.plain.form or legal.form) != "other"
    )


def _is_its_entry(fit: Fit, form: str, own: EntryName, name: PlainName) -> bool:
    """With a legal form, an entry is a whole name, which a short name fits only by chance: `Delta Corp`."""
    if fit.extra or fit.lacks_before or fit.lacks_after or form == "other":
        return False
    if fit.changes and form == "kindred":
        return False
    if fit.changes and (own.role is not Role.NAME or len(name.words) < 2 or len(fit.changes) == len(fit.shared) > 1):
        return False
    if fit.lacks_tail and own.role is not Role.NAME:
        return False
    is_short = own.role is Role.OTHER and not own.plain.form and len(name.words) == 1
    return all(change in _ON_A_LIST for change, _ in fit.changes) and not (is_short and form == "kindred")
