"""The workbook, and the counts of stories that it shares with the report."""

import csv
from datetime import datetime

import openpyxl
import pytest
from marked_results import result

from spacy_companyner.corpus.digest import Digest
from spacy_companyner.formats.lists.name_lists import read_entries
from spacy_companyner.formats.outputs import sheets
from spacy_companyner.formats.outputs.workbook import write_workbook
from spacy_companyner.names.entry import Entry


def digest_of(results, entries=()):
    digest = Digest("de", entries)
    for number, each in enumerate(results):
        digest.add(result(each, f"d{number}") if isinstance(each, str) else each)
    return digest


@pytest.fixture
def write(tmp_path):
    def write(results, entries=()):
        cuts = write_workbook(digest_of(results, entries), path := tmp_path / "watch.xlsx", path)
        return openpyxl.load_workbook(path), cuts

    return write


def column(sheet, heading):
    return next(cells[1:] for cells in sheet.columns if cells[0].value == heading)


def values(sheet, heading):
    return [cell.value for cell in column(sheet, heading)]


def test_every_entry_has_its_row_with_the_user_s_columns(write):
    rows = [
        {"id": "007", "name": "Stillwerk GmbH", "rating": "A", "exposure": 950},
        {"id": "K-1", "name": "Talbau AG", "rating": "BB+", "exposure": 12.5},
        {"name": "Zenit KG"},
    ]
    news = [result(f"[Talbau AG||K-1] baut {day}.")._replace(date=f"2026-03-0{day}") for day in (9, 2)]
    book, cuts = write([*news, "[Zenit KG||-] und [Orvex]"], list(read_entries(rows, own_columns=True)))
    assert [row[:8] for row in book["Your list"].values] == [
        ("Company", "Id", "rating", "exposure", "Stories", "Documents", "Mentions", "Last date"),
        ("Talbau AG", "K-1", "BB+", 12.5, 2, 2, 2, datetime(2026, 3, 9)),
        ("Zenit KG", None, None, None, 1, 1, 1, None),
        ("Stillwerk GmbH", "007", "A", 950, 0, 0, 0, None),
    ]
    assert (values(book["Other companies"], "Company"), cuts) == (["Orvex"], [])
    assert all(sheet.freeze_panes == "B2" and sheet.auto_filter.ref == sheet.dimensions for sheet in book)


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        (["1.250", "2.500.000,50"], [1250, 2500000.5]),
        (["1,250.75", "-3"], [1250.75, -3]),
        (["1 250 000", "0,5"], [1250000, 0.5]),
        (["2026-03-01 00:00:00"], [datetime(2026, 3, 1)]),
        *((texts, texts) for texts in (["1.250", "3"], ["01067", "10115"], ["1234567890123456"], ["7", "n/a"])),
    ],
)
def test_a_column_is_numbers_only_if_it_has_one_reading(write, texts, expected):
    book, _ = write([], [Entry(f"Werk {i}", columns=(("own", text),)) for i, text in enumerate(texts)])
    assert values(book["Your list"], "own") == expected


@pytest.mark.parametrize("text", ["=1+1", "@A1", "#N/A", "<r>a</r>", "TRUE"])
def test_text_stays_text_in_every_cell(write, text):
    found = result(f"[{text}||{text}]", text)._replace(title=text, url=text)
    book, _ = write([found], [Entry(text, text, columns=((text, text),))])
    cells = [cell for sheet in book for row in sheet.rows for cell in row if cell.value == text]
    assert len(cells) == 11
    assert {(cell.data_type, cell.hyperlink) for cell in cells} == {("s", None)}


def test_a_subsidiary_s_mentions_stand_apart_in_its_owner_s_row(write):
    found = result("[Orvex] baut.")
    found = found._replace(mentions=(found.mentions[0]._replace(parent_id="K-1"),))
    book, _ = write([found], [Entry("Talbau AG", "K-1")])
    assert [values(book["Your list"], each) for each in ("Mentions", "Mentions of subsidiaries")] == [[0], [1]]
    assert values(book["Mentions"], "Owner's id") == ["K-1"]


