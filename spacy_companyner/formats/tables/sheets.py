"""What the readers of workbooks share."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from ...errors import CompanyNerError
from .rows import Row


class Sheet(NamedTuple):
    title: str
    visible: bool
    rows: Iterator[Row]
    """Read only when they are asked for."""


@contextmanager
def reading(name: str, kind: str) -> Iterator[None]:
    try:
        yield
    except CompanyNerError:
        raise
    except Exception as error:  # The libraries pass on whatever their zip and XML readers raise.
        raise CompanyNerError(f"Cannot read {name} as {kind} ({error}). Save it as XLSX or CSV.") from error
