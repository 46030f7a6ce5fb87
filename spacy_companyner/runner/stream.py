"""From documents to results, in input order."""

from collections.abc import Iterable, Iterator

from spacy.language import Language

from ..components.extensions import recorded
from ..formats.documents import Document
from ..text.mention import Result


def find_all(nlp: Language, documents: Iterable[Document], jobs: int = 1) -> Iterator[Result]:
    for doc, document in nlp.pipe(((each.text, each) for each in documents), as_tuples=True):
        yield Result(*document, tuple(recorded(doc, "companies")))
