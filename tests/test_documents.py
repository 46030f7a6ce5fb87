"""Every way of saving documents gives the clean result, or a message that names the cause."""

import csv
import gzip
import io
import json
import mailbox
import sys
import zipfile
from email.message import EmailMessage
from pathlib import Path

import docx
import pandas
import pypdf
import pytest
from pypdf.generic import ContentStream, DictionaryObject, NameObject
from workbooks import ods, xls

from spacy_companyner.formats.documents import mail, pdfs
from spacy_companyner.formats.documents.document import Document, DocumentOptions
from spacy_companyner.formats.documents.folders import list_files
from spacy_companyner.formats.documents.reading import read_documents
from spacy_companyner.formats.files import archives
from spacy_companyner.formats.files.archives import Unreadable
from spacy_companyner.names.entry import Skipped

TEXT = 'Die Müller Söhne AG wächst; "sehr", heißt es.\nBei Großmann, Jäger & Co. nicht.\n'
RECORDS = [{"id": "007", "text": TEXT}, {"id": "b", "text": "Zweiter Text."}]
JSONL = "".join(json.dumps(record, ensure_ascii=False) + "\n" for record in RECORDS)
PARAGRAPH = "Die Müller Söhne AG baut in Köln ein Werk und stellt dafür bis zum Sommer 200 Menschen ein."


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def read(name, data, **options):
    Path(name).write_bytes(data if isinstance(data, bytes) else data.encode())
    return list(read_documents([name], DocumentOptions(**options), "de"))


def saved(write):
    write(buffer := io.BytesIO())
    return buffer.getvalue()


def delimited(header=("id", "text"), **dialect):
    csv.writer(text := io.StringIO(), **dialect).writerows([header, *(record.values() for record in RECORDS)])
    return text.getvalue()


def zipped(files):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def pdf(*pages, password=None):
    """A page is a line of text, or None for a picture."""
    writer = pypdf.PdfWriter()
    font = names(Type="/Font", Subtype="/Type1", BaseFont="/Helvetica", Encoding="/WinAnsiEncoding")
    for text in pages:
        page, content = writer.add_blank_page(600, 800), ContentStream(None, writer)
        page[NameObject("/Resources")] = names(Font=names(F=font))
        picture = b"q BI /W 1 /H 1 /BPC 8 /CS /G ID \x80\nEI Q"
        content.set_data(picture if text is None else f"BT /F 9 Tf 9 700 Td ({text}) Tj ET".encode("cp1252"))
        page.replace_contents(content)
    if password is not None:
        writer.encrypt(password, "owner", algorithm="AES-128")
    return saved(writer.write)


def names(**entries):
    pairs = ((f"/{key}", NameObject(value) if isinstance(value, str) else value) for key, value in entries.items())
    return DictionaryObject({NameObject(key): value for key, value in pairs})


def web_page(body, head=""):
    menu = '<nav><a href="/">Menü GmbH</a></nav><div><a href="a">Abo AG</a> <a href="b">Hilfe</a></div>'
    return f"<!DOCTYPE html><html><head>{head}</head><body>{menu}{body}<footer>Verlag KG</footer></body></html>"


