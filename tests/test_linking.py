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
        | {"parent_id": "", "lei": ""}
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
    short, long = (
        pipeline(
            "de",
            each,
            "company_gazetteer",
        )(text)
        for each in (names, names + filler)
    )
    assert marked(short) == "Es war [Zirbelwind] oder [Quaxel Zirbel]."
    confidences = {ent.text: ent._.confidence for ent in long.ents}
    doubt = 1 - confidences.get("Zirbelwind", 0)
    assert doubt > 2 * max(1 - short.ents[0]._.confidence, 1 - confidences["Quaxel Zirbel"])


def test_a_language_without_a_model_can_match_a_list():
    nlp = pipeline("fi", [{"name": "Torvia Oy", "id": "1"}], "company_gazetteer")
    assert [(ent.text, ent.kb_id_) for ent in nlp("Eilen Torvia kasvoi.").ents] == [("Torvia", "1")]


def links(lang, rows, text, **config):
    rows = [row if isinstance(row, dict) else {"name": row, "id": str(n)} for n, row in enumerate(rows, 1)]
    return [
        (ent.text, ent.kb_id_ or f"^{ent._.parent_id}".rstrip("^")) for ent in pipeline(lang, rows, **config)(text).ents
    ]


@pytest.mark.parametrize(
    ("listed", "written"),
    [
        ("THE QUORVIN PAPER COMPANY", "Quorvin Paper Co."),
        ("QUORVIN PAPER CORP /NV/", "Quorvin Paper"),
        ("Quorvin Paper, Inc. Class B Common Stock", "Quorvin Paper Inc."),
        ("Quorvin Paper Ltd (in liquidation)", "Quorvin Paper Limited"),
        ("Quorvin Paper Ltd, Leeds", "Quorvin Paper"),
        ("Quorvin Paper Ltd - Dublin Branch", "Quorvin Paper Ltd"),
        ("QUORVIN PAPER AND PACKAGING SOLUTIO", "Quorvin Paper and Packaging Solutions Ltd"),
        ("QUORVIN PAPER AND PACKAGING LI", "Quorvin Paper and Packaging Ltd"),
        ("Aldrest Foods LLC dba Quorvin Grill", "Quorvin Grill"),
        ("Aldrest Foods Ltd (formerly Quorvin Mills Ltd)", "Quorvin Mills"),
        ("QUORVIN NATL BK CORP", "Quorvin National Bank Corp."),
        ("QUORVIN JAMES INC", "James Quorvin Inc."),
        ("Quorvin Pharmaceutical Works Ltd", "Quorvin Pharma"),
        ("Quorvin Paper Ltd", "QuorvinPaper Ltd"),
        ("QUORVINS PANTRY LTD", "Quorvin's Pantry Ltd"),
        ("Quorvin Packaging Ltd", "Quorvin Pakcaging Ltd"),
        ("Quorvin Paper Mills Ltd", "QPM"),
        ("КОРВИН ПАК ООД", "Korvin Pak"),
    ],
)
def test_a_small_company_is_linked_however_it_is_written(listed, written):
    assert links("en", [listed, "Torvia Steel Ltd"], f"Shares in {written} fell after it cut its forecast.") == [
        (written, "1")
    ]


@pytest.mark.parametrize(
    ("lang", "rows", "text", "expected"),
    [
        ("en", ["INTERNATIONAL BUSINESS MACHINES CORP"], "IBM cut jobs.", [("IBM", "1")]),
        ("en", ["META PLATFORMS INC"], "Facebook Inc. cut jobs.", [("Facebook Inc.", "1")]),
        ("en", ["Siemens Mobility GmbH"], "Siemens cut jobs.", [("Siemens", "")]),
        ("de", ["VOLKSWAGEN AKTIENGESELLSCHAFT"], "Audi streicht Stellen.", [("Audi", "^1")]),
        ("de", ["Volkswagen AG", "AUDI AG"], "Audi streicht Stellen.", [("Audi", "2")]),
        ("de", ["Alphabet Inc."], "Das ist der dritte Buchstabe des Alphabets.", []),
        ("pl", ["ORLEN SPÓŁKA AKCYJNA"], "Zysk PKN Orlenu wzrósł.", [("PKN Orlenu", "1")]),
        ("bg", ["MICROSOFT CORPORATION"], "Компанията Майкрософт съкращава служители.", [("Майкрософт", "1")]),
        ("en", [{"name": "Kunde 7", "id": "7", "lei": "YEH5ZCD6E441RHVHD759"}], "BMW cut jobs.", [("BMW", "7")]),
        (
            "en",
            [{"name": "Quorvin Paper Inc", "id": "7", "ticker": "QVP"}],
            "Investors sold $QVP today.",
            [("QVP", "7")],
        ),
    ],
)
def test_what_is_known_of_a_company_links_it(lang, rows, text, expected):
    assert links(lang, rows, text) == expected


