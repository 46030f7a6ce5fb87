"""The records that name a stretch of text by its character offsets."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

COMPANY, PERSON, LOCATION, ORG, PRODUCT = "COMPANY", "PERSON", "LOCATION", "ORG", "PRODUCT"
IGNORE = "IGNORE"
LABELS = (COMPANY, PERSON, LOCATION, ORG, PRODUCT)


class Mention(NamedTuple):
    """A name that was found."""

    start: int
    end: int
    label: str = COMPANY
    confidence: float = 1.0
    legal_form: str = ""
    evidence: tuple[str, ...] = ()
    company: str = ""
    kb_id: str = ""
    candidates: tuple[str, ...] = ()
    listed: bool = False
    """Whether the user's list has the company, be it with one id, several or none."""
    link_confidence: float = 0.0
    """The probability that this is the entry, if it is a company; 0 where no entry was chosen."""
    parent_id: str = ""
    """Where the company has no id on the list, that of its nearest listed owner."""
    lei: str = ""
    known_as: str = ""
    """The legal name in the bundled record of the company, if there is one."""

    def with_id(self, kb_id: str) -> "Mention":
        """The mention with the id that a person or another component gave it, or with none."""
        unlinked = self._replace(
            kb_id="", candidates=(), listed=False, link_confidence=0.0, parent_id="", lei="", known_as=""
        )
        return (
            unlinked._replace(kb_id=kb_id, candidates=(kb_id,), listed=True, link_confidence=1.0) if kb_id else unlinked
        )

    @classmethod
    def from_stored(cls, stored: Mapping[str, Any] | Sequence[Any]) -> "Mention":
        """From `_asdict`, whichever fields it had. Format 1 stored the first ten fields in a row."""
        pairs = stored.items() if isinstance(stored, Mapping) else zip(cls._fields, stored, strict=False)
        fields: dict[str, Any] = {
            name: tuple(value) if isinstance(value, list) else value for name, value in pairs if name in cls._fields
        }
        return cls(**fields)


class LinkedEvent(NamedTuple):
    """An event with the mentions that take part in it."""

    type: str
    status: str
    confidence: float
    company: Mention | None
    other: Mention | None
    trigger: tuple[int, int]
    sentence: tuple[int, int]

    def to_stored(self) -> list[Any]:
        return [value._asdict() if isinstance(value, Mention) else value for value in self]

    @classmethod
    def from_stored(cls, stored: Sequence[Any]) -> "LinkedEvent":
        kind, status, confidence, *sides, trigger, sentence = stored
        company, other = (side and Mention.from_stored(side) for side in sides)
        return cls(kind, status, confidence, company, other, tuple(trigger), tuple(sentence))


class Result(NamedTuple):
    """A document with the companies found in it."""

    id: str
    text: str
    mentions: tuple[Mention, ...]
    title: str = ""
    """A mail's subject, a page's title or a row's, on one line."""
    body_start: int = 0
    """Where `text` goes over from a row's title, if that is searched too, to the row's own text."""
    lang: str = ""
    """Its language, if that was detected."""
    date: str = ""
    """As `2026-03-12`."""
    url: str = ""
    file: str = ""
    """The path of the file that it was read from."""
    events: tuple[LinkedEvent, ...] | None = None
    """None if none were sought."""

    def narrowed(self, kept: Sequence[Mention]) -> "Result":
        """With only these mentions, and the events in which one of them takes part."""
        wanted = set(kept) if self.events else set()
        events = self.events and tuple(each for each in self.events if wanted & {each.company, each.other})
        return self._replace(mentions=tuple(kept), events=events)


class Marked(NamedTuple):
    """A name in labelled text."""

    start: int
    end: int
    label: str


class Labelled(NamedTuple):
    """A document to train on or to score against."""

    text: str
    spans: tuple[Marked, ...]
    source: str = ""
    """Its corpus or domain. Sources that start with `written` are left out of calibration."""
    tags: tuple[Marked, ...] = ()
    """Its tokens' parts of speech and morphology, where the corpus has them."""
