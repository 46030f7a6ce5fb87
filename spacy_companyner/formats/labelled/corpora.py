"""Reads labelled documents in any of the formats, renames their labels and checks their spans."""

import os
import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from ...errors import CompanyNerError
from ...names.entry import Skipped
from ...text.mention import IGNORE, LABELS, LOCATION, PERSON, Labelled, Marked
from ..files.archives import File, readable_files, suffix_of
from ..files.encodings import UNREADABLE, UNREADABLE_BYTES, read_lines
from .conll import looks_like_conll, read_conll
from .markup import read_markup
from .span_records import read_span_records
from .unchecked import Fault, Read, Unchecked, cuts_a_word

NO_NAME = "O"
"""Renaming a label to this drops its spans."""

_JSON = (".jsonl", ".json", ".ndjson")
_COLUMNS = (".conll", ".iob", ".iob2", ".bio", ".bilou")
_SUFFIXES = (*_JSON, *_COLUMNS, ".spacy", ".tsv", ".txt")
_ZLIB = b"\x78\x9c"
_OPENS_JSON = re.compile(r'\s*(\[\s*)?\{\s*"')
_MARK_END = re.compile(r"\|\w+\]")
_UNCLOSED_MARK = re.compile(r"\[[^\[\]|\n]+\|[A-Z]+(?![\w\]])")
_SURROGATE = re.compile("[\ud800-\udfff]")
_SPELLINGS = {label: label for label in (*LABELS, IGNORE)} | {"PER": PERSON, "LOC": LOCATION, "GPE": LOCATION}
_MOST_FAULTS = 5


class Corpus(NamedTuple):
    documents: list[Labelled]
    """The `source` of each is its file."""
    skipped: list[Skipped]
    unknown: dict[str, list[str]]
    """The labels that are not known and were not renamed, with their places. Their spans are left out."""
    cut: list[str]
    """The spans that begin or end inside a word, with their places. Many of them betray shifted offsets."""


def read_corpus(
    paths: Iterable[str | os.PathLike[str]],
    renames: Mapping[str, str] | None = None,
    known: Collection[str] | None = (),
    encoding: str | None = None,
    lang: str = "",
) -> Corpus:
    """Files, folders and archives. `known` are labels to accept beside ours; `None` accepts all."""
    renames = {label: label for label in known or ()} | dict(renames or {})
    corpus, faults = Corpus([], [], defaultdict(list), []), []
    for source, read in _read_all(paths, encoding, lang):
        if isinstance(read, Skipped):
            corpus.skipped.append(read)
        elif isinstance(read, Fault):
            faults.append(read)
        else:
            spans = {}
            for span, where in read.spans:
                label = renames.get(span.label) or _SPELLINGS.get(span.label.upper())
                if not label and known is not None:
                    corpus.unknown[span.label].append(where)
                elif label != NO_NAME:
                    spans[_trimmed(read.text, span._replace(label=label or span.label))] = where
            faults += _span_faults(read.text, spans)
            cut = (span for span in spans if cuts_a_word(read.text, span))
            corpus.cut.extend(f"{read.text[span.start : span.end][:40]!r} ({spans[span]})" for span in cut)
            if read.text.strip():
                # Half an emoji, as a cut by length leaves it, cannot be encoded.
                corpus.documents.append(Labelled(_SURROGATE.sub("\ufffd", read.text), tuple(sorted(spans)), source))
    if faults:
        more = f"\nThere are {len(faults) - _MOST_FAULTS:,} more faults." if len(faults) > _MOST_FAULTS else ""
        raise CompanyNerError("\n".join(f"{where}: {why}." for where, why in faults[:_MOST_FAULTS]) + more)
    return corpus._replace(unknown=dict(corpus.unknown))


def _read_all(paths: Iterable[str | os.PathLike[str]], encoding: str | None, lang: str) -> Iterator[tuple[str, Read]]:
    for path in paths:
        for file in readable_files(path, lambda names: [name for name in names if suffix_of(name) in _SUFFIXES]):
            if isinstance(file, Skipped):
                yield "", file
            else:
                yield from ((file.name, read) for read in _read_file(file, encoding, lang))


def _read_file(file: File, encoding: str | None, lang: str) -> Iterable[Read]:
    """The content tells the format, and the name helps only where that is too broken to tell."""
    if file.suffix == ".spacy" or file.starts_with(_ZLIB):
        from .doc_bins import read_doc_bin

        return read_doc_bin(file.name, file.stream.read())
    lines = [line.rstrip("\r\n") for line in read_lines(file, encoding, lang)]
    if spoilt := [number for number, line in enumerate(lines, 1) if UNREADABLE in line]:
        return [Fault(f"{file.name}, line {number}", UNREADABLE_BYTES) for number in spoilt]
    # Files that were joined with `cat` have a byte-order mark in the middle.
    lines = [line.removeprefix("\ufeff") for line in lines]
    content = "\n".join(lines)
    if not content.strip():
        return [Skipped(file.name, "an empty file")]
    if file.suffix in _JSON or _OPENS_JSON.match(content):
        return read_span_records(file.name, content)
    if file.suffix in _COLUMNS or looks_like_conll(lines):
        return read_conll(file.name, lines)
    if file.suffix == ".txt" or _MARK_END.search(content):
        return _read_marked(file.name, content)
    return [
        Fault(file.name, "no labels can be seen. Give JSONL with spans, a DocBin, CoNLL columns or [marked|C] text")
    ]


def _read_marked(name: str, content: str) -> Iterator[Read]:
    for unclosed in _UNCLOSED_MARK.finditer(content):
        line = content.count("\n", 0, unclosed.start()) + 1
        yield Fault(f"{name}, line {line}", f"{unclosed[0][-60:]!r} is not closed. Write [name|C]")
    position, line = 0, 1
    for document in read_markup(content, name):
        spans = []
        for span in document.spans:
            found = content.index(f"[{document.text[span.start : span.end]}|", position)
            position, line = found + 1, line + content.count("\n", position, found)
            spans.append((span, f"{name}, line {line}"))
        yield Unchecked(document.text, spans)


def _trimmed(text: str, span: Marked) -> Marked:
    """A selection with the mouse often takes a space along."""
    name = text[span.start : span.end]
    if span.start < 0 or span.end > len(text) or not name.strip():
        return span
    start = span.end - len(name.lstrip())
    return Marked(start, start + len(name.strip()), span.label)


def _span_faults(text: str, places: Mapping[Marked, str]) -> Iterator[Fault]:
    last = None
    for span in sorted(places):
        if min(span[:2]) < 0 or max(span[:2]) > len(text):
            why = f"lies outside the text, which has {len(text):,} characters. Count characters from 0, not bytes"
            yield Fault(places[span], f"the span {span.start}-{span.end} {why}")
        elif not text[span.start : span.end].strip():
            yield Fault(places[span], f"the span {span.start}-{span.end} is empty. Its end is one past its last letter")
        elif last and span.start < last.end:
            yield Fault(places[span], f"the spans {_shown(text, (last, span))} overlap. Keep one of them")
        else:
            last = span


def _shown(text: str, spans: Sequence[Marked]) -> str:
    return " and ".join(f"{start}-{end} ({text[start:end][:40]!r}, {label})" for start, end, label in spans)
