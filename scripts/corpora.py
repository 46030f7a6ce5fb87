"""Reads each public corpus into our labels. The model cards credit them."""

import gzip
import hashlib
import json
import re
from collections.abc import Callable, Iterator
from itertools import accumulate, groupby, islice
from pathlib import Path
from typing import Any

from spacy_companyner.formats.labelled.tagged_tokens import Relabel, to_labelled
from spacy_companyner.text.mention import COMPANY, IGNORE, LOCATION, ORG, PERSON, PRODUCT, Labelled, Marked

from . import contrast, passages
from .columns import Sentence, sentences

ASSETS = Path(__file__).parent.parent / "assets"
GERMEVAL_TRAINING_SENTENCES = 3600
_SENTENCES_A_DOCUMENT = 15
"""For corpora that keep their order but mark no documents."""


def by_prefix(labels: dict[str, str]) -> Relabel:
    """The first prefix that fits a corpus's label decides."""
    return lambda label, name: next((ours for prefix, ours in labels.items() if label.startswith(prefix)), None)


def typed(lang: str, labels: dict[str, str], untyped: str = "ORG") -> Relabel:
    """For corpora that do not tell companies from other organisations, our model-labelled types do."""
    rows = (line.split("\t") for line in (ASSETS / lang / "org_types.tsv").read_text(encoding="utf-8").splitlines())
    types = {re.sub(r"[\s_]", "", name): kind for name, kind in rows}

    def relabel(label: str, name: str) -> str | None:
        ours = types.get(re.sub(r"[\s_]", "", name), IGNORE) if label == untyped else by_prefix(labels)(label, name)
        return None if ours == "O" else ours

    return relabel


_DFKI = {"organization-company": COMPANY, "organization": ORG, "person": PERSON, "location": LOCATION}


def smartdata(files: list[Path]) -> Iterator[Labelled]:
    seen = set()
    for record in dfki_records(files):
        document = _dfki_document(record, by_prefix(_DFKI), f"smartdata-{record['refids']['map']['source']}")
        if document.text not in seen:
            seen.add(document.text)
            yield document


def product_corpus(files: list[Path]) -> Iterator[Labelled]:
    relabel = typed("en", {"product": IGNORE}, "organization")
    return (_dfki_document(record, relabel, "products") for record in dfki_records(files))


def germeval(files: list[Path]) -> Iterator[Labelled]:
    """The rest of the file is kept for measuring. Names inside compounds are marked there only as wholes."""
    relabel = typed(
        "de",
        {
            "ORGpart": IGNORE,
            "OTHpart": IGNORE,
            "LOCderiv": "",
            "LOCpart": "",
            "PERpart": "",
            "PERderiv": "",
            "ORGderiv": "",
            "OTHderiv": "",
            "PER": PERSON,
            "LOC": LOCATION,
            "OTH": PRODUCT,
        },
    )
    for rows in islice(sentences(files[0].read_text(encoding="utf-8"), "\t", "#"), GERMEVAL_TRAINING_SENTENCES):
        yield to_labelled([[(row[1], row[2]) for row in rows]], relabel, "germeval")


def fewnerd(files: list[Path]) -> Iterator[Labelled]:
    """The sample leaves many types unmarked, so only sentences with an organisation or a product serve."""
    labels = {
        "organization_company": COMPANY,
        "organization_media": IGNORE,
        "organization_other": ORG,
        "organization": ORG,
        "person": PERSON,
        "location": LOCATION,
        "building_restaurant": IGNORE,
        "building_hotel": IGNORE,
        "building": LOCATION,
        "product": PRODUCT,
        "art": PRODUCT,
        "event": PRODUCT,
    }
    for rows in _sentences_of(files, "\t"):
        if any(
            row[-1].startswith(
                ("B-organization_company", "B-product", "B-organization_government", "B-organization_political")
            )
            for row in rows
        ):
            yield to_labelled([_with_ampersands(_ends(rows))], by_prefix(labels), "fewnerd")


