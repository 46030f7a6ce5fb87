"""The commands `graph` and `learn`, with the bundled German model."""

import csv
import json
import sys
from pathlib import Path

import networkx
import pytest

from spacy_companyner.cli import main
from spacy_companyner.formats.lists.name_lists import read_entries

TEXTS = [
    "Die Talbau Nord AG kauft die Orvex Logistik GmbH. Auch die Kestra Werke KG bot mit.",
    'Die Orvex Logistik GmbH sagt: "Ja; wir beliefern die Talbau Nord AG, gern."',
]


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("news.jsonl").write_text("".join(json.dumps({"id": i, "text": text}) + "\n" for i, text in enumerate(TEXTS)))
    Path("own.csv").write_text("id,name\nK-1,Talbau Nord AG\n")

    def run(line):
        with pytest.raises(SystemExit) as stop:
            main([*line.split(), "--lang", "de"])
        return stop.value.code, capsys.readouterr().err

    return run


def rows(name):
    with open(name, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_graph(run):
    code, err = run("graph news.jsonl --companies own.csv -o g.graphml")
    assert code == 0 and "Companies: 3. Pairs: 1." in err
    graph = networkx.read_graphml("g.graphml")
    assert dict(graph.nodes(data="kb_id")) == {
        "Talbau Nord AG": "K-1",
        "Orvex Logistik GmbH": "",
        "Kestra Werke KG": "",
    }
    assert graph.edges["Talbau Nord AG", "Orvex Logistik GmbH"]["count"] == 2


@pytest.mark.parametrize("options, counts", [("", "211"), ("--min-count 2", "2")])
def test_graph_of_documents(run, options, counts):
    assert run(f"graph news.jsonl --within document -o g.csv {options}")[0] == 0
    assert [row["count"] for row in rows("g.csv")] == list(counts)


@pytest.mark.parametrize("name", ["learned.csv", "learned.tsv"])
def test_a_learned_list_is_read_as_it_stands(run, name):
    assert run(f"learn news.jsonl -o {name}")[0] == 0
    names = ["Orvex Logistik GmbH", "Talbau Nord AG", "Kestra Werke KG"]
    assert [entry[:3] for entry in read_entries(name, lang="de")] == [(each, "", ()) for each in names]
    assert run(f"graph news.jsonl --companies {name} -o g.gexf")[0] == 0
    assert dict(networkx.read_gexf("g.gexf").nodes(data="listed")) == dict.fromkeys(names, True)


REFUSALS = {
    "another format": ("news.jsonl -o out.png", "ends in"),
    "no such folder": ("news.jsonl -o missing/out.csv", "folder is missing"),
    "an input": ("news.jsonl own.csv -o own.csv", "would be overwritten"),
    "no documents": ("empty -o own.csv", "no documents"),
}


@pytest.mark.parametrize("command", ["graph", "learn"])
@pytest.mark.parametrize("line, message", REFUSALS.values(), ids=REFUSALS)
def test_refusals_write_nothing(run, command, line, message):
    Path("empty").mkdir()
    before = {file: file.read_bytes() for file in Path().glob("*.*")}
    code, err = run(f"{command} {line}")
    assert code == 2 and message in err
    assert {file: file.read_bytes() for file in Path().glob("*.*")} == before


@pytest.mark.parametrize("command, count", [("graph", 1), ("learn", 3)])
def test_the_run_goes_on_past_a_broken_line(run, command, count):
    with open("news.jsonl", "a") as file:
        file.write('{"id": 2, "text": \n')
    code, err = run(f"{command} news.jsonl -o out.csv")
    assert code == 1 and "line 3" in err
    assert len(rows("out.csv")) == count


def test_only_xml_needs_the_extra(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "networkx", None)
    code, err = run("graph news.jsonl -o g.gexf")
    assert code == 2 and 'pip install "spacy_companyner[graph]"' in err
    assert run("graph news.jsonl -o g.csv")[0] == 0
