"""Georgiev et al., table 2: each row adds one kind of feature to a CRF."""

from collections.abc import Iterator, Sequence

from spacy_companyner.evaluation.scores import score
from spacy_companyner.gazetteer.knowledge import Knowledge
from spacy_companyner.papers.features.association import TABLE, mutual_information_table
from spacy_companyner.text.mention import LOCATION, ORG, PERSON, Labelled
from spacy_companyner.text.vocabulary import Vocabulary

from ..configs import bundled_knowledge
from .data import MISC, Corpora, size, split
from .running import overall, tag, train
from .tables import Cell, Table, rates

_CRF = {"c1": 0.0, "c2": 0.5, "max_iterations": 40}
_TEST_WORDS = 25_000
_ROWS = {
    "A Orthographic": (["georgiev.v1", "enclosures.v1"], 82.1),
    "B + name endings": (["name_endings.v1"], 82.4),
    "C + gazetteers": (["lists.v1", "word_classes.v1"], 85.0),
    "D + local morphology": (["local_morphology.v1"], 88.4),
    "E + non-local morphology": (["nonlocal_morphology.v1"], 88.7),
    "F + induced conjunctions": (["conjunctions.v1"], 89.2),
    "G + mutual information": (["mutual_information.v1"], 89.4),
}


def run(corpora: Corpora) -> Iterator[Table]:
    bulgarian = corpora.bulgarian_news()
    yield _table("bg", corpora, 12_000, bulgarian, [PERSON, LOCATION, ORG, MISC])
    polish = corpora.nkjp(fine=False)
    yield _table("pl", corpora, 20_000, polish, [PERSON, LOCATION, ORG])


def _table(lang: str, corpora: Corpora, words: int, documents: Sequence[Labelled], labels: list[str]) -> Table:
    """Trains on so many words. The whole corpus serves as unlabelled text."""
    training, test = split(corpora.sample(documents), 2)
    training, test = corpora.sample(training, words), corpora.sample(test, _TEST_WORDS)
    bundled = bundled_knowledge(lang)
    pairs = mutual_information_table((each.text for each in documents), bundled.vocabulary)
    vocabulary = Vocabulary(bundled.vocabulary.profile, bundled.vocabulary.tables | {TABLE: pairs})
    knowledge = Knowledge(vocabulary, bundled.automaton)
    features: list[str] = []
    rows: list[list[Cell]] = []
    for name, (groups, paper) in _ROWS.items():
        if "morphology" in name and not training[0].tags:
            rows.append([name, None, None, None, None, paper])
            continue
        features += groups
        found = tag(train(training, knowledge, features, "crf.v1", **_CRF), test)
        rows.append([name, score(test, found, ORG).f1, *rates(overall(test, found, labels)), paper])
    unlabelled = sum(len(each.text.split()) for each in documents)
    note = f"Training: {size(training, labels)}. Test: {size(test, labels)}. Unlabelled: {unlabelled:,} words."
    return Table(f"georgiev-{lang}", ["Features", "Organisations F1", "All P", "R", "F1", "Paper"], rows, note)