def _with_ampersands(tagged: list[tuple[str, str]]) -> list[tuple[str, str]]:
    """The sample has `&` as the three tokens of `&amp;`."""
    starts = [i for i in range(len(tagged)) if [token for token, _ in tagged[i : i + 3]] == ["&", "amp", ";"]]
    return [each for i, each in enumerate(tagged) if i - 1 not in starts and i - 2 not in starts]


def fire(files: list[Path]) -> Iterator[Labelled]:
    relabel = by_prefix(
        {
            "Company": COMPANY,
            "Person": PERSON,
            "Location": LOCATION,
            "Geopolitical": LOCATION,
            "BusinessUnit": IGNORE,
            "Product": IGNORE,
            "Bracketed": IGNORE,
        }
    )
    for record in (record for file in files for record in json.loads(file.read_text(encoding="utf-8"))):
        tokens = record["tokens"]
        tags = ["O"] * len(tokens)
        for entity in record["entities"]:
            start, end, label = entity["start"], entity["end"], entity["type"]
            if label == "Company" and "(" in tokens[start + 1 : end]:
                bracket = tokens.index("(", start + 1)
                tags[bracket:end] = ["I-Bracketed"] * (end - bracket)
                end = bracket
            tags[start:end] = [f"B-{label}"] + [f"I-{label}"] * (end - start - 1)
        yield to_labelled([zip(tokens, tags, strict=True)], relabel, "fire")


def wnut(files: list[Path]) -> Iterator[Labelled]:
    relabel = by_prefix(
        {
            "corporation": COMPANY,
            "group": ORG,
            "person": PERSON,
            "location": LOCATION,
            "product": PRODUCT,
            "creative": PRODUCT,
        }
    )
    return (
        to_labelled([_ends(rows)], relabel, "wnut")
        for rows in _sentences_of(files, "\t")
        if any(row[-1] != "O" for row in rows)
    )


def ewt(files: list[Path]) -> Iterator[Labelled]:
    relabel = typed("en", {"PER": PERSON, "LOC": LOCATION})
    for file in files:
        for block in file.read_text(encoding="utf-8").split("# newdoc")[1:]:
            yield to_labelled(
                ([(row[1], row[2]) for row in rows] for rows in sentences("#" + block, "\t", "#")), relabel, "ewt"
            )


def kpwr(files: list[Path]) -> Iterator[Labelled]:
    labels = {
        "nam_org_company": COMPANY,
        "nam_pro_media": IGNORE,
        "nam_pro_brand": IGNORE,
        "nam_org_nation": "",
        "nam_org": ORG,
        "nam_liv_person": PERSON,
        "nam_loc": LOCATION,
        "nam_fac": LOCATION,
        "nam_pro": PRODUCT,
        "nam_eve": PRODUCT,
        "nam_oth_tech": PRODUCT,
    }
    return _in_documents(map(_ends, _sentences_of(files, None)), by_prefix(labels), "kpwr")


def bgner(files: list[Path]) -> Iterator[Labelled]:
    """Without the sentences that it shares with the Bulgarian test set, which are listed by their hashes."""
    held_out = set((ASSETS / "bg" / "held_out_sentences.txt").read_text().split())
    tagged = ([(row[0].replace("_", " "), row[-1]) for row in rows] for rows in _sentences_of(files, "\t"))
    kept = (sentence for sentence in tagged if _fingerprint(sentence) not in held_out)
    return _in_documents(kept, typed("bg", {"PER": PERSON, "LOC": LOCATION, "PRO": PRODUCT, "EVT": PRODUCT}), "bgner")


def wikipedia_de(files: list[Path]) -> Iterator[Labelled]:
    paragraphs = list(passages.articles(files))
    yield from passages.labelled(paragraphs, ASSETS / "de/labels/wikipedia.tsv", "wikipedia")
    singles = (sentence for paragraph in paragraphs for sentence in passages.sentences(paragraph))
    yield from passages.labelled(singles, ASSETS / "de/labels/wikipedia_sentences.tsv", "wikipedia")
    yield from contrast.taught(contrast.without_business("de", paragraphs, 2000), "de_core_news_lg", "wikipedia-plain")


