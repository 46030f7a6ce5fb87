"""Ids from the user's list, and one record for each company."""

import pytest
from marking import marked, pipeline

from spacy_companyner.errors import CompanyNerError

LIST = [
    {"name": "Torvia Bau GmbH", "id": "007"},
    {"name": "Torvia Bau AG", "id": "008"},
    {"name": "Erlenbacher Wasserwerke AG", "id": "9"},
    {"name": "Quintrex SE", "id": "10", "aliases": ["Nurexa", "Paltor GmbH"]},
    {"name": "Paltor GmbH", "id": "11"},
    {"name": "Siemens Logistik GmbH", "id": "12"},
    {"name": "Dr. Ing. h.c. F. Porsche AG", "id": "13"},
]


@pytest.fixture(scope="module")
def nlp():
    return pipeline("de", LIST)


@pytest.mark.parametrize(
    ("text", "ids"),
    [
        pytest.param("Die Torvia Bau GmbH wächst.", ["007"], id="full name"),
        pytest.param("Die Torvia Bau Aktiengesellschaft wächst.", ["008"], id="written-out form"),
        pytest.param("Gestern hat Torvia Bau geliefert.", [""], id="two entries fit"),
        pytest.param("Die Torvia Bau AG wächst. Torvia Bau stellt ein.", ["008", "008"], id="the document settles it"),
        pytest.param("Die Quintrex GmbH wächst.", [""], id="conflicting form"),
        pytest.param(
            "Die Quintrex GmbH wächst. Quintrex stellt ein.", ["", ""], id="conflict holds for the short form"
        ),
        pytest.param("Gestern hat Nurexa geliefert.", ["10"], id="given alias"),
        pytest.param("Die Paltor GmbH wächst.", ["11"], id="a name beats an alias"),
        pytest.param("Das Geld der Erlenbacher Wasserwerken AG ist weg.", ["9"], id="inflection"),
        pytest.param(
            "Die Erlenbacher Wasserwerke AG (EWW) baut. Die EWW zahlt.", ["9", "9", "9"], id="defined acronym"
        ),
        pytest.param("Gestern hat Porsche Zahlen vorgelegt.", ["13"], id="colloquial name"),
        pytest.param("Gestern hat Siemens Zahlen vorgelegt.", [""], id="a known parent is not its listed daughter"),
        pytest.param("Die Hansen Paltor GmbH wächst.", [""], id="part of a longer name"),
    ],
)
def test_ids(nlp, text, ids):
    assert [ent.kb_id_ for ent in nlp(text).ents] == ids


def test_an_ambiguous_name_lists_its_candidates(nlp):
    assert nlp("Gestern hat Torvia Bau geliefert.")._.companies == [
        {"name": "Torvia Bau", "id": "", "candidates": ["007", "008"], "listed": True, "mentions": [[12, 22]]}
    ]


def test_a_linked_company_has_the_name_from_the_list(nlp):
    (ent,) = nlp("Gestern hat Nurexa geliefert.").ents
    assert (ent.id_, ent._.evidence[0]) == ("Quintrex SE", "on your list")


@pytest.mark.parametrize(
    ("text", "names"),
    [
        (
            "Die Kornhuber Anlagenbau GmbH (KAB) wächst. Kornhuber stellt ein. Kornhubers Chef lobt die KAB.",
            ["Kornhuber Anlagenbau GmbH"] * 5,
        ),
        ("VW spart. Volkswagen streicht Stellen.", ["Volkswagen"] * 2),
        ("Die Deutsche Bank und die Deutsche Bahn verhandeln.", ["Deutsche Bank", "Deutsche Bahn"]),
        ("Die Orvell Bau GmbH klagt gegen die Orvell Medien GmbH.", ["Orvell Bau GmbH", "Orvell Medien GmbH"]),
        ("Siemens verkauft Anteile an Siemens Energy.", ["Siemens", "Siemens Energy"]),
        ("Ein Sprecher der Deutschen Bank schwieg.", ["Deutsche Bank"]),
    ],
)
def test_mentions_share_the_fullest_name(text, names):
    doc = pipeline()(text)
    assert [ent.id_ for ent in doc.ents] == names
    assert [company["name"] for company in doc._.companies] == list(dict.fromkeys(names))


def test_names_count_at_once_and_add_up():
    nlp = pipeline(threshold=0.7)
    ner, text = nlp.get_pipe("company_ner"), "Dort stand quaxelo neben Zirbelwind."
    assert not nlp(text).ents
    assert ner.add_companies([]).names == 0
    assert ner.add_companies(["quaxelo GmbH"]).names == 1
    ner.add_companies([{"name": "Zirbelwind AG", "id": 42}])
    assert [(ent.text, ent.kb_id_) for ent in nlp(text).ents] == [("quaxelo", ""), ("Zirbelwind", "42")]


def test_a_list_that_fails_halfway_changes_nothing():
    nlp = pipeline("de", ["Zirbelwind AG"])
    before = nlp.get_pipe("company_ner").to_bytes()
    with pytest.raises(CompanyNerError, match="1,000"):
        nlp.get_pipe("company_ner").add_companies(["Quaxelo GmbH", "x" * 5000])
    assert nlp.get_pipe("company_ner").to_bytes() == before


def test_a_long_list_trusts_single_words_less():
    names = ["Zirbelwind AG", "Quaxel Zirbel AG"]
    filler = [f"Name{number} GmbH" for number in range(40_000)]
    text = "Es war Zirbelwind oder Quaxel Zirbel."
    assert marked(pipeline("de", names, "company_gazetteer")(text)) == "Es war [Zirbelwind] oder [Quaxel Zirbel]."
    assert (
        marked(pipeline("de", names + filler, "company_gazetteer")(text)) == "Es war Zirbelwind oder [Quaxel Zirbel]."
    )


def test_a_language_without_a_model_can_match_a_list():
    nlp = pipeline("fi", [{"name": "Torvia Oy", "id": "1"}], "company_gazetteer")
    assert [(ent.text, ent.kb_id_) for ent in nlp("Eilen Torvia kasvoi.").ents] == [("Torvia", "1")]
