"""Splits the public corpora that come as one token a line into sentences."""

import re
from collections.abc import Iterator

Sentence = list[list[str]]


def sentences(text: str, separator: str | None = None, comment: str = "-DOCSTART") -> Iterator[Sentence]:
    for block in re.split(r"\n\s*\n", text):
        rows = [line.split(separator) for line in block.split("\n") if line.strip() and not line.startswith(comment)]
        if rows := [row for row in rows if len(row) > 1]:
            yield rows
