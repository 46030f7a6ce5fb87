"""Writes results as spaCy's `DocBin`."""

from collections.abc import Iterable, Mapping
from pathlib import Path

from spacy.language import Language
from spacy.tokens import DocBin

from ..components.events import write_events
from ..events.event import Event
from ..text.mention import Result
from .mentions import output_of


def write_docbin(results: Iterable[Result], path: Path, pipelines: Mapping[str, Language]) -> None:
    """A `Doc` has tokens, companies, any events and `user_data["id"]`, but not what other components would set."""
    docs = DocBin(store_user_data=True)
    for result in results:
        nlp = pipelines[result.lang]
        doc = output_of(nlp).write(nlp.tokenizer(result.text), result.mentions)
        doc.user_data["id"] = result.id
        if result.events is not None:
            write_events(doc, [Event(*each[:3], *(side and side[:2] for side in each[3:])) for each in result.events])
        docs.add(doc)
    docs.to_disk(path)
