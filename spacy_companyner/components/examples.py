"""Between labelled documents and the `Doc` objects that `spacy train` passes around."""

from collections.abc import Callable, Iterator
from pathlib import Path

from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example
from spacy.util import filter_spans, registry

from ..formats.labelled.markup import read_markup_files
from ..text.mention import COMPANY, Labelled, Marked
from .tokens import split_around, token_tags
from .writer import Output

_SOURCE = "companyner_source"


def labelled_from(doc: Doc, output: Output = Output()) -> Labelled:  # noqa: B008
    spans = filter_spans([*doc.ents, *doc.spans.get(output.spans_key, ())])
    marked = tuple(
        Marked(span.start_char, span.end_char, COMPANY if span.label_ == output.label else span.label_)
        for span in spans
    )
    return Labelled(doc.text, marked, doc.user_data.get(_SOURCE, ""), token_tags(doc))


def reference_from(document: Labelled, nlp: Language) -> Doc:
    """A `Doc` whose tokens are split wherever a name starts or ends."""
    doc = split_around(nlp.make_doc(document.text), [span[:2] for span in document.spans])
    spans = (doc.char_span(*span, alignment_mode="contract") for span in document.spans)
    doc.set_ents(filter_spans([span for span in spans if span]))
    doc.user_data[_SOURCE] = document.source
    return doc


@registry.readers("companyner.markup.v1")
def markup_corpus(path: Path | None) -> Callable[[Language], Iterator[Example]]:
    """A corpus for `spacy train` from a file or a folder of bracket markup."""

    def read(nlp: Language) -> Iterator[Example]:
        for document in read_markup_files(Path(path)) if path else ():
            yield Example(nlp.make_doc(document.text), reference_from(document, nlp))

    return read
