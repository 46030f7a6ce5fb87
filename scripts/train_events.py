"""Trains a language's model of events, on the project's own sentences and perhaps on the public corpora."""

from pathlib import Path

import typer

from spacy_companyner.events.event import EVENTS, TIES
from spacy_companyner.lang import event_data
from spacy_companyner.training.events import fit_events

from . import event_corpora, event_text
from .fetch import GITHUB

THRESHOLD = 0.7
"""In news outside the test sets, only half of the events between 0.5 and this were right, in either language."""
OFF_BY_DEFAULT: dict[str, set[str]] = {"de": set(), "en": {"cyber", "supplies"}}
"""Types of which fewer than three in four were right in news; see `docs/events.md`."""


def main(lang: str, output: Path, public: bool = False, mirror: str = GITHUB) -> None:
    examples = [*event_text.written(lang), *(event_corpora.public(lang, mirror) if public else ())]
    types = [kind for kind in EVENTS + TIES if kind not in OFF_BY_DEFAULT[lang]]
    model = fit_events(examples, event_data(lang), THRESHOLD, types)
    output.parent.mkdir(parents=True, exist_ok=True)
    output.write_bytes(model.to_bytes())
    print(f"{output}: {len(examples):,} sentences, {sum(len(each.events) for each in examples):,} events")


if __name__ == "__main__":
    typer.run(main)
