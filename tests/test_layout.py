"""Layout changes neither the mentions nor their ids, and offsets refer to the text as it was given."""

import re
from functools import cache
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from marking import pipeline

from benchmarks.layout import LAYOUTS, listing, survival
from spacy_companyner.models import vocabulary_for
from spacy_companyner.text.batch import Reader
from spacy_companyner.text.layout import see_through

ASSETS = Path(__file__).parent.parent / "assets"
WRAPPED = (
    "Gestern hat die Werft mitgeteilt, dass\nsie den Auftrag der Reederei Torvia\nNordlinie verloren hat und nun auch\n"
)

SEEN = {
    "hyphen": ("de", "die Tor-\nvia Bau GmbH", "die Torvia Bau GmbH"),
    "hyphen, CRLF and indent": ("de", "die Tor- \r\n  via Bau", "die Torvia Bau"),
    "soft hyphen": ("en", "Quen\u00ad\nBy", "QuenBy"),
    "capitals": ("de", "die TOR-\nVIA AG", "die TORVIA AG"),
    "real hyphen": ("de", "der Torvia-\nChef", "der Torvia-Chef"),
    "real hyphen before a participle": ("en", "the Boston-\nbased firm", "the Boston-based firm"),
    "spelled whole elsewhere": ("en", "TorVia or Tor-\nVia", "TorVia or TorVia"),
    "spelled with a hyphen elsewhere": ("de", "tor-via oder tor-\nvia", "tor-via oder tor-via"),
    "suspended hyphen": ("de", "Torvia Filz-\nund Dämmstoffe", "Torvia Filz- und Dämmstoffe"),
    "repeated hyphen": ("pl", "Bielsko-\n-Biała", "Bielsko-Biała"),
    "cyrillic": ("bg", "Зор-\nника АД", "Зорника АД"),
    "wrapped": ("de", f"Werft\n{WRAPPED}ihr zweites Dock schließen muss, was\nalle trifft.", None),
    "double-spaced": ("en", "as we\n\nsaid to\n\nyou and\n\nthem", "as we\nsaid to\nyou and\nthem"),
    "quoted": ("en", "> > Quenby\n>> Tools", "Quenby\nTools"),
    "emphasis": ("en", "***Marl** & _Dunn_*, __Arvo__'s `x`", "Marl & Dunn, Arvo's x"),
    "links": ("en", "[Arvo](https://a.org/Arvo_(firm)), ![Marl](m.png), [Dunn][1]", "Arvo, Marl, Dunn"),
    "addresses": ("en", "See <https://Arvo.com/a> or https://b.org/Arvo.", "See  or ."),
    "heading and escape": ("en", "## Marl \\& Dunn[^1]", "Marl & Dunn"),
    "tags": ("en", '<b>Marl</b> <a href="x">Dunn</a><br>Arvo', "Marl Dunn\nArvo"),
    "entities": ("en", "AT&amp;T, AT&amp;amp;T, M&#252;ller&nbsp;AG", "AT&T, AT&T, Müller\u00a0AG"),
    "colours": ("de", "\x1b[1;32mKoch\x1b[0m AG", "Koch AG"),
    "excel": ("de", "Koch AG_x000D_\nArvo_x000D_Marl", "Koch AG\nArvo\nMarl"),
    "footnotes": ("de", "Koch AG¹, Arvo²,³ und Marl Inc.⁴⁾", "Koch AG, Arvo und Marl Inc."),
    "tabs": ("de", "Koch\tUlm\nArvo\tKiel", "Koch\n\nUlm\n\nArvo\n\nKiel"),
    "bars": ("de", "|1|Koch AG|", "\n\n1\n\nKoch AG\n\n"),
    "spaces": ("en", "Marl Inc.   Ohio.\nArvo        Utah.", "Marl Inc.\n\nOhio.\n\nArvo\n\nUtah."),
}
PLAIN = [
    "Kund*innen und Händler*innen zahlen 3 * 4 * 5 Euro*",
    "see file_name_here and sign: ______ here",
    "R&D; Q&A; 40 m² der K³ GmbH und der Mind² AG",
    "as shown [1][2] and [sic] (below), x <y and z> w",
    "Koch AG -\nein Porträt",
    "Oracle\nBoeing\nPfizer",
    "Marl   & Dunn\nand Arvo   Ltd",
]


