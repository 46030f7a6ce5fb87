"""The corpora of the experiments, with the labels that each paper uses."""

import re
import tempfile
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, takewhile
from pathlib import Path
from typing import NamedTuple
from zlib import crc32

from spacy_companyner.formats.files.messages import require
from spacy_companyner.formats.labelled.tagged_tokens import Relabel, to_labelled
from spacy_companyner.text.mention import LOCATION, ORG, PERSON, Labelled, Marked

from ..columns import Sentence, sentences
from ..convert import GERMAN_NEWS, without_disputes
from ..corpora import by_prefix, smartdata
from ..fetch import fetch

FIRST_NAME, SURNAME, CITY, COUNTRY, ROAD, MISC = "FIRST_NAME", "SURNAME", "CITY", "COUNTRY", "ROAD", "MISC"
_CONLL = {"PER": PERSON, "LOC": LOCATION, "ORG": ORG}
_SENTENCES_A_DOCUMENT = 15
_ROAD_WORD = re.compile(r"(?:ul|al|pl)\. |(?:ulic\w|alei|alej\w|placu?) ")


class Corpora(NamedTuple):
    mirror: str
    share: float = 1

    def sample(self, documents: Iterable[Labelled], words: int = 10**9) -> list[Labelled]:
        """Whole documents in a fixed random order, up to about so many words."""
        shuffled = sorted((each for each in documents if each.text), key=lambda each: crc32(each.text.encode()))
        totals = list(accumulate((len(each.text.split()) for each in shuffled), initial=0))
        return shuffled[: len(list(takewhile(lambda total: total < min(words, totals[-1]) * self.share, totals)))]

    def german_news(self) -> list[Labelled]:
        news = (each for each in smartdata(fetch("smartdata", self.mirror)) if each.source == GERMAN_NEWS)
        return self.sample(without_disputes("de", news))

    def bulgarian_news(self) -> list[Labelled]:
        text = "\n\n".join(file.read_text(encoding="utf-8") for file in fetch("bgner", self.mirror))
        # A sentence that is there twice would let a tagger train on its test.
        distinct = {tuple(row[0] for row in rows): rows for rows in sentences(text, "\t")}
        rows = [[[row[0].replace("_", " "), row[-1]] for row in each] for each in distinct.values()]
        return _in_documents(rows, by_prefix(_CONLL | {"PRO": MISC, "EVT": MISC}), "bgner")

    def english_web(self) -> list[Labelled]:
        text = "\n\n".join(file.read_text(encoding="utf-8") for file in fetch("ewt", self.mirror))
        return _in_documents(
            [[row[1:3] for row in rows] for rows in sentences(text, "\t", "#")], by_prefix(_CONLL), "web"
        )

    def english_contracts(self) -> list[Labelled]:
        """The corpus marks every `Borrower` and `Lender` as a person. Here they are no names."""
        text = "\n\n".join(file.read_text(encoding="utf-8") for file in fetch("sec", self.mirror))

        def relabel(label: str, name: str) -> str | None:
            return None if re.search("borrower|lender", name.lower()) else _CONLL.get(label)

        return _in_documents(list(sentences(text)), relabel, "contracts")

    def stock_reports(self) -> list[Labelled]:
        with zipfile.ZipFile(fetch("cser", self.mirror)[0]) as archive:
            text = archive.read(archive.namelist()[0]).decode()
        return [_name_parts(_document(rows, by_prefix(_CONLL), "cser")) for rows in _files_in(text, None)]

    def kpwr(self) -> list[Labelled]:
        labels = {
            "nam_liv_person": PERSON,
            "nam_loc_gpe_city": CITY,
            "nam_loc_gpe_country": COUNTRY,
            "nam_fac_road": ROAD,
        }
        text = fetch("kpwr_test", self.mirror)[0].read_text(encoding="utf-8")
        return [_name_parts(_document(rows, by_prefix(labels), "kpwr")) for rows in _files_in(text, "\t")]

    def nkjp(self, fine: bool) -> list[Labelled]:
        """Each document's first sentences, with tags. `fine` gives Marcińczuk's five types, not the usual three."""
        py7zr = require("py7zr", "workflow", "Reading NKJP")
        with tempfile.TemporaryDirectory() as folder, py7zr.SevenZipFile(fetch("nkjp", self.mirror)[0]) as archive:
            archive.extractall(folder)
            text = next(Path(folder).iterdir()).read_text(encoding="utf-8")
        return [_nkjp_document(rows[:_SENTENCES_A_DOCUMENT], fine) for rows in _files_in(text, "\t")]