TABLES = {
    "a.jsonl": JSONL,
    "a.jsonl.gz": gzip.compress(JSONL.encode()),
    "bom-crlf.jsonl": "\ufeff" + JSONL.replace("}\n", "}\r\n\r\n"),
    "utf16.jsonl": JSONL.encode("utf-16"),
    "no-suffix": JSONL,
    "array.json": json.dumps(RECORDS, indent=2),
    "a.csv": delimited(),
    "excel.csv": delimited(("ID", "Inhalt"), delimiter=";").encode("cp1252"),
    "unicode-text.txt": delimited(delimiter="\t").encode("utf-16"),
    "a.xlsx": saved(lambda file: pandas.DataFrame(RECORDS).to_excel(file, index=False)),
    "a.xls": xls([["id", "text"], *(record.values() for record in RECORDS)]),
    "a.ods": ods([["id", "text"], *(list(record.values()) for record in RECORDS)]),
    "a.parquet": saved(pandas.DataFrame(RECORDS).to_parquet),
    "a.zip": zipped({"inner/a.csv": delimited()}),
}
TEXTS = {
    "a.txt": TEXT,
    "a.txt.gz": gzip.compress(TEXT.encode()),
    "notepad.txt": "\ufeff" + TEXT.replace("\n", "\r\n"),
    "mac.txt": TEXT.replace("\n", "\r"),
    "ansi.txt": TEXT.encode("cp1252"),
    "utf16.txt": TEXT.encode("utf-16"),
}
PAGES = {
    "short.html": (web_page("<h1>Titel</h1><p>Die <b>Müller</b>\n AG &amp; Co.</p>"), "Titel\nDie Müller AG & Co."),
    "long.html": (web_page(f"<article><p>{PARAGRAPH * 4}</p></article><aside>Werbung SE</aside>"), PARAGRAPH * 4),
    "fragment.html": (f"<p>{PARAGRAPH}</p>", PARAGRAPH),
    "declared.html": (web_page("Śląsk SA", '<meta charset="iso-8859-2">').encode("iso-8859-2"), "Śląsk SA"),
    "declared-wrongly.html": (web_page(PARAGRAPH, '<meta charset="iso-8859-1">'), PARAGRAPH),
    "page-as.txt": (web_page(PARAGRAPH), PARAGRAPH),
    "a.pdf": (pdf(PARAGRAPH, "Seite zwei"), f"{PARAGRAPH}\nSeite zwei"),
    "a.pdf.gz": (gzip.compress(pdf(PARAGRAPH)), PARAGRAPH),
    "no-printing.pdf": (pdf(PARAGRAPH, password=""), PARAGRAPH),
    "unclosed.html": ("<div><font>x" * 3000 + "<p>Ende AG", "x\n" * 3000 + "Ende AG"),
    "after-the-end.html": (f"<html><body><p>Eins</p></body></html><p>{PARAGRAPH}</p>", f"Eins\n{PARAGRAPH}"),
    "footnote.html": ("<p>Müller AG<sup>12</sup> wächst</p>", "Müller AG¹² wächst"),
    "filing.txt": (
        "<DOCUMENT>\n<TYPE>8-K\nFiler\n<html><p>Marl &amp; <b>Dunn</b></p></html>\nbegin 644 a.jpg\nM_]C_X\nend\n",
        "8-K\nFiler\n\nMarl & Dunn",
    ),
    "fragment.txt": ("Von <b>Marl</b> &amp; Dunn<br>an uns<br>", "Von Marl & Dunn\nan uns"),
    "not-a-header.txt": ("Text, Bild und Ton\nvon Müller", "Text, Bild und Ton\nvon Müller"),
}
REFUSED = {
    "scan.pdf": (pdf(None), "has no text. If it is a scan"),
    "locked.pdf": (pdf("x", password="secret"), "password"),
    "cut.pdf": (pdf("x")[:200], "as PDF"),
    "cut.docx": (saved(docx.Document().save)[:900], "damaged"),
    "blank.docx": (saved(docx.Document().save), "has no text"),
    "cut.jsonl.gz": (gzip.compress(JSONL.encode())[:-9], "cut short"),
    "old.doc": (b"\xd0\xcf\x11\xe0" + bytes(99), "Save it as text, DOCX"),
    "rich.txt": (rb"{\rtf1 Hallo}", "Save it as text, DOCX"),
    "script.html": ("<html><body><script>show('Müller AG')</script></body></html>", "has no text"),
    "bytes.txt": (TEXT.encode() + b"\xff", "line 3: it has bytes"),
    "columns.csv": ("id,meldung\n1,Hallo\n", "--text-field"),
}


@pytest.mark.parametrize("name", TABLES)
def test_tables(name):
    assert read(name, TABLES[name]) == [Document(**record) for record in RECORDS]


@pytest.mark.parametrize("name", TEXTS)
def test_texts(name):
    assert read(name, TEXTS[name]) == [Document(name, TEXT)]


@pytest.mark.parametrize("name", PAGES)
def test_pages(name):
    data, text = PAGES[name]
    assert read(name, data) == [Document(name, text)]


