"""The documents that a command works on: their options, progress, problems and summary."""

import os
import sys
import time
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from itertools import chain, islice
from pathlib import Path
from typing import Annotated

import typer

from ..errors import CompanyNerError
from ..formats.documents.document import Document, DocumentOptions, Item
from ..formats.documents.folders import Identity, identity, list_files
from ..formats.documents.reading import DOCUMENT_SUFFIXES, read_documents
from ..formats.files.archives import STANDARD_INPUT, Unreadable
from ..formats.files.encodings import check_known
from ..formats.lists.name_lists import LIST_SUFFIXES
from ..formats.outputs.results import printable
from ..names.entry import Skipped
from ..runner.languages import language_of, misfit, name_of
from ..text.mention import Result
from .common import say
from .news import News
from .pipelines import AUTO, Pipelines

Inputs = Annotated[list[Path], typer.Argument(metavar="INPUT...", help="Files, folders, or - for standard input.")]
TextField = Annotated[
    str | None, typer.Option("--text-field", metavar="NAME", help="The column or key of a document's text.")
]
IdField = Annotated[
    str | None, typer.Option("--id-field", metavar="NAME", help="The column or key of a document's id.")
]
TitleField = Annotated[
    str | None, typer.Option("--title-field", metavar="NAME", help="The column or key of a title, to search it too.")
]
DateField = Annotated[
    str | None, typer.Option("--date-field", metavar="NAME", help="The column or key of a document's date.")
]
UrlField = Annotated[
    str | None, typer.Option("--url-field", metavar="NAME", help="The column or key of a document's address.")
]
Jobs = Annotated[int, typer.Option("--jobs", "-j", metavar="N", min=1, help="How many processes to use.")]

_MOST_NAMED = 5


