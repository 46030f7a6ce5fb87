"""Results written as text: `[VW|Volkswagen AG|K-9]` is a mention, its company's name and its id."""

import re

from spacy_companyner.corpus.passages import Collection
from spacy_companyner.lang import profile_for
from spacy_companyner.text.mention import Mention, Result
from spacy_companyner.text.vocabulary import Vocabulary


def result(marked, id="doc", confidence=0.9):
    """Ids with commas between them are candidates, and the id `-` stands for a list without ids."""
    text, mentions = "", []
    for position, piece in enumerate(re.split(r"(?s)\[(.+?)\]", marked)):
        if position % 2:
            piece, company, ids = [*piece.split("|"), "", ""][:3]
            candidates = tuple(ids.split(",")) if "," in ids else ()
            kb_id = "" if candidates or ids == "-" else ids
            details = ("known company",), company or piece, kb_id, candidates, bool(ids)
            mentions.append(Mention(len(text), len(text) + len(piece), "COMPANY", confidence, "", *details))
        text += piece
    return Result(id, text, tuple(mentions))


def collect(*documents, lang="de"):
    collection = Collection(Vocabulary(profile_for(lang)))
    for number, marked in enumerate(documents):
        collection.add(result(marked, f"d{number}"))
    return collection
