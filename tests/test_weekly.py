"""The weekly job: the manual's two weeks, and `--since`, `--seen` and `--corrections` in the command."""

import csv
import json
import re
import shlex
import shutil
import sqlite3
import subprocess
from collections import Counter
from contextlib import closing
from pathlib import Path

import openpyxl
import pytest
from playwright.sync_api import expect

from scripts.browser import chromium
from spacy_companyner.cli import main
from spacy_companyner.formats.outputs import report

ROOT = Path(__file__).parent.parent
SAMPLE = ROOT / "assets" / "sample"
FIRST, SECOND = "Die Veltrum AG baut ein Werk.", "Die Orvex GmbH zieht um."


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(command):
        with pytest.raises(SystemExit) as stop:
            main(shlex.split(command))
        return stop.value.code, *capsys.readouterr()

    return run


@pytest.fixture
def find(run):
    def find(rows, options):
        Path("news.jsonl").write_text("".join(json.dumps(row) + "\n" for row in rows))
        status, out, err = run(f"find news.jsonl --lang de {options}")
        return status, [json.loads(line) for line in out.splitlines()], err

    return find


def rows_of(path, title):
    headings, *rows = openpyxl.load_workbook(path)[title].values
    return [dict(zip(headings, row, strict=True)) for row in rows]


def test_the_manual_s_two_weeks(run, needs_chromium):
    manual = (ROOT / "docs/weekly.md").read_text(encoding="utf-8")
    shutil.copytree(ROOT / "assets/weekly", "assets/weekly")

    def week(number):
        *collecting, command = re.findall(r"```sh\n(.*?)```", manual, re.DOTALL)[number - 1].splitlines()
        for line in collecting:
            subprocess.run(shlex.split(line), check=True)
        status, _, err = run(command.removeprefix("companyner "))
        assert status == 0, err
        return err, {
            row["Id"]: row["Documents"] for row in rows_of(f"week-{number}.xlsx", "Your list") if row["Mentions"]
        }

    assert week(1)[1] == {"K-1001": 2, "K-1003": 2, "K-1004": 2}
    with chromium() as browser:
        page = browser.new_page(offline=True)
        page.goto(Path("week-1.html").absolute().as_uri())
        expect(page.locator("#totals")).to_contain_text("3 of 6 on your list")
        page.locator("#ranking").get_by_text("Solvanta Energie AG").click()
        wrong = page.locator(".sentence", has_text="aus Wien")
        wrong.get_by_role("button", name="not this company").click()
        wrong.get_by_placeholder("only with the word…").fill("Wien")
        page.locator("#ranking").get_by_text("Blaufracht GmbH").click()
        page.get_by_role("button", name="this is…").click()
        page.keyboard.type("Nordhavel\n")
        with page.expect_download() as download:
            page.get_by_role("button", name="Save corrections").click()
        download.value.save_as(download.value.suggested_filename)
        assert f"```csv\n{Path('corrections.csv').read_text(encoding='utf-8-sig')}```" in manual

        summary, documents = week(2)
        assert "3 documents" in summary and "6 seen before" in summary
        assert documents == {"K-1002": 1, "K-1004": 1}
        page.goto(Path("week-2.html").absolute().as_uri() + "#company/id:K-1004")
        expect(page.locator("h4")).to_contain_text(["2026-03-12Neue Anleihe am Markt"])
        expect(page.locator("#pages")).to_contain_text("2 corrections")


