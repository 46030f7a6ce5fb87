"""What spaCy's users expect of any component."""

import pickle
import subprocess
import sys
import warnings

import numpy as np
import pytest
import spacy
from marking import everything, marked, pipeline
from spacy.language import Language
from spacy.tokens import Doc, DocBin, Span
from spacy.training import Example
from spacy.util import ignore_error

from spacy_companyner.arrays import span_codes
from spacy_companyner.cli.common import load_pipeline
from spacy_companyner.components.records import RECORD_KEY
from spacy_companyner.runner.mentions import mentions_in

TEXT = "Die Torvia Bau GmbH beliefert Siemens."
LIST = [{"name": "Torvia Bau GmbH", "id": "7"}]


def companies(doc):
    return [(each["name"], each["id"], each["mentions"]) for each in doc._.companies]


@Language.component("test_editor")
def editor(doc):
    """Drops the first company, gives the second an id, and adds one."""
    second = doc.spans["companies"][1]
    doc.spans["companies"] = [Span(doc, second.start, second.end, "COMPANY", kb_id="S"), Span(doc, 0, 1, "COMPANY")]
    return doc


@spacy.registry.misc("test_fails.v1")
def fails(mention, text, language):
    if "kaputt" in text:
        raise RuntimeError("kaputt")
    return mention


def test_a_later_components_edits_count_in_the_doc_and_in_the_command():
    nlp = pipeline("de", LIST)
    nlp.add_pipe("test_editor")
    doc = nlp(TEXT)
    assert companies(doc) == [("Die", "", [[0, 3]]), ("Siemens", "S", [[30, 37]])]
    assert doc.spans["companies"][0]._.confidence > 0.5
    assert [(each.start, each.kb_id, each.listed) for each in mentions_in(nlp, [TEXT])[0]] == [
        (0, "", False),
        (30, "S", True),
    ]


@pytest.mark.filterwarnings("ignore:.*W101")
@pytest.mark.parametrize("config", [{}, {"label": "ORG", "spans_key": "sc"}, {"spans_key": None}], ids=str)
def test_companies_outlast_joining_and_cutting(config):
    nlp = pipeline("de", LIST, **config)
    joined = Doc.from_docs([nlp("Es regnet."), nlp(TEXT)])
    assert companies(joined) == [("Torvia Bau GmbH", "7", [[15, 30]]), ("Siemens", "", [[41, 48]])]
    assert joined.ents[0]._.legal_form == "GmbH"
    assert companies(nlp(TEXT)[1:5].as_doc()) == [("Torvia Bau GmbH", "7", [[0, 15]])]


def test_a_record_with_other_fields_still_opens():
    nlp = pipeline("de", LIST)
    doc = nlp(TEXT)
    row = doc.spans["companies"].attrs[RECORD_KEY]["mentions"]["4"]
    del row["evidence"]
    row["of a later release"] = 1
    (loaded,) = DocBin().from_bytes(DocBin(docs=[doc]).to_bytes()).get_docs(nlp.vocab)
    assert (loaded.ents[0]._.legal_form, loaded.ents[0]._.evidence) == ("GmbH", [])


def test_one_failing_text_loses_only_itself():
    nlp = pipeline(filters={"COMPANY": ["test_fails.v1"]})
    texts = [TEXT, "Siemens ist kaputt.", TEXT]
    with pytest.raises(RuntimeError):
        list(nlp.pipe(texts))
    nlp.set_error_handler(ignore_error)
    assert [doc.text for doc in nlp.pipe(texts)] == [TEXT, TEXT]


def test_the_components_own_handler_serves_a_call_and_outlasts_pickling():
    nlp = pipeline(filters={"COMPANY": ["test_fails.v1"]})
    nlp.get_pipe("company_ner").set_error_handler(ignore_error)
    assert not nlp("Siemens ist kaputt.").ents
    assert pickle.loads(pickle.dumps(nlp.get_pipe("company_ner"))).get_error_handler() is ignore_error


def test_a_sourced_component_says_that_it_does_not_train():
    nlp = spacy.blank("de")
    nlp.add_pipe("company_ner", source=pipeline())
    examples = [Example.from_dict(nlp.make_doc(TEXT), {"entities": [(4, 19, "COMPANY")]})]
    with pytest.warns(UserWarning, match="company_ner is not being trained"):
        nlp.update(examples)
    with warnings.catch_warnings(action="error"):
        nlp.update(examples, exclude=["company_ner"])


@pytest.mark.parametrize(("excluded", "kb_id"), [("companies", ""), ("model", "7")])
def test_what_was_saved_without_a_piece_loads(tmp_path, excluded, kb_id):
    pipeline("de", LIST).get_pipe("company_ner").to_disk(tmp_path, exclude=[excluded])
    nlp = pipeline()
    nlp.get_pipe("company_ner").from_disk(tmp_path)
    assert nlp(TEXT).ents[0].kb_id_ == kb_id


def test_rules_only_does_not_cost_the_saved_tagger(tmp_path):
    pipeline().to_disk(tmp_path / "first")
    nlp = spacy.load(tmp_path / "first", config={"components.company_ner.rules_only": True})
    assert marked(nlp(TEXT)) == "Die [Torvia Bau GmbH] beliefert Siemens."
    nlp.to_disk(tmp_path / "second")
    nlp = spacy.load(tmp_path / "second", config={"components.company_ner.rules_only": False})
    assert marked(nlp(TEXT)) == "Die [Torvia Bau GmbH] beliefert [Siemens]."


def test_other_alias_steps_count_for_a_saved_list(tmp_path):
    pipeline("de", LIST, "company_gazetteer").to_disk(tmp_path)
    assert spacy.load(tmp_path)("Es war Torvia Bau.").ents
    assert not spacy.load(tmp_path, config={"components.company_gazetteer.alias_steps": []})("Es war Torvia Bau.").ents


def test_the_command_enables_a_disabled_component(tmp_path):
    nlp = pipeline("de", LIST)
    nlp.disable_pipe("company_ner")
    nlp.to_disk(tmp_path)
    assert load_pipeline(None, str(tmp_path))(TEXT).ents[0].kb_id_ == "7"


@pytest.mark.parametrize(
    "text", ["Die media.at AG wächst. media.at stellt ein.", "Gestern sprach Media.at mit Siemens."]
)
def test_the_chain_of_three_is_the_component(text):
    names = [{"name": "media.at AG", "id": "1"}]
    chain = pipeline("de", names, "company_gazetteer")
    chain.add_pipe("company_tagger")
    chain.add_pipe("company_filter")
    assert everything(chain(text)) == everything(pipeline("de", names)(text))


def test_a_tagger_keeps_the_ids_of_a_gazetteer_that_is_gone():
    doc = pipeline("de", LIST, "company_gazetteer")(TEXT)
    doc.spans["companies"].attrs[RECORD_KEY]["list"] = "of another process"
    assert [ent.kb_id_ for ent in pipeline(factory="company_tagger")(doc).ents] == ["7", ""]


def test_span_codes_do_not_overflow_32_bits():
    assert span_codes(np.array([1, 2], np.int32), np.array([3, 3], np.int32)).tolist() == [2**32 + 3, 2**33 + 3]


def test_importing_the_package_is_cheap():
    code = "import sys, spacy_companyner; print('spacy' in sys.modules or 'numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout == "False\n"
