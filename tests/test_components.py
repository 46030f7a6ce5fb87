"""The options of the components, and how they get on with the rest of a pipeline."""

from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import entry_points

import pytest
import spacy
from marking import everything, marked, pipeline
from spacy.tokens import Doc, Span
from spacy.training import Example

from spacy_companyner.components import tokens
from spacy_companyner.errors import CompanyNerError

TEXT = "Die Leoni AG streicht Stellen, sagte der Leoni-Chef Peter Orvell in Berlin."


@pytest.mark.parametrize("name", ["company_ner", "company_gazetteer", "company_tagger", "company_filter"])
def test_each_entry_point_gives_a_working_factory(name):
    assert entry_points(group="spacy_factories")[name].load()
    assert pipeline(factory=name)("").ents == ()


def test_the_interface():
    doc = pipeline()(TEXT)
    assert [(ent.text, ent.label_, ent.id_, ent.kb_id_, ent._.legal_form) for ent in doc.ents] == [
        ("Leoni AG", "COMPANY", "Leoni AG", "", "AG"),
        ("Leoni", "COMPANY", "Leoni AG", "", ""),
    ]
    assert list(doc.spans["companies"]) == list(doc.ents)
    assert all(0.5 < ent._.confidence < 1 for ent in doc.ents)
    assert doc.ents[0]._.evidence[:2] == ["legal form AG", "known company"]
    assert doc._.companies == [
        {"name": "Leoni AG", "id": "", "candidates": [], "listed": False, "mentions": [[4, 12], [41, 46]]}
        | {"parent_id": "", "lei": "5299002HNCMIUBHOMK35"}
    ]


def test_the_chain_of_three_equals_company_ner():
    names = [{"name": "Zirbelwind AG", "id": "1"}, {"name": "Allianz SE", "id": "2"}]
    chain = pipeline("de", names, "company_gazetteer")
    chain.add_pipe("company_tagger")
    chain.add_pipe("company_filter")
    text = f"{TEXT} Der Versicherer Allianz mag Zirbelwind, nicht die Hansen Zirbelwind AG."
    assert everything(chain(text)) == everything(pipeline("de", names)(text))
    assert {ent.kb_id_ for ent in chain(text).ents} == {"", "1", "2"}


def test_label_spans_key_and_annotate_ents():
    doc = pipeline(label="FIRMA", spans_key="firmen", annotate_ents=False)(TEXT)
    assert doc.ents == ()
    assert [(span.label_, span._.legal_form) for span in doc.spans["firmen"]] == [("FIRMA", "AG"), ("FIRMA", "")]
    doc = pipeline(spans_key=None)(TEXT)
    assert not doc.spans and doc.ents[0]._.legal_form == "AG" and len(doc._.companies) == 1


def test_compounds_keep_touches_no_token():
    nlp = pipeline(compounds="keep")
    doc = nlp(TEXT)
    assert [token.text for token in doc] == [token.text for token in nlp.make_doc(TEXT)]
    assert [(ent.text, ent.id_) for ent in doc.ents][1] == ("Leoni-Chef", "Leoni AG")
    assert doc.ents[1]._.confidence > 0.5


def test_the_threshold_trades_recall_for_precision():
    text = f"{TEXT} Auch Zorvatek war da."
    counts = [len(pipeline(threshold=threshold)(text).ents) for threshold in (0.01, 0.9, 1.0)]
    assert counts[0] > counts[1] > counts[2] == 0


def test_other_names():
    doc = pipeline(other_names=True)(TEXT)
    assert [(span.text, span.label_) for span in doc.spans["other_names"]] == [
        ("Peter Orvell", "PERSON"),
        ("Berlin", "LOCATION"),
    ]
    assert "other_names" not in pipeline()(TEXT).spans


@pytest.mark.parametrize(
    ("overwrite", "expected"),
    [
        (True, [("Leoni AG", "COMPANY"), ("Leoni", "COMPANY"), ("Berlin", "LOC")]),
        (False, [("Die Leoni", "ORG"), ("Leoni", "COMPANY"), ("Berlin", "LOC")]),
    ],
)
def test_existing_entities(overwrite, expected):
    nlp = pipeline(overwrite=overwrite)
    ruler = nlp.add_pipe("entity_ruler", first=True)
    ruler.add_patterns([{"label": "ORG", "pattern": "Die Leoni", "id": "x"}, {"label": "LOC", "pattern": "Berlin"}])
    assert [(ent.text, ent.label_) for ent in nlp(TEXT).ents] == expected


@pytest.mark.parametrize("position", [{"first": True}, {"last": True}])
def test_before_and_after_spacys_ner(position):
    nlp = spacy.blank("de")
    nlp.add_pipe("ner")
    example = Example.from_dict(nlp.make_doc(TEXT), {"entities": [(4, 12, "ORG"), (68, 74, "LOC")]})
    optimizer = nlp.initialize(lambda: [example])
    for _ in range(40):
        nlp.update([example], sgd=optimizer)
    nlp.add_pipe("company_ner", **position)
    found = [(ent.text, ent.label_) for ent in nlp(TEXT).ents]
    assert {("Leoni AG", "COMPANY"), ("Leoni", "COMPANY"), ("Berlin", "LOC")} <= set(found)


