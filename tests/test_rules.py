"""Volk's recognisers, sentence boundaries and Marcińczuk's filters."""

import pytest
import spacy
from marking import marked, pipeline, plain

from spacy_companyner.lang import profile_for
from spacy_companyner.models import bundled
from spacy_companyner.rules.evidence import DocumentEvidence, Priming
from spacy_companyner.rules.filters import Filters
from spacy_companyner.text.batch import Reader
from spacy_companyner.text.mention import Mention


def evidence(text, lang="de", priming=Priming()):
    knowledge = bundled(lang).knowledge
    return DocumentEvidence(knowledge.match(Reader(knowledge.vocabulary).read([text])), priming)


def written(seen, spans):
    return [seen.batch.written(*span) for span in spans]


@pytest.mark.parametrize(
    ("lang", "text", "name", "pattern"),
    [
        ("de", "Er kauft bei der Firma Zorvatek ein.", "Zorvatek", "strong_keyword"),
        ("de", "Dort baut der Zulieferer Zorvatek Nord GmbH aus.", "Zorvatek Nord GmbH", "legal_form"),
        ("de", "Es klagt die Filz- und Farbenfabrik Orvell KG.", "Filz- und Farbenfabrik Orvell KG", "legal_form"),
        ("de", "Es sprach die Zorvatek-Tochter.", "Zorvatek", "compound"),
        ("de", "Nun hat die Grazer Zorvatek geliefert.", "Zorvatek", "article_and_place"),
        ("de", "Das Grazer Unternehmen Zorvatek liefert.", "Zorvatek", "place_and_keyword"),
        ("en", "Shares of Zorvatek Mills (NYSE: ZVM) rose.", "Zorvatek Mills", "ticker"),
        ("de", "Dann kam Zorvatek, ein Grazer Zulieferer.", "Zorvatek", "apposition"),
        ("pl", "Umowę ma Zorvatek, polski producent okien.", "Zorvatek", "apposition"),
        ("en", "It was sold to Zorvatek.com, Inc. in May.", "Zorvatek.com, Inc", "legal_form"),
        ("pl", "Umowę ma spółka „Nowy Zorvatek” z Radomia.", "Nowy Zorvatek", "keyword_and_quotes"),
    ],
)
def test_patterns(lang, text, name, pattern):
    seen = evidence(text, lang)
    assert [(seen.batch.written(*span), found.pattern) for span, found in seen.companies.items()] == [(name, pattern)]


@pytest.mark.parametrize(
    "text", ["weil die Firma Software verkauft", "Es sprach der Deutschland-Chef.", "Es sprach der SPD-Chef."]
)
def test_ordinary_words_places_and_parties_are_filtered_out(text):
    assert evidence(f"Ja, {text}").companies == {}


def test_a_contract_defines_short_names_and_terms():
    seen = evidence('Orvell Mills LLC, of 4 Elm Road, Leeds ("OM" or the "Packer"), signs. OM pays the Packer.', "en")
    assert written(seen, seen.companies) == ["Orvell Mills LLC", "OM", "OM"]
    assert seen.terms == {(0, ("packer",))}


@pytest.mark.parametrize(
    "text",
    [
        "It is signed by [Orvell Mills Inc.], a Nevada Corporation.",
        '[Orvell Inc.] ("[Orvell]") hires [Zorvatek LLC] (the "Company"). [Orvell] and Company agree as follows.',
    ],
)
def test_a_description_or_a_term_is_no_company(text):
    assert marked(pipeline("en")(plain(text))) == text


def test_a_learned_name_applies_before_and_after_and_in_the_genitive():
    seen = evidence("Zorvateks Gewinn steigt. Die Firma Zorvatek wächst. Alle loben Zorvatek.")
    assert written(seen, seen.companies) == ["Zorvateks", "Zorvatek", "Zorvatek"]
    assert [found.here for found in seen.companies.values()] == [False, True, False]


@pytest.mark.parametrize(
    ("pauses", "priming", "remembered"),
    [
        ([14], Priming(), 1),
        ([15], Priming(), 0),
        ([10, 8], Priming(), 2),
        ([10, 9], Priming(), 1),
        ([2], Priming(2, 0), 0),
    ],
)
def test_a_surname_is_primed_refreshed_and_forgotten(pauses, priming, remembered):
    text = "Es kam Peter Orvell. " + "".join("Das Wetter hielt. " * pause + "Dann ging Orvell. " for pause in pauses)
    assert list(evidence(text, priming=priming).persons.values()) == [True] + [False] * remembered


