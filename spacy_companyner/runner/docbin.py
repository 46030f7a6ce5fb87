"""Writes results as spaCy's `DocBin`."""

from collections.abc import Iterable
from pathlib import Path

from spacy.language import Language
from spacy.tokens import DocBin

from ..text.mention import Result
from .mentions import output_of


def write_docbin(results: Iterable[Result], path: Path, nlp: Language) -> None:
    """A `Doc` has tokens, companies and `user_data["id"]`, but not what other components would set."""
    output, docs = output_of(nlp), DocBin(store_user_data=True)
    for result in results:
        doc = output.write(nlp.tokenizer(result.text), result.mentions)
        doc.user_data["id"] = result.id
        docs.add(doc)
    docs.to_disk(path)
