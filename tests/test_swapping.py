"""Training copies with other names, the swapped-name test, and labels that are kept without their text."""

import pytest

from scripts import passages, swapping
from scripts.coined import with_coined_names
from spacy_companyner.errors import CompanyNerError
from spacy_companyner.formats.labelled.markup import parse_markup
from spacy_companyner.models import bundled


def names(document):
    return [document.text[start:end] for start, end, _ in document.spans]


def swapped(monkeypatch, lang, marked, company, whole):
    monkeypatch.setattr(swapping, "SHARES", {"COMPANY": 1})
    monkeypatch.setattr(swapping, "WHOLE", {"COMPANY": whole})
    swapper = swapping.Swapper(bundled(lang).knowledge.vocabulary, [company], [], declines=lang == "pl")
    return [names(copy) for copy in swapper.copies([parse_markup(marked)])]


@pytest.mark.parametrize(
    ("lang", "marked", "company", "whole", "expected"),
    [
        ("de", "[Orvell Stahl|C], [Orvells|C] Chef, [Orvell|C]", "Zorbel", 0, ["Zorbel Stahl", "Zorbels", "Zorbel"]),
        ("de", "[Orvell Stahl AG|C] gehört [Anna Orvell|P].", "Zorbel Druck", 1, ["Zorbel Druck AG", "Anna Zorbel"]),
        ("en", "Paid to [ORVELL STEEL LTD|C] in [Leeds|L].", "Zorbel Print", 1, ["ZORBEL PRINT LTD", "Leeds"]),
        ("pl", "[Biedronka|C] rośnie, a w [Biedronce|C] jest tłok.", "Zorbanka", 0, ["Zorbanka", "Zorbance"]),
    ],
)  # fmt: skip
def test_a_name_changes_throughout_its_document(monkeypatch, lang, marked, company, whole, expected):
    assert swapped(monkeypatch, lang, marked, company, whole) == [expected]


def test_a_name_and_its_acronym_stay(monkeypatch):
    assert swapped(monkeypatch, "de", "Die [Orvell Stahl Werke|C] ([OSW|C]) wachsen.", "Zorbel", 1) == []


def test_coined_names_are_consistent_and_unseen():
    vocabulary = bundled("pl").knowledge.vocabulary
    document = parse_markup("[Orlen S.A.|C] z [Płocka|L] i akcje [Orlenu|C].")
    (first,) = with_coined_names([document], vocabulary, ())
    word = names(first)[0].split()[0]
    assert word != "Orlen"
    assert names(first) == [f"{word} S.A.", "Płocka", f"{word}u"]
    (second,) = with_coined_names([document], vocabulary, {word.lower()})
    assert word not in second.text


def test_labels_meet_their_passage_by_its_checksum(tmp_path):
    text, labels = "Talbau baut den Talbau X3, so Radio Tal und Talbauer.", tmp_path / "labels.tsv"
    labels.write_text(f"{passages.checksum(text)}\tTalbau|!Talbau X3|?Radio Tal\n", encoding="utf-8")
    (document,) = passages.labelled(["Ein anderer Text.", text], labels, "test")
    assert document.spans == ((0, 6, "COMPANY"), (30, 39, "IGNORE"))
    with pytest.raises(CompanyNerError, match="lacks"):
        list(passages.labelled([text + " "], labels, "test"))


def test_a_name_in_small_letters_stays(monkeypatch):
    assert swapped(monkeypatch, "de", "Der Gewinn von [orvell|C] steigt.", "Zorbel", 1) == []


def test_a_correction_replaces_only_the_spans_that_it_touches(tmp_path):
    document = parse_markup("[Der Konzern|C] [Talbau|O] zeigt in [Graz|L] den [Talbau|C] X3.")
    corrections = tmp_path / "corrections.tsv"
    corrections.write_text(f"{passages.checksum(document.text)}\t!Der Konzern|Talbau|X:Talbau X3\n", encoding="utf-8")
    other = parse_markup("[Der Konzern|C] schweigt.")
    corrected, untouched = passages.corrected([document, other], corrections)
    assert names(corrected) == ["Talbau", "Graz", "Talbau X3"]
    assert [span.label for span in corrected.spans] == ["COMPANY", "LOCATION", "PRODUCT"]
    assert untouched == other
