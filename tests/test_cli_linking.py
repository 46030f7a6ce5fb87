"""Linking through the command."""

import json

import pytest

from spacy_companyner.cli import main

NEWS = "VW streicht Stellen. Auch Audi spart. Siemens und die Quorvin Papier GmbH wachsen."


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "list.csv").write_text("id,name\nK-1,VOLKSWAGEN AKTIENGESELLSCHAFT\n", encoding="utf-8")
    (tmp_path / "a.txt").write_text(NEWS, encoding="utf-8")
    (tmp_path / "b.txt").write_text("Volkswagen verhandelt mit Siemens.", encoding="utf-8")

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([*arguments, "--lang", "de"])
        out, err = capsys.readouterr()
        return err if stop.value.code else out

    return run


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ([], [("VW", "K-1", "")]),
        (["--with-subsidiaries"], [("VW", "K-1", ""), ("Audi", "", "K-1")]),
        (["--link-threshold", "1"], []),
        (["--threshold", "1"], []),
    ],
)
def test_only_listed(run, options, expected):
    found = json.loads(run("find", "a.txt", "--companies", "list.csv", "--only-listed", *options))["mentions"]
    assert [(each["text"], each["kb_id"], each["parent_id"]) for each in found] == expected


def test_subsidiaries_need_only_listed(run):
    assert "widens --only-listed" in run("find", "a.txt", "--with-subsidiaries")


def test_with_no_list_the_records_make_one_company_of_two_names(run, tmp_path):
    run("graph", "a.txt", "b.txt", "--within", "document", "--min-count", "2", "-o", "pairs.csv")
    (pair,) = (tmp_path / "pairs.csv").read_text(encoding="utf-8").splitlines()[1:]
    assert "Siemens" in pair and ("VW" in pair or "Volkswagen" in pair)


def test_explain(run):
    assert "linked to VOLKSWAGEN AKTIENGESELLSCHAFT" in run("explain", NEWS, "--companies", "list.csv")


def test_aliases_tell_how_an_entry_was_understood(run):
    out = run("aliases", "AUDI AG i.L.")
    assert "status: i.L." in out and "owned by VOLKSWAGEN" in out.upper().replace("OWNED BY", "owned by")
