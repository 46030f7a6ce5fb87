"""Our own sentences about events. `docs/workflow.md` has their notation."""

import re
from collections.abc import Iterator, Mapping, Sequence

from spacy_companyner.errors import CompanyNerError
from spacy_companyner.events.event import DENIED, EVENTS, FACT, POSSIBLE, TIES, Event, Offsets
from spacy_companyner.training.events import EventExample

from .corpora import ASSETS

TYPES = frozenset(EVENTS + TIES)
_AGENCY = "Reuters"
"""`@R` stands for any of the lexicon's observers."""
_PLACEHOLDER = re.compile(rf"@[A-Z]\b|{_AGENCY}")
_LABEL = re.compile(r"(?:(?P<type>[a-z_]{2,}) )?(?P<company>[A-Z-])(?: (?P<other>[A-Z-]))?(?: (?P<status>[?!]))?")
_STATUSES = {None: FACT, "?": POSSIBLE, "!": DENIED}


def labelled(
    text: str, mentions: Sequence[Offsets], named: Mapping[str, Offsets], labels: str, usual_type: str = ""
) -> EventExample:
    events, judged = [], set(TYPES)
    for label in filter(None, labels.split("; ")):
        found = _LABEL.fullmatch(label)
        if label.removeprefix("~") in TYPES:
            judged.discard(label[1:])
        elif (
            found
            and (found["type"] or usual_type) in TYPES
            and {found["company"], found["other"]} <= {*named, "-", None}
        ):
            company, other = (named.get(side) for side in found.group("company", "other"))
            events.append(Event(found["type"] or usual_type, _STATUSES[found["status"]], 1, company, other))
        else:
            raise CompanyNerError(f"Cannot read the label {label!r} of: {text}")
    return EventExample(text, mentions, events, judged)


def written(lang: str) -> Iterator[EventExample]:
    for file in sorted((ASSETS / lang / "events").glob("*.txt")):
        for line in file.read_text(encoding="utf-8").splitlines():
            text, _, labels = line.replace("@R", _AGENCY).partition(" | ")
            found = list(_PLACEHOLDER.finditer(text))
            named = {each[0][1:]: each.span() for each in reversed(found)}
            yield labelled(text, [each.span() for each in found], named, labels, file.stem)
