"""The experiments' readers and tables. The experiments themselves need the public corpora."""

import re
from pathlib import Path

import pytest

from scripts.experiments.data import Corpora, _name_parts, _nkjp_document
from scripts.experiments.tables import Table, with_tables
from spacy_companyner.errors import CompanyNerError
from spacy_companyner.formats.labelled.markup import parse_markup

ROOT = Path(__file__).parent.parent
TABLE = Table("one", ["List", "F1"], [["a", 1.26], ["b", None]], "A note.")
NKJP = [
    [
        ["Jan", "Jan", "subst:sg:nom:m1", "B-persName#B-persName-forename"],
        ["Nowak", "Nowak", "subst:sg:nom:m1", "I-persName#B-persName-surname"],
        ["z", "z", "prep:gen", "O"],
        ["ulicy", "ulica", "subst:sg:gen:f", "B-geogName"],
        ["Polnej", "polny", "adj:sg:gen:f", "I-geogName"],
        ["lubi", "lubić", "fin:sg", "O"],
        ["polskie", "polski", "adj:sg:acc:n", "B-placeName-country"],
        ["Radio", "radio", "subst:sg:acc:n", "B-orgName"],
        ["Opole", "Opole", "subst:sg:nom:n", "I-orgName#B-placeName-settlement"],
    ]
]


def written(document, spans):
    return [f"{document.text[start:end]}|{label}" for start, end, label in spans]


@pytest.mark.parametrize(
    ("fine", "expected"),
    [
        (True, ["Jan|FIRST_NAME", "Nowak|SURNAME", "Polnej|ROAD"]),
        (False, ["Jan Nowak|PERSON", "ulicy Polnej|LOCATION", "polskie|LOCATION", "Radio Opole|ORG"]),
    ],
)
def test_nkjp_gives_names_and_tags(fine, expected):
    document = _nkjp_document(NKJP, fine)
    assert written(document, document.spans) == expected
    assert written(document, document.tags) == [f"{row[0]}|{row[2]}" for row in NKJP[0]]


def test_persons_fall_into_first_names_and_surnames():
    document = _name_parts(parse_markup("[Anna M. Nowak-Wolska|P] i [Górski|P]"))
    assert written(document, document.spans) == ["Anna|FIRST_NAME", "Nowak|SURNAME", "Wolska|SURNAME", "Górski|SURNAME"]


def test_a_sample_depends_on_no_order():
    documents = [parse_markup(f"two words{i}") for i in range(20)]
    sample = Corpora("").sample(documents, 10)
    assert len(sample) == 5 and sample == Corpora("").sample(documents[::-1], 10)


def test_a_table_replaces_the_old_one_and_no_prose():
    page = with_tables("Before\n<!-- table: one -->\nold\n<!-- end -->\nAfter", [TABLE])
    table = "| List | F1 |\n| --- | --: |\n| a | 1.3 |\n| b | – |\n\nA note."
    assert page == f"Before\n<!-- table: one -->\n{table}\n<!-- end -->\nAfter"
    with pytest.raises(CompanyNerError, match="no place"):
        with_tables("Nothing", [TABLE])


def test_the_modules_on_the_papers_page_exist():
    modules = re.findall(r"`([a-z/_]+/\w+\.(?:py|toml))`", (ROOT / "docs/papers.md").read_text(encoding="utf-8"))
    assert modules and [name for name in modules if not (ROOT / "spacy_companyner" / name).is_file()] == []


def test_the_examples_on_the_papers_page_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = (ROOT / "docs/papers.md").read_text(encoding="utf-8")
    for example in re.findall(r"```python\n(.*?)```", page, re.DOTALL):
        exec(example.replace('"assets/', f'"{ROOT.as_posix()}/assets/'), {})
