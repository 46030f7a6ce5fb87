"""Reads labelled events: our own sentences, and those of the public corpora."""

import json
import re
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate
from pathlib import Path

from spacy_companyner.errors import CompanyNerError
from spacy_companyner.events.event import DENIED, EVENTS, FACT, POSSIBLE, TIES, Event, Offsets
from spacy_companyner.training.events import EventExample

from .corpora import ASSETS

_TYPES = frozenset(EVENTS + TIES)
_PLACEHOLDER = re.compile(r"@([A-Z])\b")
_LABEL = re.compile(r"(?:(?P<type>[a-z_]+) )?(?P<company>[A-Z-])(?: (?P<other>[A-Z-]))?(?: (?P<status>[?!]))?")
_STATUSES = {None: FACT, "?": POSSIBLE, "!": DENIED}


def written(lang: str) -> Iterator[EventExample]:
    """One sentence a line, as `@A may buy @B. | A B ?`. `docs/workflow.md` has the notation."""
    for file in sorted((ASSETS / lang / "events").glob("*.txt")):
        for line in file.read_text(encoding="utf-8").splitlines():
            text, _, labels = line.partition(" | ")
            found = list(_PLACEHOLDER.finditer(text))
            named = {each[1]: each.span() for each in reversed(found)}
            try:
                yield labelled(text, [each.span() for each in found], named, labels, file.stem, "written")
            except KeyError as error:
                raise CompanyNerError(f"{file} has a bad label, {error}, in: {line}") from error


def labelled(text: str, mentions: Sequence[Offsets], named: dict[str, Offsets], labels: str, usual_type: str, source: str) -> EventExample:
    events, judged = [], set(_TYPES)
    for label in filter(None, labels.split("; ")):
        if label.startswith("~"):
            judged.remove(label[1:])
        elif (found := _LABEL.fullmatch(label)) and (kind := found["type"] or usual_type) in _TYPES:
            company, other = (None if side in (None, "-") else named[side] for side in found.group("company", "other"))
            events.append(Event(kind, _STATUSES[found["status"]], 1, company, other))
        else:
            raise KeyError(label)
    return EventExample(text, mentions, events, judged, source)
