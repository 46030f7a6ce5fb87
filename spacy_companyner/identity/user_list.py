"""The user's list, compiled: its entries and the index of their aliases."""

from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from functools import cached_property
from itertools import islice

import numpy as np
from spacy.strings import hash_string  # type: ignore[attr-defined]

from ..arrays import Array
from ..errors import CompanyNerError
from ..gazetteer.aho_corasick import PhraseAutomaton, matcher_from
from ..gazetteer.phrases import LONGEST_PHRASE, Phrases
from ..names.aliases import DEFAULT_STEPS, Aliaser, Distance
from ..names.entry import LONGEST_NAME, Entry, Skipped, Summary
from ..names.name import Speller
from ..storage import Parts, nest, unnest
from ..text.vocabulary import Vocabulary, Word
from ..text.words import tidy

_CHUNK = 20_000
_FIELD = "\n"


class UserList:
    """Never changed in place, so a list that fails halfway leaves the old one as it was."""

    def __init__(
        self, vocabulary: Vocabulary, steps: Sequence[str] = DEFAULT_STEPS, parts: Parts | None = None
    ) -> None:
        self.vocabulary = vocabulary
        self.steps = list(steps)
        self.matcher = matcher_from(unnest("phrases", parts)) if parts else PhraseAutomaton(Phrases.of())
        self._records = parts["records"] if parts else np.zeros(0, np.uint8)
        self._ends = parts["ends"] if parts else np.zeros(1, np.int64)

    @classmethod
    def from_parts(cls, vocabulary: Vocabulary, parts: Parts, steps: Sequence[str] | None = None) -> "UserList":
        """The saved list. It is compiled again if other `steps` are asked for, or if it has format 1's index."""
        steps = parts["steps"] if steps is None else list(steps)
        if steps == parts["steps"] and unnest("phrases", parts):
            return cls(vocabulary, steps, parts)
        entries = cls(vocabulary, steps, parts | nest("phrases", Phrases.of()._asdict()))
        return cls(vocabulary, steps).extended(entries)[0]

    def __len__(self) -> int:
        return len(self._ends) - 1

    def __getitem__(self, number: int) -> Entry:
        record = self._records[self._ends[number] : self._ends[number + 1]].tobytes().decode()
        identifier, name, *aliases = record.split(_FIELD)
        return Entry(name, identifier, tuple(aliases))

    def __iter__(self) -> Iterator[Entry]:
        return map(self.__getitem__, range(len(self)))

    @cached_property
    def aliaser(self) -> Aliaser:
        return Aliaser(Speller(self.vocabulary), self.steps)

    def extended(self, rows: Iterable[Entry | Skipped]) -> tuple["UserList", Summary]:
        summary = Summary()
        pieces, records, lengths = [], [self._records], [np.diff(self._ends)]
        entries = _usable(rows, summary)
        while chunk := list(islice(entries, _CHUNK)):
            pieces.append(self._compile(chunk, len(self) + summary.names, summary))
            encoded = [_FIELD.join([entry.id, entry.name, *entry.aliases]).encode() for entry in chunk]
            records.append(np.frombuffer(b"".join(encoded), np.uint8))
            lengths.append(np.array([len(record) for record in encoded]))
            summary.names += len(chunk)
        result = copy(self)
        result.matcher = self.matcher.extended(pieces)
        result._records, result._ends = np.concatenate(records), np.cumsum(np.concatenate([[0], *lengths]))
        return result, summary

    def to_parts(self) -> Parts:
        parts = {"steps": self.steps, "records": self._records, "ends": self._ends}
        return parts | nest("phrases", self.matcher.to_parts())

    def hashes(self, words: Sequence[Word]) -> Array:
        """For each word, the hash of its key and the hash of its stem."""
        stemmer = self.aliaser.stemmer
        keys = [hash_string(word.key) for word in words]
        stems = [hash_string(" " + stemmer(word)) for word in words] if stemmer else [0] * len(words)
        return np.array([keys, stems], np.uint64).T

    def _compile(self, entries: list[Entry], first_number: int, summary: Summary) -> Phrases:
        aliaser = self.aliaser
        words: list[Word] = []
        rows: list[tuple[int, int, int]] = []
        for number, entry in enumerate(entries, first_number):
            aliases = aliaser.expand(aliaser.speller.name(entry.name))
            for given in entry.aliases:
                aliases += aliaser.expand(aliaser.speller.name(given), given=True)
            seen = set()
            for alias in sorted(aliases, key=lambda alias: alias.distance) if entry.aliases else aliases:
                spoken = [word for word in alias.name.words if word.key][:LONGEST_PHRASE]
                keys = tuple([word.key for word in spoken])
                if keys and keys not in seen:
                    seen.add(keys)
                    words += spoken
                    rows.append((len(spoken), number, alias.distance))
        summary.aliases += sum(row[2] > Distance.NAME for row in rows) + len(rows) * bool(aliaser.stemmer)
        types = {word.key: word for word in words}
        places = {key: i for i, key in enumerate(types)}
        hashes = self.hashes(list(types.values()))[[places[word.key] for word in words]]
        return Phrases.of(hashes.T.ravel(), rows * 2) if aliaser.stemmer else Phrases.of(hashes[:, 0], rows)


def _usable(rows: Iterable[Entry | Skipped], summary: Summary) -> Iterator[Entry]:
    for row in rows:
        if isinstance(row, Skipped):
            summary.skipped.append(row)
            continue
        row = row._replace(aliases=row.aliases + row.former) if row.former else row
        for text in (row.name, row.id, *row.aliases):
            if len(text) > LONGEST_NAME:
                raise CompanyNerError(
                    f"{row.where or 'The list'}: {text[:40]!r}... has {len(text):,} characters, and the limit is "
                    f"{LONGEST_NAME:,}. Check that the right column is read and that no quote is left open."
                )
        name = _text(row.name)
        if any(map(str.isalnum, name.replace("ʼ", ""))):
            yield Entry(name, _text(row.id), tuple(filter(None, map(_text, row.aliases))))
        else:
            summary.skipped.append(Skipped(row.where, "no letter or digit in the name" if name else "no name"))


def _text(text: str) -> str:
    """Lone surrogates cannot be stored, and spaCy accepts no text that holds one."""
    return tidy(text if text.isascii() else text.encode(errors="replace").decode())
