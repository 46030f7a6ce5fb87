"""`companyner train`: a better model from the user's own labelled documents."""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..errors import CompanyNerError
from ..text.mention import COMPANY, Labelled
from . import common, training

if TYPE_CHECKING:
    from spacy.language import Language

_HELD_OUT_ONE_IN = 5
_FEW_MENTIONS = 100


def train(
    data: training.Data,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FOLDER", help="Where to save the pipeline.")],
    lang: common.Lang = None,
    model: common.Model = None,
    labels: training.Labels = None,
    from_scratch: training.FromScratch = False,
    target: Annotated[
        str | None, typer.Option(metavar="LABEL", help="Find this label instead of COMPANY. Trains from nothing.")
    ] = None,
    language_data: Annotated[
        Path | None, typer.Option(metavar="FOLDER", help="A language.toml and name lists. Trains from nothing.")
    ] = None,
    encoding: common.Encoding = None,
) -> None:
    """Train on your labelled documents, building on the bundled model."""
    from ..evaluation.pipelines import with_tags
    from ..formats.files.pipeline_folders import check_folder, save_pipeline

    output, target = output.expanduser(), None if target == COMPANY else target
    check_folder(output)
    nlp = _pipeline(lang, model, target)
    trainer = training.Trainer(nlp, from_scratch, target, language_data)
    documents = training.read_documents(data, labels, trainer.recipe.target, trainer.known_labels, encoding, nlp.lang)
    documents = with_tags(nlp, documents)
    if not trainer.base:
        print(f"There is no model for {nlp.lang!r} to build on, so this one starts from nothing.", file=sys.stderr)
    _score_on_held_out(nlp, trainer, documents)
    trainer.train(documents)
    save_pipeline(nlp, output)
    print(f"The model, trained on all documents, is in {output}. Use it with --model or spacy.load.")


def _pipeline(lang: str | None, model: str | None, target: str | None) -> "Language":
    if target and model:
        raise CompanyNerError("--target makes a new pipeline, so it takes --lang and not --model.")
    nlp = common.load_pipeline(lang, model)
    if target:
        nlp.replace_pipe("company_ner", "company_ner", config={"label": target, "filters": {target: []}})
    return nlp


def _score_on_held_out(nlp: "Language", trainer: training.Trainer, documents: Sequence[Labelled]) -> None:
    from ..evaluation.cross_validation import splits
    from ..evaluation.pipelines import run
    from ..evaluation.scores import score

    target = trainer.recipe.target
    count = len({document.text for document in documents if any(span.label == target for span in document.spans)})
    if count < _HELD_OUT_ONE_IN:
        print(
            f"Too little data to hold any out, so there are no scores: that takes {_HELD_OUT_ONE_IN} different "
            f"documents with a {target} mention, and you have {count}."
        )
        return
    rest, held_out = next(splits(documents, _HELD_OUT_ONE_IN, target))
    scores = {}
    if trainer.base and trainer.base.recipe.target == target:
        scores["before"] = score(held_out, run(nlp, held_out), target)
    after = scores["after"] = score(held_out, trainer.train_and_run(rest, held_out), target)
    print(f"Scores on {len(held_out):,} held-out documents with {after.gold:,} {target} mentions:")
    rows = [[name, *training.score_cells(each)] for name, each in scores.items()]
    print(*common.aligned([["", *training.SCORE_HEADER], *rows], numbers=True), sep="\n")
    if after.gold < _FEW_MENTIONS:
        print("With so few mentions, several points may be chance. `companyner evaluate --folds 5` scores them all.")
    if after.f1 < scores.get("before", after).f1:
        print(
            "Training did not help here. `companyner evaluate --errors` shows where your labels and the model differ."
        )
    sys.stdout.flush()
