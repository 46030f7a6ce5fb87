"""Corrections: what they do to mentions, and how a pipeline takes and keeps them."""

import pickle
from pathlib import Path

import pandas
import pytest
import spacy
from marked_results import result

from spacy_companyner import CompanyNerError
from spacy_companyner.corrections import Correction, Corrector
from spacy_companyner.lang import profile_for
from spacy_companyner.names.entry import Entry
from spacy_companyner.text.vocabulary import Vocabulary

ENTRIES = [Entry("Talbau AG", "K-1"), Entry("Orvex GmbH", "K-2"), Entry("Zenit KG")]
LISTED = [{"name": "Talbau AG", "id": "K-1"}]
KRANICH = {"text": "Kranich", "action": "link", "id": "K-1"}

CASES = {
    "drop, in any case and inflection": (
        "[Talbau], [TALBAU], [Talbaus] und [Talbau Nord]", [("Talbau", "drop")], ["Talbau Nord"],
    ),
    "a stem is not the name": ("[Bayern] und [Bayer]", [("Bayer", "drop")], ["Bayern"]),
    "relink": ("[TB|Talbau AG|K-1]", [("TB", "link", "K-2")], ["TB=K-2"]),
    "link with no id keeps the id": ("[TB|Talbau AG|K-1]", [("TB", "link")], ["TB=K-1"]),
    "a missed name, as whole words": (
        "Der Kranich-Chef, KRANICH, kranich, Kraniche", [("Kranich", "link", "K-2")], ["Kranich=K-2", "KRANICH=K-2"],
    ),
    "a name that was found in part": ("Die [Rote] &\nBlaue baut.", [("Rote & Blaue", "link")], ["Rote &\nBlaue"]),
    "through layout": (
        "Die [Tal-\nbau] und **Kra-\nnich** unter https://example.org/Kranich",
        [("Talbau", "drop"), ("Kranich", "link", "K-2")], ["Kra-\nnich=K-2"],
    ),
    "a longer name stays whole": ("Die [Kranich Reisen GmbH]", [("Kranich", "link", "K-2")], ["Kranich Reisen GmbH"]),
    "unlink finds nothing new": ("[Talbau||K-1] und Orvex", [("Talbau", "unlink"), ("Orvex", "unlink")], ["Talbau"]),
    "unlink of one id": ("[TB|A|K-1] und [TB|B|K-2]", [("TB", "unlink", "K-1")], ["TB", "TB=K-2"]),
    "an id that left the list": ("[Talbau||K-1]", [("Talbau", "link", "K-9")], ["Talbau"]),
    "when, as a phrase": ("[Talbau] in der zweiten\nLIGA", [("Talbau", "drop", "", "zweiten Liga")], []),
    "when, as whole words": ("[Talbau] ist obligat", [("Talbau", "drop", "", "Liga")], ["Talbau"]),
    "another document": ("[Talbau]", [("Talbau", "drop", "", "", "other")], ["Talbau"]),
    "the narrower wins": ("[TB]", [("TB", "link", "K-2", "", "doc"), ("TB", "drop")], ["TB=K-2"]),
    "the later wins": ("[TB] und OX", [("TB", "drop"), ("TB", "link"), ("OX", "link"), ("OX", "drop")], ["TB"]),
    "short forms follow": (
        "[Talbau Wien|Talbau AG|K-1] baut. [Talbau|Talbau AG|K-1] wächst.", [("Talbau Wien", "unlink")],
        ["Talbau Wien", "Talbau"],
    ),
    "unless they have another long form": (
        "[Talbau Wien|T|K-1], [Talbau AG|T|K-1], [Talbau|T|K-1]", [("Talbau Wien", "drop")],
        ["Talbau AG=K-1", "Talbau=K-1"],
    ),
}  # fmt: skip


def corrected(marked, rows, lang="de"):
    given = result(marked)
    corrector = Corrector([Correction(*row) for row in rows], Vocabulary(profile_for(lang)), ENTRIES)
    return [(given.text[each.start : each.end], each) for each in corrector(given.mentions, given.text, given.id)]


