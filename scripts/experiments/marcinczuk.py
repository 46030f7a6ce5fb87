"""Marcińczuk and Piasecki, tables 3 to 11: the baselines, the HMM, its rescorings and filters, and other domains."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import cast

from spacy_companyner.evaluation.scores import score
from spacy_companyner.gazetteer.automaton import Automaton
from spacy_companyner.gazetteer.knowledge import Knowledge
from spacy_companyner.names.spans import longest_first
from spacy_companyner.papers.harvest import harvest_forms
from spacy_companyner.papers.taggers.heuristics import LIKELY, SURE, listed_names, read_rules, ruled_names
from spacy_companyner.papers.taggers.hmm import HMM, RESCORINGS
from spacy_companyner.rules.evidence import DocumentEvidence
from spacy_companyner.rules.filters import Filters
from spacy_companyner.text.mention import Labelled, Mention
from spacy_companyner.text.vocabulary import Vocabulary

from .. import open_lists, word_tables
from ..configs import bundled_knowledge
from .data import CITY, COUNTRY, FIRST_NAME, ROAD, SURNAME, Corpora, only, size, split
from .running import Found, by_document, memories, named, overall, train
from .tables import Cell, Table, rates

Results = dict[str, list[list[Mention]]]
"""What each way of finding names found in each document."""

_PERSONS, _TYPES = [FIRST_NAME, SURNAME], [FIRST_NAME, SURNAME, CITY, COUNTRY, ROAD]
# Each row's title, and the paper's F1 on the stock reports and, across domains, on economic news.
_ROWS: dict[str, tuple[str, float | None, float | None]] = {
    "rules": ("Heuristics alone", 70.0, 4.7),
    "plain lists": ("Gazetteers alone", None, None),
    "lists": ("… with harvested forms", 35.3, 41.8),
    "none": ("HMM", 85.9, 47.7),
    "language_model": ("+ language model", 86.4, 50.4),
    "gazetteers": ("+ gazetteers", 86.4, None),
    "heuristics": ("+ heuristics", 86.5, None),
    "filtered": ("+ filters", 89.7, 64.6),
    "lemmas none": ("HMM on lemmas", 83.3, None),
    "lemmas language_model": ("+ language model", 84.5, None),
    "lemmas gazetteers": ("+ gazetteers", 84.8, None),
}


def run(corpora: Corpora) -> Iterator[Table]:
    reports, general = corpora.sample(corpora.stock_reports()), corpora.sample(corpora.nkjp(fine=True))
    plain, knowledge = _gazetteers(bundled_knowledge("pl").vocabulary, [each.text for each in general + reports])
    training, test = split(reports, 5)
    other = only(_PERSONS, corpora.sample(general, 15_000))
    at_home, abroad = _results(training, [test, other], plain, knowledge, _PERSONS)
    at_home |= _on_lemmas(training, test, knowledge)
    note = f"Training: {size(training, _PERSONS)}. Test: {size(test, _PERSONS)}; NKJP: {size(other, _PERSONS)}."
    yield _table("marcinczuk-reports", ["CSER", "NKJP"], [(test, at_home), (other, abroad)], _PERSONS, note)

    training, test = split(corpora.sample(general, 165_000), 11)
    other = corpora.sample(corpora.kpwr(), 15_000)
    at_home, abroad = _results(training, [test, other], plain, knowledge, _TYPES)
    note = f"Training: {size(training, _TYPES)}. Test: {size(test, _TYPES)}; KPWr: {size(other, _TYPES)}."
    yield _table("marcinczuk-general", ["NKJP", "KPWr"], [(test, at_home), (other, abroad)], _TYPES, note)
    rows: list[list[Cell]] = [
        ["NKJP", *(score(test, at_home["filtered"], label).f1 for label in _TYPES)],
        ["KPWr", *(score(other, abroad["filtered"], label).f1 for label in _TYPES)],
        ["Paper, stock reports (before the filters)", 89.1, 86.2, 80.8, 66.4, 80.1],
        ["Paper, economic news", 65.7, 64.7, 56.1, 69.4, 16.5],
    ]
    yield Table("marcinczuk-types", ["F1", "First names", "Surnames", "Cities", "Countries", "Roads"], rows)


def _table(
    name: str, corpora: list[str], tests: list[tuple[list[Labelled], Results]], labels: list[str], note: str
) -> Table:
    rows = []
    for key, (title, *figures) in _ROWS.items():
        if key in tests[0][1]:
            row: list[Cell] = [title]
            for (documents, results), paper in zip(tests, figures, strict=True):
                row += [*(rates(overall(documents, results[key], labels)) if key in results else [None] * 3), paper]
            rows.append(row)
    return Table(name, ["", *(each for corpus in corpora for each in (f"{corpus} P", "R", "F1", "Paper"))], rows, note)


def _gazetteers(vocabulary: Vocabulary, texts: Sequence[str]) -> tuple[Knowledge, Knowledge]:
    """As they come, and with the forms that the texts have."""
    from faker.providers.address.pl_PL import Provider as Addresses
    from faker.providers.person.pl_PL import Provider as Persons

    plain = {
        "first_names": list(open_lists.person_names("pl", "first_names")),
        "surnames": [*Persons.male_last_names, *Persons.unisex_last_names],
        "cities": [*open_lists.towns("pl", set()), *Addresses.cities],
        "countries": word_tables.country_names("pl"),
        "roads": list(Addresses.streets),
    }
    harvested = {
        kind: [*names, *(form for forms in harvest_forms(names, texts, vocabulary).values() for form in forms)]
        for kind, names in plain.items()
    }

    def knowing(lists: dict[str, list[str]]) -> Knowledge:
        lines = {kind: [[name] for name in names] for kind, names in lists.items()}
        return Knowledge(vocabulary, Automaton.build(vocabulary, lines))

    return knowing(plain), knowing(harvested)


def _results(
    training: list[Labelled], tests: list[list[Labelled]], plain: Knowledge, knowledge: Knowledge, labels: list[str]
) -> Iterator[Results]:
    hmm = cast(HMM, train(training, knowledge, [], "hmm.v1", heuristics="pl").tagger)
    filters, rules = Filters(knowledge.vocabulary.profile), read_rules("pl")
    for test in tests:
        results = _rescorings(hmm, test, knowledge, RESCORINGS)
        results["filtered"] = [filters(own, each.text) for own, each in zip(results["heuristics"], test, strict=True)]
        for evidence in memories(test, knowledge):
            ruled = (name for tier in (SURE, LIKELY) for name in ruled_names(evidence, labels, rules, tier))
            results["rules"] += by_document(evidence.batch, [(*name[:2], labels[name.label]) for name in ruled])
            results["lists"] += by_document(evidence.batch, _listed(evidence, labels))
        for evidence in memories(test, plain):
            results["plain lists"] += by_document(evidence.batch, _listed(evidence, labels))
        yield results


def _on_lemmas(training: list[Labelled], test: list[Labelled], knowledge: Knowledge) -> Results:
    hmm = cast(HMM, train(training, knowledge, [], "hmm.v1", lemmas=True).tagger)
    return {f"lemmas {name}": found for name, found in _rescorings(hmm, test, knowledge, RESCORINGS[:3]).items()}


def _rescorings(hmm: HMM, test: list[Labelled], knowledge: Knowledge, rescorings: Sequence[str]) -> Results:
    results: Results = defaultdict(list)
    for evidence in memories(test, knowledge):
        sentences = hmm.read(evidence.batch)
        for name in rescorings:
            results[name] += by_document(evidence.batch, named(hmm.choose(evidence, sentences, name), hmm.labels))
    return results


def _listed(evidence: DocumentEvidence, labels: list[str]) -> Iterator[Found]:
    """As in the paper, every type's matches count, and the longest wins only within a type."""
    for label in labels:
        spans = [(start, end) for start, end, _ in listed_names(evidence.matches, [label], stems=False)]
        yield from ((*span, label) for span in longest_first(sorted(spans, key=lambda span: (span[0], -span[1]))))
