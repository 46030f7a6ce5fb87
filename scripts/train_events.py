"""Trains a language's model of events, on the project's own sentences and perhaps on the public corpora."""

from pathlib import Path

import typer

from spacy_companyner.events.event import EVENTS, TIES
from spacy_companyner.lang import event_data
from spacy_companyner.training.events import fit_events

from . import event_corpora, event_text
from .fetch import GITHUB

THRESHOLD = 0.6
"""In news outside the test sets, a lower one gave a precision under 85, in either language."""
_RIGHT_LESS_OFTEN = {"company alone": -0.5, "other alone": -0.5, "supplies": -0.4}
_RIGHT_MORE_OFTEN = {"owns": 0.4, "layoffs": 0.4, "insolvency": 0.4, "profit_warning": 0.4}
SHIFTS = {
    "de": _RIGHT_LESS_OFTEN | _RIGHT_MORE_OFTEN,
    "en": _RIGHT_LESS_OFTEN | _RIGHT_MORE_OFTEN | {"cyber": -0.7},
}
"""Of the log odds, where that news differs from the training sentences. With these, no type needs to be off."""


def main(lang: str, output: Path, public: bool = False, mirror: str = GITHUB) -> None:
    examples = [*event_text.written(lang), *(event_corpora.public(lang, mirror) if public else ())]
    model = fit_events(examples, event_data(lang), THRESHOLD, [*EVENTS, *TIES])
    for sign, shift in SHIFTS[lang].items():
        model.calibration[sign] = round(model.calibration.get(sign, 0) + shift, 3)
    output.parent.mkdir(parents=True, exist_ok=True)
    output.write_bytes(model.to_bytes())
    print(f"{output}: {len(examples):,} sentences, {sum(len(each.events) for each in examples):,} events")


if __name__ == "__main__":
    typer.run(main)
