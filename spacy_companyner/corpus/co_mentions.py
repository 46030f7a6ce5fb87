"""Pairs of companies that are named together. That is no proof of a relation between them."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import combinations, groupby
from typing import NamedTuple

from .companies import Ranking
from .passages import Collection

MOST_COMPANIES = 100
"""A sentence or a document with more is a directory. Its pairs say little, and grow with the square."""
EXAMPLES = 3


class CoMention(NamedTuple):
    first: int
    second: int
    """Places in the ranking."""
    together: int
    """The sentences, or the documents, that name both."""
    documents: int
    score: float
    """Dice's coefficient: 1 if neither is ever named without the other."""
    examples: tuple[tuple[int, ...], ...]
    """From different documents. Each is the number of a passage that names both, or of one for each."""
    stories: int
    """The documents, with the copies of a story and a sentence that stands in several counted once."""


class CoMentions(NamedTuple):
    pairs: list[CoMention]
    """The commonest first."""
    crowded: list[str]
    """The ids of the documents that were left out, whole or in part, for naming too many companies."""


@dataclass(slots=True)
class _Tally:
    together: int = 0
    documents: int = 0
    last_source: int = -1
    examples: list[tuple[int, ...]] = field(default_factory=list)
    stories: set[int] = field(default_factory=set)


def co_mentions(collection: Collection, ranking: Ranking, whole_documents: bool = False) -> CoMentions:
    alone: Counter[int] = Counter()
    tallies: dict[tuple[int, int], _Tally] = {}
    crowded = []
    for source, named in _units(collection, ranking, whole_documents):
        if len(named) > MOST_COMPANIES:
            crowded.append(collection.sources[source].id)
            continue
        alone.update(named.keys())
        fresh = {company for company, passages in named.items() if not collection.repeated.issuperset(passages)}
        for first, second in combinations(sorted(named), 2):
            tally = tallies.setdefault((first, second), _Tally())
            tally.together += 1
            if first in fresh and second in fresh:
                tally.stories.add(collection.sources[source].story)
            if tally.last_source != source:
                tally.last_source = source
                tally.documents += 1
                if len(tally.examples) < EXAMPLES:
                    tally.examples.append(_example(named[first], named[second]))
    pairs = []
    for (a, b), each in tallies.items():
        score = _dice(each.together, alone[a], alone[b])
        pairs.append(CoMention(a, b, each.together, each.documents, score, tuple(each.examples), len(each.stories)))
    pairs.sort(key=lambda pair: (-pair.together, -pair.score, pair.first, pair.second))
    return CoMentions(pairs, list(dict.fromkeys(crowded)))


def _units(collection: Collection, ranking: Ranking, whole: bool) -> Iterator[tuple[int, dict[int, list[int]]]]:
    """For each sentence or document: its source, and the passages of each company in it."""
    sources = [passage.source for passage in collection.passages]
    for (source, _), passages in groupby(range(len(sources)), lambda i: (sources[i], None if whole else i)):
        named: dict[int, list[int]] = {}
        for passage in passages:
            for company in ranking.numbers[passage]:
                named.setdefault(company, []).append(passage)
        yield source, named


def _example(first: list[int], second: list[int]) -> tuple[int, ...]:
    shared = set(first).intersection(second)
    return (min(shared),) if shared else tuple(sorted((first[0], second[0])))


def _dice(together: int, first: int, second: int) -> float:
    return round(2 * together / (first + second), 4)
