"""The documents that a command works on: their options, progress, problems and summary.

corpus = Corpus(inputs, DocumentOptions(text_field, id_field, encoding, sheet), companies, output)
for result in corpus.results(nlp, jobs):  # or: for document in corpus.documents(nlp.lang)
    ...
corpus.finish()
"""

import os
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..errors import CompanyNerError
from ..formats.documents import DOCUMENT_SUFFIXES, Document, DocumentOptions, Unreadable, read_documents
from ..formats.folders import list_files
from ..text.mention import Result

if TYPE_CHECKING:
    from spacy.language import Language

Inputs = Annotated[list[Path], typer.Argument(metavar="INPUT...", help="Files, folders, or - for standard input.")]
TextField = Annotated[
    str | None, typer.Option("--text-field", metavar="NAME", help="The column or key of a document's text.")
]
IdField = Annotated[
    str | None, typer.Option("--id-field", metavar="NAME", help="The column or key of a document's id.")
]
Jobs = Annotated[int, typer.Option("--jobs", "-j", metavar="N", min=1, help="How many processes to use.")]


class Corpus:
    def __init__(
        self,
        inputs: Sequence[Path],
        options: DocumentOptions,
        companies: Sequence[Path] | None = None,
        output: Path | None = None,
    ) -> None:
        """Refuses an output that is an input. A list of companies in an input folder is not read as a document."""
        lists = {os.path.realpath(path) for path in companies or ()}
        files = [file for file in list_files(inputs, DOCUMENT_SUFFIXES) if isinstance(file, str)]
        self.files = [file for file in files if os.path.realpath(file) not in lists]
        if output and os.path.realpath(output) in {*lists, *map(os.path.realpath, files)}:
            raise CompanyNerError(f"{output} is one of the inputs. Choose another output.")
        self.options = options
        self.unreadable = 0

    def documents(self, lang: str | None) -> Iterator[Document]:
        """What cannot be read is reported on standard error."""
        for item in read_documents(self.files, self.options, lang or ""):
            if isinstance(item, Document):
                yield item
            elif isinstance(item, Unreadable):
                self.unreadable += 1
                print(item.message, file=sys.stderr)

    def results(self, nlp: "Language", jobs: int = 1) -> Iterator[Result]:
        """Every document with its mentions, in input order."""
        from ..runner.stream import find_all

        return find_all(nlp, self.documents(nlp.lang), jobs)

    def finish(self) -> None:
        """Call last: prints the summary, and exits with 1 if something could not be read."""
        if self.unreadable:
            raise typer.Exit(1)