@pytest.mark.parametrize("options", ["", "--only-listed", "--lang auto"])
def test_all_outputs_of_a_run_count_the_same(run, options):
    outputs = "-o a.xlsx -o a.html -o a.jsonl -o a.csv"
    assert run(f"find {SAMPLE} --lang de --companies {SAMPLE / 'companies.csv'} {outputs} {options}")[0] == 0
    lines = [json.loads(line) for line in Path("a.jsonl").read_text(encoding="utf-8").splitlines()]
    mentions = Counter(each["kb_id"] for line in lines for each in line["mentions"])
    documents = Counter(kb_id for line in lines for kb_id in {each["kb_id"] for each in line["mentions"]})
    expected = {kb_id: (documents[kb_id], count) for kb_id, count in mentions.items() if kb_id}
    page = json.loads(re.search('application/json">(.*?)</script>', Path("a.html").read_text(encoding="utf-8"))[1])
    assert len(expected) > 5
    assert {row[1]: (row[4], row[5]) for row in page["companies"] if row[1]} == expected
    listed = rows_of("a.xlsx", "Your list")
    assert {row["Id"]: (row["Documents"], row["Mentions"]) for row in listed if row["Mentions"]} == expected
    assert Counter(row["Id"] or "" for row in rows_of("a.xlsx", "Mentions")) == mentions
    with open("a.csv", encoding="utf-8-sig", newline="") as file:
        assert Counter(row["kb_id"] for row in csv.DictReader(file)) == mentions


def test_the_workbook_says_what_was_run_and_not_read(find):
    assert find([{"id": "a", "text": FIRST}, {"text": None}], "--since 2026-03-02 -o a.xlsx")[0] == 1
    facts = {row["What"]: row["Detail"] for row in rows_of("a.xlsx", "Run")}
    assert facts.items() >= {"Documents from": "news.jsonl", "--since": "2026-03-02", "No date, and kept": "a"}.items()
    assert "line 2: it has no text" in facts["Unreadable"]


def test_since(find):
    dates = {"old": "1. März 2026", "on the day": "2026-03-02T00:10:00+01:00", "none": "", "either": "01/02/2026"}
    rows = [{"id": name, "text": FIRST, "wann": date, "link": "https://example.org"} for name, date in dates.items()]
    status, lines, err = find(rows, "--date-field wann --since 2.3.2026")
    assert status == 0
    assert [(line["id"], line.get("date")) for line in lines] == [
        ("on the day", "2026-03-02"),
        ("none", None),
        ("either", None),
    ]
    assert lines[0]["url"] == "https://example.org"
    assert "no date, and so kept: none, either" in err and "1 from before 2026-03-02" in err
    assert "either order" in err and "'01/02/2026' in news.jsonl, line 4" in err
    status, _, err = find(rows, "--since 01/02/2026")
    assert status == 2 and "either order" in err


def test_seen_goes_by_the_text(find):
    assert len(find([{"id": 1, "text": FIRST}, {"id": 2, "text": FIRST}], "--seen seen.db")[1]) == 2
    rows = [{"id": 1, "text": SECOND}, {"id": 3, "text": FIRST.replace(" ", "\r\n")}]
    assert [line["id"] for line in find(rows, "--seen seen.db")[1]] == ["1"]


def test_what_since_left_out_is_not_marked(find):
    rows = [{"text": FIRST, "date": "2026-03-01"}, {"text": SECOND, "date": "2026-03-09"}]
    find(rows, "--seen seen.db --since 2026-03-05")
    assert [line["date"] for line in find(rows, "--seen seen.db")[1]] == ["2026-03-01"]


def test_with_nothing_new_the_week_s_report_stays(find):
    options = "--seen seen.db -o a.html -o a.jsonl"
    find([{"text": FIRST}], options)
    earlier = Path("a.html").read_bytes()
    status, _, err = find([{"text": FIRST}], f"{options} -o new.xlsx")
    assert status == 0 and "Nothing is new, so a.html stays" in err
    assert (Path("a.html").read_bytes(), Path("a.jsonl").read_text(), rows_of("new.xlsx", "Mentions")) == (
        earlier,
        "",
        [],
    )


def test_a_run_that_fails_marks_nothing(find, monkeypatch):
    def fill_the_disk(*_):
        raise OSError(28, "No space left on device")

    rows, options = [{"text": FIRST}, {"text": SECOND}], "--seen seen.db -o a.jsonl -o a.html"
    find(rows[:1], "--seen seen.db")
    earlier = Path("seen.db").read_bytes()
    with monkeypatch.context() as patch:
        patch.setattr(report, "write_report", fill_the_disk)
        assert find(rows, options)[0] == 2
    assert Path("seen.db").read_bytes() == earlier and not Path("a.jsonl").exists()
    assert find(rows, f"{options} --resume")[0] == 0
    assert "Orvex" in Path("a.jsonl").read_text() and "Veltrum" not in Path("a.jsonl").read_text()


