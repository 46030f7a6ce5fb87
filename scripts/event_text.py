"""Our own sentences about events, as written and in other settings. `docs/workflow.md` has their notation."""

import random
import re
import tomllib
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from spacy_companyner.errors import CompanyNerError
from spacy_companyner.events.event import DENIED, EVENTS, FACT, POSSIBLE, TIES, Event, Offsets
from spacy_companyner.training.events import EventExample

from .corpora import ASSETS

TYPES = frozenset(EVENTS + TIES)
_PLACEHOLDER = re.compile(r"@([A-Za-z])\b|Reuters")
_LABEL = re.compile(r"(?:(?P<type>[a-z_]{2,}) )?(?P<company>[A-Z-])(?: (?P<other>[A-Z-]))?(?: (?P<status>[?!]))?")
_STATUSES = {None: FACT, "?": POSSIBLE, "!": DENIED}


def labelled(text: str, mentions: Sequence[Offsets], named: Mapping[str, Offsets], labels: str, usual_type: str, source: str) -> EventExample:
    events, judged = [], set(TYPES)
    for label in filter(None, labels.split("; ")):
        found = _LABEL.fullmatch(label)
        if label.removeprefix("~") in TYPES:
            judged.discard(label[1:])
        elif found and (found["type"] or usual_type) in TYPES and {found["company"], found["other"]} <= {*named, "-", None}:
            company, other = (named.get(side) for side in found.group("company", "other"))
            events.append(Event(found["type"] or usual_type, _STATUSES[found["status"]], 1, company, other))
        else:
            raise CompanyNerError(f"Cannot read the label {label!r} of: {text}")
    return EventExample(text, mentions, events, judged, source)


def written(lang: str) -> Iterator[list[EventExample]]:
    """Each sentence, followed by its variations."""
    folder, chance = ASSETS / lang / "events", random.Random(0)
    settings = tomllib.loads((folder / "settings.toml").read_text(encoding="utf-8"))
    lines = [(*line.partition(" | ")[::2], file.stem) for file in sorted(folder.glob("*.txt")) for line in file.read_text(encoding="utf-8").splitlines()]
    for text, labels, usual_type in lines:
        described = _described(text, settings, chance)
        yield [
            _example(text, labels, usual_type, "written"),
            _example(_framed(described, settings, chance), labels, usual_type, "varied"),
            _example(_framed(_unnamed(text, settings, chance), settings, chance), "", usual_type, "varied"),
        ]


def _example(text: str, labels: str, usual_type: str, source: str) -> EventExample:
    found = list(_PLACEHOLDER.finditer(text := text.replace("@R", "Reuters")))
    named = {each[1]: each.span() for each in reversed(found) if each[1]}
    return labelled(text, [each.span() for each in found], named, labels, usual_type, source)


def _framed(text: str, settings: Mapping[str, Any], chance: random.Random) -> str:
    return str(chance.choice(settings["frames"]).format(text.rstrip(".")))


def _unnamed(text: str, settings: Mapping[str, Any], chance: random.Random) -> str:
    return _PLACEHOLDER.sub(lambda _: chance.choice(settings["nouns"]), text)


def _described(text: str, settings: Mapping[str, Any], chance: random.Random) -> str:
    """Half the names that stand free get a description, before or after."""

    def described(name: re.Match[str]) -> str:
        before, after = f"{chance.choice(settings['descriptions'])} ", chance.choice(settings["insertions"])
        return chance.choice([name[0], name[0], before + name[0], name[0] + after * (name.start() == 0)])

    return re.sub(r"@[A-Z](?= [a-zäöü]|[.,])", described, text)
