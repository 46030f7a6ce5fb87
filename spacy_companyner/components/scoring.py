"""What counts as a right mention, and the scores for `nlp.evaluate` and `spacy train`."""

from collections.abc import Iterable
from typing import Any

from spacy.scorer import PRFScore, get_ner_prf
from spacy.tokens import Doc
from spacy.training import Example

from ..text.mention import IGNORE, Labelled, Marked, Mention

Offsets = tuple[int, int]


def comparable(document: Labelled, found: Iterable[Mention | Marked], label: str) -> tuple[set[Offsets], set[Offsets]]:
    """The labelled and the found spans of one label, ready to be compared.

    A final full stop does not count, and neither does a wrong span that overlaps an IGNORE span.
    """
    gold, predicted = (
        {
            (span.start, span.end - (document.text[span.end - 1 : span.end] == "."))
            for span in spans
            if span.label == label
        }
        for spans in (document.spans, found)
    )
    ignored = [span[:2] for span in document.spans if span.label == IGNORE]
    return gold, {span for span in predicted if span in gold or not overlapping(span, ignored)}


def overlapping(span: Offsets, others: Iterable[Offsets]) -> list[Offsets]:
    return [other for other in others if span[0] < other[1] and other[0] < span[1]]


def score_companies(examples: Iterable[Example], label: str, spans_key: str | None) -> dict[str, Any]:
    """Exact matches by character offsets, which hold however the two sides are tokenized."""
    examples, score = list(examples), PRFScore()
    for example in examples:
        reference = Labelled(example.reference.text, _marked(example.reference, spans_key))
        gold, found = comparable(reference, _marked(example.predicted, spans_key), label)
        score.score_set(found, gold)
    scores = {"companies_p": score.precision, "companies_r": score.recall, "companies_f": score.fscore}
    # `ents_*` are spaCy's own, over all labels, so they agree with those of a `ner` beside us.
    return get_ner_prf(examples) | scores


def _marked(doc: Doc, spans_key: str | None) -> tuple[Marked, ...]:
    spans = (*doc.ents, *doc.spans.get(spans_key, ()))
    return tuple(Marked(span.start_char, span.end_char, span.label_) for span in spans)
