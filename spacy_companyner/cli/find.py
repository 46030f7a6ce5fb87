"""`companyner find`: the companies in files and folders of documents."""

import os
import sys
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer

from .. import __version__
from ..errors import CompanyNerError
from ..formats.documents.document import DocumentOptions
from ..formats.files.saving import replacing
from ..formats.outputs.results import json_lines, table_lines
from ..runner.journal import Journal, journal_of
from . import common
from .corpus import Corpus, DateField, IdField, Inputs, Jobs, TextField, TitleField, UrlField
from .events import EventOptions, Events, EventTypes
from .news import News, SeenFile, Since
from .outputs import ENDINGS, checked_outputs, write_results
from .pipelines import CorrectionsFile, LangOrAuto, Pipelines
from .summaries import Summaries

_INTERRUPTED = 130


def find(
    context: typer.Context,
    inputs: Inputs,
    lang: LangOrAuto = None,
    companies: common.Companies = None,
    model: common.Model = None,
    output: Annotated[
        list[Path] | None,
        typer.Option("--output", "-o", metavar="FILE", help=f"Write to a file: {', '.join(ENDINGS)}. May be repeated."),
    ] = None,
    only_listed: Annotated[bool, typer.Option("--only-listed", help="Keep only the companies on your list.")] = False,
    with_subsidiaries: common.WithSubsidiaries = False,
    threshold: common.Threshold = None,
    link_threshold: common.LinkThreshold = None,
    corrections: CorrectionsFile = None,
    events: Events = False,
    event_types: EventTypes = None,
    since: Since = None,
    seen: SeenFile = None,
    jobs: Jobs = 1,
    resume: Annotated[bool, typer.Option("--resume", help="Continue a run to -o that was cut short.")] = False,
    text_field: TextField = None,
    id_field: IdField = None,
    title_field: TitleField = None,
    date_field: DateField = None,
    url_field: UrlField = None,
    name_column: common.NameColumn = None,
    id_column: common.IdColumn = None,
    alias_columns: common.AliasColumns = None,
    encoding: common.Encoding = None,
    sheet: common.Sheet = None,
) -> None:
    """Find the companies in documents."""
    outputs = checked_outputs(output or ())
    event_options = EventOptions(events, event_types)
    event_options.check_outputs(outputs)
    if resume and not outputs:
        raise CompanyNerError("--resume continues a run to a file. Name that file with -o.")
    keep = common.narrowing(only_listed, with_subsidiaries)
    if only_listed and not (companies or model):
        raise CompanyNerError("--only-listed needs a list. Give one with --companies.")
    unfinished = [*outputs, journal_of(outputs[0])] if outputs and journal_of(outputs[0]).exists() else []
    options = DocumentOptions(text_field, id_field, encoding, sheet, title_field, date_field, url_field)
    corpus = Corpus(inputs, options, companies, outputs, unfinished, News(since, seen), corrections)
    # The arrays are small, so NumPy's threads would only take the cores from each other and from --jobs.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    list_options = common.ListOptions(name_column, id_column, alias_columns, encoding, sheet)
    has_workbook = any(path.suffix.lower() == ".xlsx" for path in outputs)
    load = event_options.loading(
        partial(common.load_pipeline, threshold=threshold, link_threshold=link_threshold), lang
    )
    corpus.seeks_events = event_options.wanted
    pipelines = Pipelines(load, lang, model, companies, list_options, corrections, has_workbook)

    from ..runner.stream import find_all

    search = partial(find_all, pipelines, jobs=jobs)
    documents = corpus.documents(pipelines.lang, progress=bool(outputs) or not sys.stdout.isatty())
    extras = ["field"] if title_field else []
    if not outputs:
        lines = table_lines if sys.stdout.isatty() else partial(json_lines, extras=extras)
        sys.stdout.writelines(lines(corpus.counted(map(keep, search(documents)))))
        sys.stdout.flush()
    else:
        with _resumable(outputs), ExitStack() as stack:
            files = {path: stack.enter_context(replacing(path)) for path in outputs}
            settings = _settings(pipelines, model, corpus.lists, list_options) | event_options.settings()
            journal = Journal(outputs[0], settings | {"threshold": threshold, "link threshold": link_threshold}, resume)
            if resume and not journal.resumes:
                common.say(f"There is no unfinished run to {outputs[0]}. Starting from the first document.")
            summaries = Summaries(files, pipelines)
            results = summaries.taking(journal.results(documents, search), keep)
            write_results(corpus.counted(results), files, pipelines, extras)
            if corpus.is_empty and not corpus.has_nothing_new:
                journal.path.unlink()
                corpus.finish()  # Says why and exits, before an earlier output is replaced by an empty one.
            summaries.write(corpus, context)
    corpus.finish()


def _settings(
    pipelines: Pipelines, model: str | None, lists: Sequence[str], options: common.ListOptions
) -> dict[str, Any]:
    """What must not change between a run and its continuation. The journal checks the documents itself."""
    meta = pipelines[""].meta if model else {}
    model_files = sorted(filter(Path.is_file, Path(model).rglob("*"))) if model else []
    return {
        "release of spacy_companyner": __version__,
        "language": pipelines.lang,
        "model": [meta.get("name"), meta.get("version"), _checksum(model_files)],
        "list of companies": [_checksum(filter(Path.is_file, map(Path, lists))), *options],
        "set of corrections": [[c.text, c.action, c.id, c.when, c.document] for c in pipelines.corrections] or None,
    }


def _checksum(files: Iterable[Path]) -> list[int]:
    return [zlib.crc32(file.read_bytes()) for file in files]


@contextmanager
def _resumable(outputs: Sequence[Path]) -> Iterator[None]:
    """The journal stays unless the output is complete."""
    output = " and ".join(map(str, outputs))
    advice = "the same command with --resume continues the run."
    try:
        yield
    except KeyboardInterrupt:
        common.say(f"Interrupted: {output} is not written, and {advice}")
        raise typer.Exit(_INTERRUPTED) from None
    except (OSError, CompanyNerError) as error:
        cause = error if isinstance(error, OSError) else error.__cause__  # Some writers word the error themselves.
        if not isinstance(cause, OSError):
            raise
        raise CompanyNerError(f"Cannot write {output}: {cause.strerror}. Once that is mended, {advice}") from error
    journal_of(outputs[0]).unlink(missing_ok=True)
