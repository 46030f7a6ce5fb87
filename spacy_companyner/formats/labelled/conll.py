"""CoNLL columns: a token a line, with its tag in IOB1, IOB2, BILOU or BIOES."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from .tagged_tokens import continues, tagged_names, to_labelled
from .unchecked import Fault, Read, Unchecked

_TAG = re.compile(r"O|[BILUES]-\S.*")
_NEW_DOCUMENT = re.compile(r"-DOCSTART-|# ?newdoc\b")
_LABEL_STUDIO = ["-X-", "_"]
"""Its filler columns. It puts one -DOCSTART- before all its documents."""


class _Row(NamedTuple):
    line: int
    cells: list[str]
    sentence: int
    document: int


class _Token(NamedTuple):
    line: int
    text: str
    tag: str


def looks_like_conll(lines: Sequence[str]) -> bool:
    rows = [line.split() for line in lines[:1000] if line.strip() and not line.startswith("#")]
    return 2 * sum(len(row) < 12 and any(map(_TAG.fullmatch, row[1:])) for row in rows) > len(rows)


def read_conll(name: str, lines: Sequence[str]) -> Iterator[Read]:
    """In a file that marks no documents, each sentence is one."""
    rows = list(_rows(lines))
    if not rows:
        return
    word, tag = _token_column(rows), _tag_column(rows)
    if untagged := [row for row in rows if not (len(row.cells) > 1 and _TAG.fullmatch(_cell(row, tag)))]:
        for row in untagged:
            found = " ".join(row.cells)[:60]
            yield Fault(f"{name}, line {row.line}", f"{found!r} is not a token with a tag such as O or B-COMPANY")
        return
    has_documents = rows[-1].document and rows[0].cells[1:3] != _LABEL_STUDIO
    documents = [
        [
            [_Token(row.line, row.cells[word], row.cells[tag]) for row in sentence if row.cells[word]]
            for _, sentence in groupby(document, lambda row: row.sentence)
        ]
        for _, document in groupby(rows, lambda row: row.document if has_documents else row.sentence)
    ]
    for line, why in _broken([sentence for document in documents for sentence in document]):
        yield Fault(f"{name}, line {line}", why)
    yield from (_draft(name, document) for document in documents)


def _rows(lines: Sequence[str]) -> Iterator[_Row]:
    sentence = document = 0
    for number, line in enumerate(lines, 1):
        cells = [cell.strip() for cell in line.rstrip().split("\t")] if "\t" in line.rstrip() else line.split()
        if not cells or _NEW_DOCUMENT.match(line):
            sentence, document = sentence + 1, document + bool(cells)
        elif not line.startswith("#") or len(cells) > 1 and _TAG.fullmatch(cells[-1]):
            yield _Row(number, cells, sentence, document)


def _cell(row: _Row, column: int) -> str:
    return row.cells[column] if -len(row.cells) <= column < len(row.cells) else ""


def _token_column(rows: Sequence[_Row]) -> int:
    """The first, unless that numbers the tokens."""
    return int(all(len(row.cells) > 2 and row.cells[0].isdigit() for row in rows))


def _tag_column(rows: Sequence[_Row]) -> int:
    """Counted from the right. A column of phrase chunks is passed over, and so is a sparser one of nested names."""

    def merit(column: int) -> tuple[bool, bool, int]:
        tags = Counter(cell for row in rows if _TAG.fullmatch(cell := _cell(row, column)))
        return (
            2 * tags.total() > len(rows),
            not tags.keys() & {"B-NP", "I-NP", "B-NC", "I-NC"},
            tags.total() - tags["O"],
        )

    width = Counter(len(row.cells) for row in rows).most_common(1)[0][0]
    return max(range(-1, -width, -1), key=merit, default=-1)


def _broken(sentences: Sequence[Sequence[_Token]]) -> list[tuple[int, str]]:
    """The lines that break the file's own scheme."""
    steps = [
        (before.tag, token.tag, token.line or before.line)
        for sentence in sentences
        for before, token in pairwise([_Token(0, "", "O"), *sentence, _Token(0, "", "O")])
    ]
    unopened = [
        (line, f"{tag} continues no name. Begin the name with B-{tag[2:]}")
        for before, tag, line in steps
        if tag[0] in "ILE" and not continues(before, tag)
    ]
    if any(tag[0] in "LUES" for _, tag, _ in steps):
        unclosed = [
            (line, f"the name before is left open at {before}. End it with L-{before[2:]}, or U- if it is one token")
            for before, tag, line in steps
            if before[0] in "BI" and not continues(before, tag)
        ]
        return sorted(unopened + unclosed)
    # IOB1 opens names with I-, and keeps B- to part two neighbours. The commoner way tells the scheme.
    opened = [
        (line, f"{tag} follows no name of its kind, in a file that is otherwise IOB1. Write I-{tag[2:]}")
        for before, tag, line in steps
        if tag[0] == "B" and before[2:] != tag[2:]
    ]
    return min(unopened, opened, key=len)


def _draft(name: str, sentences: Sequence[Sequence[_Token]]) -> Unchecked:
    document = to_labelled(([token[1:] for token in sentence] for sentence in sentences), lambda label, _: label)
    places = [
        f"{name}, line {sentence[first].line}"
        for sentence in sentences
        for first, _, _ in tagged_names([token.tag for token in sentence])
    ]
    return Unchecked(document.text, list(zip(document.spans, places, strict=True)))
