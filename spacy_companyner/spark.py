"""Finds companies in a Spark DataFrame. `docs/spark.md` shows it on a cluster."""

import hashlib
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

from spacy import util
from spacy.language import Language

from .errors import CompanyNerError
from .formats.files.messages import choices, require
from .formats.outputs.events import EVENT_FIELDS, plain_event
from .formats.outputs.results import FIELDS, plain
from .runner.events import events_in
from .runner.mentions import mentions_in
from .text.batch import in_batches

if TYPE_CHECKING:
    from pyspark.sql import DataFrame

__all__ = ["with_mentions"]

_TYPES = {int: "int", str: "string", float: "double", list: "array<string>"}

_loaded: dict[str, Language] = {}
"""The last pipeline of this worker, which Spark keeps alive from one task to the next."""


class _Saved(NamedTuple):
    checksum: str
    config: str
    data: bytes


def with_mentions(
    frame: "DataFrame",
    nlp: Language,
    *,
    text_column: str = "text",
    mentions_column: str = "mentions",
    events_column: str | None = None,
) -> "DataFrame":
    """The frame with a column of mentions, as `companyner find` writes them. It is null where the text is.

    The pipeline travels to the workers as it is now, with its model and its list of companies.
    `events_column` names a further column, for the events of a pipeline with `company_events`.
    """
    functions = require("pyspark.sql.functions", "spark", "with_mentions")
    pandas = require("pandas", "spark", "with_mentions")
    _check(frame, text_column, {"mentions_column": mentions_column, "events_column": events_column})
    mentions_in(nlp, ["."])  # A missing model is better found here than in every task.
    if events_column and events_in(nlp, "", ()) is None:
        raise CompanyNerError('events_column needs the component for events. Add it: nlp.add_pipe("company_events")')
    saved = _save(nlp)

    def find(columns: Iterator[pandas.Series]) -> Iterator[pandas.DataFrame]:  # type: ignore[name-defined]
        for column in columns:
            rows = list(_rows(_load(saved), column.tolist(), bool(events_column)))
            yield pandas.DataFrame(rows, columns=["mentions", "events"], dtype=object)

    schema = f"struct<mentions: array<{_schema(FIELDS)}>, events: array<{_schema(EVENT_FIELDS)}>>"
    found = functions.pandas_udf(find, schema)(frame[f"`{text_column}`"])
    return frame.withColumns(
        {mentions_column: found["mentions"]} | ({events_column: found["events"]} if events_column else {})
    )


def _schema(kind: Any) -> str:
    if isinstance(kind, dict):
        return f"struct<{', '.join(f'`{name}`: {_schema(each)}' for name, each in kind.items())}>"
    return _TYPES[kind]


def _check(frame: "DataFrame", text_column: str, new_columns: dict[str, str | None]) -> None:
    strings = [name for name, kind in frame.dtypes if kind.startswith(("string", "varchar", "char"))]
    if text_column not in strings:
        raise CompanyNerError(
            f"The DataFrame has no column of strings named {text_column!r}. "
            f"Give one as text_column; it has {choices(strings) or 'none'}."
        )
    taken = set(map(str.lower, frame.columns))
    for option, name in new_columns.items():
        if name and name.lower() in taken:
            raise CompanyNerError(f"The DataFrame has a column {name!r} already. Give another {option}.")
        taken.add((name or "").lower())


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


def _rows(nlp: Language, cells: list[Any], with_events: bool) -> Iterator[tuple[Any, Any]]:
    """The mentions and the events of each cell."""
    texts = (cell if isinstance(cell, str) else None for cell in cells)
    for batch in in_batches(texts, lambda text: len(text or "")):
        for text, mentions in zip(batch, mentions_in(nlp, [text or "" for text in batch]), strict=True):
            if text is None:
                yield None, None
            else:
                events = events_in(nlp, text, mentions) if with_events else None
                yield [plain(each, text) for each in mentions], [plain_event(each, text) for each in events or ()]