@pytest.mark.parametrize("in_place", [100, 0])
def test_splitting_keeps_a_parse_and_other_spans(monkeypatch, in_place):
    monkeypatch.setattr(tokens, "_MOST_IN_PLACE", in_place)
    nlp = pipeline()
    doc = Doc(
        nlp.vocab,
        words=["Der", "Siemens-Chef", "spricht", ".", "Berlin", "staunt"],
        heads=[1, 2, 2, 2, 5, 5],
        deps=["nk", "sb", "ROOT", "punct", "sb", "ROOT"],
        pos=["DET", "NOUN", "VERB", "PUNCT", "PROPN", "VERB"],
        lemmas=["der", "Siemens-Chef", "sprechen", ".", "Berlin", "staunen"],
        ents=["O", "O", "O", "O", "B-LOC", "O"],
    )
    doc.spans["places"] = [Span(doc, 4, 5, "LOC")]
    doc = nlp(doc)
    assert [(token.text, token.head.text, token.pos_, token.lemma_) for token in doc[:5]] == [
        ("Der", "Siemens", "DET", "der"),
        ("Siemens", "spricht", "NOUN", "Siemens"),
        ("-", "Siemens", "NOUN", "-"),
        ("Chef", "Siemens", "NOUN", "Chef"),
        ("spricht", "spricht", "VERB", "sprechen"),
    ]
    assert [sentence[0].text for sentence in doc.sents] == ["Der", "Berlin"]
    assert [ent.text for ent in doc.ents] == ["Siemens", "Berlin"]
    assert doc.spans["places"][0].text == "Berlin"


@pytest.mark.parametrize("in_place", [100, 0])
def test_splitting_keeps_sentences_and_adds_none(monkeypatch, in_place):
    monkeypatch.setattr(tokens, "_MOST_IN_PLACE", in_place)
    nlp, text = pipeline(), "Es spricht der Siemens-Chef. Alle hören zu."
    assert not nlp(text).has_annotation("SENT_START") and not nlp(text).has_annotation("DEP")
    nlp.add_pipe("sentencizer", first=True)
    assert [sentence.text for sentence in nlp(text).sents] == ["Es spricht der Siemens-Chef.", "Alle hören zu."]


def test_nlp_evaluate():
    nlp = pipeline()
    text = "Die Siemens AG beliefert Bosch und uns."
    scores = nlp.evaluate([Example.from_dict(nlp.make_doc(text), {"entities": [(4, 14, "COMPANY")]})])
    assert (scores["companies_p"], scores["companies_r"]) == pytest.approx((0.5, 1.0))
    assert scores["ents_per_type"]["COMPANY"]["p"] == pytest.approx(0.5)


def test_initialising_and_running_twice_change_nothing():
    nlp = pipeline("de", [{"name": "Leoni AG", "id": "1"}])
    before = everything(nlp(TEXT))
    nlp.initialize()
    nlp.initialize()
    assert everything(nlp(TEXT)) == everything(nlp(nlp(TEXT))) == before


def test_threads_get_the_same_results():
    nlp = pipeline()
    texts = [f"Die Firma Zorb{'a' * n}x liefert an Siemens." for n in range(40)]
    with ThreadPoolExecutor(4) as threads:
        found = [everything(doc) for doc in threads.map(nlp, texts)]
    assert found == [everything(doc) for doc in pipeline().pipe(texts)]


def test_another_librarys_confidence_attribute_still_works():
    Span.set_extension("confidence", default=-1, force=True)
    doc = pipeline()(TEXT)
    assert doc[0:1]._.confidence == -1
    doc[0:1]._.confidence = 0.25
    assert doc[0:1]._.confidence == 0.25 and doc.ents[0]._.confidence > 0.5
    Span.remove_extension("confidence")
    assert pipeline()(TEXT)[0:1]._.confidence is None


@pytest.mark.parametrize(
    ("config", "message"),
    [
        ({"compounds": "merge"}, "'split' or 'keep'"),
        ({"threshold": 7}, "between 0 and 1"),
        ({"label": ""}, "label is empty"),
        ({"person_priming": -1}, "0 or more"),
        ({"filters": {"COMPANY": ["nope"]}}, "no filter named 'nope'"),
    ],
)
def test_a_bad_option_names_the_remedy(config, message):
    with pytest.raises(CompanyNerError, match=message):
        pipeline(**config)


@pytest.mark.parametrize(
    "text",
    [
        "",
        "   ",
        "\n\n",
        "\0",
        "a\0b GmbH",
        "🙂🙂 🙂",
        "会社 株式会社",
        "x" * 100_000,
        "A" * 100_000,
        "(" * 900,
        "GmbH",
        "&",
        "Firma",
        "Dr.",
        "Peter",
    ],
    ids=lambda text: ascii(text[:8]),
)
def test_any_text_gives_a_result(text):
    doc = pipeline("de", ["Torvia GmbH"], other_names=True)(text)
    assert doc.text == text and "companies" in doc.spans


def test_a_million_characters_with_no_full_stop():
    doc = pipeline()(("heute sprach dort der Siemens-Chef vor vielen Leuten und " * 20_000)[:1_000_000])
    assert len(doc.ents) > 17_000 and {ent.text for ent in doc.ents} == {"Siemens"}


def test_thousands_of_distinct_names():
    names = [f"Zor{''.join(chr(97 + int(digit)) for digit in str(number))}x GmbH" for number in range(3000)]
    doc = pipeline()(" ".join(f"Die {name} liefert." for name in names))
    assert [company["name"] for company in doc._.companies] == names


def test_the_rules_run_alone_even_without_a_model():
    assert marked(pipeline(rules_only=True)("Siemens lobt die Firma Zorvatek. Zorvateks Chef dankt.")) == (
        "Siemens lobt die Firma [Zorvatek]. [Zorvateks] Chef dankt."
    )
    assert marked(pipeline("fi", rules_only=True)("Eilen kasvoi Torvia Oy ja Torvia voitti.")) == (
        "Eilen kasvoi [Torvia Oy] ja [Torvia] voitti."
    )
