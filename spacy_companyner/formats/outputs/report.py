"""One self-contained HTML page about the companies in many documents. Its parts are in `report_page/`."""

import json
from base64 import b64encode
from collections import Counter, defaultdict
from collections.abc import Sequence
from hashlib import sha256
from importlib.resources import files
from pathlib import Path
from string import Template
from typing import Any

from ... import __version__
from ...corpus.co_mentions import CoMention, co_mentions
from ...corpus.companies import Ranking
from ...corpus.digest import Digest
from ...corpus.passages import Statement
from ...corpus.statements import Places, placed
from ...names.entry import Entry
from .links import link_to

MOST_SENTENCES = 200_000
"""About 50 MB. Past this, the companies that are named most are shown with their first sentences only."""
MOST_UNMENTIONED = 20_000
"""A whole register as the list would make the page too large to open."""

_SCRIPTS = (
    "data", "elements", "events", "layout", "graph", "chart", "search", "ranking", "corrections", "sentences",
    "views", "pages", "main",
)  # fmt: skip


def write_report(digest: Digest, path: Path) -> None:
    path.write_bytes(_page(_data(digest)).encode("utf-8", "replace"))


def _data(digest: Digest) -> dict[str, Any]:
    """What `data.js` reads. The long tables are arrays without keys, which halves the page."""
    collection, ranking = digest.collection, digest.ranking
    pairs = co_mentions(collection, ranking).pairs
    reasons: dict[tuple[str, ...], int] = {}
    sentences = []
    for number in _shown(ranking, pairs):
        source, text, mentions = passage = collection.passages[number]
        marks = [
            (each.start, each.end, company, round(each.confidence, 3), reasons.setdefault(each.evidence, len(reasons)))
            + ((name,) if (name := collection.written(passage, each)) != text[each.start : each.end] else ())
            for each, company in zip(mentions, ranking.numbers[number], strict=True)
        ]
        sentences.append((source, text, marks, int(number in collection.repeated)))
    return {
        "lang": digest.lang,
        "documents": collection.documents,
        "sources": [(each.id, each.title, each.date, link_to(each), each.lang) for each in collection.sources],
        "companies": _companies(digest),
        "unmentioned": [(each.name, each.id, _other_names(each)) for each in _unmentioned(digest)],
        "unmentionedCount": len(digest.unmentioned),
        "doubts": digest.doubts,
        "pairs": [(pair.first, pair.second, pair.together, pair.stories, pair.score) for pair in pairs],
        "reasons": list(reasons),
        "sentences": sentences,
        "events": [_event(*each) for each in placed(collection, ranking)],
        "run": vars(digest.run) | {"corrections": [each._asdict() for each in digest.run.corrections]},
    }


def _companies(digest: Digest) -> list[tuple[Any, ...]]:
    aliases: dict[int, list[str]] = defaultdict(list)
    for entry, place in zip(digest.entries, digest.places, strict=True):
        if place is not None:
            aliases[place] += [entry.name, *_other_names(entry)]
    return [
        (each.name, each.id, each.candidates, each.listed, each.documents, each.mentions, each.spellings)
        + (len(coverage.stories), coverage.days, aliases.get(place, ()), list(coverage.owners))
        for place, (each, coverage) in enumerate(zip(digest.ranking.companies, digest.coverage, strict=True))
    ]


def _event(statement: Statement, places: Places) -> tuple[Any, ...]:
    """A side is its place in the ranking, or else its name."""
    event = statement.event
    trigger = [offset - event.sentence[0] for offset in event.trigger]
    sides = (side and side.company if place is None else place for side, place in zip(event[3:5], places, strict=True))
    return *event[:3], statement.source, statement.text, trigger, *sides


def _other_names(entry: Entry) -> tuple[str, ...]:
    return entry.aliases + entry.former


def _unmentioned(digest: Digest) -> list[Entry]:
    """Those that a name to confirm may mean are never left out."""
    wanted = {candidate for doubt in digest.doubts for candidate in doubt.candidates}
    numbered = enumerate(digest.unmentioned.items())
    return [digest.entries[number] for i, (key, number) in numbered if i < MOST_UNMENTIONED or key in wanted]


def _shown(ranking: Ranking, pairs: Sequence[CoMention]) -> Sequence[int]:
    """The passages that fit in the page. Each company and each pair keeps one at least."""
    if len(ranking.numbers) <= MOST_SENTENCES:
        return range(len(ranking.numbers))
    seen: Counter[int] = Counter()
    turns = []
    for numbers in ranking.numbers:
        seen.update(set(numbers))
        turns.append(min(seen[number] for number in numbers))
    for pair in pairs:
        turns[pair.examples[0][0]] = 1
    last_turn = max(sorted(turns)[MOST_SENTENCES] - 1, 1)
    return [number for number, turn in enumerate(turns) if turn <= last_turn]


def _page(data: dict[str, Any]) -> str:
    """The page's policy lets the browser run this one script and style, and fetch nothing."""
    script, style = "\n".join(_part(f"{name}.js") for name in _SCRIPTS), _part("style.css")
    return Template(_part("page.html")).substitute(
        version=__version__,
        script=script,
        script_hash=_hash(script),
        style=style,
        style_hash=_hash(style),
        # With no `<`, no text can end the element that holds it.
        data=json.dumps(data, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c"),
    )


def _part(name: str) -> str:
    return (files(__package__) / "report_page" / name).read_text(encoding="utf-8")


def _hash(content: str) -> str:
    return "sha256-" + b64encode(sha256(content.encode()).digest()).decode()
