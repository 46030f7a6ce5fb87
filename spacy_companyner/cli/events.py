"""The options for events, and what they do to a pipeline."""

import zlib
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple

import typer

from ..errors import CompanyNerError
from .pipelines import AUTO

if TYPE_CHECKING:
    from spacy.language import Language

Load = Callable[[str | None, str | None], "Language"]

Events = Annotated[bool, typer.Option("--events", help="Also find what happened to companies, and their ties.")]
EventTypes = Annotated[
    Path | None, typer.Option("--event-types", metavar="FILE", help="Your own types of event. Implies --events.")
]

_HOLD_EVENTS = (".jsonl", ".spacy", ".html", ".xlsx")


class EventOptions(NamedTuple):
    events: bool
    own_types: Path | None

    @property
    def wanted(self) -> bool:
        return self.events or self.own_types is not None

    def check_outputs(self, outputs: Sequence[Path]) -> None:
        if self.wanted and outputs and not any(path.suffix.lower() in _HOLD_EVENTS for path in outputs):
            raise CompanyNerError(f"{outputs[0]} has no place for events. Add -o with {', '.join(_HOLD_EVENTS)}.")

    def settings(self) -> dict[str, Any]:
        """For the journal of a run."""
        return {
            "choice of events": [self.own_types and zlib.crc32(self.own_types.expanduser().read_bytes())]
            if self.wanted
            else None
        }

    def loading(self, load: Load, lang_option: str | None) -> Load:
        """`load`, for pipelines with events just if they are wanted. Under `auto`, a language may go without."""
        from ..events.own_types import merged
        from ..formats.lists.event_types import read_event_types
        from ..models import event_languages
        from ..runner.events import event_pipes

        if self.own_types:  # Faults in the file show now, not when a language first comes up.
            merged({}, read_event_types(self.own_types, ""), str(self.own_types))

        def with_events(lang: str | None, model: str | None) -> "Language":
            nlp = load(lang, model)
            if not self.wanted:
                for name in event_pipes(nlp):
                    nlp.remove_pipe(name)
            elif nlp.lang in event_languages() or (lang_option or "").lower() != AUTO:
                pipe = nlp.get_pipe(saved[-1]) if (saved := event_pipes(nlp)) else nlp.add_pipe("company_events")
                if self.own_types:
                    pipe.add_types(self.own_types)  # type: ignore[attr-defined]
            return nlp

        return with_events
