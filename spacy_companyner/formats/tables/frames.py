"""Tables that are stored by column: Parquet files and pandas data frames."""

import sys
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from itertools import count, islice, repeat
from typing import Any

from ...errors import CompanyNerError
from ..files.archives import File
from ..files.messages import require
from .rows import HEAD, Row, Table

_BATCH = 1024


def parquet_table(file: File) -> Table:
    parquet = require("pyarrow.parquet", "parquet", f"Reading {file.name}")
    with _reading(file.name):
        reader = parquet.ParquetFile(file.stream, buffer_size=2**20, pre_buffer=False)
    headings = reader.schema_arrow.names

    def rows(columns: Collection[int]) -> Iterator[Row]:
        first = 1
        with _reading(file.name):
            for batch in reader.iter_batches(_BATCH, columns=[headings[i] for i in columns], use_threads=False):
                yield from _rows({i: batch[headings[i]].to_pylist() for i in columns}, len(headings), first)
                first += len(batch)

    return Table(file.name, "row", headings, list(islice(rows(range(len(headings))), HEAD)), rows)


def is_frame(source: object) -> bool:
    """Whoever has a data frame has imported pandas already."""
    return "pandas" in sys.modules and isinstance(source, sys.modules["pandas"].DataFrame)


def frame_table(frame: Any) -> Table:
    """An index with a name counts as a column, and so does one of texts."""
    if frame.index.names == [None] and frame.index.inferred_type == "string" and "key" not in frame.columns:
        frame = frame.rename_axis("key")
    if any(name is not None and name not in frame.columns for name in frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    headings = [str(heading) for heading in frame.columns]

    def rows(columns: Collection[int], part: Any = frame) -> Iterator[Row]:
        return _rows({i: part.iloc[:, i].tolist() for i in columns}, len(headings), 1)

    return Table("The data frame", "row", headings, list(rows(range(len(headings)), frame.head(HEAD))), rows)


def _rows(columns: Mapping[int, Iterable[Any]], width: int, first: int) -> Iterator[Row]:
    cells = zip(*(columns.get(i, repeat(None)) for i in range(width)), strict=False)
    return map(Row, count(first), cells)


@contextmanager
def _reading(name: str) -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError, KeyError, NotImplementedError) as error:
        raise CompanyNerError(f"Cannot read {name} as Parquet ({error}). Get or export it again.") from error
