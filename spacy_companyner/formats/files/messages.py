"""Wording that the readers' errors share."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from types import ModuleType

from ...errors import CompanyNerError

_MOST_CHOICES = 20


def option(name: str) -> str:
    """An option as Python and the command line spell it, since a reader cannot know which called it."""
    return f"`{name}` (--{name.replace('_', '-').removesuffix('s')})"


def choices(values: Sequence[str]) -> str:
    more = f" and {len(values) - _MOST_CHOICES:,} more" if len(values) > _MOST_CHOICES else ""
    return ", ".join(repr(value[:50]) for value in values[:_MOST_CHOICES]) + more


def require(module: str, extra: str, purpose: str) -> ModuleType:
    """Import a library that comes with an extra."""
    try:
        return import_module(module)
    except ImportError as error:
        raise CompanyNerError(
            f'{purpose} needs {module.partition(".")[0]}. Run: pip install "spacy_companyner[{extra}]"'
        ) from error


@contextmanager
def parsing(name: str, kind: str, library: str) -> Iterator[None]:
    """Turns whatever a library's parser raises into a message."""
    logging.getLogger(library).setLevel(logging.CRITICAL)  # It logs each flaw that it works around.
    try:
        yield
    except CompanyNerError:
        raise
    except Exception as error:
        raise CompanyNerError(f"Cannot read {name} as {kind} ({error}). Save it again, or as text.") from error
