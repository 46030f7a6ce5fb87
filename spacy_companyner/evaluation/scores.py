"""Precision, recall and F1 of found mentions against labelled documents."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from ..components.scoring import Offsets, comparable, overlapping
from ..detection.model import Model
from ..method import Setup, find_companies
from ..rules.filters import Filters
from ..text.batch import Reader, in_batches
from ..text.mention import COMPANY, Labelled, Marked, Mention

Predictions = Sequence[Sequence[Mention | Marked]]
"""For each document, what was found in it."""


class Score(NamedTuple):
    """The rates are in per cent. The two sides are counted apart, since one span may overlap two."""

    found: int = 0
    right: int = 0
    gold: int = 0
    recalled: int = 0

    @property
    def precision(self) -> float:
        return 100 * self.right / max(self.found, 1)

    @property
    def recall(self) -> float:
        return 100 * self.recalled / max(self.gold, 1)

    @property
    def f1(self) -> float:
        return 2 * self.precision * self.recall / (self.precision + self.recall or 1)

    def __str__(self) -> str:
        return f"P {self.precision:.1f} R {self.recall:.1f} F1 {self.f1:.1f} ({self.gold} mentions)"


def score(
    documents: Sequence[Labelled],
    predictions: Predictions,
    label: str = COMPANY,
    *,
    overlap: bool = False,
    only: Callable[[int, Offsets], bool] = lambda document, span: True,
) -> Score:
    """With `overlap`, one shared character makes a match. `only` picks spans on both sides, by document number."""
    scores = []
    for number, (gold, found) in enumerate(compared(documents, predictions, label)):
        counts = []
        for own, others in ((found, gold), (gold, found)):
            matches = [span in others or overlap and overlapping(span, others) for span in own if only(number, span)]
            counts += [len(matches), sum(map(bool, matches))]
        scores.append(Score(*counts))
    return pooled(scores)


def pooled(scores: Iterable[Score]) -> Score:
    """The micro-average over folds, labels or domains."""
    return Score(*map(sum, zip(*scores, strict=True)))


def compared(
    documents: Sequence[Labelled], predictions: Predictions, label: str
) -> Iterator[tuple[set[Offsets], set[Offsets]]]:
    """Each document's labelled and found spans."""
    return (comparable(document, found, label) for document, found in zip(documents, predictions, strict=True))


def predict(
    model: Model,
    documents: Sequence[Labelled],
    *,
    threshold: float | None = None,
    other_names: bool = False,
    filters: Filters | None = None,
) -> list[list[Mention]]:
    """What `company_ner` would find with this model, labelled as the model's target. It reads the documents' tags.

    The filters default to those of the model's language.
    """
    vocabulary, target = model.knowledge.vocabulary, model.recipe.target
    setup = Setup(model, Reader(vocabulary), threshold=threshold, other_names=other_names)
    filters = filters or Filters(vocabulary.profile)
    predictions = []
    for chunk in in_batches(documents, lambda document: len(document.text)):
        texts = [document.text for document in chunk]
        for found, text in zip(find_companies(texts, setup, [each.tags for each in chunk]), texts, strict=True):
            # A model calls its target COMPANY, whatever that is; only the target's mentions name a company.
            predictions.append(filters([each._replace(label=target) if each.company else each for each in found], text))
    return predictions
