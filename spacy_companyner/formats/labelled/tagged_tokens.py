"""Joins tagged tokens into text as it is written, with the names that the tags mark."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence

from ...text.mention import Labelled, Marked

Relabel = Callable[[str, str], str | None]
"""From a corpus's label and the name's tokens to our label, or to none."""

_NO_SPACE_BEFORE = re.compile(r"[.,;:!?)\]%”»]+|['’](s|re|ll|ve|m|d)|n['’]t")
_NO_SPACE_AFTER = frozenset("([$„«#@")
_ESCAPES = {"``": '"', "''": '"', "-LRB-": "(", "-RRB-": ")", "&amp;": "&"}


def to_labelled(tagged: Iterable[Iterable[tuple[str, str]]], relabel: Relabel, source: str = "") -> Labelled:
    """One document from sentences of (token, tag)."""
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
        for first, last, label in tagged_names([tag for _, tag in pairs]):
            if ours := relabel(label, " ".join(token for token, _ in pairs[first : last + 1])):
                spans.append(Marked(starts[first], starts[last] + len(tokens[last]), ours))
    return Labelled(text, tuple(spans), source)


def tagged_names(tags: Sequence[str]) -> Iterator[tuple[int, int, str]]:
    """The first and last token and the label of each name, in IOB1, IOB2, BILOU or BIOES. Nothing is checked."""
    first = 0
    for i, (tag, following) in enumerate(zip(tags, [*tags[1:], "O"], strict=False)):
        if not continues(tag, following):
            if tag[:2] in ("B-", "I-", "L-", "U-", "E-", "S-"):
                yield first, i, tag[2:]
            first = i + 1


def continues(tag: str, following: str) -> bool:
    return tag[:2] in ("B-", "I-") and following[:2] in ("I-", "L-", "E-") and tag[2:] == following[2:]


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
