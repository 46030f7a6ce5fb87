"""Seeded properties of aliases and offsets over arbitrary Unicode."""

import unicodedata
from functools import cache

from hypothesis import given, settings
from hypothesis import strategies as st
from marking import everything, pipeline

from spacy_companyner.models import vocabulary_for
from spacy_companyner.names.aliases import Aliaser
from spacy_companyner.names.name import Speller
from spacy_companyner.text.words import fold, split

seeded = settings(derandomize=True, deadline=None, max_examples=300, database=None)
PIECES = [
    "Torvia", "Siemens", "GmbH", "& Co.", "KG", "AG", "Inc.", "Firma", "Chef", "Dr.", "Peter", "USA", "Holding",
    "die", "PPHU", "ЕТ", "S.A.", "und", "Grazer", "Bau", "3",
    *" \n\n--.,&()„“\"'/:\u00ad\u00a0\u0308ʼ™\0", " ", " ", " ", " ",
]  # fmt: skip
texts = st.lists(st.sampled_from(PIECES) | st.text(st.characters(codec="utf-8"), max_size=4), max_size=20).map("".join)
languages = st.sampled_from(["de", "en", "pl", "bg"])


@cache
def aliaser(lang):
    return Aliaser(Speller(vocabulary_for(lang)))


@cache
def blank():
    return pipeline("de", factory="company_gazetteer")


@cache
def nlp(lang):
    return pipeline(lang, ["Torvia Bau GmbH", "Peter & Co. KG"], other_names=True)


@seeded
@given(texts)
def test_splitting_loses_nothing(text):
    assert "".join(split(text)) == text


@seeded
@given(st.text(st.characters(categories=["Lu", "Ll"], max_codepoint=0x45F), min_size=1))
def test_a_key_is_the_same_in_every_normal_form(word):
    assert fold(unicodedata.normalize("NFD", word)) == fold(unicodedata.normalize("NFC", word))


@seeded
@given(languages, texts)
def test_an_alias_is_never_empty_bare_or_half_a_bracket(lang, text):
    name = aliaser(lang).speller.name(text)
    for alias in aliaser(lang).expand(name)[1:]:
        written = alias.name.text
        assert any(map(str.isalnum, written))
        if len(alias.name.words) < len(name.words):
            assert not written.startswith("&") and not written.endswith("&")
            assert written.count("(") == written.count(")")


@seeded
@given(languages, texts)
def test_offsets_refer_to_the_original_text(lang, text):
    doc = nlp(lang)(text)
    assert doc.text == text
    offsets = sorted(tuple(mention) for company in doc._.companies for mention in company["mentions"])
    assert offsets == [(ent.start_char, ent.end_char) for ent in doc.ents]
    assert all(ent.text == ent.text.strip() and 0 < ent._.confidence <= 1 for ent in doc.ents)


@settings(seeded, max_examples=100)
@given(texts)
def test_any_name_can_be_listed(name):
    gazetteer = blank()
    gazetteer.remove_pipe("company_gazetteer")
    summary = gazetteer.add_pipe("company_gazetteer").add_companies([{"name": name, "id": "1"}])
    assert summary.names + len(summary.skipped) == 1
    assert {ent.kb_id_ for ent in gazetteer(f"bei {name} GmbH").ents} <= {"1", ""}


@settings(seeded, max_examples=60)
@given(languages, st.lists(texts, min_size=2, max_size=5))
def test_a_document_does_not_depend_on_its_neighbours(lang, batch):
    assert [everything(doc) for doc in nlp(lang).pipe(batch)] == [everything(nlp(lang)(text)) for text in batch]
