"""Scores for `nlp.evaluate` and `spacy train`."""

from collections.abc import Iterable
from typing import Any

from spacy.scorer import PRFScore, get_ner_prf
from spacy.tokens import Doc, Span
from spacy.training import Example

from ..text.mention import IGNORE


def score_companies(examples: Iterable[Example], label: str, spans_key: str | None) -> dict[str, Any]:
    """Exact matches by character offsets, which hold however the two sides are tokenized.

    A final full stop does not count, and neither does a prediction that overlaps an IGNORE span.
    """
    examples, score = list(examples), PRFScore()
    for example in examples:
        gold, found = (_offsets(doc, spans_key, label) for doc in (example.reference, example.predicted))
        ignored = _offsets(example.reference, spans_key, IGNORE)
        score.score_set(
            {(a, b) for a, b in found if (a, b) in gold or not any(a < y and x < b for x, y in ignored)}, gold
        )
    scores = {"companies_p": score.precision, "companies_r": score.recall, "companies_f": score.fscore}
    # `ents_*` are spaCy's own, over all labels, so they agree with those of a `ner` beside us.
    return get_ner_prf(examples) | scores


def _offsets(doc: Doc, spans_key: str | None, label: str) -> set[tuple[int, int]]:
    spans: list[Span] = [*doc.ents, *doc.spans.get(spans_key, ())]
    return {(span.start_char, span.end_char - span.text.endswith(".")) for span in spans if span.label_ == label}