def test_what_xml_or_excel_would_misread(write):
    book, _ = write(["[Talbau] \x07\ud800 _x0041_"])
    assert values(book["Mentions"], "Sentence") == ["Talbau \ufffd\ufffd _x005F_x0041_"]


def test_links(write, tmp_path, monkeypatch):
    monkeypatch.setattr(sheets, "MOST_LINKS", 2)
    file, url = tmp_path / "a b.txt", "https://example.org/?a=1&b=2"
    places = [{"url": url}, {"url": "javascript:1"}, {"file": str(file)}, {"url": url}]
    book, cuts = write([result("[Talbau]")._replace(**each) for each in places])
    links = [cell.hyperlink and cell.hyperlink.target for cell in column(book["Mentions"], "Link")]
    assert links == [url, None, file.as_uri(), None]
    assert "later addresses are plain text" in cuts[0]


def test_rows_past_the_limit_are_in_a_file_beside(write, tmp_path, monkeypatch):
    monkeypatch.setattr(sheets, "MOST_ROWS", 4)
    book, [cut] = write([f"[Talbau] baut {i}." for i in range(5)])
    assert book["Mentions"].max_row == 4 and "last 2 rows" in cut and cut in values(book["Run"], "Detail")
    assert str(whole := tmp_path / "watch.mentions.csv") in cut
    with whole.open(encoding="utf-8-sig", newline="") as file:
        assert [row["Sentence"] for row in csv.DictReader(file)] == [f"Talbau baut {i}." for i in range(5)]


def test_a_sentence_past_the_limit_is_cut_around_its_mention(write):
    book, [cut] = write(["𝐱" * 17_000 + " die [Talbau] baut"])
    assert values(book["Mentions"], "Sentence")[0].endswith("𝐱 die Talbau baut …")
    assert "row 2. The whole is in the document" in cut


def test_names_to_confirm_are_there_when_only_the_listed_are_kept(tmp_path):
    digest = Digest("de", [Entry("Talbau Nord AG", "K-1"), Entry("Talbau Süd AG", "K-2")])
    found = result("[Talbau||K-1,K-2] baut. [Talbau||K-1,K-2] wächst.")
    digest.add(found._replace(mentions=()), found.mentions)
    write_workbook(digest, path := tmp_path / "a.xlsx", path)
    assert list(openpyxl.load_workbook(path)["Names to confirm"].values)[1:] == [
        ("Talbau", "Talbau Nord AG\nTalbau Süd AG", "K-1\nK-2", 1, 2, "Talbau baut. [doc]")
    ]


STORY = (
    "[Talbau] schließt im Herbst das Werk am Hafen. Betroffen sind nach Angaben des Betriebsrats 300 Menschen. "
    "Die Maschinen übernimmt [Orvex] für eine ungenannte Summe. Die Stadt will das Gelände kaufen."
)
DISCLAIMER = " Diese Nachricht ist vertraulich und keine Empfehlung. Für ihren Inhalt haftet die [Bank] in keinem Fall."
STORIES = {
    "copies under other headlines": (
        [STORY, f"Aus bei [Talbau]\n\n{STORY}", f"[Talbau] geht\n\n{STORY.replace('. ', '.  ')} Mehr dazu morgen."],
        {"Talbau": 1, "Orvex": 1},
    ),
    "a later story that quotes a sentence": (
        [
            STORY,
            "[Talbau] bleibt nun doch in der alten Stadt. Die Maschinen übernimmt [Orvex] für eine ungenannte Summe.",
        ],
        {"Talbau": 2, "Orvex": 1},
    ),
    "short notes over a long disclaimer": (
        [note + DISCLAIMER for note in ("[Talbau] baut.", "[Orvex] plant.", "[Talbau] zahlt.", "[Talbau] ruht.")],
        {"Talbau": 3, "Orvex": 1, "Bank": 1},
    ),
}


@pytest.mark.parametrize(("news", "expected"), STORIES.values(), ids=STORIES)
def test_stories(news, expected):
    digest = digest_of(news)
    companies = zip(digest.ranking.companies, digest.coverage, strict=True)
    assert {company.name: len(coverage.stories) for company, coverage in companies} == expected
