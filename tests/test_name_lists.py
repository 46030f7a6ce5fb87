"""Every ordinary way of saving a list gives the clean list, or a message that names the cause."""

import gzip
import io
import json
import sys
import zipfile

import openpyxl
import pandas as pd
import pytest
from workbooks import ods, xls

from spacy_companyner.errors import CompanyNerError
from spacy_companyner.formats.files import archives
from spacy_companyner.formats.lists.name_lists import read_entries
from spacy_companyner.names.entry import Entry, ListWarning, Skipped, Summary

CLEAN = [("Möller & Söhne GmbH", "007"), ("Acme, Inc.", "42"), ("Weißdorn AG", "K-3")]
NAMES = [name for name, _ in CLEAN]
RECORDS = [{"name": name, "id": id} for name, id in CLEAN]
BODY = '007,Möller & Söhne GmbH\n42,"Acme, Inc."\nK-3,Weißdorn AG\n'
CSV = "id,name\n" + BODY
JSONL = "".join(json.dumps(record) + "\n" for record in RECORDS)
GRID = [["id", "name"], *([id, name] for name, id in CLEAN)]


def joined(separator, header=("id", "name")):
    return "".join(separator.join(row) + "\n" for row in [header, *GRID[1:]] if row)


def zipped(files):
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def workbook(formats=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title == "Hidden" else "visible"
        for row in rows:
            sheet.append(row)
        for cell, number_format in (formats or {}).items():
            sheet[cell].number_format = number_format
    book.save(data := io.BytesIO())
    return data.getvalue()


PARQUET = pd.DataFrame(RECORDS).to_parquet()


@pytest.fixture
def read(tmp_path):
    def read(name, content, **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return list(read_entries(tmp_path / name, **options))

    return read


def pairs(rows):
    return [(row.name, row.id) for row in rows if isinstance(row, Entry)]


def table(cases):
    return pytest.mark.parametrize("case", cases.values(), ids=list(cases))


@table(
    {
        "csv": ("a.csv", CSV),
        "byte-order mark": ("a.csv", CSV.encode("utf-8-sig")),
        "utf-16 with tabs": ("a.txt", joined("\t").encode("utf-16")),
        "utf-16 without a mark": ("a.csv", CSV.encode("utf-16-be")),
        "cp1252": ("a.csv", CSV.encode("cp1252")),
        "decomposed accents": ("a.csv", CSV.replace("ö", "o\u0308")),
        "crlf": ("a.csv", CSV.replace("\n", "\r\n")),
        "cr": ("a.csv", CSV.replace("\n", "\r")),
        "no last line end": ("a.csv", CSV.strip()),
        "semicolons": ("a.csv", joined(";")),
        "bars": ("a.csv", joined("|")),
        "declared separator": ("a.csv", "sep=^\n" + joined("^")),
        "stray spaces": ("a.csv", joined(" ;\u00a0 ")),
        "spaces around quotes": ("a.csv", CSV.replace('"Acme, Inc."', ' "Acme, Inc." ')),
        "line break in a cell": ("a.csv", CSV.replace("Acme, ", "Acme,\n")),
        "padding with NUL": ("a.csv", CSV.replace("AG", "AG\0\0")),
        "trailing separator": ("a.csv", CSV.replace("\n", ",\n")),
        "empty rows": ("a.csv", CSV.replace("\n", "\n\n,\n  \n")),
        "title": ("a.csv", "Our suppliers, as of May\n\n" + joined(";")),
        "title that is a heading": ("a.csv", "Lieferanten\n" + CSV),
        "export details": ("a.csv", "Firma;Muster AG\nStand;Mai\n\n" + joined(";")),
        "header on every page": ("a.csv", CSV.replace("K-3", "id,name\nK-3")),
        "no header": ("a.csv", BODY),
        "no header, tabs": ("a.txt", joined("\t", ())),
        "german headings": ("a.csv", joined(";", ("Kundennr.", "FIRMA"))),
        "english headings": ("a.csv", joined(";", ("LEI", "Company Name"))),
        "polish headings": ("a.csv", joined(";", ("NIP", "Nazwa spolki"))),
        "bulgarian headings": ("a.csv", joined(";", ("ЕИК", "Наименование"))),
        "capital suffix": ("A.CSV", CSV),
        "json": ("a.json", json.dumps(RECORDS, indent=2)),
        "json in an envelope": ("a.json", json.dumps({"count": 3, "data": RECORDS}, indent=2)),
        "json from pandas": ("a.json", pd.DataFrame(RECORDS).to_json()),
        "json with a float id": ("a.json", json.dumps(RECORDS).replace('"42"', "42.0")),
        "jsonl": ("a.jsonl", JSONL),
        "jsonl called json": ("a.json", JSONL),
        "json called jsonl": ("a.jsonl", json.dumps(RECORDS)),
        "jsonl without a suffix": ("a", JSONL),
        "xlsx": ("a.xlsx", workbook(List=GRID)),
        "xlsx with numbers": (
            "a.xlsx",
            workbook({"A2": "000"}, List=[GRID[0], [7, NAMES[0]], [42.0, NAMES[1]], GRID[3]]),
        ),
        "xlsx with a title and a margin": ("a.xlsx", workbook(List=[["Title"], [], *([None, *row] for row in GRID)])),
        "xlsx without a header": ("a.xlsx", workbook(List=GRID[1:])),
        "xlsx among other sheets": ("a.xlsx", workbook(Notes=[["Read me"]], Hidden=GRID[:2], List=GRID, Empty=[])),
        "xls": ("a.xls", xls([GRID[0], [7, NAMES[0]], ["42", NAMES[1]], GRID[3]], "000")),
        "ods": ("a.ods", ods([["Title", None], [None, None], *GRID])),
        "xlsx with carriage returns": ("a.xlsx", workbook(List=[GRID[0], *([a, f"{b}_x000D_"] for a, b in GRID[1:])])),
        "two-row header": ("a.xlsx", workbook(List=[["Kundennr.", "Firma"], [None, "Name", "Ort"], *GRID[1:]])),
        "spanning header": ("a.xlsx", workbook(List=[["Firma", None, "Sitz"], ["Nr.", "Name", "Ort"], *GRID[1:]])),
        "id in the upper row": ("a.csv", "ID;Partner;\n;Name;Alias\n" + joined(";", ())),
        "header in two languages": ("a.csv", "LIFNR;NAME1\n" + joined(";", ("Kreditor", "Name"))),
        "ids kept as text": ("a.csv", CSV.replace("007", '"=""007"""').replace("42", "'42")),
        "sap": ("a.csv", joined(";", ("LIFNR", "NAME1"))),
        "numbers under a role": ("a.csv", joined(";", ("Kreditor", "Name 1"))),
        "a key": ("a.csv", joined(";", ("partnerKey", "Firma"))),
        "a compound": ("a.csv", joined(";", ("Objektnummer", "Firma"))),
        "tickers": ("a.txt", joined("|", ("Symbol", "Security Name"))),
        "sec": ("a.json", json.dumps({i: {"cik_str": b, "ticker": "X", "title": a} for i, (a, b) in enumerate(CLEAN)})),
        "sec by exchange": ("a.json", json.dumps({"fields": ["cik", "name"], "data": GRID[1:]})),
        "json by id": ("a.json", json.dumps(dict(GRID[1:]))),
        "json split by pandas": ("a.json", pd.DataFrame(RECORDS).to_json(orient="split")),
        "csv called xlsx": ("a.xlsx", CSV),
        "parquet": ("a.parquet", PARQUET),
        "gzip": ("a.csv.gz", gzip.compress(CSV.encode("cp1252"))),
        "gzip of parquet": ("a.parquet.gz", gzip.compress(PARQUET)),
        "zip": ("a.zip", zipped({"x/a.csv": CSV, "x/README.txt": "Hello", "__MACOSX/x/._a.csv": "\0"})),
        "zip of xlsx": ("a.zip", zipped({"a.xlsx": workbook(List=GRID)})),
    }
)
def test_saved_lists_give_the_clean_one(read, case):
    assert pairs(read(*case)) == CLEAN


@table(
    {
        "commas": ["Acme, Inc.", "Bolt, Ltd.", "3M, Inc."],
        "one tight comma": ["Hanil Co.,Ltd.", "Acme, Inc.", "Bolt AG"],
        "quotes": ['"Iskra" S.A.', '"Unclosed AG', 'Bolt "B" AG'],
        "a stray separator": ["Acme; Bolt & Partner", "Corvo AG", "Delta | Echo"],
        "words for nothing": ["NA", "None", "null"],
        "one name": ["3M"],
    }
)
def test_a_plain_list_is_kept_as_written(read, case):
    assert pairs(read("a.txt", "\n".join(case))) == [(name, "") for name in case]


@pytest.mark.parametrize("header", ["", "Firma\n"])
@pytest.mark.parametrize("acme", ["Acme, Inc.", '"Acme, Inc."'])
def test_one_column_keeps_its_commas(read, header, acme):
    assert pairs(read("a.csv", f"{header}{acme}\nBolt, Ltd.\n")) == [("Acme, Inc.", ""), ("Bolt, Ltd.", "")]


@table(
    {
        "polish": ("Zakłady Mięsne Łuków", "cp1250", "pl"),
        "polish under german": ("Huta Gdańsk", "cp1250", "de"),
        "polish that is utf-8 by chance": ("ISKRA SPÓŁKA AKCYJNA", "cp1250", ""),
        "bulgarian": ("Млечен път ЕООД", "cp1251", "bg"),
        "bulgarian under english": ("Искра АД", "cp1251", "en"),
        "french under polish": ("Crèmerie à Noël", "cp1252", "pl"),
        "a tie goes to the language": ("Dębica", "cp1250", "pl"),
        "and to the other": ("Dêbica", "cp1252", "de"),
        "a raised digit": ("K³ Möbel GmbH", "cp1252", "de"),
    }
)
def test_code_pages(read, case):
    name, encoding, lang = case
    assert pairs(read("a.txt", name.encode(encoding), lang=lang)) == [(name, "")]


def test_the_code_page_may_show_late(read):
    text = f"Möller {'x' * 900}\n" * 1300 + "Żywiec Łódź\n"
    assert read("a.txt", text.encode("cp1250"), lang="de")[-1] == Entry("Żywiec Łódź", "", (), "row 1301")


@table(
    {
        "unknown headings": ("a.csv", "a,b\nAcme,Bonn\n", r"'a', 'b'.*`name_column` \(--name-column\)"),
        "unknown headings over ids": ("a.csv", joined(";", ("x", "y")), "name_column"),
        "rival headings": ("a.csv", "Kunde;Lieferant\nAcme;Bolt\n", "several columns.*'Kunde', 'Lieferant'"),
        "ids alone": ("a.csv", "id\n1\n2\n", "which column holds the names"),
        "two code pages": ("a.txt", "Dębica".encode("cp1250"), "'Dêbica' in cp1252, 'Dębica' in cp1250.*--encoding"),
        "another code page": ("a.txt", "Müller Bäckerei".encode("mac_roman"), "Cannot tell the encoding"),
        "a stray byte": ("a.csv", CSV.encode() + b"9,B\xe4r\n", "row 5: it has bytes"),
        "open quote": ("a.csv", CSV + '8,"Bolt\n9,Corvo\n', "row 5: a quote is left open"),
        "unquoted separator": ("a.csv", CSV.replace('"', ""), "row 3: it has more than the table's 2 columns"),
        "absurd name": ("a.txt", "Acme\n" + "x" * 200_000, "row 2.*200,000 characters, and the limit is 1,000"),
        "broken jsonl": ("a.jsonl", JSONL + '{"name": ', "line 4: it is not valid JSON"),
        "broken json": ("a.json", '[\n\n"Acme",\n]', "line 4: it is not valid JSON"),
        "deep json": ("a.json", "[" * 100_000, "not valid JSON"),
        "nested name": ("a.jsonl", '{"name": {"de": "Acme"}}', "line 1: it has a dict"),
        "empty": ("a.csv", "", "holds no names"),
        "header alone": ("a.csv", "id,name\n", "holds no names"),
        "two sheets": ("a.xlsx", workbook(One=GRID, Two=GRID), "'One', 'Two' with `sheet`"),
        "formula": (
            "a.xlsx",
            workbook(List=[GRID[0], ["=1+1", "Acme"]]),
            "row 2: cell A2 holds a formula with no value",
        ),
        "xls": ("a.xls", b"\xd0\xcf\x11\xe0" + bytes(99), "old Office file"),
        "html": ("a.xls", "<html><table>", "HTML or XML"),
        "docx": ("a.docx", zipped({"[Content_Types].xml": "<a/>"}), "as an Excel workbook"),
        "binary": ("a.csv", bytes(range(128)) * 9, "is not text"),
        "cut gzip": ("a.csv.gz", gzip.compress(CSV.encode())[:-9], "cut short"),
        "cut zip": ("a.zip", zipped({"a.csv": CSV})[:-30], "cut short"),
        "cut parquet": ("a.parquet", PARQUET[:-30], "as Parquet"),
        "nested archive": ("a.zip", zipped({"b.zip": zipped({"a.csv": CSV})}), "archive inside an archive"),
    }
)
def test_refusals_name_the_cause(read, case):
    name, content, message = case
    with pytest.raises(CompanyNerError, match=message):
        read(name, content)


@table(
    {
        "by heading": ("a.csv", "Title\n" + joined(";", ("x", "y")), {"name_column": "Y", "id_column": "x"}),
        "by number": ("a.csv", BODY.replace("\n", ",Bonn\n"), {"name_column": "2", "id_column": 1}),
        "encoding": ("a.csv", CSV.encode("mac_roman"), {"encoding": "mac_roman"}),
        "sheet": ("a.xlsx", workbook(One=GRID[:2], Two=GRID), {"sheet": "two"}),
    }
)
def test_options_settle_it(read, case):
    name, content, options = case
    assert pairs(read(name, content, **options)) == CLEAN


@table(
    {
        "column": ({"id_column": "Nr"}, "no column 'Nr'. Its columns are 'id', 'name'.*--id-column"),
        "alias column": ({"alias_columns": ["aka"]}, r"\(--alias-column\)"),
        "encoding": ({"encoding": "ansii"}, "unknown"),
        "not an encoding of text": ({"encoding": "zip"}, "unknown"),
        "wrong encoding": ({"encoding": "ascii"}, "row 2: it has bytes"),
    }
)
def test_wrong_options(read, case):
    with pytest.raises(CompanyNerError, match=case[1]):
        read("a.csv", CSV.encode("cp1252", "replace"), **case[0])


@table(
    {
        "company before contact": ("Name;Firma\nEva Roth;Acme\n", ("Acme", "", ())),
        "numbers are no names": ("Firma;Name\n1000;Acme\n", ("Acme", "1000", ())),
        "own key before public one": ("LEI;Kundennr.;Firma\nX1;7;Acme\n", ("Acme", "7", ())),
        "alias columns": ("name;Alias 1;Kurzname\nAcme;A|B;C\n", ("Acme", "", ("A|B", "C"))),
        "alias list": ("name,aliases\nAcme,A; B|C\n", ("Acme", "", ("A", "B", "C"))),
        "commas in an alias list": ("name;aliases\nAcme;A, B, Inc., C\n", ("Acme", "", ("A", "B, Inc.", "C"))),
        "comma in one alias": ("name;alias\nAcme;A, B & Co\n", ("Acme", "", ("A, B & Co",))),
        "a list as pandas writes it": ("name;aliases\nAcme;['A', 'B, C']\n", ("Acme", "", ("A", "B, C"))),
        "quotes in a name": ('id;name\n1;"Iskra" S.A.\n', ('"Iskra" S.A.', "1", ())),
        "golden copy": (
            "LEI,Entity.LegalName,Entity.LegalName.xmllang,Entity.OtherEntityNames.OtherEntityName.1,"
            "Entity.OtherEntityNames.OtherEntityName.1.type,Entity.SuccessorEntity.SuccessorEntityName,"
            "Entity.TransliteratedOtherEntityNames.TransliteratedOtherEntityName.1\n"
            "0X,Искра АД,bg,Spark,TRADING_OR_OPERATING_NAME,Other,Iskra AD\n",
            ("Искра АД", "0X", ("Spark", "Iskra AD")),
        ),
    }
)
def test_columns(read, case):
    assert [row[:3] for row in read("a.csv", case[0])] == [case[1]]


@table(
    {
        "german": (
            "LEI;Firma;Früherer Name;Land;Muttergesellschaft\nX1;Acme;Bolt;DE;K-1\n",
            {"id": "X1", "lei": "X1", "former": ("Bolt",), "country": "DE", "parent": "K-1"},
        ),
        "listed": ("id,name,ISIN,Ticker\n1,Acme,US01,ACM\n", {"id": "1", "isin": "US01", "ticker": "ACM"}),
        "companies house": (
            "CompanyName,PreviousName_1.CONDATE, PreviousName_1.CompanyName\nAcme,01/02/2020,Bolt\n",
            {"former": ("Bolt",)},
        ),
        "golden copy": (
            "LEI,Entity.LegalName,Entity.OtherEntityNames.OtherEntityName.1,"
            "Entity.OtherEntityNames.OtherEntityName.1.type,Registration.RegistrationStatus\n"
            "X1,Acme,Bolt,PREVIOUS_LEGAL_NAME,DUPLICATE\n",
            {"id": "X1", "lei": "X1", "former": ("Bolt",), "superseded": True},
        ),
        "objects and arrays": (
            '{"name": "Acme", "previous_names": [{"company_name": "Bolt"}], "tickers": ["A", "B"], "parent": {}}',
            {"former": ("Bolt",), "ticker": "A"},
        ),
    }
)
def test_facts_about_a_company(read, case):
    assert [row._replace(where="") for row in read("a", case[0])] == [Entry("Acme", **case[1])]


@table(
    {
        "two lines": ("Name 1;Name 2\nTalbau Hoch- und;Tiefbau GmbH\n", "Talbau Hoch- und Tiefbau GmbH"),
        "cut at a hyphen": ("Name 1;Name 2;Name 3\nTalbau Hoch-;und Tief-;bau GmbH\n", "Talbau Hoch- und Tiefbau GmbH"),
        "cut in the form": ("NAME1;NAME2\nTalbau GmbH;& Co. KG\n", "Talbau GmbH & Co. KG"),
        "a branch": ("Name 1;Name 2\nTalbau GmbH;Werk Ulm\n", "Talbau GmbH"),
        "a contact": ("Name 1;Name 2\nTalbau;z.Hd. Eva Roth\n", "Talbau"),
        "form": ("Наименование;Правна форма\nЗОРНИКА;ЕООД\n", "ЗОРНИКА ЕООД"),
        "chain of forms": ("Firma;Rechtsform\nTalbau;GmbH & Co. KG\n", "Talbau GmbH & Co. KG"),
        "form twice": ("Nazwa;Forma prawna\nIskra sp. z o.o.;spółka z o.o.\n", "Iskra sp. z o.o."),
        "code for a form": ("Firma;Rechtsform\nTalbau;07\n", "Talbau"),
    }
)
def test_a_name_in_several_columns(read, case):
    assert pairs(read("a.csv", case[0])) == [(case[1], "")]


@table(
    {
        "bullets and numbers": ("- Acme\n• 1. FC Bolt\n3) Corvo\n", ["Acme", "1. FC Bolt", "Corvo"]),
        "from word": ("•\tAcme\n•\tBolt\n", ["Acme", "Bolt"]),
        "clubs": ("1. FC Acme\n1. FC Bolt\nCorvo\n", ["1. FC Acme", "1. FC Bolt", "Corvo"]),
    }
)
def test_items(read, case):
    assert pairs(read("a.txt", case[0])) == [(name, "") for name in case[1]]


@pytest.mark.parametrize("nothing", ["NULL", "#N/A", "#NV", "#N/D!", "#Н/Д", "n/a", "-", "keine", "brak", "няма"])
def test_words_for_no_value(read, nothing):
    rows = read("a.csv", f"id;name;alias;parent\n{nothing};Acme;{nothing};{nothing}\n2;#NV;;\n")
    assert rows == [Entry("Acme", where="row 2"), Skipped("row 3", "no name")]


def test_ids_are_as_excel_shows_them(read):
    formats = {"A2": '"K-"0000', "A3": "00\\-000", "A4": "#,##0.00", "A5": '"K"@'}
    rows = read("a.xlsx", workbook(formats, List=[GRID[0], *([id, "Acme"] for id in (7, 123456, 1234, "x"))]))
    assert [row.id for row in rows] == ["K-0007", "123-456", "1234", "Kx"]


@pytest.mark.parametrize("headings", ["SAP;Firma;Ort", "Objekt-Nr;Firma;Vertrags-Nr"])
def test_ids_that_are_not_evident_get_a_warning(read, headings):
    with pytest.warns(ListWarning, match="no ids are read. If column '(SAP|Objekt-Nr)'.*--id-column"):
        notice, *rows = read("a.csv", f"{headings}\n17;Acme;a\n18;Bolt;b\n")
    assert pairs(rows) == [("Acme", ""), ("Bolt", "")]
    assert "0 rows skipped\n  Warning: " in str(Summary(skipped=[notice]))


@pytest.mark.filterwarnings("error")
def test_other_numbers_are_no_ids(read):
    rows = read("a.csv", "Firma;PLZ;Telefonnummer;Number of employees\nAcme;89073;0731-1;5\nBolt;24103;0431-2;7\n")
    assert pairs(rows) == [("Acme", ""), ("Bolt", "")]


def test_a_column_of_kinds_is_no_header(read):
    rows = read("a.csv", "1;Acme;Kunde\n2;Bolt;Lieferant\n3;Corvo;Kunde\n", name_column="2", id_column="1")
    assert [row.name for row in rows] == ["Acme", "Bolt", "Corvo"]


def test_skipped_rows_are_reported(read):
    assert read("a.csv", "Title\nid,name\n1,\n\nid,name\n2,Acme\n") == [
        Skipped("row 1", "above the header"),
        Skipped("row 3", "no name"),
        Skipped("row 5", "repeats the header"),
        Entry("Acme", "2", (), "row 6"),
    ]


@table(
    {
        "dicts": RECORDS,
        "generator": (record for record in RECORDS),
        "frame": pd.DataFrame(RECORDS),
        "frame with a key": pd.DataFrame(RECORDS).rename(columns={"id": "partner_key"}),
        "frame with an index of texts": pd.DataFrame({"name": NAMES}, [id for _, id in CLEAN]),
        "names by id": dict(GRID[1:]),
        "records by id": {id: {"name": name} for name, id in CLEAN},
        "frame indexed by id": pd.DataFrame(RECORDS).set_index("id"),
    }
)
def test_python_sources(case):
    assert pairs(read_entries(case)) == CLEAN


def test_gaps_in_a_frame():
    frame = pd.DataFrame({"Firma": pd.array(["Acme", None, "Bolt"], "string"), "ID": [42, 43, None]})
    assert list(read_entries(frame)) == [
        Entry("Acme", "42", (), "row 1"),
        Skipped("row 2", "no name"),
        Entry("Bolt", "", (), "row 3"),
    ]


def test_names_and_dicts_mix_and_keys_may_come_late():
    rows = list(read_entries(["Name", *["Acme"] * 500, {"name": "Bolt", "id": 0, "aliases": ["B; C"]}, None]))
    assert rows[0] == Entry("Name", "", (), "item 1")
    assert rows[-2:] == [Entry("Bolt", "0", ("B; C",), "item 502"), Skipped("item 503", "no name")]


def test_one_dict_and_none():
    assert pairs(read_entries(RECORDS[0])) == CLEAN[:1]
    assert not list(read_entries([]))


@table(
    {
        "a name for a path": ("Acme AG", "no file 'Acme AG'.*a single name goes in a list"),
        "nothing": (None, "Give a path"),
        "tuples": ([("Acme", "1")], "item 1: it is a tuple"),
        "names as keys": ({"Acme": "1"}, "which column holds the names"),
    }
)
def test_wrong_python_sources(case):
    with pytest.raises(CompanyNerError, match=case[1]):
        list(read_entries(case[0]))


def test_a_folder_and_a_list_of_paths(tmp_path):
    paths = [tmp_path / "a.parquet", tmp_path / "b.csv"]
    paths[0].write_bytes(PARQUET)
    paths[1].write_text(CSV, encoding="utf-8")
    (tmp_path / "notes.txt").write_text("Exported in May")
    rows = list(read_entries(tmp_path))
    assert pairs(rows) == pairs(read_entries(paths)) == CLEAN * 2
    assert rows[3].where == f"{paths[1]} row 2"
    assert rows[-1] == Skipped(f"{tmp_path}/notes.txt", "another kind of file")


@pytest.mark.parametrize(
    "content", [CSV.encode(), gzip.compress(JSONL.encode()), PARQUET], ids=["csv", "gz", "parquet"]
)
def test_standard_input(monkeypatch, content):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(content)))
    assert pairs(read_entries("-")) == CLEAN