@pytest.mark.parametrize("introduction", ["Peter", "Dr.", "Frau", "Finanzminister"])
def test_first_names_titles_and_roles_introduce_a_person(introduction):
    seen = evidence(f"Es kam {introduction} Orvell. Das ist Orvells Plan.")
    assert written(seen, seen.persons)[-1] == "Orvells"


def test_places_with_genitives_adjectives_and_datelines():
    seen = evidence("Zorbach – In Hamburgs Hafen liegt ein Grazer Schiff aus Zorbach.")
    assert list(zip(written(seen, seen.places), seen.places.values(), strict=True)) == [
        ("Zorbach", "dateline"),
        ("Hamburgs", "listed"),
        ("Grazer", "adjective"),
        ("Zorbach", "dateline"),
    ]


@pytest.mark.parametrize(
    ("lang", "text", "openers"),
    [
        ("de", "Am 3. Mai kam Dr. Orvell. Er blieb.", ["Am", "Er"]),
        (
            "de",
            "Orvell kauft Werk\nDer Konzern wächst seit Jahren und sucht nun weitere Flächen im Osten.",
            ["Orvell", "Der"],
        ),
        ("en", "He left Torvia Inc. The firm shrank.", ["He", "The"]),
        ("pl", "Z.Ch. Borowina im. Nowaka przy ul. Lipowej działa.", ["Z"]),
        ("pl", "Działa w Szczecinie.Prowizja rośnie.", ["Działa", "Prowizja"]),
    ],
)
def test_sentences(lang, text, openers):
    batch = evidence(text, lang).batch
    assert [word.text for word, opens in zip(batch.words, batch.opens_sentence, strict=True) if opens] == openers


@pytest.mark.parametrize(
    ("rule", "text", "kept"),
    [
        ("not_before_reflexive", "Upoważnia| się", None),
        ("not_before_reflexive", "Marek| siedzi", "Marek"),
        ("cut_road_prefix", "ul. Lipowa|", "Lipowa"),
        ("cut_road_prefix", "Aleja Róż|", "Aleja Róż"),
        ("starts_with_capital", "marek|", None),
        ("has_letter_or_digit", "...|", None),
        ("has_vowel", "Brr|", None),
        ("has_vowel", "Bąk|", "Bąk"),
        ("longer_than_one", "M|", None),
        ("no_symbol", "A+B|", None),
        ("no_dot", "M.|", None),
        ("no_capital_at_both_ends", "MareK|", None),
        ("no_hyphen", "Nowak-Bąk|", None),
        ("no_underscore", "Marek_|", None),
        ("trim_lower_case", "i Marek był|", "Marek"),
        ("trim_lower_case", "eBay|", "eBay"),
    ],
)
def test_filter_rules(rule, text, kept):
    apply = Filters(profile_for("pl"), {"X": [f"{rule}.v1"]})
    found = apply([Mention(0, text.index("|"), "X")], text.replace("|", ""))
    assert [text[mention.start : mention.end] for mention in found] == ([kept] if kept else [])


@pytest.mark.parametrize("lang", ["de", "en", "pl", "bg"])
@pytest.mark.parametrize("name", ["eBay", "mBank", "3M", "1&1", "E.ON", "K+S", "Marwit S.A.", "adidas"])
def test_the_default_filters_keep_odd_company_names(lang, name):
    assert Filters(profile_for(lang))([Mention(0, len(name))], f"{name} się") == [Mention(0, len(name))]


def test_the_filter_component_works_on_any_components_entities():
    nlp = spacy.blank("de")
    nlp.add_pipe("entity_ruler").add_patterns([{"label": "COMPANY", "pattern": name} for name in ("X", "die Torvia")])
    nlp.add_pipe("company_filter", config={"filters": {"COMPANY": ["longer_than_one.v1", "trim_lower_case.v1"]}})
    assert [ent.text for ent in nlp("X und die Torvia").ents] == ["Torvia"]


def test_a_user_can_register_a_filter():
    spacy.registry.misc.register(
        "needs_form.v1", func=lambda mention, text, profile: mention if mention.legal_form else None
    )
    doc = pipeline(filters={"COMPANY": ["needs_form.v1"]})("Die Siemens AG beliefert Bosch.")
    assert [ent.text for ent in doc.ents] == ["Siemens AG"]