def core(files: list[Path]) -> Iterator[Labelled]:
    return passages.labelled(passages.core(files), ASSETS / "en/labels/core.tsv", "wikipedia")


def exams_pl(files: list[Path]) -> Iterator[Labelled]:
    return passages.labelled(passages.exams(files), ASSETS / "pl/labels/exams.tsv", "wikipedia")


def poquad(files: list[Path]) -> Iterator[Labelled]:
    """No labelled sentence is from an article that the held-out paragraphs are from."""
    texts = (sentence for paragraph in passages.poquad(files) for sentence in passages.sentences(paragraph))
    return passages.labelled(texts, ASSETS / "pl/labels/poquad.tsv", "wikipedia")


def exams_bg(files: list[Path]) -> Iterator[Labelled]:
    texts = list(passages.exams(files))
    labelled = {each.text: each for each in passages.labelled(texts, ASSETS / "bg/labels/exams.tsv", "wikipedia")}
    yield from labelled.values()
    plain = contrast.without_business("bg", (text for text in texts if text not in labelled), 7000)
    yield from (Labelled(text, (), "wikipedia-plain") for text in plain)


READERS: dict[str, Callable[[list[Path]], Iterator[Labelled]]] = {
    "smartdata": smartdata,
    "germeval": germeval,
    "fewnerd": fewnerd,
    "fire": fire,
    "products": product_corpus,
    "wnut": wnut,
    "core": core,
    "ewt": ewt,
    "kpwr": kpwr,
    "kpwr_test": kpwr,
    "bgner": bgner,
    "wikipedia_de": wikipedia_de,
    "exams_pl": exams_pl,
    "poquad": poquad,
    "exams_bg": exams_bg,
}


def _fingerprint(sentence: list[tuple[str, str]]) -> str:
    words = re.findall(r"\w+", " ".join(token for token, _ in sentence).lower())
    return hashlib.sha256(" ".join(words).encode()).hexdigest()[:12]


def _ends(rows: Sentence) -> list[tuple[str, str]]:
    return [(row[0], row[-1]) for row in rows]


def _sentences_of(files: list[Path], separator: str | None) -> Iterator[Sentence]:
    return (rows for file in files for rows in sentences(file.read_text(encoding="utf-8"), separator))


def _in_documents(tagged: Iterator[list[tuple[str, str]]], relabel: Relabel, source: str) -> Iterator[Labelled]:
    for _, numbered in groupby(enumerate(tagged), lambda pair: pair[0] // _SENTENCES_A_DOCUMENT):
        yield to_labelled((sentence for _, sentence in numbered), relabel, source)


def dfki_records(files: list[Path]) -> Iterator[dict[str, Any]]:
    """These files are JSON objects laid end to end."""
    decoder, blank = json.JSONDecoder(), re.compile(r"\s*")
    for file in files:
        text, position = gzip.decompress(file.read_bytes()).decode().strip(), 0
        while position < len(text):
            record, position = decoder.raw_decode(text, position)
            position = blank.match(text, position).end()  # type: ignore[union-attr]
            yield record


def _dfki_document(record: dict[str, Any], relabel: Relabel, source: str) -> Labelled:
    text = record["text"]["string"]
    # The corpus counts UTF-16 units.
    offsets = {units: i for i, units in enumerate(accumulate((1 + (char > "\uffff") for char in text), initial=0))}
    spans = []
    for mention in (record["conceptMentions"] or {}).get("array", []):
        start, end = offsets.get(mention["span"]["start"]), offsets.get(mention["span"]["end"])
        if start is not None and end is not None and (label := relabel(mention["type"], text[start:end])):
            spans.append(Marked(start, end, label))
    kept: list[Marked] = []
    for span in sorted(spans, key=lambda span: (span.start, -span.end)):
        if not kept or kept[-1].end <= span.start:
            kept.append(span)
    return Labelled(text, tuple(kept), source)
