"""All that `companyner evaluate` measures, as plain data for JSON."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

from ..components.scoring import Offsets
from ..text.mention import Labelled
from .errors import errors
from .scores import Predictions, score
from .significance import mcnemar

FORMAT_VERSION = 1


def assess(
    documents: Sequence[Labelled], found: Predictions, labels: Sequence[str], listed: Sequence[set[Offsets]]
) -> dict[str, Any]:
    """The first label is the target. The others are scored if the documents have them."""
    target, present = labels[0], {span.label for document in documents for span in document.spans}
    numbers = _numbers_in_file(documents)
    return {
        "version": FORMAT_VERSION,
        "documents": len(documents),
        "labels": {label: _scores(documents, found, label) for label in labels if label in present},
        "listed": _scores(documents, found, target, lambda number, span: span in listed[number]),
        "unlisted": _scores(documents, found, target, lambda number, span: span not in listed[number]),
        "errors": [
            error._asdict() | {"file": documents[error.document].source, "document": numbers[error.document]}
            for error in errors(documents, found, target)
        ],
    }


def compare(documents: Sequence[Labelled], found: Predictions, other: Predictions, target: str) -> dict[str, Any]:
    """The other model's scores, and McNemar's test between the two."""
    test = mcnemar(documents, found, other, target)
    outcome = {"only_this_right": test.only_first, "only_other_right": test.only_second, "p": test.p}
    return _scores(documents, other, target) | outcome


def _scores(
    documents: Sequence[Labelled],
    found: Predictions,
    label: str,
    only: Callable[[int, Offsets], bool] = lambda number, span: True,
) -> dict[str, Any]:
    exact, overlap = (score(documents, found, label, overlap=overlap, only=only) for overlap in (False, True))
    return {"mentions": exact.gold, "found": exact.found} | {
        match: {"precision": round(each.precision, 2), "recall": round(each.recall, 2), "f1": round(each.f1, 2)}
        for match, each in (("exact", exact), ("overlap", overlap))
    }


def _numbers_in_file(documents: Sequence[Labelled]) -> list[int]:
    seen: Counter[str] = Counter()
    numbers = []
    for document in documents:
        seen[document.source] += 1
        numbers.append(seen[document.source])
    return numbers
