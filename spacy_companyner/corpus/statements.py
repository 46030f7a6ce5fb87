"""The events of many documents, by the companies of a ranking."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ..events.event import DENIED, MUTUAL
from ..text.words import tidy
from .co_mentions import EXAMPLES
from .companies import Ranking
from .passages import Collection, Statement

Places = tuple[int | None, int | None]
"""Of an event's company and of its other, in the ranking. None for a side that is absent or not ranked."""


class Tie(NamedTuple):
    """All statements of one type and status about two companies."""

    company: int
    other: int
    type: str
    status: str
    sentences: int
    documents: int
    confidence: float
    """That of the surest."""
    examples: list[str]
    """The surest sentence of each of a few documents."""


def placed(collection: Collection, ranking: Ranking) -> Iterator[tuple[Statement, Places]]:
    for statement in collection.statements:
        company, other = (side and ranking.numbers[side[0]][side[1]] for side in statement.sides)
        yield statement, (company, other)


def event_counts(collection: Collection, ranking: Ranking) -> list[Counter[str]]:
    """For each company, how many sentences state each type of event in which it takes part, unless as denied."""
    counts = [Counter[str]() for _ in ranking.companies]
    for statement, places in placed(collection, ranking):
        for place in places:
            if place is not None and statement.event.status != DENIED:
                counts[place][statement.event.type] += 1
    return counts


def ties(collection: Collection, ranking: Ranking) -> list[Tie]:
    """The commonest first. A tie that runs both ways goes from the higher company in the ranking."""
    grouped = defaultdict(list)
    for statement, (company, other) in placed(collection, ranking):
        if company is not None and other is not None and company != other:
            event = statement.event
            first, second = sorted((company, other)) if event.type in MUTUAL else (company, other)
            grouped[first, second, event.type, event.status].append(statement)
    found = []
    for key, statements in grouped.items():
        statements.sort(key=lambda each: -each.event.confidence)
        surest = {each.source: each for each in reversed(statements)}
        shown = [each for each in statements if surest[each.source] is each][:EXAMPLES]
        examples = [f"{tidy(each.text)} [{collection.sources[each.source].id}]" for each in shown]
        found.append(Tie(*key, len(statements), len(surest), statements[0].event.confidence, examples))
    return sorted(found, key=lambda tie: (-tie.sentences, tie[:4]))
