"""Runs the experiments, stores their figures as JSON, and puts their tables into the docs page."""

import json
import sys
import time
from pathlib import Path
from typing import Annotated

import typer

from spacy_companyner.errors import CompanyNerError

from ..fetch import GITHUB
from . import defaults, georgiev, kitoogo, loster, marcinczuk, volk
from .data import Corpora
from .tables import with_tables

EXPERIMENTS = {
    "loster": loster.run, "georgiev": georgiev.run, "volk": volk.run, "marcinczuk": marcinczuk.run,
    "kitoogo": kitoogo.run, "defaults": defaults.run,
}  # fmt: skip
_METRICS = Path("metrics/experiments")
_PAGE = Path("docs/experiments.md")
_FORMAT_VERSION = 1


def main(
    papers: Annotated[list[str] | None, typer.Argument(help=f"Of {', '.join(EXPERIMENTS)}; all by default.")] = None,
    mirror: str = GITHUB,
    share: Annotated[float, typer.Option(min=0.02, max=1, help="Try it on this share of the text; saves nothing.")] = 1,
) -> None:
    if unknown := [paper for paper in papers or () if paper not in EXPERIMENTS]:
        raise CompanyNerError(f"There is no experiment {unknown[0]!r}. Choose from {', '.join(EXPERIMENTS)}.")
    for paper in papers or EXPERIMENTS:
        began = time.process_time()
        tables = []
        for table in EXPERIMENTS[paper](Corpora(mirror, share)):
            print(f"{table.name}\n{table.markdown()}\n", flush=True)
            tables.append(table)
        seconds = round(time.process_time() - began)
        print(f"{paper}: {seconds} CPU seconds\n", flush=True)
        if share == 1:
            record = {"version": _FORMAT_VERSION, "seconds": seconds, "tables": [each._asdict() for each in tables]}
            _METRICS.mkdir(parents=True, exist_ok=True)
            (_METRICS / f"{paper}.json").write_text(json.dumps(record, indent=1), encoding="utf-8")
            _PAGE.write_text(with_tables(_PAGE.read_text(encoding="utf-8"), tables), encoding="utf-8")


if __name__ == "__main__":
    try:
        typer.run(main)
    except CompanyNerError as error:
        sys.exit(f"Error: {error}")
