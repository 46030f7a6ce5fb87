"""What a run found, summed up for people. The report and the workbook both show this, so their counts agree."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from ..corrections import Correction
from ..lang import profile_for
from ..names.entry import Entry
from ..text.mention import Mention, Result
from ..text.vocabulary import Vocabulary
from .companies import Ranking, rank
from .passages import Collection

FEWEST_TO_CONFIRM = 2
"""Mentions. A name that came up once is seldom worth a correction."""


@dataclass
class Run:
    """When and from what the results were made."""

    made: str = ""
    facts: list[tuple[str, str]] = field(default_factory=list)
    unreadable: list[str] = field(default_factory=list)
    skipped: list[tuple[str, str]] = field(default_factory=list)
    """Where, and why."""
    undated: list[str] = field(default_factory=list)
    """The documents that `--since` could not judge."""
    corrections: list[Correction] = field(default_factory=list)


@dataclass
class Coverage:
    """What a company's place in the ranking does not tell."""

    stories: set[int] = field(default_factory=set)
    days: Counter[str] = field(default_factory=Counter)
    """Its mentions by date."""
    owners: Counter[str] = field(default_factory=Counter)
    """Its mentions by the id of their listed owner."""


class Doubt(NamedTuple):
    """A name that came near entries of the list, and got no id."""

    name: str
    candidates: tuple[str, ...]
    documents: int
    mentions: int
    example: str


class Digest:
    """Add all results first, and then read it."""

    def __init__(self, lang: str = "", entries: Sequence[Entry] = ()) -> None:
        self.lang = lang
        self.entries = entries
        self.run = Run()
        self.collection = Collection(Vocabulary(profile_for(lang)))
        self._near = Collection(self.collection.vocabulary)

    def add(self, result: Result, found: Iterable[Mention] | None = None) -> None:
        """`found` has the mentions before any were left out for not being listed."""
        self.collection.add(result)
        near = [each for each in (result.mentions if found is None else found) if each.candidates and not each.kb_id]
        self._near.add(result._replace(mentions=tuple(near)))

    @cached_property
    def ranking(self) -> Ranking:
        return rank(self.collection)

    @cached_property
    def coverage(self) -> list[Coverage]:
        """For each company of the ranking. One that is named only in borrowed sentences has no story."""
        coverage = [Coverage() for _ in self.ranking.companies]
        for number, places in enumerate(self.ranking.numbers):
            story = self.collection.story_of(number)
            source, _, mentions = self.collection.passages[number]
            date = self.collection.sources[source].date
            for place, mention in zip(places, mentions, strict=True):
                if mention.parent_id:
                    coverage[place].owners[mention.parent_id] += 1
                if story is not None:
                    coverage[place].stories.add(story)
                if date:
                    coverage[place].days[date] += 1
        return coverage

    @cached_property
    def places(self) -> list[int | None]:
        """For each entry, its place in the ranking if it was mentioned."""
        listed = {
            company.id or company.name: place
            for place, company in enumerate(self.ranking.companies)
            if company.id or company.listed and not company.candidates
        }
        return [listed.get(entry.id or entry.name) for entry in self.entries]

    @cached_property
    def unmentioned(self) -> dict[str, int]:
        """The entries' numbers, by id or else by name. Of rows that share one, the first stands for all."""
        first: dict[str, int] = {}
        for number, (entry, place) in enumerate(zip(self.entries, self.places, strict=True)):
            if place is None:
                first.setdefault(entry.id or entry.name, number)
        return first

    @cached_property
    def doubts(self) -> list[Doubt]:
        """The commonest first."""
        uses: dict[str, list[tuple[int, str, Mention]]] = defaultdict(list)
        for number, passage in enumerate(self._near.passages):
            for mention in passage.mentions:
                name = self._near.written(passage, mention)
                uses[name.casefold()].append((number, name, mention))
        doubts = [self._doubt(own) for own in uses.values() if len(own) >= FEWEST_TO_CONFIRM]
        return sorted(doubts, key=lambda doubt: (-doubt.documents, -doubt.mentions, doubt.name))

    def _doubt(self, uses: list[tuple[int, str, Mention]]) -> Doubt:
        [(name, _)] = Counter(name for _, name, _ in uses).most_common(1)
        candidates = Counter(candidate for *_, mention in uses for candidate in mention.candidates)
        documents = {self._near.passages[number].source for number, *_ in uses}
        likeliest = tuple(candidate for candidate, _ in candidates.most_common())
        return Doubt(name, likeliest, len(documents), len(uses), self._near.quote(uses[0][0]))
