"""Dates, and where documents carry theirs."""

import json
from datetime import date, datetime
from email.message import EmailMessage

import openpyxl
import pytest
from babel.dates import format_date
from hypothesis import given
from hypothesis import strategies as st

from spacy_companyner.formats.dates import UnreadDate, read_date
from spacy_companyner.formats.documents.document import Document, DocumentOptions
from spacy_companyner.formats.documents.reading import read_documents

SPELLINGS = [
    *("2026-03-12", "2026/3/12", "2026.03.12", "20260312", "20260312T083000Z", "2026-03-12T23:30:00-05:00"),
    *("2026-03-12 08:30:00.123456+00:00", "12.03.2026", "12.3.26", "12. 3. 2026", "12.03.2026, 08:30 Uhr"),
    *("Donnerstag, 12. März 2026", "12. MAERZ 2026", "12. Mrz. 26", "March 12th, 2026", "12th of March 2026"),
    *("Thu, 12 Mar 2026 08:30:00 +0100", "Thu Mar 12 08:30:00 +0000 2026", "Thu Mar 12 08:30:00 UTC 2026"),
    *("12-Mar-26", "12MAR2026", "Mar. 12, 2026 8:30 PM", "12 marca 2026 r.", "12 III 2026", "12.III.2026"),
    *("12 март 2026 г.", "12.03.2026г.", "1773316800", "1773316800000", "46093", "46093.35"),
]


@pytest.mark.parametrize("text", SPELLINGS)
def test_spellings(text):
    assert read_date(text) == "2026-03-12"


@pytest.mark.parametrize("locale", ["de_DE", "de_AT", "en_US", "en_GB", "pl_PL", "bg_BG"])
def test_every_month_as_the_locale_writes_it(locale):
    for day in (date(2026, month, number) for month in range(1, 13) for number in (3, 23)):
        for style in ("medium", "long", "full", "d MMM y"):
            assert read_date(format_date(day, style, locale)) == day.isoformat()


@pytest.mark.parametrize("text", ["01/02/2026", "1-2-26"])
def test_an_ambiguous_date_is_not_guessed(text):
    with pytest.raises(UnreadDate, match="either order"):
        read_date(text)


@pytest.mark.parametrize(
    "text", ["gestern", "2026", "März 2026", "30.02.2026", "03.25.2026", "13/13/2026", "12.03.", "7"]
)
def test_what_is_no_day(text):
    with pytest.raises(UnreadDate, match="not a date"):
        read_date(text)


@given(st.text("0123456789./-:, TMar٣²", max_size=24))
def test_any_text_gives_a_day_or_a_message(text):
    try:
        day = read_date(text)
    except UnreadDate as error:
        assert "write it as" in str(error)
    else:
        assert date.fromisoformat(day)


def documents(path, content=None):
    if content is not None:
        path.write_text(content, encoding="utf-8")
    return [item for item in read_documents([str(path)], DocumentOptions()) if isinstance(item, Document)]


@pytest.mark.parametrize(
    ("others", "expected"),
    [
        (["25/02/2026"], "2026-02-01"),
        (["02/25/2026"], "2026-01-02"),
        (["25/02/2026", "02/25/2026"], ""),
        (["25.02.2026"], ""),
    ],
)
def test_a_column_shows_its_order(tmp_path, others, expected):
    rows = "".join(json.dumps({"text": "a", "publishedAt": each}) + "\n" for each in ["01/02/2026", *others])
    assert documents(tmp_path / "a.jsonl", rows)[0].date == expected


def test_a_workbook_s_dates(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Datum", "Text", "Link"])
    book.active.append([datetime(2026, 2, 1, 8, 30), "a", "https://example.org/a"])
    book.save(path := tmp_path / "a.xlsx")
    assert [(each.date, each.url) for each in documents(path)] == [("2026-02-01", "https://example.org/a")]


def test_an_attachment_has_its_mail_s_date(tmp_path):
    mail = EmailMessage()
    mail["Date"] = "Thu, 12 Mar 2026 23:30:00 -0500"
    mail.set_content("a")
    mail.add_attachment("b", filename="b.txt")
    assert [each.date for each in documents(tmp_path / "a.eml", mail.as_string())] == ["2026-03-12"] * 2


@pytest.mark.parametrize(
    ("head", "body", "expected"),
    [
        ("<meta content='2026-03-12T08:00' property='article:published_time'>", "", ("2026-03-12", "")),
        ('<script type="application/ld+json">{"datePublished": "2026-03-12"}</script>', "", ("2026-03-12", "")),
        ('<META NAME="DC.date" CONTENT="12.03.2026">', "", ("2026-03-12", "")),
        ("", '<time datetime="2026-04-01"></time><article><time datetime="2026-03-12"></time>', ("2026-03-12", "")),
        ("", '<time datetime="2026-04-01"></time><time datetime="2026-03-12"></time>', ("", "")),
        (
            '<link rel=canonical href="https://example.org/?a=1&amp;b=2">',
            "© 12.03.2026",
            ("", "https://example.org/?a=1&b=2"),
        ),
        (
            '<link rel="canonical" href="file:///a.exe"><!-- saved from url=(0019)https://example.org -->',
            "",
            ("", "https://example.org"),
        ),
    ],
)
def test_a_page_s_date_and_address(tmp_path, head, body, expected):
    [page] = documents(tmp_path / "a.html", f"<html><head>{head}</head><body>{body}<p>Es regnet.</p></body></html>")
    assert (page.date, page.url) == expected
