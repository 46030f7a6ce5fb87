"""The documents that a command works on: their options, progress, problems and summary."""

import os
import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..errors import CompanyNerError
from ..formats.documents.folders import Identity, identity, list_files
from ..formats.documents.reading import DOCUMENT_SUFFIXES, Document, DocumentOptions, Unreadable, read_documents
from ..formats.files.encodings import check_known
from ..formats.lists.name_lists import LIST_SUFFIXES
from ..formats.outputs.results import printable
from ..names.entry import Skipped
from ..text.mention import Result
from .common import say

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

_MOST_NAMED = 5


class Corpus:
    def __init__(
        self,
        inputs: Sequence[Path],
        options: DocumentOptions,
        companies: Sequence[Path] | None = None,
        output: Path | None = None,
        own_files: Sequence[Path] = (),
    ) -> None:
        """Refuses an output that is an input. Lists and `own_files` that lie in an input folder are not documents."""
        if [*inputs, *(companies or ())].count(Path("-")) > 1:
            raise CompanyNerError("Standard input (-) can be read only once. Give the other input as a file.")
        if options.encoding:
            check_known(options.encoding)
        self.lists = [file for file in list_files(companies or (), LIST_SUFFIXES) if isinstance(file, str)]
        self.options = options
        self.unreadable = self._documents = 0
        self._mentions: int | None = None
        self._skipped: list[Skipped] = []
        self._started = time.monotonic()

        named, redirected = _identities(inputs), _identities(_descriptor_of_output())
        passed_over = (_identities([*self.lists, *own_files]) | redirected) - named
        self._files = [
            item
            for item in list_files(inputs, DOCUMENT_SUFFIXES)
            if isinstance(item, Unreadable)
            or identity(item if isinstance(item, str) else item.where) not in passed_over
        ]
        read = _identities([*self.lists, *(file for file in self._files if isinstance(file, str))])
        if read & (_identities([output]) if output else redirected):
            raise CompanyNerError(
                f"{output or 'The output'} is one of the inputs, or lies in an input folder, and would be overwritten. "
                "Write to another place, or delete it first."
            )

    @property
    def is_empty(self) -> bool:
        """Whether no document has been read."""
        return not self._documents

    def documents(self, lang: str | None, progress: bool = True) -> Iterator[Document]:
        """What cannot be read is reported on standard error."""
        from tqdm import tqdm

        with tqdm(unit=" documents", delay=1, leave=False, disable=None if progress else True) as bar:
            for number, file in enumerate(self._files, 1):
                bar.set_postfix_str(f"file {number:,} of {len(self._files):,}", refresh=False)
                for item in read_documents([file], self.options, lang or "") if isinstance(file, str) else [file]:
                    if isinstance(item, Document):
                        self._documents += 1
                        bar.update()
                        yield item
                    elif isinstance(item, Unreadable):
                        self.unreadable += 1
                        bar.write(printable(item.message), file=sys.stderr)
                    else:
                        self._skipped.append(item)

    def results(self, nlp: "Language", jobs: int = 1) -> Iterator[Result]:
        """Every document with its mentions, in input order."""
        from ..runner.stream import find_all

        return self.counted(find_all(nlp, self.documents(nlp.lang), jobs))

    def counted(self, results: Iterable[Result]) -> Iterator[Result]:
        """The same results, with their mentions counted for the summary."""
        self._mentions = 0
        for result in results:
            self._mentions += len(result.mentions)
            yield result

    def finish(self) -> None:
        """Call last: prints the summary, and exits with 1 if something could not be read."""
        for why in dict.fromkeys(item.why for item in self._skipped):
            places = [item.where for item in self._skipped if item.why == why]
            more = f" and {len(places) - _MOST_NAMED:,} more" if len(places) > _MOST_NAMED else ""
            say(f"Skipped ({why}): {', '.join(places[:_MOST_NAMED])}{more}")
        if not self._documents and not self.unreadable:
            raise CompanyNerError("There are no documents in the input. Check the path and the kinds of file.")
        counts = [_count(self._documents, "document")]
        counts += [] if self._mentions is None else [_count(self._mentions, "mention")]
        counts += [f"{self.unreadable:,} unreadable"] if self.unreadable else []
        print(f"{', '.join(counts)}, {time.monotonic() - self._started:.1f} s", file=sys.stderr)
        if self.unreadable:
            raise typer.Exit(1)


def _identities(files: Iterable[str | Path | int]) -> set[Identity]:
    paths = (file if isinstance(file, int) else os.path.expanduser(file) for file in files)
    return set(filter(None, map(identity, paths)))


def _descriptor_of_output() -> list[int]:
    with suppress(OSError):  # A notebook's or a test's standard output has none.
        return [sys.stdout.fileno()]
    return []


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
