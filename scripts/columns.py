"""Reads corpora that come as one token a line, and joins the tokens into text as it is written."""

import re
from collections.abc import Callable, Iterable, Iterator

from spacy_companyner.text.mention import Labelled, Marked

Sentence = list[list[str]]
Relabel = Callable[[str, str], str | None]
"""From a corpus's label and the name's tokens to our label, or to none."""

_NO_SPACE_BEFORE = re.compile(r"[.,;:!?)\]%”»]+|['’](s|re|ll|ve|m|d)|n['’]t")
_NO_SPACE_AFTER = frozenset("([$„«#@")
_ESCAPES = {"``": '"', "''": '"', "-LRB-": "(", "-RRB-": ")", "&amp;": "&"}


def sentences(text: str, separator: str | None = None, comment: str = "-DOCSTART") -> Iterator[Sentence]:
    for block in re.split(r"\n\s*\n", text):
        rows = [line.split(separator) for line in block.split("\n") if line.strip() and not line.startswith(comment)]
        if rows := [row for row in rows if len(row) > 1]:
            yield rows


def to_labelled(tagged: Iterable[Iterable[tuple[str, str]]], relabel: Relabel, source: str) -> Labelled:
    """One document from sentences of (token, IOB tag)."""
    text = ""
    spans: list[Marked] = []
    for sentence in tagged:
        pairs = list(sentence)
        tokens = [_ESCAPES.get(token, token) for token, _ in pairs]
        text += "" if not text else " " if text[-1] in ".!?" else "\n"
        starts = []
        for token, glued in zip(tokens, _glued(tokens), strict=True):
            text += "" if glued else " "
            starts.append(len(text))
            text += token
        for first, last, label in _spans([tag for _, tag in pairs]):
            if ours := relabel(label, " ".join(token for token, _ in pairs[first : last + 1])):
                spans.append(Marked(starts[first], starts[last] + len(tokens[last]), ours))
    return Labelled(text, tuple(spans), source)


def _glued(tokens: list[str]) -> Iterator[bool]:
    quoted, after_opener = False, True
    for i, token in enumerate(tokens):
        closes = token in ('"', "“") and quoted
        inner = [
            tokens[n] in ("-", "/") and 0 < n < len(tokens) - 1 and _is_compound(tokens[n - 1], tokens[n + 1])
            for n in (i - 1, i)
        ]
        initial = (
            i > 1 and tokens[i - 1] == "." and len(token) == 1 == len(tokens[i - 2]) and tokens[i + 1 : i + 2] == ["."]
        )
        yield after_opener or closes or any(inner) or initial or bool(_NO_SPACE_BEFORE.fullmatch(token))
        opens = token == "„" or token in ('"', "“") and not closes
        quoted = opens or quoted and not closes and token != "”"
        after_opener = opens or token in _NO_SPACE_AFTER


def _is_compound(before: str, after: str) -> bool:
    return (
        before.isalnum()
        and after.isalnum()
        and (before[0].isupper() or not after[0].isupper())
        and (after[0].isupper() or len(after) < 4 or before.isascii() and after.endswith("ed"))
    )


def _spans(tags: list[str]) -> Iterator[tuple[int, int, str]]:
    first = None
    for i, tag in enumerate([*tags, "O"]):
        if first is not None and tag != f"I-{tags[first][2:]}":
            yield first, i - 1, tags[first][2:]
            first = None
        if first is None and tag[:2] in ("B-", "I-"):
            first = i
