"""`company_events`: runs `events.finder` on the companies that earlier components have set."""

from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from typing import Any

from spacy.tokens import Doc, SpanGroup
from spacy.training import Example

from ..errors import CompanyNerError
from ..events.event import Event, Offsets
from ..events.finder import EventFinder
from ..events.lexicon import OwnTypes
from ..events.model import EventModel
from ..events.own_types import merged
from ..formats.lists.event_types import read_event_types
from ..models import bundled_events
from ..storage import pack, unpack
from .base import Component, Stored
from .extensions import company_names
from .records import records_of
from .tokens import text_of
from .writer import Output

EVENTS_KEY = "company_events"
"""An empty span group, whose `attrs` outlast a `DocBin` without user data."""
_VERSION = 1
_PUBLIC_FIELDS = ("type", "status", "confidence", "company", "other", "trigger")


class CompanyEvents(Component):
    def __init__(
        self, lang: str, name: str, output: Output, threshold: float | None = None, types: Sequence[str] | None = None
    ) -> None:
        super().__init__(lang, name, output, threshold=threshold, types=types)
        if threshold is not None and not 0 <= threshold <= 1:
            raise CompanyNerError(f"threshold is {threshold}, but must be between 0 and 1.")
        Doc.set_extension(EVENTS_KEY, getter=_as_dicts, force=True)
        self._model = bundled_events(lang)
        self._own: OwnTypes = {}
        self._finder: EventFinder | None = None

    @property
    def finder(self) -> EventFinder:
        """Made when first needed, since `types` may name one that is yet to be added."""
        self._finder = self._finder or EventFinder(self._model, self._own, **self._settings)
        return self._finder

    @property
    def labels(self) -> tuple[str, ...]:
        """The types that are on."""
        return tuple(self._settings["types"] or EventFinder.usual_types(self._model, self._own))

    def add_types(self, source: str | PathLike[str] | Mapping[str, Any]) -> None:
        """Add types of your own: a TOML file, or a dict like `{"events": {"fire": ["blaze"]}, "ties": {...}}`."""
        if isinstance(source, Mapping):
            own = merged(self._own, source, "The dict of types")
        else:
            own = merged(self._own, read_event_types(source, self.lang), str(source))
        with self._lock:
            self._own, self._finder = own, None

    def find(self, text: str, companies: Mapping[Offsets, str]) -> list[Event]:
        """Internal: the command and Spark have mentions, but no `Doc`."""
        with self._lock:
            return self.finder.find(text, companies)

    def score(self, examples: Iterable[Example], **_: Any) -> dict[str, Any]:
        return {}

    def _annotate(self, docs: Sequence[Doc]) -> list[Doc]:
        for doc in docs:
            companies = company_names(doc)
            if not (companies or any(records_of(doc)) or doc.has_annotation("ENT_IOB")):
                raise CompanyNerError(
                    f"{self.name} needs companies, and nothing has set any. "
                    f"Add company_ner before it: nlp.add_pipe('company_ner', before={self.name!r})."
                )
            write_events(doc, self.find(text_of(doc), companies) if companies else [])
        return list(docs)

    def _stored(self) -> dict[str, Stored]:
        def restore_model(data: bytes) -> None:
            self._model, self._finder = EventModel.from_bytes(data), None

        def restore_types(data: bytes) -> None:
            self._own, self._finder = unpack("event types", data), None

        return {
            "model": Stored(lambda: self._model.to_bytes(), restore_model),
            "types": Stored(lambda: pack("event types", self._own), restore_types),
        }


def write_events(doc: Doc, events: Iterable[Event]) -> None:
    attrs = {"version": _VERSION, "events": [event._asdict() for event in events]}
    doc.spans[EVENTS_KEY] = SpanGroup(doc, name=EVENTS_KEY, attrs=attrs)


def events_of(doc: Doc) -> list[Event]:
    attrs = doc.spans[EVENTS_KEY].attrs if EVENTS_KEY in doc.spans else {}
    if attrs.get("version", _VERSION) > _VERSION:
        raise CompanyNerError("This Doc was annotated by a newer release. Upgrade spacy_companyner to read it.")
    return list(map(Event.from_stored, attrs.get("events", ())))


def _as_dicts(doc: Doc) -> list[dict[str, Any]]:
    return [
        {
            name: list(value) if isinstance(value, tuple) else value
            for name, value in zip(_PUBLIC_FIELDS, event, strict=False)
        }
        for event in events_of(doc)
    ]
