"""What was saved in an earlier format still opens whole. Never remake these files: add new ones beside them."""

from pathlib import Path

import spacy
from spacy.tokens import DocBin

SAVED = Path(__file__).parent / "saved"
TEXT = "Gisteren heeft Zandvliet Kabels V.O.F. een order van Torvia Staal gekregen."
EXPECTED = [
    ("Zandvliet Kabels V.O.F.", "Zandvliet Kabels V.O.F.", "", "V.O.F."),
    ("Torvia Staal", "Torvia Staal B.V.", "007", ""),
]


def described(doc):
    return [(ent.text, ent.id_, ent.kb_id_, ent._.legal_form) for ent in doc.ents]


def test_format_1():
    """The Dutch example of the docs, with a list of one name, and a document that it annotated."""
    nlp = spacy.blank("nl")
    nlp.add_pipe("company_ner").from_disk(SAVED / "1")
    assert described(nlp(TEXT)) == EXPECTED
    assert [described(doc) for doc in DocBin().from_disk(SAVED / "1/doc.spacy").get_docs(nlp.vocab)] == [EXPECTED]


def test_events_in_format_2():
    """A small German model with a type of the user's, and a document that it annotated."""
    nlp = spacy.blank("de")
    nlp.add_pipe("company_ner")
    nlp.add_pipe("company_events").from_disk(SAVED / "events-2")
    (saved,) = DocBin().from_disk(SAVED / "events-2/doc.spacy").get_docs(nlp.vocab)
    assert nlp.get_pipe("company_events").labels == ("insolvency", "fire")
    for doc in saved, nlp(saved.text):
        found = [(event["type"], event["company"]) for event in doc._.company_events]
        assert found == [("insolvency", [4, 13]), ("fire", [37, 45])]


def test_format_2():
    """The same model with a compiled list of format 2, and a document with records by field name."""
    nlp = spacy.blank("nl")
    nlp.add_pipe("company_ner").from_disk(SAVED / "1").from_disk(SAVED / "2", exclude=["model"])
    assert described(nlp(TEXT)) == EXPECTED
    assert [entry.former for entry in nlp.get_pipe("company_ner").gazetteer.user_list] == [("Oud Staal B.V.",)]
    (doc,) = DocBin().from_disk(SAVED / "2/doc.spacy").get_docs(nlp.vocab)
    assert described(doc) == EXPECTED and doc.ents[1]._.link_confidence > 0.5


def test_a_model_in_format_2():
    """A small German `crf.v2`, whose second stage has hidden units."""
    nlp = spacy.blank("de")
    nlp.add_pipe("company_ner").from_disk(SAVED / "2", exclude=["companies"])
    found = nlp("Die Torvia Bau GmbH beliefert den Zulieferer Quintrex.").ents
    assert [(ent.text, round(ent._.confidence, 2)) for ent in found] == [("Torvia Bau GmbH", 0.99), ("Quintrex", 0.96)]
