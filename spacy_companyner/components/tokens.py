"""Splits tokens at the edges of names, keeping what earlier components have set."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise
from weakref import WeakKeyDictionary

import numpy as np
from spacy.tokens import Doc, SpanGroup

from ..text.mention import Marked
from ..text.words import DASHES

_MOST_IN_PLACE = 100
"""spaCy moves the whole document for each split. Past this many, a new `Doc` keeps time linear."""
_INHERITED = ("TAG", "POS", "MORPH", "DEP", "ENT_TYPE", "ENT_KB_ID", "ENT_ID")
_INSIDE, _BEGIN = 1, 3
_NO_SENTENCE_START = 2**64 - 1

_texts = WeakKeyDictionary[Doc, str]()


def text_of(doc: Doc) -> str:
    """spaCy joins the tokens anew for each `doc.text`. It cannot change, so our components share one for a `Doc`."""
    if (text := _texts.get(doc)) is None:
        text = _texts[doc] = doc.text
    return text


def split_around(doc: Doc, spans: Iterable[tuple[int, int]]) -> Doc:
    """The document with a token boundary at each end of each span. The first piece of a token keeps its head."""
    pieces = _pieces(doc, [offset for span in spans for offset in span])
    if not pieces:
        return doc
    groups = {
        key: (
            group.name,
            group.attrs,
            [(span.start_char, span.end_char, span.label, span.kb_id, span.id) for span in group],
        )
        for key, group in doc.spans.items()
    }
    doc = _split_in_place(doc, pieces) if len(pieces) <= _MOST_IN_PLACE else _rebuilt(doc, pieces)
    # Span groups hold token positions, which spaCy does not move.
    for key, (name, attrs, rows) in groups.items():
        moved = [doc.char_span(start, end, label, kb_id, span_id=span_id) for start, end, label, kb_id, span_id in rows]
        doc.spans[key] = SpanGroup(doc, name=name, attrs=attrs, spans=[span for span in moved if span is not None])
    return doc


def token_tags(doc: Doc) -> tuple[Marked, ...]:
    """Each token's part of speech and morphology, if an earlier component or a corpus has set them."""
    if not (doc.has_annotation("POS") or doc.has_annotation("TAG")):
        return ()
    return tuple(
        Marked(token.idx, token.idx + len(token), f"{token.pos_ or token.tag_}|{token.morph}") for token in doc
    )


def _pieces(doc: Doc, offsets: Iterable[int]) -> dict[int, list[str]]:
    starts = doc.to_array("IDX").tolist()
    cuts = defaultdict(list)
    for offset in sorted(set(offsets)):
        i = bisect_right(starts, offset) - 1
        if 0 < offset - starts[i] < len(doc[i]):
            cuts[i].append(offset - starts[i])
    texts = {i: doc[i].text for i in cuts}
    return {i: _cut(texts[i], inner) for i, inner in cuts.items()}


def _cut(text: str, cuts: list[int]) -> list[str]:
    """The hyphen beside a cut becomes a token too: `Leoni`, `-`, `Chef`."""
    more = [cut + 1 for cut in cuts if text[cut] in DASHES] + [cut - 1 for cut in cuts if text[cut - 1] in DASHES]
    return [text[a:b] for a, b in pairwise(sorted({0, *cuts, *more, len(text)}))]


def _split_in_place(doc: Doc, pieces: dict[int, list[str]]) -> Doc:
    parsed = doc.has_annotation("DEP")
    names = [name for name in _INHERITED if doc.has_annotation(name)] + ["SENT_START"]
    rows = doc.to_array([*names]).reshape(len(doc), -1)
    later_starts = _later_sentence_start(doc)
    with doc.retokenize() as retokenizer:
        for i, texts in pieces.items():
            token, extra = doc[i], len(texts) - 1
            heads = [(token, 0 if parsed else n) for n in range(len(texts))]
            # Unless told otherwise, a new token keeps the values of the one whose slot it takes.
            attrs = {name: [value] * len(texts) for name, value in zip(names, rows[i].tolist(), strict=True)}
            attrs["SENT_START"][1:] = [later_starts] * extra
            if parsed:
                heads[0] = (token.head, 0)
                attrs["DEP"][1:] = [doc.vocab.strings.add("dep")] * extra
            if doc.has_annotation("LEMMA"):
                attrs["LEMMA"] = [doc.vocab.strings.add(text) for text in texts]
            retokenizer.split(token, texts, heads, attrs)  # type: ignore[arg-type]
    return doc


def _rebuilt(doc: Doc, pieces: dict[int, list[str]]) -> Doc:
    texts = [pieces.get(token.i) or [token.text] for token in doc]
    counts = np.array([len(each) for each in texts])
    sources, firsts = np.repeat(np.arange(len(doc)), counts), np.cumsum(counts) - counts
    extra = np.arange(len(sources)) != firsts[sources]
    spaces = doc.to_array("SPACY")[sources].astype(bool) & ~np.append(extra[1:], False)
    result = Doc(doc.vocab, [text for each in texts for text in each], spaces.tolist(), user_data=doc.user_data)
    columns = {
        name: doc.to_array(name)[sources]
        for name in (*_INHERITED, "ENT_IOB", "LEMMA", "NORM")
        if doc.has_annotation(name)
    }
    for name in columns.keys() & {"LEMMA", "NORM"}:
        split = counts[sources] > 1
        columns[name][split] = result.to_array("ORTH" if name == "LEMMA" else name)[split]
    if "ENT_IOB" in columns:
        columns["ENT_IOB"][extra & (columns["ENT_IOB"] == _BEGIN)] = _INSIDE
    if "DEP" in columns:
        heads = np.where(extra, sources, sources + doc.to_array("HEAD").astype(np.int64)[sources])
        columns["HEAD"] = (firsts[heads] - np.arange(len(sources))).astype(np.uint64)
        columns["DEP"][extra] = doc.vocab.strings.add("dep")
    else:
        columns["SENT_START"] = np.where(
            extra, np.uint64(_later_sentence_start(doc)), doc.to_array("SENT_START")[sources]
        )
    result.from_array(list(columns), np.column_stack(list(columns.values())))  # type: ignore[arg-type]
    if doc.tensor.size:
        result.tensor = doc.tensor[sources]
    result.cats, result._context = doc.cats, doc._context
    for hooks in ("user_hooks", "user_token_hooks", "user_span_hooks"):
        setattr(result, hooks, getattr(doc, hooks))
    return result


def _later_sentence_start(doc: Doc) -> int:
    return _NO_SENTENCE_START if doc.has_annotation("SENT_START") and len(doc) > 1 else 0
