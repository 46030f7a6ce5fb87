"""Gets the mentions of many texts from a pipeline, in memory that does not grow."""

import re
from collections.abc import Iterator, Sequence
from contextlib import nullcontext
from dataclasses import fields
from functools import partial

from spacy.language import Language
from spacy.tokenizer import Tokenizer
from spacy.tokens import Doc
from spacy.vocab import Vocab

from ..components.base import Component
from ..components.writer import Output
from ..errors import CompanyNerError
from ..text.mention import Mention
from .events import event_pipes

Mentions = tuple[Mention, ...]

_KEPT_STRINGS = 100_000
"""A memory zone forgets every word, and the tokenizer caches nothing in one. So the first words are kept for good."""
_BREAKS = [re.compile(rf"(?s:.*){end}") for end in (r"\n\s*?\n", r"[.!?]\s*?\n", r"\w{4}[.!?]\s", r"\s")]


def mentions_in(nlp: Language, texts: Sequence[str], ids: Sequence[str] = ()) -> list[Mentions]:
    """The mentions of each text. One past `nlp.max_length` is read in pieces, and keeps its offsets."""
    pieces = [(i, start, text[start:end]) for i, text in enumerate(texts) for start, end in cuts(text, nlp.max_length)]
    found: list[list[Mention]] = [[] for _ in texts]
    named = [(text, ids[i] if ids else "") for i, _, text in pieces]
    for (i, start, _), mentions in zip(pieces, _run(nlp, named), strict=True):
        found[i] += [each._replace(start=each.start + start, end=each.end + start) for each in mentions]
    return list(map(tuple, found))


def output_of(nlp: Language) -> Output:
    """Where the pipeline's last word on companies goes."""
    names = [name for name, pipe in nlp.pipeline if isinstance(pipe, Component) and name not in event_pipes(nlp)]
    if not names:
        raise CompanyNerError('The pipeline finds no companies. Add the component: nlp.add_pipe("company_ner")')
    config = nlp.get_pipe_config(names[-1])
    return Output(**{field.name: config[field.name] for field in fields(Output)})


def cuts(text: str, longest: int) -> Iterator[tuple[int, int]]:
    """Pieces that end with a paragraph, or else a sentence, or else a word."""
    start = 0
    while len(text) - start > longest:
        breaks = (pattern.match(text, start + longest // 2, start + longest) for pattern in _BREAKS)
        end = next((found.end() for found in breaks if found), start + longest)
        yield start, end
        start = end
    if text:
        yield start, len(text)


def _run(nlp: Language, named: Sequence[tuple[str, str]]) -> list[list[Mention]]:
    """Each text comes with its document's id, which a correction may ask for."""
    output, run = output_of(nlp), partial(nlp.pipe, disable=event_pipes(nlp))
    if not _needs_tokens(nlp):
        # A text goes in as one token, which the components split where they find a name. Its strings die with `vocab`.
        vocab = Vocab()
        docs = (_with_id(Doc(vocab, [text], [False]), name) for text, name in named)
        return [output.read(doc) for doc in run(docs)]
    with nlp.memory_zone() if len(nlp.vocab.strings) > _KEPT_STRINGS else nullcontext():
        return [output.read(doc) for doc in run(_with_id(nlp.make_doc(text), name) for text, name in named)]


def _with_id(doc: Doc, name: str) -> Doc:
    doc.user_data["id"] = name
    return doc


def _needs_tokens(nlp: Language) -> bool:
    """Our components read their own words, so alone they find the same without spaCy's tokenizer, and much faster."""
    return type(nlp.tokenizer) is not Tokenizer or not all(
        isinstance(pipe, Component) and nlp.get_pipe_config(name).get("compounds") != "keep"
        for name, pipe in nlp.pipeline
    )
