"""Scores a way of training on documents that it has not seen, fold by fold."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar
from zlib import crc32

from ..errors import CompanyNerError
from ..text.mention import COMPANY, Labelled

T = TypeVar("T")

TrainAndPredict = Callable[[list[Labelled], list[Labelled]], Sequence[T]]
"""Trains on the first documents and gives a result for each of the second, such as
`lambda train, test: predict(fit(train, knowledge, recipe), test)`."""


def assign_folds(documents: Sequence[Labelled], folds: int, label: str = COMPANY) -> list[int]:
    """Each document's fold. Order does not matter, duplicates stay together, and every fold has the label."""
    has_label = dict.fromkeys((document.text for document in documents), False)
    has_label |= {document.text: True for document in documents if any(span.label == label for span in document.spans)}
    if folds < 2:
        raise CompanyNerError(f"Cross-validation takes 2 folds or more, not {folds}.")
    if (count := sum(has_label.values())) < folds:
        raise CompanyNerError(
            f"{folds} folds take {folds} different documents with a {label} mention, and there are {count}. "
            "Label more documents, or ask for fewer folds."
        )
    shuffled = sorted(has_label, key=lambda text: (not has_label[text], crc32(text.encode(errors="replace"), 7), text))
    fold_of = {text: i % folds for i, text in enumerate(shuffled)}
    return [fold_of[document.text] for document in documents]


def splits(
    documents: Sequence[Labelled], folds: int, label: str = COMPANY
) -> Iterator[tuple[list[Labelled], list[Labelled]]]:
    """For each fold, the documents to train on and those to test on."""
    assigned = list(zip(documents, assign_folds(documents, folds, label), strict=True))
    for fold in range(folds):
        yield [each for each, own in assigned if own != fold], [each for each, own in assigned if own == fold]


def cross_validate(
    documents: Sequence[Labelled], train_and_predict: TrainAndPredict[T], folds: int = 5, label: str = COMPANY
) -> list[T]:
    """For each document in order, the result of a model that was trained on the other folds."""
    results = [iter(train_and_predict(train, test)) for train, test in splits(documents, folds, label)]
    return [next(results[fold]) for fold in assign_folds(documents, folds, label)]
