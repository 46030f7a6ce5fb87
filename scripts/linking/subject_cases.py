"""Training cases for what a document's subject says: a known company in its own document, and another in its place."""

from collections.abc import Iterator, Sequence
from random import Random

from spacy_companyner.identity.context import subject_of
from spacy_companyner.identity.grouping import NameGroup
from spacy_companyner.identity.linking import Linker, LinkWeights
from spacy_companyner.identity.subject import Business, Subject
from spacy_companyner.identity.user_list import UserList
from spacy_companyner.method import Setup, run_method
from spacy_companyner.models import bundled
from spacy_companyner.models.linking import known_companies
from spacy_companyner.text.batch import Reader, in_batches
from spacy_companyner.text.mention import Labelled

from .fitting import Case

_ONLY_BY_NAME = 0.3
"""The share of cases that show sectors alone, as an entry without a record does."""


def subject_cases(lang: str, documents: Sequence[Labelled], weights: LinkWeights, chance: Random) -> Iterator[Case]:
    """As many are wrong as right, so the log-odds that are learned from them are log-likelihood ratios."""
    found = list(_known_names(lang, documents, weights))
    for subject, name, own in found:
        other = chance.choice(found)[2]
        if chance.random() < _ONLY_BY_NAME:
            own, other = Business(own.sectors), Business(other.sectors)
        yield Case([subject.features(name, own)], [True])
        yield Case([subject.features(name, other)], [False])


def _known_names(
    lang: str, documents: Sequence[Labelled], weights: LinkWeights
) -> Iterator[tuple[Subject, NameGroup, Business]]:
    """The names that only one known company has."""
    model, known = bundled(lang), known_companies()
    linker = Linker(UserList(model.knowledge.vocabulary, known=known), weights, lang)
    setup = Setup(model, Reader(model.knowledge.vocabulary), linker)
    for texts in in_batches((each.text for each in documents), len):
        outcome = run_method(texts, setup)
        for names in outcome.identified.values():
            subject = subject_of(outcome.candidates.evidence.batch, {each.name: each.link for each in names}, linker)
            for name, head, link in names:
                if name is head and len(link.question.meanings) == 1 and not link.question.meanings[0].changed:
                    yield subject, name, known.business(link.question.meanings[0].record)
