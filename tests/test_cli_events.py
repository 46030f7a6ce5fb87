"""Events in `find` and `graph`."""

import csv
import json
from pathlib import Path

import networkx
import openpyxl
import pytest
import spacy
from spacy.tokens import DocBin

from spacy_companyner.cli import main
from spacy_companyner.formats.documents.document import Document
from spacy_companyner.runner.journal import Journal
from spacy_companyner.runner.stream import find_all

SAMPLE = Path(__file__).parent.parent / "assets" / "sample"
TEXTS = [
    "Die Talbau Nord AG kauft die Orvex Logistik GmbH. Die Kestra Werke KG ist insolvent.",
    "Die Orvex Logistik GmbH wurde von der Talbau Nord AG übernommen. Dazu schweigt die Kestra Werke KG.",
    "Die Orvex Logistik GmbH beliefert die Talbau Nord AG. Es gab einen Großbrand bei der Kestra Werke KG.",
]
POLISH = "Spółka Budimex S.A. ogłosiła wczoraj, że nie będzie się ubiegać o ten kontrakt, ponieważ jest zbyt drogi."


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("news.jsonl").write_text("".join(json.dumps({"id": i, "text": text}) + "\n" for i, text in enumerate(TEXTS)))
    Path("own.csv").write_text("id,name\nK-1,Talbau Nord AG\n")

    def run(line, lang="de"):
        with pytest.raises(SystemExit) as stop:
            main([*line.split(), *(["--lang", lang] if lang else [])])
        return stop.value.code, *capsys.readouterr()

    return run


def types_in(out):
    return [[event["type"] for event in json.loads(line)["events"]] for line in out.splitlines()]


def test_json_lines(run):
    code, out, err = run("find news.jsonl --companies own.csv --events")
    assert not code and "4 events" in err
    assert types_in(out) == [["acquires", "insolvency"], ["acquires"], ["supplies"]]
    event = json.loads(out.splitlines()[0])["events"][0]
    assert event | {"confidence": 1} == {
        "type": "acquires",
        "status": "fact",
        "confidence": 1,
        "company": {"start": 4, "end": 18, "text": "Talbau Nord AG", "company": "Talbau Nord AG", "kb_id": "K-1"},
        "other": {"start": 29, "end": 48, "text": "Orvex Logistik GmbH", "company": "Orvex Logistik GmbH", "kb_id": ""},
        "trigger": "kauft",
        "sentence": "Die Talbau Nord AG kauft die Orvex Logistik GmbH.",
    }
    assert run("find news.jsonl --companies own.csv --events --jobs 2")[1] == out
    assert "events" not in run("find news.jsonl")[1]


def test_only_listed_keeps_the_other_side_of_a_tie(run):
    out = run("find news.jsonl --companies own.csv --events --only-listed")[1]
    assert types_in(out) == [["acquires"], ["acquires"], ["supplies"]]
    assert json.loads(out.splitlines()[2])["events"][0]["company"]["company"] == "Orvex Logistik GmbH"


def test_own_types(run):
    Path("types.toml").write_text('[events]\nfire = ["Großbrand"]', encoding="utf-8")
    assert types_in(run("find news.jsonl --event-types types.toml")[1])[2] == ["supplies", "fire"]
    code, _, err = run("find news.jsonl --event-types absent.toml", "auto")
    assert code and "Cannot read absent.toml" in err


def test_a_saved_pipeline_gives_events_only_when_asked(run):
    nlp = spacy.blank("de")
    nlp.add_pipe("company_ner")
    nlp.add_pipe("company_events", config={"types": ["insolvency"]})
    nlp.to_disk("saved")
    assert types_in(run("find news.jsonl --model saved --events", None)[1]) == [["insolvency"], [], []]
    assert "events" not in run("find news.jsonl --model saved", None)[1]


def test_languages_without_a_model(run):
    Path("pl.txt").write_text(POLISH, encoding="utf-8")
    code, _, err = run("find news.jsonl pl.txt --events", "auto")
    assert not code and "4 events, 1 document not searched for events (no model for pl)" in err
    code, _, err = run("find pl.txt --events", "pl")
    assert code and "no model of events for the language 'pl'" in err


def test_other_outputs(run):
    code, _, err = run("find news.jsonl --events -o a.csv")
    assert code and "no place for events" in err
    assert not run("find news.jsonl --events -o a.csv -o a.xlsx -o a.spacy")[0]
    rows = list(openpyxl.load_workbook("a.xlsx")["Events"].values)
    assert [row[2] for row in rows] == ["Event", "acquires", "insolvency", "acquires", "supplies"]
    docs = DocBin().from_disk("a.spacy").get_docs(spacy.blank("de").vocab)
    assert [len(doc._.company_events) for doc in docs] == [2, 1, 1]


def test_a_resumed_run_has_the_same_events(tmp_path):
    nlp = spacy.blank("de")
    nlp.add_pipe("company_ner")
    nlp.add_pipe("company_events")
    documents = [Document(str(i), text) for i, text in enumerate(TEXTS)]
    first = list(Journal(tmp_path / "a", {}, False).results(iter(documents), lambda rest: find_all(nlp, rest)))
    assert list(Journal(tmp_path / "a", {}, True).results(iter(documents), lambda rest: iter(()))) == first
    assert first[0].events


@pytest.mark.parametrize(("name", "read"), [("g.graphml", networkx.read_graphml), ("g.gexf", networkx.read_gexf)])
def test_graph_of_ties(run, name, read):
    assert not run(f"graph news.jsonl --events -o {name}")[0]
    graph = read(name)
    assert sorted((a, b, edge["relation"], edge["count"]) for a, b, edge in graph.edges(data=True)) == [
        ("Orvex Logistik GmbH", "Talbau Nord AG", "supplies", 1),
        ("Talbau Nord AG", "Orvex Logistik GmbH", "acquires", 2),
    ]
    assert graph.nodes["Kestra Werke KG"]["events_insolvency"] == 1


def test_graph_as_a_table(run):
    run("graph news.jsonl --events --companies own.csv --min-count 2 -o g.csv")
    [row] = csv.DictReader(Path("g.csv").read_text(encoding="utf-8-sig").splitlines())
    assert (row["source_kb_id"], row["target"], row["status"]) == ("K-1", "Orvex Logistik GmbH", "fact")
    assert f"{TEXTS[0].partition('. ')[0]}. [0]" in (row["example_1"], row["example_2"])


def test_graph_of_listed_companies(run):
    Path("own.csv").write_text("id,name\nK-1,Talbau Nord AG\nK-2,Orvex Logistik GmbH\n")
    run("graph news.jsonl --companies own.csv --only-listed --within document -o g.graphml")
    assert sorted(networkx.read_graphml("g.graphml")) == ["Orvex Logistik GmbH", "Talbau Nord AG"]
    assert "needs a list" in run("graph news.jsonl --only-listed -o g.csv")[2]


def test_the_demo_shows_events(run, monkeypatch):
    monkeypatch.setattr("sys.stdout.isatty", lambda: True)
    out = run(f"find {SAMPLE} --companies {SAMPLE / 'companies.csv'} --events")[1]
    assert "→ Brandeck Stahlwerke GmbH: insolvency" in out
    assert "→ Veltrum Maschinenbau AG acquires Tessarin Software GmbH" in out