@pytest.mark.parametrize("case", SEEN)
def test_what_a_reader_sees(case):
    lang, text, seen = SEEN[case]
    assert see_through(text, vocabulary_for(lang)).text == (seen or text.replace("\n", " ").replace(" ", "\n", 1))


@pytest.mark.parametrize("text", PLAIN)
def test_what_only_looks_like_layout_stays(text):
    assert see_through(text, vocabulary_for("de")).text == text


@pytest.mark.parametrize(
    "text, written",
    [
        ("We paid Quen-\nby Tools Ltd in May.", "Quen-\nby Tools Ltd"),
        ("> We paid Quenby\n> Tools Ltd in May.", "Quenby\n> Tools Ltd"),
        ("We paid [Quenby Tools Ltd](https://example.com/Quenby) in May.", "Quenby Tools Ltd"),
        ("We paid _Quenby_ Tools&nbsp;Ltd² in May.", "Quenby_ Tools&nbsp;Ltd"),
        ("Supplier\tQuenby Tools Ltd\tAustralia", "Quenby Tools Ltd"),
    ],
)
@pytest.mark.parametrize("factory", ["company_ner", "company_gazetteer"])
def test_a_mention_keeps_its_place_and_its_id(text, written, factory):
    nlp = pipeline("en", [{"id": "1", "name": "Quenby Tools Ltd"}], factory)
    *_, doc = nlp.pipe(["*First* text", "", text])
    assert [(ent.text, ent.kb_id_, ent.id_) for ent in doc.ents] == [(written, "1", "Quenby Tools Ltd")]


def test_a_table_that_has_lost_its_columns():
    doc = pipeline("en")("Name Place\nArvo Mining Pty Ltd Australia\nArvo Services LLC New York 100%")
    assert [ent.id_ for ent in doc.ents] == ["Arvo Mining Pty Ltd", "Arvo Services LLC"]


PIECES = [
    *"\n\n\t *_`[]()<>&#\\-²\r",
    "Tor",
    "via",
    " AG",
    " Ulm",
    "-\n",
    "&amp;",
    "&#0;",
    "](a)",
    "<b>",
    "_x000D_",
    "   ",
]


@settings(derandomize=True, deadline=None, max_examples=500, database=None)
@given(st.lists(st.lists(st.sampled_from(PIECES), max_size=25).map("".join), min_size=1, max_size=3))
def test_words_keep_their_order_and_their_letters(texts):
    batch = Reader(vocabulary_for("de")).read(texts)
    assert (batch.starts < batch.ends).all() and (batch.ends[:-1] <= batch.starts[1:]).all()
    for i, word in enumerate(batch.words):
        document, start, end = batch.offsets(i, i + 1)
        if word.text.isalpha():
            assert texts[document][start] + texts[document][end - 1] == word.text[0] + word.text[-1]


@cache
def own_texts(lang):
    paths = sorted((ASSETS / lang / "text").glob("news_*.txt"))[:4]
    marked = "\n\n".join(path.read_text(encoding="utf-8") for path in paths)
    texts = re.sub(r"\[([^][|]*)\|\w+\]", r"\1", marked).split("\n\n")
    return listing(lang, texts), texts


@pytest.mark.parametrize("seed, layout", list(enumerate(LAYOUTS)))
@pytest.mark.parametrize("lang", ["de", "en"])
def test_the_projects_own_text_keeps_its_mentions_and_ids(lang, layout, seed):
    mentions, with_ids, kept, gained = survival(*own_texts(lang), layout, seed)
    assert mentions > with_ids > 100
    assert kept >= 0.98 and gained < 0.01
