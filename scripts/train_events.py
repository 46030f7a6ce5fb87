"""Trains a language's model of events, on the project's own sentences and perhaps on the public corpora."""

from pathlib import Path

import typer

from spacy_companyner.events.event import EVENTS, TIES
from spacy_companyner.lang import event_data
from spacy_companyner.training.events import fit_events

from . import event_corpora, event_text
from .fetch import GITHUB

THRESHOLDS = {"de": 0.5, "en": 0.65}
"""Chosen on news outside the test sets, for a precision of about 87 there."""
SHIFTS = {"company alone": -0.5, "other alone": -0.5, "supplies": -0.4} | dict.fromkeys(
    ("owns", "layoffs", "insolvency", "profit_warning"), 0.4
)
"""Of the log odds. In that news, these were right less often, or more often, than in the training sentences."""
OFF_BY_DEFAULT: dict[str, set[str]] = {"de": set(), "en": {"cyber"}}
"""Types of which fewer than three in four were right in news; see `docs/events.md`."""


def main(lang: str, output: Path, public: bool = False, mirror: str = GITHUB) -> None:
    examples = [*event_text.written(lang), *(event_corpora.public(lang, mirror) if public else ())]
    types = [kind for kind in EVENTS + TIES if kind not in OFF_BY_DEFAULT[lang]]
    model = fit_events(examples, event_data(lang), THRESHOLDS[lang], types)
    model.calibration |= {sign: round(model.calibration.get(sign, 0) + shift, 3) for sign, shift in SHIFTS.items()}
    output.parent.mkdir(parents=True, exist_ok=True)
    output.write_bytes(model.to_bytes())
    print(f"{output}: {len(examples):,} sentences, {sum(len(each.events) for each in examples):,} events")


if __name__ == "__main__":
    typer.run(main)