@pytest.mark.parametrize("name", REFUSED)
def test_refusals_name_the_file_and_the_cause(name):
    data, cause = REFUSED[name]
    (problem,) = read(name, data)
    assert name in problem.message and cause in problem.message


def test_word_gives_tables_headers_and_tracked_insertions():
    document = docx.Document()
    paragraph = document.add_paragraph("Käufer ist ")
    changes = (
        "<w:ins {0}><w:r><w:t>Neu AG</w:t></w:r></w:ins>",
        "<w:del {0}><w:r><w:delText>Alt</w:delText></w:r></w:del>",
    )
    for change in changes:
        paragraph._p.append(docx.oxml.parse_xml(change.format(docx.oxml.ns.nsdecls("w"))))
    document.add_table(1, 1).cell(0, 0).text = "Zelle GmbH"
    document.sections[0].header.paragraphs[0].text = "Kopf KG"
    assert read("a.docx", saved(document.save)) == [Document("a.docx", "Käufer ist Neu AG\n\nZelle GmbH\n\nKopf KG")]


def test_a_scanned_page_is_reported_and_the_others_are_read():
    problem, document = read("a.pdf", pdf("Eins", None, ""))
    assert problem.message.startswith("a.pdf, page 2: a picture with no text")
    assert document.text.strip() == "Eins"


def test_a_bad_line_costs_only_itself():
    lines = ['{"id": 1, "text": "a"}', '{"id": 2, "te', '{"id": 3}', '{"text": ["a"]}', r'{"text": "\ud83d b", "x": 1}']
    first, *problems, last = read("a.jsonl", "\n".join(lines))
    assert (first, last) == (Document("1", "a"), Document("a.jsonl:5", "\ufffd b"))
    starts = [
        "a.jsonl, line 2: it is not valid JSON",
        "a.jsonl, line 3: it has no text",
        "a.jsonl, line 4: it has a list",
    ]
    assert [problem.message[: len(start)] for problem, start in zip(problems, starts, strict=True)] == starts


@pytest.mark.parametrize("separator", ";\t")
def test_a_cell_of_many_lines(separator):
    text = "Eine Zeile\n" * 300
    assert read("a.csv", f'id{separator}text\n1{separator}"{text}"\n') == [Document("1", text)]


def test_named_fields():
    assert read("a.csv", "Nr;Text;Meldung\n1;x;y\n", text_field="meldung", id_field="Nr") == [Document("1", "y")]


def test_a_named_encoding_leaves_utf8_files_alone():
    for encoding in ("cp850", "utf-8"):
        assert read("a.txt", TEXT.encode(encoding), encoding="cp850") == [Document("a.txt", TEXT)]


@pytest.mark.parametrize("name, data", [("a.txt", TEXT), ("a.jsonl", json.dumps(RECORDS[0])), ("a.pdf", pdf("x"))])
def test_size_limits(name, data, monkeypatch):
    monkeypatch.setattr("spacy_companyner.formats.documents.document.LONGEST_DOCUMENT", 20)
    monkeypatch.setattr(pdfs, "LARGEST_PDF", 20)
    (problem,) = read(name, data)
    assert "than the limit" in problem.message


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "pypdf", None)
    assert read("a.pdf", pdf("x")) == [
        Unreadable('Reading a.pdf needs pypdf. Run: pip install "spacy_companyner[pdf]"')
    ]


def test_folders_are_sorted_and_a_loop_ends():
    Path("in/sub").mkdir(parents=True)
    for name in ("b.TXT", "a.png", ".hidden.txt", "~$lock.docx", "sub/c.txt"):
        Path("in", name).touch()
    Path("in/sub/up").symlink_to("..")
    assert list(list_files([Path("in")], {".txt"})) == [
        Skipped("in/a.png", "another kind of file"),
        "in/b.TXT",
        "in/sub/c.txt",
        Skipped("in/sub/up", "a link to a folder that is read already"),
    ]