@pytest.mark.parametrize("damage", ["text", "one byte", "cut", "overwritten", "foreign", "newer"])
def test_a_bad_seen_file_is_refused_and_left(find, damage):
    path = Path("seen.db")
    find([{"text": str(i)} for i in range(600)], "--seen seen.db")
    whole = path.read_bytes()
    spoiled = {
        "text": b"id,name\n" * 50,
        "one byte": b"x",
        "cut": whole[:-4096],
        "overwritten": whole[:-900] + b"x" * 900,
    }
    if damage in spoiled:
        path.write_bytes(spoiled[damage])
    else:
        with closing(sqlite3.connect(path)) as database:
            database.execute("PRAGMA application_id = 7" if damage == "foreign" else "PRAGMA user_version = 2")
    before = path.read_bytes()
    status, lines, err = find([{"text": FIRST}], "--seen seen.db")
    assert (status, lines, path.read_bytes()) == (2, [], before)
    assert ("newer release" if damage == "newer" else "is damaged, or") in err


def test_a_seen_file_of_format_1(find):
    shutil.copy(ROOT / "tests/saved/seen-1.db", "seen.db")
    assert [
        line["id"] for line in find([{"id": "a", "text": FIRST}, {"id": "b", "text": SECOND}], "--seen seen.db")[1]
    ] == ["b"]


@pytest.mark.parametrize("options", ["", "--jobs 2", "--lang auto"])
def test_corrections_know_the_document_and_report_unknown_ids(find, options):
    Path("fix.csv").write_text("text;action;id;document\nVeltrum AG;drop;;b\nOrvex GmbH;link;K-9;\n")
    _, lines, err = find([{"id": name, "text": FIRST} for name in "ab"], f"--corrections fix.csv {options}")
    assert [len(line["mentions"]) for line in lines] == [1, 0]
    assert "fix.csv, row 3: the id 'K-9' is not on the list" in err


def test_corrections_are_no_document_and_no_output(run):
    Path("news").mkdir()
    Path("news/a.txt").write_text(FIRST)
    Path("news/fix.csv").write_text("text,action\nVeltrum AG,drop\n")
    assert "1 document, 0 mentions" in run("find news --lang de --corrections news/fix.csv")[2]
    assert "would be overwritten" in run("find news/a.txt --lang de --corrections news/fix.csv -o news/fix.csv")[2]


def test_graph_takes_the_same_options(run):
    Path("a.txt").write_text("Die Veltrum AG beliefert die Orvex GmbH und die Zenit KG.")
    Path("fix.csv").write_text("text,action\nZenit KG,drop\n")
    for _ in range(2):
        status, _, err = run("graph a.txt --lang de --corrections fix.csv --seen seen.db -o pairs.csv")
        assert status == 0 and len(Path("pairs.csv").read_text().splitlines()) == 2
    assert "1 seen before" in err
    run("graph a.txt --lang de --corrections fix.csv -o pairs.xlsx")
    assert [(row["source"], row["target"], row["count"]) for row in rows_of("pairs.xlsx", "Edges")] == [
        ("Orvex GmbH", "Veltrum AG", 1)
    ]


def test_an_entry_s_row_has_its_events(find):
    Path("list.csv").write_text("id,name\n1,Veltrum AG\n2,Orvex GmbH\n3,Zenit KG\n")
    texts = ["Die Veltrum AG übernimmt die Orvex GmbH.", "Die Orvex GmbH hat Insolvenz angemeldet."]
    find([{"text": text} for text in texts], "--companies list.csv --events -o a.xlsx")
    assert {row["Id"]: row["Events"] for row in rows_of("a.xlsx", "Your list")} == {
        "1": "acquires (1)",
        "2": "insolvency (1); is acquired (1)",
        "3": None,
    }
