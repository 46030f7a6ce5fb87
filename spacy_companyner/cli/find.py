"""`companyner find`: the companies in files and folders of documents."""

import os
import sys
import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer

from .. import __version__
from ..errors import CompanyNerError
from ..formats.documents.document import DocumentOptions
from ..formats.files.messages import require
from ..formats.files.saving import check_output, replacing
from ..formats.outputs import results as outputs
from ..runner.journal import Journal, journal_of
from ..text.mention import Result
from . import common
from .corpus import Corpus, IdField, Inputs, Jobs, TextField, TitleField, leading_language
from .pipelines import LangOrAuto, Pipelines

Writer = Callable[[Iterable[Result], Path], None]

_ENDINGS = (".jsonl", ".csv", ".tsv", ".parquet", ".spacy", ".html")
_INTERRUPTED = 130


def find(
    inputs: Inputs,
    lang: LangOrAuto = None,
    companies: common.Companies = None,
    model: common.Model = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help=f"Write to a file: {', '.join(_ENDINGS)}.")
    ] = None,
    only_listed: Annotated[bool, typer.Option("--only-listed", help="Keep only the companies on your list.")] = False,
    jobs: Jobs = 1,
    resume: Annotated[bool, typer.Option("--resume", help="Continue a run to -o that was cut short.")] = False,
    text_field: TextField = None,
    id_field: IdField = None,
    title_field: TitleField = None,
    name_column: common.NameColumn = None,
    id_column: common.IdColumn = None,
    alias_columns: common.AliasColumns = None,
    encoding: common.Encoding = None,
    sheet: common.Sheet = None,
) -> None:
    """Find the companies in documents."""
    output = _checked_output(output, resume)
    if only_listed and not (companies or model):
        raise CompanyNerError("--only-listed needs a list. Give one with --companies.")
    unfinished = [output, journal_of(output)] if output and journal_of(output).exists() else []
    options = DocumentOptions(text_field, id_field, encoding, sheet, title_field)
    corpus = Corpus(inputs, options, companies, output, unfinished)
    # The arrays are small, so NumPy's threads would only take the cores from each other and from --jobs.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    list_options = common.ListOptions(name_column, id_column, alias_columns, encoding, sheet)
    pipelines = Pipelines(common.load_pipeline, lang, model, companies, list_options)

    from ..runner.stream import find_all

    search = partial(find_all, pipelines, jobs=jobs)
    documents = corpus.documents(pipelines.lang, progress=bool(output) or not sys.stdout.isatty())
    extras = ["field"] if title_field else []
    if output is None:
        lines = outputs.table_lines if sys.stdout.isatty() else partial(outputs.json_lines, extras=extras)
        sys.stdout.writelines(lines(corpus.counted(_kept(search(documents), only_listed))))
        sys.stdout.flush()
    else:
        with _resumable(output), replacing(output) as temporary:
            journal = Journal(output, _settings(pipelines, model, corpus.lists, list_options), resume)
            if resume and not journal.resumes:
                common.say(f"There is no unfinished run to {output}. Starting from the first document.")
            write = _writer(output, pipelines, extras)
            write(corpus.counted(_kept(journal.results(documents, search), only_listed)), temporary)
            if corpus.is_empty:
                journal.path.unlink()
                corpus.finish()  # Says why and exits, before an earlier output is replaced by an empty one.
    corpus.finish()


def _checked_output(output: Path | None, resume: bool) -> Path | None:
    if output is None or output == Path("-"):
        if resume:
            raise CompanyNerError("--resume continues a run to a file. Name that file with -o.")
        return None
    output = output.expanduser()
    check_output(output, _ENDINGS)
    if output.suffix.lower() == ".parquet":
        require("pyarrow", "parquet", f"Writing {output}")
    return output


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
    }


def _checksum(files: Iterable[Path]) -> list[int]:
    return [zlib.crc32(file.read_bytes()) for file in files]


def _kept(results: Iterable[Result], only_listed: bool) -> Iterator[Result]:
    for result in results:
        yield result._replace(mentions=tuple(each for each in result.mentions if each.listed or not only_listed))


def _writer(output: Path, pipelines: Pipelines, extras: Sequence[str]) -> Writer:
    from ..runner.docbin import write_docbin

    writers: dict[str, Writer] = {
        ".jsonl": partial(outputs.write_jsonl, extras=extras),
        ".csv": partial(outputs.write_csv, extras=extras),
        ".tsv": partial(outputs.write_csv, extras=extras),
        ".parquet": partial(outputs.write_parquet, extras=extras),
        ".spacy": partial(write_docbin, pipelines=pipelines),
        ".html": partial(_write_report, lang=pipelines.lang),
    }
    return writers[output.suffix.lower()]


def _write_report(results: Iterable[Result], path: Path, lang: str) -> None:
    from ..corpus.digest import Digest
    from ..formats.outputs.report import write_report

    results, lang = leading_language(iter(results), lang)
    digest = Digest(lang)
    for result in results:
        digest.add(result)
    write_report(digest, path)


@contextmanager
def _resumable(output: Path) -> Iterator[None]:
    """The journal stays unless the output is complete."""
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
    journal_of(output).unlink(missing_ok=True)