def test_without_the_known_companies_only_the_list_counts():
    assert links("en", ["META PLATFORMS INC"], "Facebook cut jobs.", known_companies=False) == [("Facebook", "")]


def test_a_ticker_in_the_text_picks_among_namesakes():
    rows = [
        {"name": "Quorvin Paper Inc", "id": "1", "ticker": "QVP"},
        {"name": "Quorvin Steel Inc", "id": "2", "ticker": "QVS"},
    ]
    assert links("en", rows, "Shares of Quorvin fell.") == [("Quorvin", "")]
    assert links("en", rows, "Shares of Quorvin (NYSE: QVS) fell.")[0] == ("Quorvin", "2")


def test_a_superseded_record_never_takes_the_id():
    rows = [{"name": "Torvia Bau GmbH", "id": "old", "superseded": True}, {"name": "TORVIA BAU GMBH", "id": "live"}]
    assert links("de", rows, "Die Torvia Bau GmbH wächst.") == [("Torvia Bau GmbH", "live")]


def test_a_row_without_an_id_gets_its_parents():
    rows = [
        {"name": "Quintrex SE", "id": "1"},
        {"name": "Paltor GmbH", "parent": "1"},
        {"name": "Zorbel GmbH", "parent": "Paltor GmbH"},
    ]
    assert links("de", rows, "Die Zorbel GmbH wächst.") == [("Zorbel GmbH", "^1")]


def test_the_summary_names_rows_that_are_of_no_use():
    rows = [
        {"name": "Quintrex SE", "id": "1", "parent": "2"},
        {"name": "Paltor GmbH", "id": "2", "parent": "1"},
        {"name": "Zorbel GmbH", "id": "3", "parent": "99"},
        {"name": "GmbH", "id": "4"},
        {"name": "4711 0815", "id": "5"},
    ]
    assert str(pipeline().get_pipe("company_ner").add_companies(rows)).splitlines()[1:] == [
        "  can never match, being only a legal form: item 4",
        "  can never match, being only a number: item 5",
        "  its parents go round in a circle: item 1, item 2",
        "  its parent is not on the list: item 3 (99)",
    ]


def test_the_link_threshold_decides_and_is_checked():
    text = "Shares in Quorvin fell after the company cut its forecast."
    (ent,) = pipeline("en", [{"name": "Quorvin Paper Mills Ltd", "id": "1"}])(text).ents
    assert ent.kb_id_ == "1" and 0.6 <= ent._.link_confidence < 1
    assert links("en", ["Quorvin Paper Mills Ltd"], text, link_threshold=ent._.link_confidence + 0.001) == [
        ("Quorvin", "")
    ]
    with pytest.raises(CompanyNerError, match="link_threshold"):
        pipeline(link_threshold=2.0)


def test_removing_companies():
    nlp = pipeline("de", LIST)
    ner, text = nlp.get_pipe("company_ner"), "Gestern hat Torvia Bau geliefert."
    with pytest.raises(CompanyNerError, match="K-1.*Nothing was removed"):
        ner.remove_companies(["008", "K-1"])
    assert ner.remove_companies(["008"]) == 1
    assert nlp(text).ents[0].kb_id_ == "007"


def test_explain_tells_why(nlp):
    explained = nlp.get_pipe("company_ner").explain("Gestern hat Torvia Bau geliefert. Siemens zahlt.")
    assert "for Torvia Bau GmbH [007]: the same words" in explained
    assert "not linked: no entry reaches 0.60" in explained
    assert "we know it as Siemens Aktiengesellschaft" in explained
    assert "no candidates" in nlp.get_pipe("company_ner").explain("")
