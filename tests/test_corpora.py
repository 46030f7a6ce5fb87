"""Labelled documents in every format, and the mistakes that their files can have."""

import gzip
import json

import pytest
import spacy
from spacy.tokens import DocBin, Span

from spacy_companyner.errors import CompanyNerError
from spacy_companyner.formats.labelled.corpora import read_corpus

TEXT = "Jörg leitet die Talbau AG."
NAMES = [("Jörg", "PERSON"), ("Talbau AG", "COMPANY")]
TRIPLES = [[0, 4, "PERSON"], [16, 25, "COMPANY"]]
SPANS = [{"start": start, "end": end, "label": label} for start, end, label in TRIPLES]
VALUES = [{"start": start, "end": end, "text": TEXT[start:end], "labels": [label]} for start, end, label in TRIPLES]
RESULT = [{"type": "labels", "to_name": "text", "value": value} for value in VALUES]


def jsonl(*records):
    return "".join(json.dumps(record) + "\n" for record in records)


def columns(tags, row="{token} {tag}", tokens="Jörg leitet die Talbau AG ."):
    pairs = enumerate(zip(tokens.split(), tags.split(), strict=True), 1)
    return "".join(row.format(number=number, token=token, tag=tag) + "\n" for number, (token, tag) in pairs)


def names(document):
    return [(document.text[start:end], label) for start, end, label in document.spans]


