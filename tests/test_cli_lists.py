"""The command's frame, and its commands `aliases` and `overlap`."""

import csv
import re
import subprocess
import sys
from pathlib import Path

import pytest
import spacy

from spacy_companyner import models
from spacy_companyner.cli import common, main
from spacy_companyner.errors import CompanyNerError
from spacy_companyner.lang import profile_for
from spacy_companyner.text.vocabulary import Vocabulary


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    vocabulary = Vocabulary(profile_for("de"), {"ordinary": {"wolke": ""}})
    monkeypatch.setattr(models, "vocabulary_for", lambda lang: vocabulary)
    Path("a.csv").write_text("Nr.;Firma\n007;Norvane Holding AG\n8;=Bolt\n9;\n10;norvane holding ag\n")
    Path("b.txt").write_text("Norvane Holdings AG\nNorvane Holding AG.\n=BOLT\nWolke GmbH\n")

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main(arguments)
        out, err = capsys.readouterr()
        return stop.value.code, [re.split(r"\s{2,}", line.strip()) for line in out.splitlines()], err

    return run


def test_aliases_of_names(run):
    code, lines, _ = run("aliases", "NORVANE Holding AG", "Wolke GmbH", "--lang", "de")
    assert code == 0
    assert ["core: NORVANE; group: Holding; legal form: AG"] in lines
    steps = [line[:3] for line in lines if len(line) > 3]
    assert steps == [
        ["name", "NORVANE Holding AG", "trusted"],
        ["legal form", "NORVANE Holding", "trusted"],
        ["case", "Norvane Holding", "trusted"],
        ["colloquial", "Norvane", "trusted"],
        ["name", "Wolke GmbH", "trusted"],
        ["legal form", "Wolke", "needs context"],
    ]
    assert lines[-3][3:] == ["an ordinary word", "stem: Wolk"]


@pytest.mark.parametrize("arguments", [["a.csv"], ["--companies", "a.csv"]])
def test_aliases_of_a_list(run, arguments):
    code, lines, err = run("aliases", *arguments, "--lang", "de")
    assert (code, lines[0]) == (0, ["Norvane Holding AG [007]"])
    assert "no name: row 4" in err


def test_overlap_counts_and_pairs(run):
    code, lines, _ = run("overlap", "a.csv", "b.txt", "-o", "pairs.csv")
    assert code == 0
    assert lines[2:5] == [["Exact", "a.csv", "b.txt"], ["a.csv", "2", "1"], ["b.txt", "1", "4"]]
    assert lines[7:] == [["a.csv", "2", "2"], ["b.txt", "3", "4"]]
    pairs = list(csv.DictReader(Path("pairs.csv").read_text("utf-8-sig").splitlines()))
    assert [pair["id"] for pair in pairs] == ["007", "10", "007", "10", "8"]
    assert list(pairs[-1].values()) == ["a.csv", "'=Bolt", "8", "b.txt", "'=BOLT", "", "1.000"]


@pytest.mark.parametrize(
    "arguments, message",
    [
        ("aliases --lang de", "Give a name or a list"),
        ("aliases Acme", "--lang"),
        ("aliases missing.csv --lang de", "no file 'missing.csv'"),
        ("overlap a.csv", "two lists or more"),
        ("overlap a.csv b.txt --threshold 80", "up to 1"),
        ("overlap a.csv b.txt --name-column Titel", "no column 'Titel'"),
        ("overlap a.csv b.txt -o a.csv", "would be overwritten"),
        ("overlap a.csv b.txt -o pairs.xlsx", "ends in .csv"),
        ("overlap b.txt b.txt -o missing/pairs.csv", "Cannot write"),
    ],
)
def test_bad_input_is_one_line(run, arguments, message):
    code, lines, err = run(*arguments.split())
    assert (code, lines) == (2, [])
    assert message in err.splitlines()[-1]
    assert err.splitlines()[-1].startswith("companyner: ")


def test_a_closed_pipe_ends_quietly(tmp_path):
    (tmp_path / "a.txt").write_text("Acme\n")
    command = [sys.executable, "-m", "spacy_companyner.cli", "overlap", tmp_path / "a.txt", "-"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        process.stdin.write(b"Acme\n")
        process.stdin.close()
        assert process.stderr.read() == b""


def test_starting_imports_nothing_heavy():
    code = "import sys, spacy_companyner.cli; sys.exit(bool({'spacy', 'numpy'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_a_saved_pipeline_takes_a_list(tmp_path):
    nlp = spacy.blank("de")
    nlp.add_pipe("company_gazetteer")
    nlp.to_disk(tmp_path / "model")
    (tmp_path / "a.csv").write_text("x;y\n007;Norvane AG\n")
    nlp = common.load_pipeline(None, str(tmp_path / "model"))
    common.add_companies(nlp, [tmp_path / "a.csv"], common.ListOptions("y", "x"))
    assert nlp.pipe_names == ["company_gazetteer"]
    assert [entity.kb_id_ for entity in nlp("Die Norvane AG wächst.").ents] == ["007"]
    with pytest.raises(CompanyNerError, match="is for the language 'de'"):
        common.load_pipeline("pl", str(tmp_path / "model"))


@pytest.mark.parametrize(
    "lang, model, message", [(None, None, "--lang"), ("german", None, "Try de"), (None, "missing", "Cannot load")]
)
def test_a_pipeline_that_cannot_be_loaded(lang, model, message):
    with pytest.raises(CompanyNerError, match=message):
        common.load_pipeline(lang, model)
