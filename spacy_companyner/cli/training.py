"""The options and steps that `train` and `evaluate` share."""

import glob
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..errors import CompanyNerError
from ..formats.files.messages import choices
from ..names.entry import Summary
from ..text.mention import IGNORE, LABELS, Labelled, Marked
from . import common

if TYPE_CHECKING:
    from spacy.language import Language

    from ..evaluation.scores import Score

Data = Annotated[
    list[Path],
    typer.Argument(
        metavar="DATA",
        help="Labelled files or folders: JSONL, DocBin, CoNLL, [marked|C] text, or an export of Prodigy, Doccano or "
        "Label Studio.",
    ),
]
Labels = Annotated[
    list[str] | None,
    typer.Option("--label", metavar="OLD=NEW", help="Rename a label: UN=COMPANY. OLD=O drops it. May be repeated."),
]
FromScratch = Annotated[bool, typer.Option("--from-scratch", help="Train from nothing instead of building on a model.")]

SCORE_HEADER = ("precision", "recall", "F1")

_MOST_PLACES = 3


def read_documents(
    paths: Sequence[Path],
    labels: Sequence[str] | None,
    target: str,
    known: Collection[str] | None,
    encoding: str | None,
    lang: str | None,
) -> list[Labelled]:
    """Reports on standard error what was read. With `known=None` any label will do, unless some are renamed."""
    from ..formats.labelled.corpora import read_corpus

    renames = _renames(labels or ())
    known = [target, *(known or ()), *renames.values()] if renames or known is not None else None
    documents, skipped, unknown, cut = read_corpus(map(common.list_path, paths), renames, known, encoding, lang or "")
    counts = Counter(span.label for document in documents for span in document.spans)
    places = [f"{label!r} ({where[0]}{_and_more(len(where) - 1)})" for label, where in unknown.items()]
    if unknown and not renames:
        raise CompanyNerError(
            f"Unknown labels: {'; '.join(places[:_MOST_PLACES])}. The data has {choices([*counts, *unknown])}, "
            f"and the known labels are {', '.join(dict.fromkeys([target, *LABELS, IGNORE]))}. "
            f"Rename yours, as in --label OLD={target}; the rest then count as no name."
        )
    if skipped:
        common.say("Skipped:", *str(Summary(skipped=skipped)).splitlines()[1:])
    if not documents:
        raise CompanyNerError(f"There is no labelled document in {', '.join(map(str, paths))}. Check the path.")
    if not counts[target]:
        raise CompanyNerError(
            f"No name is labelled {target} in {', '.join(map(str, paths))}; the labels there are "
            f"{choices([*counts, *unknown]) or 'none'}. Say which one is meant with --label OLD={target}."
        )
    if unknown:
        common.say("Unknown labels, which count as no name:", *(f"  {place}" for place in places))
    if cut:
        common.say(f"Check the offsets: a span cuts a word at {cut[0]}{_and_more(len(cut) - 1)}.")
    mentions = ", ".join(f"{count:,} {label}" for label, count in counts.most_common())
    common.say(f"Read {len(documents):,} documents with {mentions}.")
    return documents


class Trainer:
    """Trains a pipeline's tagger in place, each time from the model that it had at first."""

    def __init__(
        self, nlp: "Language", from_scratch: bool, target: str | None = None, language_data: Path | None = None
    ) -> None:
        from ..detection.model import Recipe
        from ..evaluation.pipelines import tagger_of
        from ..formats.lists.knowledge import read_knowledge

        tagger = tagger_of(nlp)
        base = tagger.model if tagger and tagger.has_model else None
        if not tagger or base and base.recipe.tagger == "rules.v1":
            raise CompanyNerError("The pipeline has no model to train. Use one with company_ner, without rules_only.")
        self._nlp, self._tagger, self.base = nlp, tagger, base
        self.from_scratch = bool(from_scratch or target or language_data or not base)
        recipe = base.recipe if base and not language_data else Recipe()
        self.recipe = replace(recipe, target=target or recipe.target)
        self._knowledge = tagger.knowledge
        if language_data:
            lists = {file.stem: [glob.escape(str(file))] for file in sorted(language_data.glob("*.txt"))}
            self._knowledge = read_knowledge(str(language_data.resolve()), lists)

    @property
    def known_labels(self) -> list[str] | None:
        """`None` if the new model can learn any."""
        return self.base.tagger.labels if self.base and not self.from_scratch else None

    def train(self, documents: Sequence[Labelled]) -> None:
        common.say(f"Training on {len(documents):,} documents ...")
        if self.from_scratch:
            self._tagger.train(documents, self._knowledge, self.recipe)
        else:
            self._tagger.model = self.base
            self._tagger.train(documents)
        for _, pipe in self._nlp.pipeline:
            if hasattr(pipe, "add_companies") and hasattr(pipe, "initialize"):
                pipe.initialize()  # The user's list is indexed by the model's vocabulary, which may be new.

    def train_and_run(self, train: Sequence[Labelled], test: Sequence[Labelled]) -> list[list[Marked]]:
        from ..evaluation.pipelines import run

        self.train(train)
        return run(self._nlp, test)


def score_cells(score: "Score") -> list[str]:
    return [f"{rate:.1f}" for rate in (score.precision, score.recall, score.f1)]


def _renames(labels: Sequence[str]) -> dict[str, str]:
    renames: dict[str, str] = {}
    for pair in (pair for each in labels for pair in each.split(",")):
        old, _, new = (part.strip() for part in pair.rpartition("="))
        new = new.upper() if new.upper() in (*LABELS, IGNORE) else new
        if not old or not new:
            raise CompanyNerError(f"--label is {pair!r}, but takes the form OLD=NEW, as in --label UN=COMPANY.")
        if renames.setdefault(old, new) != new:
            raise CompanyNerError(f"--label renames {old} to both {renames[old]} and {new}. Keep one.")
    return renames


def _and_more(count: int) -> str:
    return f" and {count:,} more" if count else ""
