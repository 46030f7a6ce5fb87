"""`companyner evaluate`: how well a model, or training, does on labelled documents."""

import json
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

from ..errors import CompanyNerError
from ..text.mention import Labelled
from . import common, training

_SIGNIFICANT = 0.05


def evaluate(
    data: training.Data,
    lang: common.Lang = None,
    model: common.Model = None,
    labels: training.Labels = None,
    show_errors: Annotated[bool, typer.Option("--errors", help="Show every error in its context.")] = False,
    against: Annotated[
        str | None, typer.Option(metavar="NAME", help="Compare with this pipeline, or with `bundled`.")
    ] = None,
    folds: Annotated[
        int | None, typer.Option(metavar="N", help="Cross-validate training on DATA, by document.")
    ] = None,
    train_on: Annotated[
        list[Path] | None, typer.Option(metavar="DATA", help="First train on these documents. May be repeated.")
    ] = None,
    from_scratch: training.FromScratch = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print everything as JSON.")] = False,
    companies: common.Companies = None,
    name_column: common.NameColumn = None,
    encoding: common.Encoding = None,
) -> None:
    """Score a model on labelled documents, or compare two."""
    from ..evaluation import pipelines
    from ..evaluation.assessment import assess, compare
    from ..evaluation.cross_validation import cross_validate

    trains = folds is not None or bool(train_on)
    if folds is not None and train_on:
        raise CompanyNerError("--folds trains on DATA itself, and --train-on on other documents. Give one of them.")
    if from_scratch and not trains:
        raise CompanyNerError("--from-scratch says how to train, so it takes --folds or --train-on.")
    nlp = common.load_pipeline(lang, model)
    rival = common.load_pipeline(nlp.lang, None if against == "bundled" else against) if against else None
    for each in filter(None, (nlp, rival)):
        common.add_companies(each, companies, common.ListOptions(name_column, encoding=encoding))
    trainer = training.Trainer(nlp, from_scratch) if trains else None
    target = trainer.recipe.target if trainer else pipelines.target_of(nlp)
    known = trainer.known_labels if trainer else pipelines.labels_of(nlp)

    def read(paths: Sequence[Path]) -> list[Labelled]:
        return pipelines.with_tags(nlp, training.read_documents(paths, labels, target, known, encoding, nlp.lang))

    documents = read(data)
    if not rival and trainer and trainer.base:
        rival, against = nlp, "the model before training"
    by_rival = pipelines.run(rival, documents) if rival else None
    if trainer and folds is not None:
        found = cross_validate(documents, trainer.train_and_run, folds, target)
    elif trainer and train_on:
        found = trainer.train_and_run(_apart(read(train_on), documents), documents)
    else:
        found = pipelines.run(nlp, documents)
    report = assess(documents, found, pipelines.labels_of(nlp), pipelines.listed_spans(nlp, documents, found))
    if by_rival is not None:
        report["against"] = {"name": against} | compare(documents, found, by_rival, target)
    print(json.dumps(report, ensure_ascii=False) if as_json else "\n".join(_lines(report, show_errors)))


def _apart(train: list[Labelled], test: Sequence[Labelled]) -> list[Labelled]:
    tested = {document.text for document in test}
    kept = [document for document in train if document.text not in tested]
    if not kept:
        raise CompanyNerError("All documents of --train-on are also in DATA. Give others, or use --folds 5.")
    if len(kept) < len(train):
        print(f"Left out of training, being in DATA too: {len(train) - len(kept):,} documents.", file=sys.stderr)
    return kept


def _lines(report: dict[str, Any], show_errors: bool) -> Iterator[str]:
    target, *others = report["labels"]
    rows = {target: report["labels"][target], "  listed": report["listed"], "  unlisted": report["unlisted"]}
    rows |= {label: report["labels"][label] for label in others}
    rival = report.get("against")
    rows |= {f"{target}, {rival['name']}": rival} if rival else {}
    header = ["", "mentions", *training.SCORE_HEADER, "overlap P", "overlap R", "overlap F1"]
    yield from common.aligned([header, *([name, *_cells(row)] for name, row in rows.items())], numbers=True)
    if rival:
        verdict = "is unlikely to be chance" if rival["p"] < _SIGNIFICANT else "may well be chance"
        yield (
            f"\nMcNemar's test: {rival['only_this_right']:,} spans only this model gets right, and "
            f"{rival['only_other_right']:,} only {rival['name']}; p = {rival['p']:.2g}.\n"
            f"The difference {verdict}."
        )
    kinds = Counter(error["kind"] for error in report["errors"]).most_common()
    counts = ", ".join(f"{count:,} {kind}" for kind, count in kinds)
    yield f"\nErrors: {counts or 'none'}." + " --errors shows them." * (bool(kinds) and not show_errors)
    for kind, _ in kinds if show_errors else ():
        yield f"\n{kind.capitalize()}:"
        yield from (_error_line(error) for error in report["errors"] if error["kind"] == kind)


def _cells(row: dict[str, Any]) -> list[str]:
    rates = [row[match][rate] for match in ("exact", "overlap") for rate in ("precision", "recall", "f1")]
    return [f"{row['mentions']:,}", *(f"{rate:.1f}" if row["mentions"] else "-" for rate in rates)]


def _error_line(error: dict[str, Any]) -> str:
    expected = f"  -> {error['expected']}" if error["expected"] else ""
    line = f"  {error['file']}, document {error['document']}: {error['context']}{expected}"
    return "".join(char if char.isprintable() else "\ufffd" for char in line)