def only(labels: Sequence[str], documents: Iterable[Labelled]) -> list[Labelled]:
    return [each._replace(spans=tuple(span for span in each.spans if span.label in labels)) for each in documents]


def split(documents: Sequence[Labelled], every: int) -> tuple[list[Labelled], list[Labelled]]:
    """The documents to train on, and one in `every` to test on."""
    return [each for i, each in enumerate(documents) if i % every], list(documents[::every])


def size(documents: Iterable[Labelled], labels: Sequence[str]) -> str:
    counts = [(len(each.text.split()), sum(span.label in labels for span in each.spans)) for each in documents]
    words, names = map(sum, zip(*counts, strict=True))
    return f"{words:,} words with {names:,} names"


def _files_in(text: str, separator: str | None) -> Iterator[list[Sentence]]:
    return (list(sentences(block, separator)) for block in re.split(r"-DOCSTART FILE.*\n", text)[1:])


def _document(rows: Iterable[Sentence], relabel: Relabel, source: str) -> Labelled:
    return to_labelled(([(row[0], row[-1]) for row in sentence] for sentence in rows), relabel, source)


def _in_documents(rows: Sequence[Sentence], relabel: Relabel, source: str) -> list[Labelled]:
    starts = range(0, len(rows), _SENTENCES_A_DOCUMENT)
    return [_document(rows[start : start + _SENTENCES_A_DOCUMENT], relabel, source) for start in starts]


def _name_parts(document: Labelled) -> Labelled:
    """For corpora that mark whole persons: the last word is the surname, and so is a word that stands alone."""
    spans = []
    for span in document.spans:
        if span.label != PERSON:
            spans.append(span)
            continue
        last_space = document.text.rfind(" ", span.start, span.end)
        for word in re.compile(r"\w\w+").finditer(document.text, span.start, span.end):
            if not word[0].islower():
                spans.append(Marked(*word.span(), SURNAME if word.start() > last_space else FIRST_NAME))
    return document._replace(spans=tuple(spans))


def _nkjp_document(rows: list[Sentence], fine: bool) -> Labelled:
    """A tag such as `I-persName#B-persName-surname` gives the outer name first."""

    def marked(column: list[list[str]], relabel: Relabel) -> Labelled:
        tokens = ([row[0] for row in sentence] for sentence in rows)
        return to_labelled(map(zip, tokens, column), relabel, "nkjp")

    def layer(tag: str) -> str:
        return tag.split("#")[-1 if fine and tag[2:].startswith("persName") else 0]

    labels = {"persName": PERSON, "orgName": ORG, "placeName": LOCATION, "geogName": LOCATION}
    if fine:
        labels = {"persName-forename": FIRST_NAME, "persName-surname": SURNAME, "geogName": ROAD}
        labels |= {"placeName-settlement": CITY, "placeName-country": COUNTRY}
    document = marked([[layer(row[3]) for row in sentence] for sentence in rows], by_prefix(labels))
    tags = marked([[f"B-{row[2]}" for row in sentence] for sentence in rows], lambda label, name: label).spans
    return document._replace(spans=tuple(_as_in_the_paper(document)) if fine else document.spans, tags=tags)


def _as_in_the_paper(document: Labelled) -> Iterator[Marked]:
    """A road comes without its `ul.`, and neither an initial nor an adjective such as `polski` is a name."""
    for span in document.spans:
        name = document.text[span.start : span.end]
        if span.label == ROAD:
            if prefix := _ROAD_WORD.match(name):
                yield span._replace(start=span.start + prefix.end())
        elif name[0].isupper() and len(name.rstrip(".")) > 1:
            yield span