@pytest.mark.parametrize("pack", [gzip.compress, lambda data: zipped({"a.txt": data})], ids=["gzip", "zip"])
def test_a_swollen_archive_is_refused_before_its_first_row(tmp_path, monkeypatch, pack):
    monkeypatch.setattr(archives, "ALWAYS_UNPACKED", 2**20)
    (tmp_path / "a").write_bytes(pack(b"Acme\n" * 2**20))
    with pytest.raises(CompanyNerError, match="1 MB or 200 times"):
        next(read_entries(tmp_path / "a"))


@table({"xlsx": ("openpyxl", "a.xlsx", workbook(List=GRID)), "parquet": ("pyarrow.parquet", "a.parquet", PARQUET)})
def test_a_missing_extra_is_named(read, monkeypatch, case):
    module, name, content = case
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(CompanyNerError, match=rf"spacy_companyner\[{name[2:]}\]"):
        read(name, content)


@pytest.mark.parametrize("row, cell, cause", [(10**9, 1, "than the limit"), (1, 10**9, "16,384 columns")])
def test_a_small_ods_cannot_ask_for_billions_of_cells(read, row, cell, cause):
    content = zipfile.ZipFile(io.BytesIO(ods([["Acme"]]))).read("content.xml").decode()
    content = content.replace("<table:table-row", f'<table:table-row table:number-rows-repeated="{row}"')
    content = content.replace("<table:table-cell", f'<table:table-cell table:number-columns-repeated="{cell}"')
    with pytest.raises(CompanyNerError, match=cause):
        read("a.ods", zipped({"mimetype": "", "content.xml": content}))
