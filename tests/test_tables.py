"""The table layer on its own: long cells, and bad rows that spoil only themselves."""

import io

import pytest

from spacy_companyner.formats.files import encodings
from spacy_companyner.formats.files.archives import File
from spacy_companyner.formats.tables.reading import read_tables
from spacy_companyner.formats.tables.rows import Hints


def file(name, content):
    return File(name, io.BufferedReader(io.BytesIO(content)))


def rows(name, content):
    tables = read_tables(file(name, content), Hints({"id", "text"}, "text"))
    return [row for table in tables for row in table.rows(range(table.width))]


@pytest.mark.parametrize(
    "name, content",
    [
        ("a.csv", 'id,text\n1,"öpen\n2,twö\n3,'.encode() + b'\xff\n4,"four"\n'),
        (
            "a.jsonl",
            '\n{"id": "1", "öpen\n{"id": "2", "text": "twö"}\n'.encode() + b'"\xff"\n{"id": "4", "text": "four"}',
        ),
    ],
    ids=["csv", "jsonl"],
)
def test_reading_goes_on_after_a_bad_row(name, content):
    found = [(row.number, None if row.problem else row.cells) for row in rows(name, content)]
    assert found == [(2, None), (3, ["2", "twö"]), (4, None), (5, ["4", "four"])]


def test_a_long_text_keeps_its_line_breaks():
    text = "One line, and more.\r\n" * 20_000
    found = rows("a.csv", f'id,text\r\n1,"{text}"\r\n2,short\r\n'.encode())
    assert [(row.number, row.cells) for row in found] == [(2, ["1", text]), (20_003, ["2", "short"])]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("block", range(4, 12))
def test_lines_do_not_depend_on_where_blocks_end(monkeypatch, encoding, block):
    monkeypatch.setattr(encodings, "_BLOCK", block)
    lines = ["Acme\r\n", "Łódź €\r", "\r\n", "a\u2028b\n", "Искра"]
    assert list(encodings.read_lines(file("a", "".join(lines).encode(encoding)))) == lines
