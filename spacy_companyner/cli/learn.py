"""`companyner learn`: a list of company names, gathered from unlabelled documents."""

from pathlib import Path
from typing import Annotated

import typer

from ..errors import CompanyNerError
from ..formats.documents.document import DocumentOptions
from ..formats.files.saving import check_output, replacing
from ..formats.outputs.spreadsheets import csv_writer
from . import common
from .corpus import Corpus, IdField, Inputs, TextField


def learn(
    inputs: Inputs,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="A .csv or .tsv file.")],
    min_documents: Annotated[
        int, typer.Option(metavar="N", min=1, help="In how many documents a name without a legal form must be found.")
    ] = 2,
    lang: common.Lang = None,
    text_field: TextField = None,
    id_field: IdField = None,
    encoding: common.Encoding = None,
    sheet: common.Sheet = None,
) -> None:
    """Gather company names from documents, as a list to edit and give to --companies."""
    if not lang:
        raise CompanyNerError("Name the language with --lang, such as --lang de.")
    from ..models import bundled
    from ..training import list_learning

    lang = lang.lower()
    corpus = Corpus(inputs, DocumentOptions(text_field, id_field, encoding, sheet), outputs=[output])
    check_output(output, (".csv", ".tsv"))
    texts = ((document.id, document.text) for document in corpus.documents(lang))
    names, dropped, documents = list_learning.learn(texts, bundled(lang).knowledge, min_documents)
    if not documents:
        corpus.finish()  # Says why and exits, before an earlier list is replaced by an empty one.
    with replacing(output) as temporary, csv_writer(temporary, list_learning.LearnedName._fields) as write:
        write(names)
    if dropped:
        reasons = ", ".join(f"{count:,} ({reason})" for reason, count in dropped.most_common())
        common.say(f"Dropped: {reasons}.")
    common.say(f"Names: {len(names):,}. The list is in {output}.")
    corpus.finish()