@pytest.mark.parametrize(("marked", "rows", "expected"), CASES.values(), ids=CASES)
def test_cases(marked, rows, expected):
    assert [f"{text}={each.kb_id}".rstrip("=") for text, each in corrected(marked, rows)] == expected


def test_polish_cases_of_a_name():
    assert corrected("[Stalbud], [Stalbudu], [Stalbudem]", [("Stalbudu", "drop")], "pl") == []


def test_the_company_goes_with_the_id():
    rows = [("TB", "unlink"), ("OX", "link", "K-2"), ("ZN", "link", "Zenit KG")]
    mentions = corrected("[TB|Talbau AG|K-1], [OX] und [ZN]", rows)
    assert [(each.company, each.candidates, each.listed) for _, each in mentions] == [
        ("TB", (), False),
        ("Orvex GmbH", ("K-2",), True),
        ("Zenit KG", (), True),
    ]


@pytest.fixture
def nlp():
    nlp = spacy.blank("de")
    nlp.add_pipe("company_ner")
    return nlp


def linked(nlp, text="Der Kranich hebt ab."):
    return [(ent.text, ent.kb_id_) for ent in nlp(text).ents]


def test_a_correction_waits_for_its_id_and_outlives_the_list(nlp):
    ner = nlp.get_pipe("company_ner")
    assert "item 1: the id 'K-1' is not on the list" in str(ner.add_corrections([KRANICH]))
    assert linked(nlp) == [("Kranich", "")]
    ner.add_companies(LISTED)
    assert linked(nlp) == [("Kranich", "K-1")]
    ner.initialize(companies=[{"name": "Orvex GmbH", "id": "K-2"}, {"name": "Neubau SE", "id": "K-1"}])
    assert [(each["name"], each["id"]) for each in nlp("Der Kranich hebt ab.")._.companies] == [("Neubau SE", "K-1")]


def test_corrections_are_saved_with_the_pipeline(nlp, tmp_path):
    nlp.get_pipe("company_ner").add_companies(LISTED)
    nlp.get_pipe("company_ner").add_corrections(KRANICH)
    nlp.to_disk(tmp_path)
    assert linked(spacy.load(tmp_path)) == linked(pickle.loads(pickle.dumps(nlp))) == [("Kranich", "K-1")]


def test_corrections_as_they_were_first_stored(nlp):
    ner = nlp.get_pipe("company_ner")
    ner.add_companies(LISTED)
    ner.corrections.from_bytes((Path(__file__).parent / "saved/corrections-2.zip").read_bytes())
    assert linked(nlp) == [("Kranich", "K-1")]


@pytest.mark.parametrize("name", ["a.csv", "a.xlsx", "a.jsonl", "frame"])
def test_sources(nlp, tmp_path, name):
    frame = pandas.DataFrame([{"Action": " Link", "ID": 7, "Text": "'+Plus"}, {"Action": "drop", "Text": "Talbau AG"}])
    frame.to_csv(tmp_path / "a.csv", sep=";", index=False, encoding="utf-16", float_format="%d")
    frame.to_excel(tmp_path / "a.xlsx", index=False)
    frame.to_json(tmp_path / "a.jsonl", orient="records", lines=True)
    ner = nlp.get_pipe("company_ner")
    ner.add_companies([{"name": "Orvex GmbH", "id": "7"}])
    assert ner.add_corrections(frame if name == "frame" else tmp_path / name).skipped == []
    assert linked(nlp, "Die Talbau AG kauft +Plus heute.") == [("+Plus", "7")]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("text,action\nKranich,link\nA,delete\n,drop\n", r"row 3: the action 'delete' is unknown.*\n.*row 4: its text"),
        ("text,action,id\nKranich,drop,K-1\n", "row 2: drop takes no id"),
        ("name,id\nKranich,K-1\n", "has no column 'text'"),
    ],
)
def test_bad_rows_are_named_and_nothing_is_added(nlp, tmp_path, content, message):
    (tmp_path / "a.csv").write_text(content)
    with pytest.raises(CompanyNerError, match=message):
        nlp.get_pipe("company_ner").add_corrections(tmp_path / "a.csv")
    assert nlp.get_pipe("company_ner").corrections.all == []
