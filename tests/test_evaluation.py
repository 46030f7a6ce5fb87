"""Scores, kinds of error, cross-validation and McNemar's test."""

import pytest
from scipy.stats import binomtest

from spacy_companyner.errors import CompanyNerError
from spacy_companyner.evaluation.cross_validation import assign_folds, cross_validate
from spacy_companyner.evaluation.errors import errors
from spacy_companyner.evaluation.scores import Score, pooled, score
from spacy_companyner.evaluation.significance import McNemar, mcnemar
from spacy_companyner.formats.labelled.markup import parse_markup

CASES = {
    "right": ("[Talbau AG|C] baut", "[Talbau AG|C] baut", (1, 1, 1, 1), (1, 1, 1, 1), []),
    "final stop": ("[Talbau Inc.|C] baut", "[Talbau Inc|C]. baut", (1, 1, 1, 1), (1, 1, 1, 1), []),
    "ignored": ("[Die Zeit|I] baut", "Die [Zeit baut|C]", (0, 0, 0, 0), (0, 0, 0, 0), []),
    "missed": ("[Talbau|C] baut", "Talbau baut", (0, 0, 1, 0), (0, 0, 1, 0), ["missed"]),
    "spurious": ("Talbau baut", "[Talbau|C] baut", (1, 0, 0, 0), (1, 0, 0, 0), ["spurious"]),
    "a person": ("[Jörg|P] baut", "[Jörg|C] baut", (1, 0, 0, 0), (1, 0, 0, 0), ["labelled otherwise"]),
    "too short": ("[Talbau AG|C]", "[Talbau|C] AG", (1, 0, 1, 0), (1, 1, 1, 1), ["too short"]),
    "two as one": ("[Ax|C] und [Bo|C]", "[Ax und Bo|C]", (1, 0, 2, 0), (1, 1, 2, 2), ["too long"]),
    "shifted": ("Die [Talbau AG|C]", "[Die Talbau|C] AG", (1, 0, 1, 0), (1, 1, 1, 1), ["shifted"]),
    "touching": ("[Tal|C]bau", "Tal[bau|C]", (1, 0, 1, 0), (1, 0, 1, 0), ["missed", "spurious"]),
}


@pytest.mark.parametrize("case", CASES)
def test_scores_and_errors(case):
    gold, found, exact, overlapping, kinds = CASES[case]
    documents, predictions = [parse_markup(gold)], [parse_markup(found).spans]
    assert score(documents, predictions) == exact
    assert score(documents, predictions, overlap=True) == overlapping
    assert [error.kind for error in errors(documents, predictions)] == kinds


def test_rates():
    total = pooled([Score(3, 2, 6, 2), Score(1, 1, 0, 1)])
    assert (total.precision, total.recall, total.f1) == (75, 50, 60)
    assert pooled([]).f1 == 0


def test_an_error_shows_its_context_on_one_line():
    (error,) = errors([parse_markup("Die\n[Talbau AG|C] baut")], [parse_markup("Die\n[Talbau|C] AG baut").spans])
    assert (error.context, error.expected) == ("Die [Talbau] AG baut", "Talbau AG")


@pytest.mark.parametrize(
    ("table", "p"),
    [
        pytest.param((6, 16), 0.0525, id="the textbook's small table"),
        pytest.param((1, 9), 22 / 1024, id="by hand"),
        pytest.param((7, 7), 1, id="even"),
        pytest.param((0, 0), 1, id="no disagreement"),
    ],
)
def test_mcnemar_on_known_tables(table, p):
    assert McNemar(*table).p == McNemar(*table[::-1]).p == pytest.approx(p, abs=5e-5)


@pytest.mark.parametrize("table", [(121, 59), (0, 30), (2000, 2100)])
def test_mcnemar_equals_the_binomial_test(table):
    assert McNemar(*table).p == pytest.approx(binomtest(table[0], sum(table)).pvalue)


def test_mcnemar_counts_the_spans_that_only_one_model_gets_right():
    gold, first, second = map(
        parse_markup, ("[a|C] [b|C] [c|C] d e", "[a|C] [b|C] c d [e|C]", "[a|C] b [c|C] [d|C] [e|C]")
    )
    assert mcnemar([gold], [first.spans], [second.spans]) == (2, 1)


DOCUMENTS = [parse_markup(f"[Firma{i % 3}|C]" if i < 6 else f"Satz {i}") for i in range(20)]


def test_cross_validation_tests_each_document_once_and_never_on_a_copy():
    def train_and_predict(train, test):
        assert not set(train) & set(test) and len(train) + len(test) == len(DOCUMENTS)
        assert any(document.spans for document in test)
        return [document.text for document in test]

    assert cross_validate(DOCUMENTS, train_and_predict, 3) == [document.text for document in DOCUMENTS]


def test_folds_do_not_depend_on_order():
    assert assign_folds(DOCUMENTS[::-1], 3) == assign_folds(DOCUMENTS, 3)[::-1]


@pytest.mark.parametrize(("folds", "message"), [(1, "2 folds or more"), (4, "there are 3")])
def test_impossible_folds(folds, message):
    with pytest.raises(CompanyNerError, match=message):
        assign_folds(DOCUMENTS, folds)
