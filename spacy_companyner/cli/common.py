"""Options and steps that several commands share."""

import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple

import typer

from ..errors import CompanyNerError
from ..formats.outputs.results import printable
from ..names.entry import Entry, Skipped, Summary
from ..text.mention import Result

if TYPE_CHECKING:
    from spacy.language import Language

Lang = Annotated[str | None, typer.Option("--lang", metavar="CODE", help="The language: de, en, pl or bg.")]
Model = Annotated[
    str | None, typer.Option("--model", metavar="NAME", help="A spaCy pipeline to use, by its name or its folder.")
]
Companies = Annotated[
    list[Path] | None,
    typer.Option("--companies", metavar="FILE", help="Your list of companies, or a folder of lists. May be repeated."),
]
NameColumn = Annotated[
    str | None, typer.Option("--name-column", metavar="COLUMN", help="The heading or number of the list's names.")
]
IdColumn = Annotated[
    str | None, typer.Option("--id-column", metavar="COLUMN", help="The heading or number of the list's ids.")
]
AliasColumns = Annotated[
    list[str] | None,
    typer.Option("--alias-column", metavar="COLUMN", help="A column of the list with other names. May be repeated."),
]
Encoding = Annotated[
    str | None, typer.Option("--encoding", metavar="NAME", help="The encoding, if it cannot be told: cp1250, ...")
]
Sheet = Annotated[str | None, typer.Option("--sheet", metavar="NAME", help="The sheet to read in a workbook.")]

Threshold = Annotated[
    float | None, typer.Option("--threshold", min=0, max=1, help="The least confidence for a mention.")
]
LinkThreshold = Annotated[
    float | None, typer.Option("--link-threshold", min=0, max=1, help="The least confidence for an id.")
]
WithSubsidiaries = Annotated[
    bool, typer.Option("--with-subsidiaries", help="With --only-listed, also keep companies whose owner is listed.")
]

_OWN_FACTORIES = ("company_ner", "company_gazetteer", "company_tagger", "company_filter")


class ListOptions(NamedTuple):
    """How to read a list. The fields are the keywords of `add_companies`."""

    name_column: str | None = None
    id_column: str | None = None
    alias_columns: list[str] | None = None
    encoding: str | None = None
    sheet: str | None = None


def say(*lines: str) -> None:
    """Report on standard error. A file's name may hold control characters, which a terminal would obey."""
    print(*map(printable, lines), sep="\n", file=sys.stderr)


def read_list(source: Any, lang: str, options: ListOptions, own_columns: bool = False) -> list[Entry]:
    """A list's entries. Skipped rows are reported on standard error."""
    from ..formats.lists.name_lists import read_entries

    rows = list(read_entries(source, lang=lang, own_columns=own_columns, **options._asdict()))
    if skipped := [row for row in rows if isinstance(row, Skipped)]:
        reasons = str(Summary(skipped=skipped)).splitlines()[1:]
        say("Skipped:" if isinstance(source, list) else f"Skipped in {source}:", *reasons)
    return [row for row in rows if isinstance(row, Entry)]


def list_path(path: Path) -> str | Path:
    """Standard input is the string `-`; as a `Path` it would be a file of that name."""
    return "-" if str(path) == "-" else path


def load_pipeline(lang: str | None, model: str | None, **options: float | None) -> "Language":
    """The pipeline that `--lang` and `--model` ask for, with `company_ner` added unless it finds companies already.

    The `options` that are given replace those of our components.
    """
    if not lang and not model:
        raise CompanyNerError("Name the language with --lang, such as --lang de, or a pipeline with --model.")
    import spacy

    try:
        nlp = spacy.load(model) if model else spacy.blank(str(lang).lower())
    except CompanyNerError:
        raise
    except Exception as error:  # A damaged file raises whatever its reader raises, such as NumPy's EOFError.
        remedy = "Give an installed pipeline or the folder of an undamaged one" if model else "Try de, en, pl or bg"
        raise CompanyNerError(f"Cannot load {model or lang!r}. {remedy}. spaCy says: {error}") from error
    if model and lang and nlp.lang != lang.lower():
        raise CompanyNerError(f"{model} is for the language {nlp.lang!r}, not {lang!r}. Leave out --lang.")
    given = {option: value for option, value in options.items() if value is not None}
    own = [name for name in nlp.component_names if nlp.get_pipe_meta(name).factory in _OWN_FACTORIES]
    if not own:
        nlp.add_pipe("company_ner", config=given)
        return nlp
    overrides = {
        f"components.{name}.{key}": given[key] for name in own for key in given if key in nlp.get_pipe_config(name)
    }
    if model and overrides:
        nlp = spacy.load(model, config=overrides)
    if set(own) <= set(nlp.disabled):
        for name in own:
            nlp.enable_pipe(name)
    return nlp


def narrowing(only_listed: bool, with_subsidiaries: bool) -> Callable[[Result], Result]:
    """What leaves a result with the mentions that these two options ask for."""
    if with_subsidiaries and not only_listed:
        raise CompanyNerError("--with-subsidiaries widens --only-listed. Give both, or neither for all companies.")
    return lambda result: result.narrowed(
        [each for each in result.mentions if not only_listed or each.listed or with_subsidiaries and each.parent_id]
    )


def add_companies(nlp: "Language", companies: Sequence[Path] | None, options: ListOptions) -> None:
    """Add the lists of `--companies`, and report on standard error what was read."""
    for path in companies or ():
        report_list(str(path), list_taker(nlp).add_companies(list_path(path), **options._asdict()))


def list_taker(nlp: "Language") -> Any:
    if (taker := pipe_with(nlp, "add_companies")) is None:
        raise CompanyNerError("The pipeline takes no list. Use one with company_ner or company_gazetteer.")
    return taker


def pipe_with(nlp: "Language", method: str) -> Any:
    return next((pipe for _, pipe in nlp.pipeline if hasattr(pipe, method)), None)


def report_list(name: str, summary: Summary) -> None:
    counts, *skipped = str(summary).splitlines()
    say(f"{name}: {counts}", *skipped)


def aligned(rows: Sequence[Sequence[str]], numbers: bool = False) -> list[str]:
    """A table's lines. With `numbers`, all columns but the first are set to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    pads = [str.ljust, *[str.rjust if numbers else str.ljust] * (len(widths) - 1)]
    return [
        "  ".join(pad(printable(cell), width) for pad, cell, width in zip(pads, row, widths, strict=True)).rstrip()
        for row in rows
    ]
