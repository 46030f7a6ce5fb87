"""Learning names from a corpus, with a small knowledge of its own so that retraining changes nothing here."""

import pytest

from spacy_companyner.gazetteer.automaton import Automaton
from spacy_companyner.gazetteer.knowledge import Knowledge
from spacy_companyner.lang import profile_for
from spacy_companyner.text.vocabulary import Vocabulary
from spacy_companyner.training.list_learning import learn


def harvest(texts, **options):
    vocabulary = Vocabulary(profile_for("de"), {"ordinary": {"wolke": ""}, "class:first_name": {"anna": ""}})
    knowledge = Knowledge(vocabulary, Automaton.build(vocabulary, {"products": [["Zappo"]], "companies": [["Kestra"]]}))
    return learn([(f"d{number}", text) for number, text in enumerate(texts)], knowledge, **options)


def twice(name):
    return [f"Die Firma {name} wächst.", f"Der Konzern {name} schrumpft."]


CASES = {
    "a legal form, once": (["Die Talbau GmbH wächst."], ["Talbau GmbH"], []),
    "a keyword, twice": (twice("Orvex"), ["Orvex"], []),
    "a keyword in one document": ([" ".join(twice("Orvex"))], [], ["too few documents"]),
    "compounds alone": (["Der Orvex-Chef geht.", "Der Orvex-Chef bleibt."], [], ["only loose patterns"]),
    "a compound adds": (["Der Orvex-Chef geht.", "Die Firma Orvex bleibt."], ["Orvex"], []),
    "and the like": (["Da kommen Talbau & Co nicht mit."], [], ["only loose patterns"]),
    "a dictionary word": (twice("Wolke"), [], []),
    "a product": (twice("Zappo"), [], []),
    "a person": (["Da kam der Hersteller Anna Orvex dazu."] * 2, [], []),
    "mostly written small": ([*twice("Blurg"), "Es ist blurg, sehr blurg und bleibt blurg."], [], ["an ordinary word"]),
    "far too common": ([*twice("Blurg"), "Es gibt kein Blurg mehr. " * 60], [], ["an ordinary word"]),
    "common but known": ([*twice("Kestra"), "Es gibt kein Kestra mehr. " * 60], ["Kestra"], []),
    "mostly a surname": ([*twice("Orvex"), "Das sagte Anna Orvex. " * 3], [], ["a surname"]),
    "a form that is mostly a word": (["Die Talbau SA wächst.", "Wir gehen zur SA. " * 9], [], ["only loose patterns"]),
    "a short form": ([*twice("Talbau"), *twice("Talbau Nord AG")], ["Talbau Nord AG"], ["short for a longer name"]),
    "nothing": (["", "Es regnet."], [], []),
}


@pytest.mark.parametrize("texts, names, reasons", CASES.values(), ids=CASES)
def test_filter(texts, names, reasons):
    found = harvest(texts)
    assert ([each.name for each in found.names], list(found.dropped)) == (names, reasons)


def test_a_name_has_its_form_counts_and_example():
    found = harvest(["Der Talbau-Chef geht, der Talbau-Vorstand auch.", "Es regnet. Die Talbau AG\nwächst."])
    assert found.names == [("Talbau AG", 2, 3, "compound, legal form", "Die Talbau AG wächst. [d1]")]


def test_one_document_can_be_enough():
    assert [each.name for each in harvest(["Die Firma Orvex wächst."], fewest_documents=1).names] == ["Orvex"]
