"""Finds companies in a Spark DataFrame. `docs/spark.md` shows it on a cluster."""

import hashlib
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

from spacy import util
from spacy.language import Language

from .errors import CompanyNerError
from .formats.files.messages import choices, require
from .formats.outputs.results import FIELDS, plain
from .runner.mentions import mentions_in
from .text.batch import in_batches

if TYPE_CHECKING:
    from pyspark.sql import DataFrame

__all__ = ["with_mentions"]

_TYPES = {int: "int", str: "string", float: "double"}
_MENTIONS = f"array<struct<{', '.join(f'`{name}`: {_TYPES[kind]}' for name, kind in FIELDS.items())}>>"

_loaded: dict[str, Language] = {}
"""The last pipeline of this worker, which Spark keeps alive from one task to the next."""


class _Saved(NamedTuple):
    checksum: str
    config: str
    data: bytes


def with_mentions(
    frame: "DataFrame", nlp: Language, *, text_column: str = "text", mentions_column: str = "mentions"
) -> "DataFrame":
    """The frame with a column of mentions, as `companyner find` writes them. It is null where the text is.

    The pipeline travels to the workers as it is now, with its model and its list of companies.
    """
    functions = require("pyspark.sql.functions", "spark", "with_mentions")
    pandas = require("pandas", "spark", "with_mentions")
    _check(frame, text_column, mentions_column)
    mentions_in(nlp, ["."])  # A missing model is better found here than in every task.
    saved = _save(nlp)

    def find(columns: Iterator[pandas.Series]) -> Iterator[pandas.Series]:  # type: ignore[name-defined]
        for column in columns:
            yield pandas.Series(list(_rows(_load(saved), column.tolist())), dtype=object)

    return frame.withColumn(mentions_column, functions.pandas_udf(find, _MENTIONS)(frame[f"`{text_column}`"]))


def _check(frame: "DataFrame", text_column: str, mentions_column: str) -> None:
    strings = [name for name, kind in frame.dtypes if kind.startswith(("string", "varchar", "char"))]
    if text_column not in strings:
        raise CompanyNerError(
            f"The DataFrame has no column of strings named {text_column!r}. "
            f"Give one as text_column; it has {choices(strings) or 'none'}."
        )
    if mentions_column.lower() in map(str.lower, frame.columns):
        raise CompanyNerError(f"The DataFrame has a column {mentions_column!r} already. Give another mentions_column.")


def _save(nlp: Language) -> _Saved:
    config, data = nlp.config.to_str(), nlp.to_bytes()
    return _Saved(hashlib.sha256(config.encode() + data).hexdigest(), config, data)


def _load(saved: _Saved) -> Language:
    if saved.checksum not in _loaded:
        _loaded.clear()
        _loaded[saved.checksum] = util.load_model_from_config(util.load_config_from_str(saved.config)).from_bytes(
            saved.data
        )
    return _loaded[saved.checksum]


def _rows(nlp: Language, cells: list[Any]) -> Iterator[list[dict[str, Any]] | None]:
    texts = (cell if isinstance(cell, str) else None for cell in cells)
    for batch in in_batches(texts, lambda text: len(text or "")):
        for text, mentions in zip(batch, mentions_in(nlp, [text or "" for text in batch]), strict=True):
            yield None if text is None else [plain(mention, text) for mention in mentions]