class Corpus:
    def __init__(
        self,
        inputs: Sequence[Path],
        options: DocumentOptions,
        companies: Sequence[Path] | None = None,
        outputs: Sequence[Path] = (),
        own_files: Sequence[Path] = (),
        news: News | None = None,
        corrections: Path | None = None,
    ) -> None:
        """Refuses an output that is an input. Lists and `own_files` that lie in an input folder are not documents."""
        if [*inputs, *(companies or ())].count(Path("-")) > 1:
            raise CompanyNerError("Standard input (-) can be read only once. Give the other input as a file.")
        if options.encoding:
            check_known(options.encoding)
        self.lists = [file for file in list_files(companies or (), LIST_SUFFIXES) if isinstance(file, str)]
        self.options = options
        self.news = news or News()
        self.unreadable: list[str] = []
        self._documents = 0
        self._mentions: int | None = None
        self.skipped: list[Skipped] = []
        self._languages = Counter[str]()
        self.seeks_events = False
        self._events = 0
        self._without_events = Counter[str]()
        self._misfits: list[str] = []
        self._started = time.monotonic()

        named, redirected = _identities(inputs), _identities(_descriptor_of_output())
        given: list[str | Path] = [
            *self.lists,
            *filter(None, [corrections, self.news.seen.path if self.news.seen else None]),
        ]
        passed_over = (_identities([*given, *own_files]) | redirected) - named
        self._files = [
            item
            for item in list_files(inputs, DOCUMENT_SUFFIXES)
            if isinstance(item, Unreadable)
            or identity(item if isinstance(item, str) else item.where) not in passed_over
        ]
        read = _identities([*given, *(file for file in self._files if isinstance(file, str))])
        written = {str(path): _identities([path]) for path in outputs} or {"The output": redirected}
        if clashes := [name for name, identities in written.items() if read & identities]:
            raise CompanyNerError(
                f"{clashes[0]} is one of the inputs, or lies in an input folder, and would be overwritten. "
                "Write to another place, or delete it first."
            )

    @property
    def is_empty(self) -> bool:
        """Whether no document has been read."""
        return not self._documents

    @property
    def has_nothing_new(self) -> bool:
        """Whether there are documents, and all are old."""
        return self.is_empty and bool(self.news.left_out())

    def documents(self, lang: str, progress: bool = True) -> Iterator[Document]:
        """What cannot be read is reported on standard error. Under `auto`, each document gets its language."""
        from tqdm import tqdm

        with tqdm(unit=" documents", delay=1, leave=False, disable=None if progress else True) as bar:
            for number, file in enumerate(self._files, 1):
                bar.set_postfix_str(f"file {number:,} of {len(self._files):,}", refresh=False)
                for item in self._read(file, lang) if isinstance(file, str) else [file]:
                    if isinstance(item, Document):
                        self._documents += 1
                        bar.update()
                        yield item
                    elif isinstance(item, Unreadable):
                        self.unreadable.append(item.message)
                        bar.write(printable(item.message), file=sys.stderr)
                    else:
                        self.skipped.append(item)

    def _read(self, file: str, lang: str) -> Iterator[Item]:
        for item in read_documents([file], self.options, lang):
            if not isinstance(item, Document):
                yield item
            elif self.news.admits(item):
                document = item if file == STANDARD_INPUT else item._replace(file=file)
                if lang != AUTO:
                    self._check_language(document, lang)
                yield self._with_language(document) if lang == AUTO else document

    def _with_language(self, document: Document) -> Document | Unreadable:
        """A text that tells nothing, such as a bare name, goes with most of those before it."""
        known = _bundled_languages()
        lang = language_of(document.text, known) or max(self._languages, key=self._languages.__getitem__, default="en")
        if lang not in known:
            return Unreadable(
                f"{document.id} is in {name_of(lang)}, and the models are for {', '.join(known)}. "
                "To search it all the same, name the nearest with --lang."
            )
        self._languages[lang] += 1
        return document._replace(lang=lang)

    def _check_language(self, document: Document, lang: str) -> None:
        if other := misfit(document.text, lang):
            if not self._misfits:
                say(
                    f"Warning: {document.id} is in {name_of(other)}, not {name_of(lang)}, so ordinary words may be "
                    "taken for companies. Check --lang, or use --lang auto."
                )
            self._misfits.append(document.id)

    def results(self, pipelines: Pipelines, jobs: int = 1) -> Iterator[Result]:
        """Every document with its mentions, in input order."""
        from ..runner.stream import find_all

        return self.counted(find_all(pipelines, self.documents(pipelines.lang), jobs))

    def counted(self, results: Iterable[Result]) -> Iterator[Result]:
        """The same results, with their mentions counted for the summary."""
        self._mentions = 0
        for result in results:
            self._mentions += len(result.mentions)
            self._events += len(result.events or ())
            self._without_events[result.lang] += result.events is None
            if self.news.seen:
                self.news.seen.note(result.text)
            yield result

    def finish(self) -> None:
        """Call last: marks the documents as seen, prints the summary, and exits with 1 if any could not be read."""
        if self.news.seen and self._documents:
            self.news.seen.save()
        for why in dict.fromkeys(item.why for item in self.skipped):
            say(f"Skipped ({why}): {_first_of([item.where for item in self.skipped if item.why == why])}")
        if len(self._misfits) > 1:
            say(f"In another language: {_first_of(self._misfits)}")
        if self.news.undated:
            say(f"With no date, and so kept: {_first_of(self.news.undated)}")
        if self.is_empty and not self.has_nothing_new and not self.unreadable:
            raise CompanyNerError("There are no documents in the input. Check the path and the kinds of file.")
        print(f"{', '.join(self.counts())}, {time.monotonic() - self._started:.1f} s", file=sys.stderr)
        if self.unreadable:
            raise typer.Exit(1)

    def counts(self) -> list[str]:
        counts = [_count(self._documents, "document")]
        if self._languages:
            counts[0] += f" ({', '.join(f'{count:,} {lang}' for lang, count in self._languages.most_common())})"
        counts += [] if self._mentions is None else [_count(self._mentions, "mention")]
        counts += [_count(self._events, "event")] if self.seeks_events else []
        if self.seeks_events and (left := +self._without_events):
            counts.append(
                f"{_count(left.total(), 'document')} not searched for events (no model for {', '.join(left)})"
            )
        counts += [f"{len(self.unreadable):,} unreadable"] if self.unreadable else []
        return counts + self.news.left_out()


def leading_language(results: Iterator[Result], lang: str) -> tuple[Iterator[Result], str]:
    """The same results, and the language by which to sum them up: under `auto`, that of the first."""
    first = list(islice(results, 1))
    return chain(first, results), first[0].lang if first and lang == AUTO else lang


@cache
def _bundled_languages() -> list[str]:
    from ..models import languages

    return languages()


def _first_of(places: Sequence[str]) -> str:
    more = f" and {len(places) - _MOST_NAMED:,} more" if len(places) > _MOST_NAMED else ""
    return ", ".join(places[:_MOST_NAMED]) + more


def _identities(files: Iterable[str | Path | int]) -> set[Identity]:
    paths = (file if isinstance(file, int) else os.path.expanduser(file) for file in files)
    return set(filter(None, map(identity, paths)))


def _descriptor_of_output() -> list[int]:
    with suppress(OSError):  # A notebook's or a test's standard output has none.
        return [sys.stdout.fileno()]
    return []


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
