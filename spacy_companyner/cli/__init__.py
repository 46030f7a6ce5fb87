"""The `companyner` command.

Command modules import spaCy and NumPy inside their functions, so that `--help` and a usage error answer at once.
"""

import os
import sys
import warnings
from collections.abc import Callable, Sequence
from io import TextIOWrapper
from typing import Annotated, NoReturn

import typer

from .. import __version__
from ..errors import CompanyNerError
from ..names.entry import ListWarning
from . import aliases, evaluate, explain, find, graph, learn, overlap, train
from .common import say

COMMANDS: dict[str, Callable[..., None]] = {
    "find": find.find,
    "graph": graph.graph,
    "learn": learn.learn,
    "aliases": aliases.aliases,
    "explain": explain.explain,
    "overlap": overlap.overlap,
    "train": train.train,
    "evaluate": evaluate.evaluate,
}


def main(arguments: Sequence[str] | None = None) -> None:
    """Always ends in `SystemExit`: 0 on success, 2 for bad input, 1 if the output's reader has left."""
    app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
    app.callback()(_companyner)
    for name, command in COMMANDS.items():
        app.command(name)(command)
    if isinstance(sys.stdout, TextIOWrapper):
        # Redirected output would otherwise be in the locale's code page, which lacks most names' letters.
        sys.stdout.reconfigure(encoding=None if sys.stdout.isatty() else "utf-8", errors="replace")
    try:
        try:
            with warnings.catch_warnings(action="ignore", category=ListWarning):  # The summary says the same.
                app(arguments, prog_name="companyner")
        finally:
            sys.stdout.flush()
    except BrokenPipeError:
        _drop_output()
        sys.exit(1)
    except (CompanyNerError, OSError) as error:
        _fail(error)


def _show_version(asked: bool) -> None:
    if asked:
        print(__version__)
        raise typer.Exit


def _companyner(
    version: Annotated[bool, typer.Option("--version", help="Show the version.", callback=_show_version)] = False,
) -> None:
    """Find company names in text, and work with lists of them."""


def _fail(error: Exception) -> NoReturn:
    say(f"companyner: {error}")
    sys.exit(2)


def _drop_output() -> None:
    """Python flushes once more at exit, and would complain of the closed pipe then."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
