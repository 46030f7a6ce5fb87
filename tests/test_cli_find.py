"""`companyner find`: its outputs, bad input, and runs that are cut short."""

import json
import os
import re
import resource
import signal
import subprocess
import sys
import time
from pathlib import Path

import pandas
import pytest
import spacy
from spacy.tokens import DocBin

from spacy_companyner.cli import main
from spacy_companyner.components.records import mention_of
from spacy_companyner.runner import stream
from spacy_companyner.text.batch import in_batches

SAMPLE = Path(__file__).parent.parent / "assets" / "sample"
NEWS = SAMPLE / "agentur.jsonl"
LISTED = ["--companies", str(SAMPLE / "companies.csv")]
COMMAND = [sys.executable, "-m", "spacy_companyner.cli", "find", "--lang", "de"]


@pytest.fixture
def find(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def find(*arguments):
        with pytest.raises(SystemExit) as stop:
            main(["find", "--lang", "de", *map(str, arguments)])
        return stop.value.code, *capsys.readouterr()

    return find


def parsed(lines):
    return [json.loads(line) for line in lines.splitlines()]


def write_many(count):
    lines = (json.dumps({"id": i, "text": f"Die Veltrum AG hat {i} Werke."}) + "\n" for i in range(count))
    Path("many.jsonl").write_text("".join(lines))


def test_the_command_gives_the_librarys_mentions(find):
    nlp = spacy.blank("de")
    nlp.add_pipe("company_ner").add_companies(SAMPLE / "companies.csv")
    expected = [
        {
            "id": record["id"],
            "mentions": [
                {"start": ent.start_char, "end": ent.end_char, "text": ent.text}
                | {"company": ent.id_, "kb_id": ent.kb_id_, "confidence": ent._.confidence}
                | {"link_confidence": ent._.link_confidence, "parent_id": ent._.parent_id}
                | {"candidates": list(mention_of(ent).candidates)}
                for ent in nlp(record["text"]).ents
            ],
        }
        for record in parsed(NEWS.read_text(encoding="utf-8"))
    ]
    nlp.to_disk("saved")
    for options in (LISTED, [*LISTED, "--jobs", 2], ["--model", "saved"]):
        code, out, _ = find(NEWS, *options)
        assert (code, parsed(out)) == (0, expected)


def test_the_sample_folder_without_its_list(find):
    code, out, err = find(SAMPLE, *LISTED, "--only-listed")
    ids = {mention["kb_id"] for line in parsed(out) for mention in line["mentions"]}
    assert (code, len(parsed(out))) == (0, 16)
    assert "K-1001" in ids and "" not in ids
    assert err.splitlines()[-1].startswith("16 documents, ")


def test_all_outputs_agree(find):
    rows = [{"id": line["id"], **each} for line in parsed(find(NEWS, *LISTED)[1]) for each in line["mentions"]]
    for name in ("a.csv", "a.parquet", "a.spacy", "a.html"):
        assert find(NEWS, *LISTED, "-o", name)[:2] == (0, "")
    for table in (pandas.read_csv("a.csv", keep_default_na=False), pandas.read_parquet("a.parquet")):
        table["candidates"] = [
            list(filter(None, ids.split("; ") if isinstance(ids, str) else ids)) for ids in table.candidates
        ]
        assert table.drop(columns=["date", "url"]).to_dict("records") == rows
    docs = DocBin().from_disk("a.spacy").get_docs(spacy.blank("de").vocab)
    assert [
        (doc.user_data["id"], ent.start_char, ent.end_char, ent.text, ent.id_, ent.kb_id_, ent._.confidence)
        for doc in docs
        for ent in doc.ents
    ] == [tuple(row.values())[:7] for row in rows]
    assert "Veltrum Maschinenbau AG" in Path("a.html").read_text(encoding="utf-8")
    assert not list(Path().glob("*.resume"))


def test_a_title_is_searched_and_named(find):
    record = {"id": "a", "head": "Veltrum AG wächst", "text": "Die Koch AG nicht."}
    Path("a.jsonl").write_text(json.dumps(record))
    (line,) = parsed(find("a.jsonl", "--title-field", "head")[1])
    expected = [[0, 10, "Veltrum AG", "title"], [4, 11, "Koch AG", "text"]]
    assert [[each[key] for key in ("start", "end", "text", "field")] for each in line["mentions"]] == expected
    for name, read in (("b.csv", pandas.read_csv), ("b.parquet", pandas.read_parquet)):
        find("a.jsonl", "--title-field", "head", "-o", name)
        assert read(name)[["start", "end", "text", "field"]].to_numpy().tolist() == expected


LANGUAGES = {
    "de": "Die Kinder der Mitarbeiter besuchten am Montag das neue Werk der Veltrum Maschinenbau AG.",
    "en": "Shares in Veltrum Maschinenbau AG rose after the company said it would buy Quenby Tools Inc.",
    "pl": "Spółka Veltrum Maschinenbau AG poinformowała w poniedziałek, że zbuduje nową fabrykę w Polsce.",
    "bg": "Компанията Veltrum Maschinenbau AG съобщи в понеделник, че ще построи нов завод край Пловдив.",
    "fr": "Le groupe Veltrum a annoncé lundi une forte hausse de ses ventes dans toute la France.",
}


@pytest.mark.parametrize("jobs", [1, 2])
def test_auto_gives_what_the_runs_by_language_give(find, jobs, monkeypatch):
    monkeypatch.setattr(stream, "in_batches", lambda items, size: in_batches(items, size, most=3))
    for lang, text in LANGUAGES.items():
        Path(f"{lang}.txt").write_text(text, encoding="utf-8")
    code, out, err = find(*(f"{lang}.txt" for lang in LANGUAGES), *LISTED, "--lang", "auto", "--jobs", jobs)
    assert out == "".join(find(f"{lang}.txt", *LISTED, "--lang", lang)[1] for lang in list(LANGUAGES)[:4])
    assert out.count('"kb_id": "K-1001"') == 4
    assert code == 1 and "fr.txt is in French" in err and "4 documents (1 de, 1 en, 1 pl, 1 bg)" in err


def test_a_language_that_plainly_does_not_fit_gets_a_warning(find):
    Path("a.txt").write_text(LANGUAGES["de"], encoding="utf-8")
    assert "Warning: a.txt is in German, not English" in find("a.txt", "--lang", "en")[2]
    assert "Warning" not in find("a.txt", SAMPLE, *LISTED)[2]


def test_a_users_text_stays_text(find, monkeypatch):
    Path("list.csv").write_text("id,name\n=1+1,Veltrum AG\n")
    Path("a.jsonl").write_text(json.dumps({"id": "@a\x1b[2J", "text": "Die Veltrum AG wächst."}))
    find("a.jsonl", "--companies", "list.csv", "-o", "a.csv")
    assert pandas.read_csv("a.csv").loc[0, ["id", "kb_id"]].tolist() == ["'@a\x1b[2J", "'=1+1"]
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    header, document, row = find("a.jsonl", "--companies", "list.csv")[1].splitlines()
    assert (header.split()[0], document, row.split()[:4]) == ("Company", "@a [2J", ["Veltrum", "AG", "=1+1", "1"])


def test_the_run_goes_on_after_unreadable_documents(find):
    Path("in").mkdir()
    Path("in/a.txt.gz").write_bytes(b"\x1f\x8b cut")
    Path("in/b.jsonl").write_text('{"id": "one", "text": ""}\n{oops\n{"id": "two", "text": "x"}\n')
    Path("in/c.png").write_text("x")
    code, out, err = find("in")
    assert (code, [line["id"] for line in parsed(out)]) == (1, ["one", "two"])
    assert all(part in err for part in ("in/a.txt.gz", "in/b.jsonl, line 2", "in/c.png", "2 unreadable"))


REFUSALS = {
    "missing input": (["nothing.txt"], "no file or folder"),
    "empty folder": (["empty"], "no documents"),
    "output is the input": (["in/a.jsonl", "-o", "in/../in/a.jsonl"], "one of the inputs"),
    "output is a link to the input": (["in/a.jsonl", "-o", "link.jsonl"], "one of the inputs"),
    "output is in the input folder": (["in", "-o", "in/a.jsonl"], "one of the inputs"),
    "output is the list": ([NEWS, "--companies", "in/a.jsonl", "-o", "in/a.jsonl"], "one of the inputs"),
    "unknown format": (["in", "-o", "a.doc"], ".jsonl"),
    "missing output folder": (["in", "-o", "no/a.csv"], "folder is missing"),
    "unknown encoding": (["in", "--encoding", "ansii"], "unknown"),
    "resume without output": (["in", "--resume"], "-o"),
    "only listed without list": (["in", "--only-listed"], "--companies"),
    "standard input twice": (["-", "--companies", "-"], "only once"),
}


@pytest.mark.parametrize("case", REFUSALS)
def test_refusals(find, case):
    arguments, cause = REFUSALS[case]
    Path("empty").mkdir()
    Path("in").mkdir()
    Path("in/a.jsonl").write_text('{"text": "x"}')
    os.link("in/a.jsonl", "link.jsonl")
    code, out, err = find(*arguments)
    assert (code, out) == (2, "") and cause in err
    assert Path("in/a.jsonl").read_text() == '{"text": "x"}'


@pytest.fixture
def interrupt(find, monkeypatch):
    """Ctrl-C after three documents."""
    find_all = stream.find_all

    def three_and_stop(*arguments, **options):
        results = find_all(*arguments, **options)
        yield from (next(results) for _ in range(3))
        raise KeyboardInterrupt

    def interrupt(*arguments):
        with monkeypatch.context() as patch:
            patch.setattr(stream, "find_all", three_and_stop)
            code, _, err = find(*arguments)
        assert code == 130 and "--resume" in err

    return interrupt


@pytest.mark.parametrize("suffix", [".jsonl", ".csv", ".parquet", ".spacy", ".html"])
def test_every_output_resumes_without_doing_the_work_again(find, interrupt, suffix, monkeypatch):
    Path("in").mkdir()
    Path("in/a.jsonl").write_bytes(NEWS.read_bytes())
    whole, output = Path(f"whole{suffix}"), Path(f"in/out{suffix}")
    find("in", *LISTED, "-o", whole)
    interrupt("in", *LISTED, "-o", output)
    with open(f"{output}.resume", "a") as journal:
        journal.write("[12,[[3,")
    searched, mentions_in = [], stream.mentions_in
    monkeypatch.setattr(
        stream, "mentions_in", lambda nlp, texts, ids: searched.extend(texts) or mentions_in(nlp, texts)
    )
    assert find("in", *LISTED, "-o", output, "--resume")[0] == 0
    resumed, unbroken = (re.sub(rb'"made":"[^"]*"', b"", each.read_bytes()) for each in (output, whole))
    assert (resumed, len(searched)) == (unbroken, 3)


@pytest.mark.parametrize("output", ["a.jsonl", "a.csv", "a.parquet", "a.spacy", "a.html"])
def test_a_run_that_fails_or_reads_nothing_keeps_the_earlier_output(find, interrupt, output):
    Path(output).write_text("earlier")
    Path("empty").mkdir()
    Path("cut.pdf").write_text("%PDF-")
    interrupt(NEWS, "-o", output)
    assert (find("empty", "-o", output)[0], find("cut.pdf", "-o", output)[0]) == (2, 1)
    assert Path(output).read_text() == "earlier"
    assert sorted(os.listdir()) == [output, "cut.pdf", "empty"]


def test_a_files_name_reaches_the_terminal_as_text(find):
    name = "a\x1b]0;x\x07\r"
    Path(f"{name}.csv").write_text("name\nVeltrum AG\n")
    Path(f"{name}.json").write_text("[")
    err = find(NEWS, "--companies", f"{name}.csv", "--companies", f"{name}.json")[2]
    assert err.count("a ]0;x  .") == 2 and all(map(str.isprintable, err.split("\n")))


def test_a_pipeline_with_damaged_vectors_gets_a_message(find):
    spacy.blank("de").to_disk("saved")
    Path("saved/vocab/vectors").write_bytes(b"")
    code, _, err = find(NEWS, "--model", "saved")
    assert code == 2 and "Cannot load 'saved'" in err


def test_resuming_another_run_is_refused(find, interrupt):
    interrupt(NEWS, "-o", "a.jsonl")
    assert "its list of companies was a different one" in find(NEWS, *LISTED, "-o", "a.jsonl", "--resume")[2]
    assert "differs from the first run's at 'boerse-1'" in find(SAMPLE / "boerse.csv", "-o", "a.jsonl", "--resume")[2]
    assert find(NEWS, "-o", "a.jsonl", "--resume")[0] == 0


@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGINT], ids=["kill", "ctrl-c"])
def test_a_killed_and_resumed_run_equals_an_unbroken_one(find, stop):
    write_many(8500)
    # Standard input stays open, so the run cannot end before the signal.
    arguments = [*COMMAND, "many.jsonl", "-", "-o", "a.jsonl", "--jobs", "2"]
    with subprocess.Popen(
        arguments,
        stdin=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,
        # A shell's background job hands down an ignored SIGINT.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while process.poll() is None and not any(path.stat().st_size for path in Path().glob(".a.jsonl.*")):
            time.sleep(0.02)
        code, _, err = find("many.jsonl", "-o", "a.jsonl")
        assert code == 2 and "Another run is writing a.jsonl" in err
        (os.killpg if stop == signal.SIGINT else os.kill)(process.pid, stop)
        assert b"Traceback" not in process.stderr.read()  # Ends only when the workers have ended too.
    assert Path("a.jsonl.resume").exists() and not Path("a.jsonl").exists()
    assert find("many.jsonl", "-o", "a.jsonl", "--resume")[0] == 0
    assert Path("a.jsonl").read_text() == find("many.jsonl")[1]


def test_a_full_disk_can_be_resumed(find):
    write_many(300)
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (10_000, limits[1]))
    try:
        code, _, err = find("many.jsonl", "-o", "a.jsonl")
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert code == 2 and "Cannot write a.jsonl" in err and "--resume" in err
    assert find("many.jsonl", "-o", "a.jsonl", "--resume")[0] == 0
    assert Path("a.jsonl").read_text() == find("many.jsonl")[1]


def test_a_closed_pipe_ends_quietly(find):
    write_many(2000)
    with open("many.jsonl") as source:
        process = subprocess.Popen([*COMMAND, "-", "-j2"], stdin=source, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    with process:
        assert json.loads(process.stdout.readline())["id"] == "0"
        process.stdout.close()
        assert process.stderr.read() == b""
