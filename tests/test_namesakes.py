"""Which of several companies with one name a document means."""

import pytest
from marking import pipeline
from test_linking import links

from spacy_companyner.detection.selection import Detected
from spacy_companyner.identity.known import KnownCompanies
from spacy_companyner.identity.numbered_names import with_numbers
from spacy_companyner.identity.sectors import learn_name_words, sector_words, sectors_in_name, sectors_named
from spacy_companyner.identity.user_list import UserList
from spacy_companyner.lang import sector_data
from spacy_companyner.models import languages, vocabulary_for
from spacy_companyner.models.linking import linker_for
from spacy_companyner.names.entry import Entry
from spacy_companyner.text.batch import Reader

MERCKS = ["MERCK Kommanditgesellschaft auf Aktien", "MERCK & CO., INC."]


def id_of(name, lang, rows, text):
    return dict(links(lang, rows, text))[name]


def test_the_sector_of_the_document_decides():
    rows = ["Continental Aktiengesellschaft", "CONTINENTAL RESOURCES, INC."]
    tyres = "Shares of Continental fell as the tyre maker warned that carmakers were ordering less."
    oil = "Shares of Continental fell as the shale driller cut its crude output by 20,000 barrels."
    assert [id_of("Continental", "en", rows, text) for text in (tyres, oil)] == ["1", "2"]


def test_the_other_companies_of_the_document_decide():
    german = "Shares of Bayer, BASF, Siemens, Fresenius and Merck fell."
    american = "Shares of Pfizer, Eli Lilly, Amgen, AbbVie and Merck fell."
    assert [id_of("Merck", "en", MERCKS, text) for text in (german, american)] == ["1", "2"]


def test_a_listed_namesake_in_another_business_gets_no_id():
    text = "Shares of Continental fell as the tyre maker warned that carmakers were ordering less."
    assert id_of("Continental", "en", ["CONTINENTAL RESOURCES, INC."], text) == ""


def test_an_unknown_entrys_name_tells_its_business():
    rows = ["Quorvin Mining Ltd", "Quorvin Pharmaceuticals Ltd"]
    ore = "Shares in Quorvin fell after the miner shut its ore mine."
    drugs = "Shares in Quorvin fell after its drug failed a clinical trial in cancer patients."
    assert [id_of("Quorvin", "en", rows, text) for text in (ore, drugs)] == ["1", "2"]


def test_explain_tells_what_the_subject_changed():
    nlp = pipeline("en", ["Quorvin Mining Ltd", "Quorvin Pharmaceuticals Ltd"])
    explained = nlp.get_pipe("company_ner").explain("Shares in Quorvin fell after the miner shut its ore mine.")
    assert "before the document's sectors and countries were weighed" in explained


def test_a_daughters_own_name_is_not_its_owners():
    assert links("en", ["ALPHABET INC."], "Google cut jobs.") == [("Google", "^1")]


def test_a_groups_name_means_the_group_before_a_daughter_abroad():
    rows = ["Siemens Aktiengesellschaft", {"name": "SIEMENS LIMITED", "id": "2", "country": "IN"}]
    assert links("de", rows, "Siemens streicht Stellen.") == [("Siemens", "1")]


def test_of_two_rows_for_one_company_the_one_as_written_counts():
    assert links("de", ["Zirbelwind", "Zirbelwind AG"], "Die Firma Zirbelwind wächst.") == [("Zirbelwind", "1")]


def test_a_name_with_its_words_swapped_and_another_form_is_no_known_company():
    assert pipeline("en", ["Electric General Ltd"])("Electric General Ltd cut jobs.")._.companies[0]["lei"] == ""


@pytest.mark.parametrize("lang", languages())
def test_each_sector_word_tells_its_sector(lang):
    for sector, words in sector_data().items():
        written = [word.replace("*", "en") for word in words[lang].split()]
        found = sector_words(lang).of_words(list(map(vocabulary_for(lang).word, written)))
        assert all(found & sectors_named(sector)), (sector, written)


def test_only_a_word_that_most_of_a_sector_share_is_learned():
    companies = [(["brewery", "global"], "drinks")] * 5 + [(["global"], each) for each in list(sector_data())[:20]]
    table = learn_name_words(companies)
    assert (sectors_in_name(["breweries"], table), sectors_in_name(["global"], table)) == (sectors_named("drinks"), 0)


@pytest.mark.parametrize(
    ("lang", "name", "text"),
    [
        ("pl", "Microsoft", "Firma Microsoft zwalnia."),
        ("de", "Vodafone", "Vodafone streicht Stellen."),
        ("en", "Merck", "Shares of Bayer, BASF and Merck fell."),
        ("en", "Delta", "Shares of Delta fell as the airline cut flights."),
    ],
)
def test_a_bare_name_on_the_list_links_whichever_company_has_it(lang, name, text):
    assert id_of(name, lang, [name], text) == "1"
    assert id_of(name, lang, [{"name": "Kunde 7 AG", "id": "7", "aliases": [name]}], text) == "7"


@pytest.mark.parametrize(
    ("lang", "listed", "text"),
    [
        ("en", "AMERICAN AIRLINES GROUP INC", "The tariffs hurt many American farmers last year."),
        ("en", "SAUDI ARABIAN OIL COMPANY", "He met a prominent Saudi critic in London."),
        ("de", "DEUTSCHE POST AG", "Sie können den Antrag auch per Post schicken."),
        ("de", "GAP INC", "Der Gender-Pay-Gap ist kaum kleiner geworden."),
    ],
)
def test_a_listed_company_does_not_claim_the_other_uses_of_its_word(lang, listed, text):
    assert links(lang, [listed], text) == []


def test_a_number_joins_a_name_only_where_a_record_has_it():
    vocabulary = vocabulary_for("en")
    known = KnownCompanies.of([Entry("Quorvin 7 Ltd", aliases=("Quorvin 7",), country="GB")])
    linker = linker_for(UserList(vocabulary, known=known), "en")
    batch = Reader(vocabulary).read(["Quorvin 7 paid Quorvin 8 million"])
    detected = [Detected((start, start + 1), 0.9, (), False, -1) for start in (0, 3)]
    assert [batch.written(*each.span) for each in with_numbers(batch, detected, linker)] == ["Quorvin 7", "Quorvin"]