@pytest.mark.parametrize("name", ["a.txt", "a.md"])
@pytest.mark.parametrize(
    "start",
    [
        "ID\tFirma\n1\tKoch AG\n",
        "ID\tText\n1\tKoch AG\n",
        "|ID|Text|\n|-|-|\n|1|x|\n\n",
        '{\n"title": "x"\n}\n\n',
        "<br>",
    ],
)
def test_prose_may_start_with_a_table_or_front_matter(name, start):
    text = start.replace("<br>", "Ein </p> beendet den Absatz. ") + PARAGRAPH
    assert read(name, text) == [Document(name, text)]


@pytest.mark.parametrize("frame", ["<main>{}</main>", "<div>{}</div>"])
@pytest.mark.parametrize(
    "links", ["<ul><li>{}</li><li>{}</li></ul>", "<div>{} {}</div>", "<table><tr><td>{}<tr><td>{}</table>"]
)
def test_links_in_the_content_and_the_heading_are_content(frame, links):
    links = links.format('<a href="a">Torvia Bau GmbH</a>', '<a href="b">Koch AG</a>')
    content = f'<p>{PARAGRAPH * 4}</p>{links}<div class="share"><a href="x">Teilen</a><a href="y">Senden</a></div>'
    body = "<header><h1>Veltrum AG</h1></header>" + frame.format(content)
    (page,) = read("a.html", web_page(body, "<title>Einkauf</title>"))
    assert [line.strip("-| ") for line in page.text.splitlines() if line.strip("-| ")] == [
        "Veltrum AG",
        PARAGRAPH * 4,
        "Torvia Bau GmbH",
        "Koch AG",
    ]
    assert page.title == "Einkauf"


def test_word_parts_words_at_tabs_and_leaves_out_hidden_text():
    document = docx.Document()
    document.styles.add_style("Note", docx.enum.style.WD_STYLE_TYPE.CHARACTER).font.hidden = True
    paragraph = document.add_paragraph("Zorva")
    paragraph.add_run("x").font.hidden = True
    paragraph.add_run("y", "Note")
    paragraph.add_run("tek", "Note").font.hidden = False
    paragraph.add_run("1").font.superscript = True
    paragraph.add_run()._r.append(docx.oxml.OxmlElement("w:ptab"))
    paragraph.add_run("Nurex\tPaltor")
    assert read("a.docx", saved(document.save)) == [Document("a.docx", "Zorvatek¹\tNurex\tPaltor")]


def test_a_pdfs_columns_are_parted_by_tabs():
    (document,) = read("a.pdf", pdf("Arvo Pty Ltd) Tj 300 0 Td (New Zealand"))
    assert document.text == "Arvo Pty Ltd\tNew Zealand"


def test_an_inner_archive_costs_only_itself():
    problem, document = read("a.zip", zipped({"a.zip": zipped({"x.txt": "x"}), "b.txt": TEXT}))
    assert "a.zip/a.zip is an archive inside an archive" in problem.message
    assert document == Document("a.zip/b.txt", TEXT)


def test_a_title_is_searched_when_it_is_named():
    rows = '{"id": 1, "title": "Eins", "text": "Zwei"}\n{"id": 2, "title": "Drei"}'
    titled = [Document("1", "Eins\n\nZwei", "Eins", 6), Document("2", "Drei\n\n", "Drei", 6)]
    assert read("a.jsonl", rows, title_field="title") == titled
    assert read("a.jsonl", rows)[:2] == [
        Skipped("a.jsonl column 'title'", "not searched without --title-field"),
        Document("1", "Zwei", "Eins"),
    ]


def letter(text=PARAGRAPH, html=None, attached=None, **saving):
    message = EmailMessage()
    message["From"], message["Subject"] = "a@example.com", "Grüße von Jäger"
    message.set_content(text, **saving)
    if html:
        message.add_alternative(html, subtype="html")
    for name, content in (attached or {}).items():
        kind = {"maintype": "application", "subtype": "octet-stream"} if isinstance(content, bytes) else {}
        message.add_attachment(content, filename=name, **kind)
    return message


def read_letter(name):
    return Document(name, f"Grüße von Jäger\n\n{PARAGRAPH}", "Grüße von Jäger")


