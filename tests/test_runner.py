"""Running a pipeline over a stream: the library's mentions, long documents, workers and memory."""

import os
from pathlib import Path

import pytest
import spacy
from spacy.language import Language

from spacy_companyner.errors import CompanyNerError
from spacy_companyner.formats.documents.document import Document
from spacy_companyner.runner import mentions as running
from spacy_companyner.runner import stream
from spacy_companyner.runner.mentions import cuts, mentions_in
from spacy_companyner.runner.stream import find_all

SAMPLE = Path(__file__).parent.parent / "assets" / "sample"
TEXTS = [*(path.read_text(encoding="utf-8") for path in sorted(SAMPLE.glob("*.txt"))), "", " \n", "Veltrum"]
PIPELINES = {
    "alone": {"company_ner": {}},
    "whole tokens": {"company_ner": {"compounds": "keep"}},
    "other keys": {"company_ner": {"spans_key": None, "label": "ORG", "other_names": True}},
    "after another component": {"sentencizer": {}, "company_ner": {}},
    "as a chain": {"company_gazetteer": {}, "company_tagger": {}, "company_filter": {}},
}


def pipeline(name="alone"):
    nlp = spacy.blank("de")
    pipes = [nlp.add_pipe(factory, config=config) for factory, config in PIPELINES[name].items()]
    next(pipe for pipe in pipes if hasattr(pipe, "add_companies")).add_companies(SAMPLE / "companies.csv")
    return nlp


@pytest.mark.parametrize("name", PIPELINES)
def test_the_mentions_are_the_librarys(name, monkeypatch):
    monkeypatch.setattr(running, "_KEPT_STRINGS", 0)
    nlp = pipeline(name)
    found = mentions_in(nlp, TEXTS)
    assert any(found)
    assert found == [tuple(running.output_of(nlp).read(nlp(text))) for text in TEXTS]


@pytest.mark.parametrize("name", ["alone", "after another component"])
def test_the_string_store_stops_growing(name, monkeypatch):
    monkeypatch.setattr(running, "_KEPT_STRINGS", 0)
    nlp = pipeline(name)
    before = len(nlp.vocab.strings)
    mentions_in(nlp, TEXTS)
    assert len(nlp.vocab.strings) == before


@pytest.mark.parametrize(
    "text, pieces",
    [
        ("Eins zwei drei\n\nvier. Fünf sechs", ["Eins zwei drei\n\n", "vier. Fünf sechs"]),
        ("Eins und so weiter. Bei X Y AG", ["Eins und so weiter. ", "Bei X Y AG"]),
        ("eins zwei drei vier fünfzehn", ["eins zwei drei vier ", "fünfzehn"]),
        ("x" * 50, ["x" * 24, "x" * 24, "xx"]),
    ],
)
def test_cuts(text, pieces):
    assert [text[start:end] for start, end in cuts(text, 24)] == pieces


@pytest.mark.parametrize("name", ["alone", "after another component"])
def test_a_long_document_keeps_its_offsets(name):
    nlp = pipeline(name)
    nlp.max_length = 200
    text = "Gestern meldete die Brandeck Stahlwerke GmbH einen Verlust. " * 30
    (mentions,) = mentions_in(nlp, [text])
    assert [(each.start, each.end) for each in mentions] == [(at + 20, at + 44) for at in range(0, len(text), 60)]


@pytest.mark.parametrize("method", [stream._START_METHOD, "spawn"])
def test_workers_keep_the_order(method, monkeypatch):
    monkeypatch.setattr(stream, "_START_METHOD", method)
    monkeypatch.setattr(stream, "in_batches", lambda items, size: ([item] for item in items))
    nlp, documents = pipeline(), [Document(str(i), text) for i, text in enumerate(TEXTS * 2)]
    assert list(find_all(nlp, documents, jobs=2)) == list(find_all(nlp, documents))


@Language.component("test_end_process")
def end_process(doc):
    os._exit(1)


def test_a_dead_worker_is_reported():
    nlp = pipeline()
    nlp.add_pipe("test_end_process")
    with pytest.raises(CompanyNerError, match="worker process was killed"):
        list(find_all(nlp, [Document("a", "Text")], jobs=2))
