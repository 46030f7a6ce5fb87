"""One self-contained HTML page about the companies in many documents. Its parts are in `report_page/`."""

import json
import os
from base64 import b64encode
from collections import Counter
from collections.abc import Sequence
from hashlib import sha256
from importlib.resources import files
from pathlib import Path
from string import Template
from typing import Any

from ... import __version__
from ...corpus.co_mentions import CoMention, co_mentions
from ...corpus.companies import Ranking, rank
from ...corpus.passages import Collection
from ...lang import profile_for
from ...text.mention import Result
from ...text.vocabulary import Vocabulary
from ..files.saving import replacing

MOST_SENTENCES = 200_000
"""About 50 MB. Past this, the companies that are named most are shown with their first sentences only."""

_SCRIPTS = ("data.js", "elements.js", "layout.js", "graph.js", "ranking.js", "sentences.js", "views.js", "main.js")


class Report:
    """Takes results one by one. `lang` tells how sentences end and how names inflect."""

    def __init__(self, lang: str = "") -> None:
        self._lang = lang
        self._collection = Collection(Vocabulary(profile_for(lang)))

    def add(self, result: Result) -> None:
        self._collection.add(result)

    def write(self, path: str | os.PathLike[str]) -> None:
        page = _page(_data(self._collection) | {"lang": self._lang})
        with replacing(Path(path)) as temporary:
            temporary.write_bytes(page.encode("utf-8", "replace"))


def _data(collection: Collection) -> dict[str, Any]:
    """What `data.js` reads. The long tables are arrays without keys, which halves the page."""
    ranking = rank(collection)
    pairs = co_mentions(collection, ranking).pairs
    reasons: dict[tuple[str, ...], int] = {}
    sentences = []
    for number in _shown(ranking, pairs):
        source, text, mentions = collection.passages[number]
        marks = [
            (each.start, each.end, company, round(each.confidence, 3), reasons.setdefault(each.evidence, len(reasons)))
            for each, company in zip(mentions, ranking.numbers[number], strict=True)
        ]
        sentences.append((source, text, marks))
    return {
        "documents": collection.documents,
        "sources": collection.sources,
        "companies": ranking.companies,
        "pairs": [(pair.first, pair.second, pair.together, pair.documents, pair.score) for pair in pairs],
        "reasons": list(reasons),
        "sentences": sentences,
    }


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
    script, style = "\n".join(map(_part, _SCRIPTS)), _part("style.css")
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
