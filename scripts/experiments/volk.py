"""Volk and Clematide: three recognisers that need no training."""

from collections.abc import Iterator, Sequence
from itertools import accumulate

from spacy_companyner.detection.model import Model, Recipe
from spacy_companyner.evaluation.scores import Predictions, Score, score
from spacy_companyner.rules.evidence import Priming, learn_companies
from spacy_companyner.taggers.rules import RuleTagger
from spacy_companyner.text.mention import COMPANY, LOCATION, PERSON, Labelled, Marked

from ..configs import bundled_knowledge
from .data import Corpora, size
from .running import by_document, memories, tag
from .tables import Table, rates

_GAP = "\n\n"


def run(corpora: Corpora) -> Iterator[Table]:
    documents, knowledge = corpora.german_news(), bundled_knowledge("de")
    model = Model(knowledge, Recipe((), "rules.v1"), RuleTagger())
    found, whole = tag(model, documents), [_joined(documents)]
    everywhere = tag(model, whole)
    learned = [
        mentions
        for evidence in memories(documents, knowledge)
        for mentions in by_document(evidence.batch, [(*span, COMPANY) for span, _ in learn_companies(evidence.matches)])
    ]

    def persons(sentences: int, refresh: int) -> Score:
        return score(documents, tag(model, documents, Priming(sentences, refresh)), PERSON)

    results = [
        ("Companies: learn and filter", score(documents, learned), None, None),
        ("… and apply in the document", score(documents, found), None, None),
        ("… and apply in the whole corpus", score(whole, everywhere), 76, 81),
        ("… judged by the first word", _by_first_word(whole, everywhere), 80, 86),
        ("Persons: forget after the sentence", persons(0, 0), None, None),
        ("… after 15 sentences, 5 more for each use", score(documents, found, PERSON), 92, 86),
        ("… at the end of the document", persons(10**6, 0), None, None),
        ("Places: list, learn and apply", score(documents, found, LOCATION), 81, 91),
    ]
    rows = [[name, *rates(result), *paper] for name, result, *paper in results]
    note = f"Test: {size(documents, [COMPANY, PERSON, LOCATION])}."
    yield Table("volk", ["Recogniser", "P", "R", "F1", "Paper P", "R"], rows, note)


def _joined(documents: Sequence[Labelled]) -> Labelled:
    """As one document, in which a name learned anywhere is applied everywhere."""
    offsets = accumulate((len(each.text) + len(_GAP) for each in documents), initial=0)
    spans = [
        Marked(offset + start, offset + end, label)
        for document, offset in zip(documents, offsets, strict=False)
        for start, end, label in document.spans
    ]
    return Labelled(_GAP.join(each.text for each in documents), tuple(spans))


def _by_first_word(documents: Sequence[Labelled], predictions: Predictions) -> Score:
    def cut(spans: Sequence[Marked]) -> tuple[Marked, ...]:
        return tuple(span._replace(end=span.start + 1) if span.label == COMPANY else span for span in spans)

    found = [cut([Marked(*span[:3]) for span in own]) for own in predictions]
    return score([each._replace(spans=cut(each.spans)) for each in documents], found)