@pytest.fixture
def read(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def read(content, name="data", **options):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_corpus([name], lang="de", **options)

    return read


IOB2 = "B-PER O O B-COMPANY I-COMPANY O"
FORMATS = {
    "jsonl": jsonl({"text": TEXT, "spans": SPANS}),
    "indented array": json.dumps([{"text": TEXT, "spans": SPANS}], indent=2),
    "repeated span, space taken along": jsonl({"text": TEXT, "spans": [*SPANS, [15, 25, "company"]]}),
    "offsets with a point": jsonl({"text": TEXT, "spans": [[0.0, 4.0, "PER "], TRIPLES[1]]}),
    "prodigy": jsonl({"text": TEXT, "spans": [*SPANS, SPANS[0] | {"end": 9, "answer": "reject"}], "answer": "accept"}),
    "doccano": jsonl({"id": 1, "text": TEXT, "label": TRIPLES, "Comments": []}),
    "doccano with data": jsonl({"id": 1, "data": TEXT, "label": TRIPLES}),
    "doccano with relations": jsonl(
        {"text": TEXT, "entities": [{"start_offset": a, "end_offset": b, "label": c} for a, b, c in TRIPLES]}
    ),
    "label studio": json.dumps([{"data": {"text": TEXT, "url": "x"}, "annotations": [{"result": RESULT}]}]),
    "label studio, own key": json.dumps([{"data": {"body": TEXT}, "annotations": [{"result": RESULT}]}]),
    "label studio ground truth": json.dumps(
        [{"data": {"text": TEXT}, "annotations": [{"result": RESULT, "ground_truth": True}, {"result": []}]}]
    ),
    "label studio min": json.dumps([{"text": TEXT, "ner": VALUES, "annotation_id": 3}]),
    "iob2": columns(IOB2),
    "iob1": columns("I-PER O O I-COMPANY I-COMPANY O"),
    "bilou": columns("U-PER O O B-COMPANY L-COMPANY O"),
    "bioes": columns("S-PER O O B-COMPANY E-COMPANY O"),
    "a space as a token": " \tO\n" + columns(IOB2, "{token}\t{tag}"),
    "conll 2003": "-DOCSTART- -X- -X- O\n\n" + columns(IOB2, "{token} NN I-NP {tag}"),
    "numbered, with comments": "# sent_id = 1\n" + columns(IOB2, "{number}\t{token}\t{tag}\tO\t-"),
    "markup": "[Jörg|P] leitet die [Talbau AG|C].\n---\n",
}
SAVED = {
    "utf-8": str.encode,
    "windows": lambda content: content.replace("\n", "\r\n").encode("cp1252"),
    "utf-16": lambda content: content.encode("utf-16"),
    "gzip": lambda content: gzip.compress(content.encode()),
}


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize("case", FORMATS)
def test_every_format_gives_the_same_document(read, case, saved):
    (document,) = read(SAVED[saved](FORMATS[case])).documents
    assert (document.text, names(document)) == (TEXT, NAMES)


def test_doc_bin_has_entities_span_groups_and_undecided_tokens(read):
    docs = [spacy.blank("de")(TEXT) for _ in range(2)]
    docs[0].set_ents([Span(docs[0], 3, 5, "COMPANY")], missing=[docs[0][:2]])
    docs[1].spans["sc"] = [Span(docs[1], 3, 5, "COMPANY")]
    first, second = read(DocBin(docs=docs).to_bytes()).documents
    assert (names(first), names(second)) == ([("Jörg leitet", "IGNORE"), NAMES[1]], NAMES[1:])


@pytest.mark.parametrize(
    ("text", "span"),
    [
        pytest.param("😀😀 Talbau AG wächst", [5, 14, "COMPANY"], id="emoji counted twice"),
        pytest.param("😀😀 Talbau AG wächst", [3, 12, "COMPANY"], id="emoji counted once"),
        pytest.param("a\r\nb\r\nTalbau AG wächst", [4, 13, "COMPANY"], id="CRLF counted once"),
        pytest.param("\ud83d Talbau AG wächst", [2, 11, "COMPANY"], id="half an emoji"),
    ],
)
def test_offsets_as_browsers_count_them(read, text, span):
    (document,) = read(jsonl({"text": text, "label": [span]})).documents
    assert names(document) == NAMES[1:] and document.text.encode()


@pytest.mark.parametrize(
    ("content", "count"),
    [
        pytest.param("A O\n\nB O\n\nC O\n", 3, id="unmarked"),
        pytest.param("-DOCSTART- O\n\nA O\n\nB O\n\n-DOCSTART- O\n\nC O\n", 2, id="docstart"),
        pytest.param("# newdoc id = 1\nA O\n\n# O\n# newdoc id = 2\nC O\n", 2, id="newdoc"),
        pytest.param("-DOCSTART- -X- O\nA -X- _ O\n\nB -X- _ O\n", 2, id="label studio"),
    ],
)
def test_documents_in_columns(read, content, count):
    assert len(read(content).documents) == count


def test_iob1_parts_neighbours_with_b(read):
    (document,) = read(columns("I-ORG B-ORG I-ORG", tokens="Nord Süd West")).documents
    assert names(document) == [("Nord", "ORG"), ("Süd West", "ORG")]


def test_labels_are_renamed_dropped_or_reported(read):
    content = columns("B-RR O B-GS B-UN I-UN O")
    corpus = read(content, renames={"UN": "COMPANY", "GS": "O"})
    assert (names(corpus.documents[0]), corpus.unknown) == (NAMES[1:], {"RR": ["data, line 1"]})
    assert [span.label for span in read(content, known=None).documents[0].spans] == ["RR", "GS", "UN"]


def test_what_is_left_out_is_reported(read):
    records = [
        {"text": TEXT, "answer": "accept"},
        {"text": TEXT, "spans": SPANS, "answer": "ignore"},
        {"text": TEXT, "spans": SPANS[:1], "answer": "accept", "_view_id": "ner"},
        {"data": {"text": TEXT}, "annotations": [{"result": [], "was_cancelled": True}]},
    ]
    corpus = read(jsonl(*records))
    assert [document.spans for document in corpus.documents] == [()]
    assert [each.where for each in corpus.skipped] == ["data, line 2", "data, line 3", "data, line 4"]


def test_a_span_that_cuts_a_word_is_kept_and_reported(read):
    corpus = read(jsonl({"text": TEXT, "spans": [[14, 22, "COMPANY"]]}))
    assert (len(corpus.documents[0].spans), corpus.cut) == (1, ["'e Talbau' (data, line 1)"])


def second(*spans):
    return jsonl({"text": TEXT, "spans": []}, {"text": TEXT, "spans": spans})


FAULTS = {
    "overlap": (second([16, 25, "COMPANY"], [16, 22, "ORG"]), "line 2: the spans 16-22 .* overlap"),
    "past the end": (second([16, 99, "COMPANY"]), "line 2: the span 16-99 lies outside the text"),
    "negative": (second([-3, 4, "COMPANY"]), "line 2: .* outside the text"),
    "reversed": (second([9, 4, "COMPANY"]), "line 2: .* is empty"),
    "offsets as text": (second(["0", "4", "COMPANY"]), "line 2: .* is no span"),
    "other name quoted": (second(SPANS[0] | {"text": "Anna"}), "line 2: .* should be 'Anna'"),
    "many": (second(*[[0, 90 + i, "ORG"] for i in range(8)]), "3 more faults"),
    "no spans": (jsonl({"text": TEXT}), 'line 1: the record has no list of "spans"'),
    "no text": (jsonl({"body": TEXT, "spans": []}), 'line 1: the record has no "text"'),
    "cut short": (second() + '{"text": "a"\n' + second(), "line 3: it is not valid JSON"),
    "item of an array": (json.dumps([{"text": "a", "spans": []}, 7]), "line 1, item 2: this is no record"),
    "odd task": (jsonl({"data": {"text": TEXT}, "annotations": [1]}), "line 1: this is not a task"),
    "I after O": (columns("B-PER O O I-ORG I-ORG O"), "line 4: I-ORG continues no name"),
    "label changes": (columns("O O O B-LOC I-ORG O"), "line 5: I-ORG continues no name"),
    "B without L": (columns("U-PER O O B-ORG I-ORG O"), "line 6: .* left open"),
    "no tag": (columns(IOB2) + "Ende\n", "line 7: 'Ende' is not a token with a tag"),
    "nested marks": ("Gut.\n[[Talbau|L] AG|C]", "line 2: .* closes no mark"),
    "open mark": ("[Jörg|P]\n[Talbau AG|C wächst", "line 2: .* is not closed"),
    "a table": ("name,id\nTalbau,1\n", "no labels can be seen"),
    "damaged DocBin": (DocBin().to_bytes()[:20], "not a DocBin"),
}


@pytest.mark.parametrize("case", FAULTS)
def test_faults_name_the_file_and_line(read, case):
    content, message = FAULTS[case]
    with pytest.raises(CompanyNerError, match=f"(?s)^data.*{message}"):
        read(content)


CHOICE = {"type": "choices", "to_name": "text", "value": {"choices": ["Positive"]}}


@pytest.mark.parametrize(
    "record",
    [
        {"text": TEXT, "label": "BUSINESS", "answer": "accept", "_view_id": "classification"},
        {"text": TEXT, "label": "BUSINESS", "answer": "reject"},
        {"text": TEXT, "options": [{"id": "A", "text": "A"}], "accept": ["A"], "answer": "accept"},
        {"data": {"text": TEXT}, "annotations": [{"result": [CHOICE]}]},
        {"text": TEXT, "sentiment": "Positive", "annotation_id": 1},
    ],
)
def test_a_classification_is_refused(read, record):
    with pytest.raises(CompanyNerError, match="line 1.*export of a classification"):
        read(jsonl(record))


def test_a_class_beside_marked_names_does_no_harm(read):
    tasks = ({"data": {"text": TEXT}, "annotations": [{"result": [CHOICE, *result]}]} for result in ([], RESULT))
    assert [names(document) for document in read(jsonl(*tasks)).documents] == [[], NAMES]


def test_a_folder_may_mix_formats(tmp_path):
    for name, case in {"a.jsonl": "jsonl", "b.conll": "iob2", "c.txt": "markup", "d.pdf": "markup"}.items():
        (tmp_path / name).write_text(FORMATS[case], encoding="utf-8")
    corpus = read_corpus([tmp_path])
    assert [names(document) for document in corpus.documents] == [NAMES] * 3
    assert [each.why for each in corpus.skipped] == ["another kind of file"]
