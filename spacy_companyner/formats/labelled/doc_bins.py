"""spaCy's `DocBin` files, as labelled documents."""

from collections.abc import Iterator
from itertools import groupby

from spacy.tokens import Doc, DocBin
from spacy.vocab import Vocab

from ...text.mention import IGNORE, Marked
from .unchecked import Fault, Read, Unchecked

_SPAN_KEYS = ("companies", "sc")
_UNKNOWN, _OUTSIDE = 0, 2


def read_doc_bin(name: str, data: bytes) -> Iterator[Read]:
    try:
        docs = list(DocBin().from_bytes(data).get_docs(Vocab()))
    except Exception:  # zlib, msgpack, NumPy and spaCy each raise their own.
        yield Fault(name, "it is not a DocBin, or it is damaged. Save it again with DocBin.to_disk")
        return
    for number, doc in enumerate(docs, 1):
        spans = [*doc.ents, *(span for key in _SPAN_KEYS for span in doc.spans.get(key, ()))]
        marked = [Marked(span.start_char, span.end_char, span.label_) for span in spans]
        marked += _undecided(doc, {i for span in spans for i in range(span.start, span.end)})
        yield Unchecked(doc.text, [(span, f"{name}, document {number}") for span in marked])


def _undecided(doc: Doc, named: set[int]) -> Iterator[Marked]:
    """Where some tokens are marked as outside, those with no mark at all were left open on purpose."""
    if any(token.ent_iob == _OUTSIDE for token in doc):
        for is_open, run in groupby(doc, lambda token: token.ent_iob == _UNKNOWN and token.i not in named):
            tokens = [token for token in run if not token.is_space]
            if is_open and tokens:
                yield Marked(tokens[0].idx, tokens[-1].idx + len(tokens[-1]), IGNORE)
