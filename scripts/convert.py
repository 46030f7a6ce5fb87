"""Converts the project's own text, and any public corpora, to `train.spacy` and `dev.spacy`."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Annotated
from zlib import crc32

import spacy
import typer
from spacy.tokens import DocBin

from spacy_companyner.components.examples import reference_from
from spacy_companyner.formats.labelled.markup import read_markup_files
from spacy_companyner.formats.lists.knowledge import read_knowledge
from spacy_companyner.gazetteer.automaton import Automaton
from spacy_companyner.gazetteer.knowledge import Knowledge
from spacy_companyner.lang import profile_for
from spacy_companyner.rules.patterns import legal_form
from spacy_companyner.text.batch import Reader, in_batches
from spacy_companyner.text.mention import COMPANY, IGNORE, Labelled, Marked
from spacy_companyner.text.vocabulary import Vocabulary

from .corpora import ASSETS, READERS
from .fetch import GITHUB, fetch
from .passages import corrected

PUBLIC = {
    "de": ["smartdata", "germeval", "wikipedia_de"],
    "en": ["fire", "fewnerd", "products", "ewt", "wnut", "core"],
    "pl": ["kpwr", "kpwr_test", "exams_pl", "poquad"],
    "bg": ["bgner", "exams_bg"],
}
GERMAN_NEWS = "smartdata-news"
_HANDLE = re.compile(r"@\w+|https?://\S+")


def documents(lang: str, mirror: str | None = None) -> list[Labelled]:
    """The project's own text, and with a mirror the public corpora too."""
    return for_training(lang, public_documents(lang, mirror) if mirror else [])


def public_documents(lang: str, mirror: str) -> list[Labelled]:
    """The public corpora with their labels as they are."""
    return [each for name in PUBLIC[lang] for each in READERS[name](fetch(name, mirror)) if each.text.strip()]


def for_training(lang: str, public: list[Labelled]) -> list[Labelled]:
    """The project's own text, then the public documents with wrong labels corrected and doubtful ones masked."""
    own = list(read_markup_files(ASSETS / lang / "text", "written-{genre}"))
    public = list(corrected(public, ASSETS / lang / "labels/corrections.tsv"))
    # The German news keep their media: no other real text shows when a paper or an agency acts as a company.
    public = [
        raw if raw.source == GERMAN_NEWS else masked
        for raw, masked in zip(public, without_disputes(lang, public), strict=True)
    ]
    return own + list(without_oversights(lang, public))


def without_disputes(lang: str, public: Iterable[Labelled]) -> Iterator[Labelled]:
    """Mark as IGNORE what the corpora treat unevenly: media, user handles and addresses."""
    knowledge = read_knowledge(lang, {"media": [f"{ASSETS}/{lang}/media/*.txt", f"{ASSETS}/en/media/*.txt"]})
    reader = Reader(knowledge.vocabulary)
    for chunk in in_batches(public, lambda document: len(document.text)):
        batch = reader.read([document.text for document in chunk])
        hits = knowledge.match(batch).hits
        disputed = [[found.span() for found in _HANDLE.finditer(document.text)] for document in chunk]
        for start, end in zip(hits.starts[~hits.stemmed].tolist(), hits.ends[~hits.stemmed].tolist(), strict=True):
            number, first, last = batch.offsets(start, end)
            disputed[number].append((first, last))
        for document, spans in zip(chunk, disputed, strict=True):
            # A vague label on small words (`software licences`) is no doubt about a name.
            names = [
                each
                for each in document.spans
                if each.label != IGNORE or not document.text[each.start : each.end].islower()
            ]
            yield document._replace(spans=_ignoring(tuple(names), spans))


def without_oversights(lang: str, public: list[Labelled]) -> Iterator[Labelled]:
    """Mark as IGNORE the companies that annotators seem to have overlooked.

    Those are unmarked names with a legal form, and unmarked names that are often marked elsewhere.
    """
    marked = Counter(each.text[start:end] for each in public for start, end, label in each.spans if label == COMPANY)
    vocabulary = Vocabulary(profile_for(lang))
    knowledge = Knowledge(vocabulary, Automaton.build(vocabulary, {"marked": [[name] for name in marked]}))
    reader = Reader(vocabulary)
    unmarked: list[list[tuple[int, int, bool]]] = []
    for chunk in in_batches(public, lambda document: len(document.text)):
        matches = knowledge.match(reader.read([document.text for document in chunk]))
        spans = dict.fromkeys(zip(matches.hits.starts.tolist(), matches.hits.ends.tolist(), strict=True), False)
        first = len(unmarked)
        unmarked += [[] for _ in chunk]
        for span, has_form in (spans | dict.fromkeys(legal_form(matches), True)).items():
            number, start, end = matches.batch.offsets(*span)
            if not any(each.start < end and start < each.end for each in chunk[number].spans):
                unmarked[first + number].append((start, end, has_form))
    missed = Counter(each.text[start:end] for each, own in zip(public, unmarked, strict=True) for start, end, _ in own)
    for document, own in zip(public, unmarked, strict=True):
        names = {(start, end): document.text[start:end] for start, end, has_form in own if not has_form}
        doubtful = [span[:2] for span in own if span[2] or 2 * marked[names[span[:2]]] >= missed[names[span[:2]]]]
        yield document._replace(spans=_ignoring(document.spans, doubtful))


def _ignoring(spans: tuple[Marked, ...], disputed: list[tuple[int, int]]) -> tuple[Marked, ...]:
    """A disputed stretch replaces the names inside it, but not a longer name around it."""
    for start, end in disputed:
        touched = [span for span in spans if span.start < end and start < span.end]
        if all(
            start <= span.start and span.end <= end and span.label in (COMPANY, "ORG", "PRODUCT", IGNORE)
            for span in touched
        ):
            spans = (*(span for span in spans if span not in touched), Marked(start, end, IGNORE))
    return tuple(sorted(spans))


def main(
    lang: str,
    output: Path,
    public: Annotated[bool, typer.Option(help="Add the public corpora.")] = False,
    mirror: str = GITHUB,
    dev_share: Annotated[float, typer.Option(help="The share of documents to keep out of training.")] = 0.1,
) -> None:
    nlp = spacy.blank(lang)
    parts = {"train": DocBin(store_user_data=True), "dev": DocBin(store_user_data=True)}
    for document in documents(lang, mirror if public else None):
        held_out = crc32(document.text.encode(), 1) % 1000 < 1000 * dev_share
        parts["dev" if held_out else "train"].add(reference_from(document, nlp))
    output.mkdir(parents=True, exist_ok=True)
    for name, docs in parts.items():
        docs.to_disk(output / f"{name}.spacy")
        print(f"{output / name}.spacy: {len(docs)} documents")


if __name__ == "__main__":
    typer.run(main)
