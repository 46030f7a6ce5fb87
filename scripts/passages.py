"""Real text that comes without labels, and our model-made labels for it.

The text is not ours to publish, so a row of `assets/<lang>/labels/<corpus>.tsv` has only a passage's checksum and
the names in it, separated by `|`. A name is a company wherever it stands, `?name` is ignored, and `!name` is no
company, nor is any part of it. `P:name`, `L:name`, `O:name` and `X:name` have the labels of our markup.
"""

import gzip
import hashlib
import json
import re
import tarfile
from collections.abc import Iterable, Iterator
from pathlib import Path

from spacy_companyner.errors import CompanyNerError
from spacy_companyner.formats.labelled.markup import LETTERS
from spacy_companyner.formats.labelled.tagged_tokens import to_labelled
from spacy_companyner.text.mention import COMPANY, IGNORE, Labelled, Marked

_NO_NAME = ""
_SIGNS = {"?": IGNORE, "!": _NO_NAME} | {f"{letter}:": LETTERS[letter] for letter in "PLOX"}


def checksum(passage: str) -> str:
    return hashlib.sha256(passage.encode()).hexdigest()[:10]


def labelled(passages: Iterable[str], labels: Path, source: str) -> Iterator[Labelled]:
    """The passages that have a row in `labels`. Only their companies are marked."""
    texts = {checksum(passage): passage for passage in passages}
    for key, names in _rows(labels).items():
        if key not in texts:
            raise CompanyNerError(f"{labels} labels the passage {key}, which the text lacks. Check its version.")
        yield Labelled(texts[key], marked(texts[key], names), source)


def corrected(documents: Iterable[Labelled], corrections: Path) -> Iterator[Labelled]:
    """Where a document has a row, its names replace the annotators' spans that they touch."""
    rows = _rows(corrections)
    for document in documents:
        ours = _occurrences(document.text, rows.get(checksum(document.text), []))
        theirs = [old for old in document.spans if not any(old.start < new.end and new.start < old.end for new in ours)]
        yield document._replace(spans=tuple(sorted(each for each in (*theirs, *ours) if each.label != _NO_NAME)))


def marked(text: str, names: list[str]) -> tuple[Marked, ...]:
    """Each whole-word occurrence of the names; of two that overlap, the longer."""
    return tuple(each for each in _occurrences(text, names) if each.label != _NO_NAME)


def _occurrences(text: str, names: list[str]) -> list[Marked]:
    signs = [next((sign for sign in _SIGNS if name.startswith(sign)), "") for name in names]
    labels = {name.removeprefix(sign): _SIGNS.get(sign, COMPANY) for name, sign in zip(names, signs, strict=True)}
    choices = "|".join(map(re.escape, sorted(labels, key=len, reverse=True)))
    found = re.finditer(rf"(?<!\w)(?:{choices})(?!\w)", text) if labels else ()
    return [Marked(*each.span(), labels[each[0]]) for each in found]


def _rows(labels: Path) -> dict[str, list[str]]:
    rows = (row.partition("\t") for row in labels.read_text(encoding="utf-8").splitlines())
    return {key: names.split("|") if names else [] for key, _, names in rows}


def articles(files: list[Path]) -> Iterator[str]:
    """The paragraphs of Wikipedia articles that are stored with a sentence on each line."""
    for file in files:
        for block in file.read_text(encoding="utf-8").split("\n\n"):
            if paragraph := " ".join(line for line in block.splitlines() if not line.startswith("=")).strip():
                yield paragraph


def poquad(files: list[Path]) -> Iterator[str]:
    for file in files:
        for article in json.loads(file.read_text(encoding="utf-8"))["data"]:
            yield from (paragraph["context"] for paragraph in article["paragraphs"])


def core(files: list[Path]) -> Iterator[str]:
    """The sentences of CORE, whose own labels are only for one pair of names in a passage."""
    for record in (record for file in files for record in json.loads(file.read_text(encoding="utf-8"))):
        yield from sentences(to_labelled([[(token, "O") for token in record["context"]]], lambda *_: None, "").text)


def exams(files: list[Path]) -> Iterator[str]:
    """The sentences that were retrieved for each answer. Neighbours come from different articles."""
    for file in files:
        with tarfile.open(file) as archive:
            lines = archive.extractfile(archive.getmembers()[0]).read().splitlines()  # type: ignore[union-attr]
        for choice in (choice for line in lines for choice in json.loads(line)["question"]["choices"]):
            yield from sentences(choice["para"])


def sentences(paragraph: str) -> Iterator[str]:
    """A stop after a short word may be an abbreviation's, so some of these are several sentences."""
    return filter(None, map(str.strip, re.split(r"\n|(?<=\w{4}[.!?]) (?=[A-ZŁŚŻА-Я])", paragraph)))


def news(files: list[Path]) -> Iterator[str]:
    """The openings of the articles in gzipped JSON lines: as many whole lines as make 700 characters."""
    for file in files:
        for line in gzip.decompress(file.read_bytes()).splitlines():
            text = json.loads(line)["text"]
            yield text[:700] + text[700:].partition("\n")[0]
