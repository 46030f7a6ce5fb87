"""Legal forms, the name parser and the alias steps."""

import pytest
import spacy
from marking import marked, pipeline, plain

from spacy_companyner.errors import CompanyNerError
from spacy_companyner.models import vocabulary_for
from spacy_companyner.names import parser
from spacy_companyner.names.aliases import DEFAULT_STEPS, Aliaser, Step
from spacy_companyner.names.name import Speller


def aliases(name, lang="de", steps=DEFAULT_STEPS):
    speller = Speller(vocabulary_for(lang))
    return {alias.step: alias.name.text for alias in Aliaser(speller, steps).expand(speller.name(name))}


@pytest.mark.parametrize(
    ("lang", "name", "bare", "form"),
    [
        ("de", "Torvia GmbH", "Torvia", "GmbH"),
        ("de", "Torvia G.m.b.H.", "Torvia", "GmbH"),
        ("de", "Torvia G. m. b. H.", "Torvia", "GmbH"),
        ("de", "Torvia Ges.m.b.H.", "Torvia", "GmbH"),
        ("de", "Torvia Gesellschaft mit beschränkter Haftung", "Torvia", "GmbH"),
        ("de", "Torvia GmbH & Co. KGaA", "Torvia", "GmbH & Co. KGaA"),
        ("de", "torvia gmbh & co. kg", "torvia", "GmbH & Co. KG"),
        ("de", "Torvia GmbH + Co. KG", "Torvia", "GmbH & Co. KG"),
        ("de", "Torvia UG (haftungsbeschränkt)", "Torvia", "UG"),
        ("de", "Blitz GmbH & Co Reinigung Jena KG", "Blitz Reinigung Jena", "GmbH & Co. KG"),
        ("de", "Torvia (Schweiz) AG", "Torvia (Schweiz)", "AG"),
        ("de", "Torvia (GmbH)", "Torvia", "GmbH"),
        ("de", "OOO Torvia", "Torvia", "OOO"),
        ("de", "Torvia S.p.A.", "Torvia", "S.p.A."),
        ("de", "AG", "AG", ""),
        ("de", "SAS AB", "SAS", "AB"),
        ("de", "AS Torvia Bau", "AS Torvia Bau", ""),
        ("en", "Torvia, Inc.", "Torvia", "Inc."),
        ("en", "Torvia Co., Ltd.", "Torvia", "Co. Ltd"),
        ("en", "Pike & Co.", "Pike", "& Co."),
        ("en", "The Limited Edition Shop", "The Limited Edition Shop", ""),
        ("pl", "Stalbex Sp. z o. o. sp.k.", "Stalbex", "sp. z o.o. sp.k."),
        ("pl", "STALBEX SPÓŁKA AKCYJNA", "STALBEX", "S.A."),
        ("pl", "P.P.H.U. Stalbex", "Stalbex", "PPHU"),
        ("bg", "ЕТ Веломакс", "Веломакс", "ЕТ"),
        ("bg", "Веломакс ЕООД", "Веломакс", "ЕООД"),
    ],
)
def test_legal_forms(lang, name, bare, form):
    speller = Speller(vocabulary_for(lang))
    assert aliases(name, lang, ["legal_form.v1"]).get("legal_form.v1", name) == bare
    assert speller.form_of(speller.name(name)) == form


def test_losters_example_step_by_step():
    made = aliases("TOYOTA MOTOR™USA INC.")
    assert made["legal_form.v1"] == "TOYOTA MOTOR™USA"
    assert made["special_characters.v1"] == "TOYOTA MOTOR USA"
    assert made["case.v1"] == "Toyota Motor USA"
    assert made["country.v1"] == "Toyota Motor"


@pytest.mark.parametrize(
    ("lang", "name", "short"),
    [
        ("de", "Dr. Ing. h.c. F. Porsche AG", "Porsche"),
        ("de", "Heinrich Torvia Maschinenbau Leipzig GmbH", "Torvia"),
        ("de", "Torvia Holding SE", "Torvia"),
        ("en", "Bank of Ireland plc", "Bank of Ireland"),
        ("pl", 'Zakłady Mięsne "Borowina" S.A.', "Borowina"),
    ],
)
def test_the_colloquial_name(lang, name, short):
    assert list(aliases(name, lang).values())[-1] == short


def test_the_parser_names_each_part():
    speller = Speller(vocabulary_for("de"))
    words = speller.name("Dr Heinrich Torvia Maschinenbau Leipzig GmbH").words
    parts = parser.parse(words, speller.legal_forms.in_name(words))
    assert parts == ["title", "person", "core", "trade", "place", "legal form"]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("TOYOTA MOTOR™USA INC.", "Gestern hat [Toyota Motor] geliefert."),
        ("Deutsche Presse Agentur", "Laut der [Deutschen Presse Agentur] regnet es."),
        ("Zürbel Bau", "Bei [Zu\u0308rbel Bau] brennt es."),
        ("Zürbel Bau", "Bei [ZUERBEL\u2009BAU] brennt es."),
        ("Zürbel Bau", "Bei [Zür\u00adbel\nBau] brennt es."),
        ("Zürbel Bau", "Bei [Zürbel]\n\nBau brennt es."),
        ("Zürbel Bau", "Es war [Zürbel]. Bau und Handel leiden."),
        ("Joach. Zürbel Werke", "Bei [Joach. Zürbel Werke] brennt es."),
        ("L'Orvel-Bau", "Bei [L´Orvel–Bau] brennt es."),
        ("Zürbel & Orvel", "Bei [Zürbel und Orvel] brennt es."),
        ("Zürbel GmbH", "Das ist [Zürbels] Werk."),
        ("Zorb AG", "Das sind Zorbern."),
    ],
)
def test_what_matching_sees_through(name, expected):
    assert marked(pipeline("de", [name], "company_gazetteer")(plain(expected))) == expected


def test_the_longest_match_wins_and_a_shorter_one_is_not_lost():
    nlp = pipeline("de", ["Nord Zorb Holding Quax", "Zorb", "Zorb Orvel"], "company_gazetteer")
    assert marked(nlp("bei Nord Zorb und Zorb Orvel")) == "bei Nord [Zorb] und [Zorb Orvel]"


@pytest.mark.parametrize(("step", "text"), [("legal_form.v1", "Quax Orvel"), ("stem.v1", "Deutschen Quaxwerke")])
def test_a_config_can_leave_a_step_out(step, text):
    names = ["Quax Orvel GmbH", "Deutsche Quaxwerke"]
    assert pipeline("de", names, "company_gazetteer")(f"Es war {text}.").ents
    assert not pipeline(
        "de",
        names,
        "company_gazetteer",
        alias_steps=[each for each in DEFAULT_STEPS if each not in (step, "colloquial.v1", "core.v1")],
    )(f"Es war {text}.").ents


def test_a_user_can_register_a_step():
    spacy.registry.misc.register("first_word.v1", func=lambda: Step(lambda name, speller: name.without(range(1, 99))))
    nlp = pipeline("de", ["Quaxel Orvel"], "company_gazetteer", alias_steps=["first_word.v1"])
    assert marked(nlp("Es war Quaxel.")) == "Es war [Quaxel]."


def test_an_unknown_step_lists_the_known_ones():
    with pytest.raises(CompanyNerError, match="no alias named 'stems'.*stem.v1"):
        pipeline(alias_steps=["stems"])