MAILS = {
    "a.eml": bytes(letter()),
    "no-suffix": bytes(letter()),
    "crlf.eml": bytes(letter(cte="quoted-printable")).replace(b"\n", b"\r\n"),
    "spaces.eml": bytes(letter(cte="quoted-printable")).replace(b"printable", b"printable "),
    "base64.eml": bytes(letter(cte="base64", charset="iso-8859-1")),
    "wrong-charset.eml": bytes(letter(cte="8bit")).replace(b'"utf-8"', b"iso-8859-1"),
    "unknown-charset.eml": bytes(letter(cte="8bit")).replace(b'"utf-8"', b"x-unknown"),
    "raw.eml": f"Subject: Grüße von Jäger\n\n{PARAGRAPH}".encode("cp1252"),
    "html.eml": bytes(letter(f"<style>p {{}}</style><p>{PARAGRAPH}", subtype="html")),
    "both.eml": bytes(letter(html=f"<p>{PARAGRAPH}")),
    "html-with-a-note.eml": bytes(letter("Nur als HTML.", html=f"<p>{PARAGRAPH}")),
    "a.eml.gz": gzip.compress(bytes(letter())),
}


@pytest.mark.parametrize("name", MAILS)
def test_mails(name):
    assert read(name, MAILS[name]) == [read_letter(name)]


def test_attachments_are_documents_of_their_own():
    attached = {
        "a.pdf": pdf("Eins"),
        "b.png": b"x",
        "c.zip": zipped({"d.txt": "Zwei"}),
        "e.eml": letter(),
        "f.txt": "ä",
    }
    *items, problem = read("m.eml", bytes(letter(attached=attached | {"g.docx": b"cut"})))
    assert items == [
        read_letter("m.eml"),
        Document("m.eml/a.pdf", "Eins"),
        Skipped("m.eml/b.png", "another kind of file"),
        Document("m.eml/c.zip/d.txt", "Zwei"),
        read_letter("m.eml/e.eml"),
        Document("m.eml/f.txt", "ä\n"),
    ]
    assert problem.message.startswith("m.eml/g.docx is in a format that cannot be read")


def test_a_mailbox_goes_on_after_a_mail_past_the_limit(monkeypatch):
    monkeypatch.setattr(mail, "LARGEST_MAIL", 1000)
    box = mailbox.mbox("Inbox")
    for message in (letter("Hi\n\nFrom now on"), letter("x\n" * 1000), letter()):
        box.add(message)
    box.close()
    first, problem, last = read("a.mbox", Path("Inbox").read_bytes())
    assert first.text.endswith("Hi\n\nFrom now on") and last == read_letter("a.mbox:3")
    assert problem.message.startswith("a.mbox:2 is larger than the limit")


def forwarded(times):
    return letter(attached={"a.eml": forwarded(times - 1)}) if times else letter()


MAIL_LIMITS = {
    "parts.eml": (
        b"".join(b"Content-Type: multipart/mixed; boundary=%d\n\n--%d\n" % (i, i) for i in range(9999)),
        "parts",
    ),
    "deep.eml": (bytes(forwarded(11)), "inside 10 other mails"),
    "swollen.eml": (bytes(letter(attached={"a.txt.gz": gzip.compress(b" " * 2**22)})), "unpacks to more"),
    "nested.zip": (zipped({"a.eml": bytes(letter(attached={"b.zip": zipped({"c.txt": "x"})}))}), "inside an archive"),
    "cut.eml": (bytes(letter(attached={"a.txt": PARAGRAPH}))[:-60], "cut short"),
    "sealed.eml": (b"Subject: x\nContent-Type: application/pkcs7-mime\n\nAAAA", "encrypted"),
    "prose.eml": (b"Just a text", "is no mail"),
}


@pytest.mark.parametrize("name", MAIL_LIMITS)
def test_what_a_mail_withholds_is_named(name, monkeypatch):
    monkeypatch.setattr(archives, "ALWAYS_UNPACKED", 2**20)
    data, cause = MAIL_LIMITS[name]
    (problem,) = (item for item in read(name, data) if isinstance(item, Unreadable))
    assert name in problem.message and cause in problem.message
