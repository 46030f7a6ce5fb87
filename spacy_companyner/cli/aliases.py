"""`companyner aliases`: what names expand to, step by step, and how far each alias is trusted."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..errors import CompanyNerError
from . import common

if TYPE_CHECKING:
    from ..evaluation.aliases import Explained


def aliases(
    names: Annotated[
        list[str] | None, typer.Argument(metavar="NAME", help="Company names, each in quotes, or files of them.")
    ] = None,
    lang: common.Lang = None,
    companies: common.Companies = None,
    name_column: common.NameColumn = None,
    id_column: common.IdColumn = None,
    alias_columns: common.AliasColumns = None,
    encoding: common.Encoding = None,
    sheet: common.Sheet = None,
) -> None:
    """Show how names are understood, their aliases, and how far each is trusted."""
    if not names and not companies:
        raise CompanyNerError('Give a name or a list: companyner aliases "Acme Holding AG" --lang de')
    if not lang:
        raise CompanyNerError("Name the language with --lang, such as --lang de.")
    from ..evaluation.aliases import explain, understood
    from ..identity.user_list import UserList
    from ..models import languages, vocabulary_for
    from ..models.linking import known_companies, linking_weights

    lang = lang.lower()
    if lang not in languages():
        print(f"There is no model for {lang!r}, so few words are known to be ordinary.", file=sys.stderr)
    user_list = UserList(vocabulary_for(lang), known=known_companies())
    options = common.ListOptions(name_column, id_column, alias_columns, encoding, sheet)
    entries = common.read_list([name for name in names or () if not _is_list(name)], lang, common.ListOptions())
    for path in [*map(Path, filter(_is_list, names or ())), *(companies or ())]:
        entries += common.read_list(common.list_path(path), lang, options)
    total = doubted = 0
    for entry in entries:
        explained = explain(entry, user_list, len(entries), linking_weights().list)
        print(entry.name, *([f"[{entry.id}]"] if entry.id else []))
        print(*(f"  {line}" for line in understood(entry, user_list)), sep="\n")
        print(*(f"  {line}" for line in common.aligned([_cells(row) for row in explained])), "", sep="\n")
        total += len(explained)
        doubted += sum(not row.trusted for row in explained)
    print(f"Names: {len(entries):,}. Spellings: {total:,}. Too ordinary to trust without context: {doubted:,}.")


def _cells(row: "Explained") -> list[str]:
    stem = f"stem: {row.stem}" if row.stem != row.text else ""
    return [row.step, row.text, "trusted" if row.trusted else "needs context", row.kind, stem]


def _is_list(argument: str) -> bool:
    """A mistyped file must be an error, not a company called `custmers.csv`."""
    from ..formats.files.archives import STANDARD_INPUT, suffix_of
    from ..formats.lists.name_lists import LIST_SUFFIXES

    return argument == STANDARD_INPUT or suffix_of(argument) in LIST_SUFFIXES
