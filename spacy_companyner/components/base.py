"""What the components have in common: batching, saving, pickling and scoring."""

import json
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple, Self

import numpy as np
from spacy.tokens import Doc
from spacy.training import Example
from spacy.util import raise_error

from ..errors import CompanyNerError
from ..overheads import CollectorPaused
from ..storage import FORMAT_VERSION, pack, unpack
from ..text.batch import in_batches
from .extensions import register_extensions
from .scoring import score_companies
from .writer import Output

_EXCLUDED = "excluded.json"
"""Names the pieces that were left out on purpose, so that a lost one is still noticed."""


class Stored(NamedTuple):
    """How one piece of a component's data is saved and restored."""

    save: Callable[[], bytes]
    restore: Callable[[bytes], None]
    optional: bool = False
    """Whether earlier releases saved the component without it."""


class Component:
    def __init__(self, lang: str, name: str, output: Output, **settings: Any) -> None:
        register_extensions(output)
        self.lang = lang
        self.name = name
        self._output = output
        self._settings = settings
        self._on_error: Callable[..., Any] = raise_error
        # The word caches are not safe to fill from two threads.
        self._lock = threading.RLock()

    def _annotate(self, docs: Sequence[Doc]) -> list[Doc]:
        raise NotImplementedError

    def _stored(self) -> dict[str, Stored]:
        return {}

    @property
    def labels(self) -> tuple[str, ...]:
        return (self._output.label,)

    def __call__(self, doc: Doc) -> Doc:
        with self._lock, CollectorPaused():
            return self._annotate([doc])[0]

    def pipe(self, docs: Iterable[Doc], *, batch_size: int = 1000) -> Iterator[Doc]:
        for batch in in_batches(docs, _characters, batch_size):
            try:
                with self._lock, CollectorPaused():
                    annotated: Iterable[Doc] = self._annotate(batch)
            except Exception:
                annotated = self._one_by_one(batch)
            yield from annotated

    def _one_by_one(self, docs: Sequence[Doc]) -> Iterator[Doc]:
        """After a batch has failed, so that only the documents at fault go to the error handler."""
        for doc in docs:
            try:
                annotated = self(doc)
            except Exception as error:
                self._on_error(self.name, self, [doc], error)
            else:
                yield annotated

    def set_error_handler(self, handler: Callable[..., Any]) -> None:
        self._on_error = handler

    def get_error_handler(self) -> Callable[..., Any]:
        return self._on_error

    def score(self, examples: Iterable[Example], **_: Any) -> dict[str, Any]:
        return score_companies(examples, self._output.label, self._output.spans_key)

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        parts = {key: np.frombuffer(piece.save(), np.uint8) for key, piece in self._pieces(exclude)}
        return pack("component", parts, compress=False)

    def from_bytes(self, data: bytes, *, exclude: Iterable[str] = ()) -> Self:
        parts = unpack("component", data)
        for key, piece in self._pieces(exclude):
            if key in parts:
                piece.restore(parts[key].tobytes())
        return self

    def to_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> None:
        path, excluded = Path(path), [key for key in self._stored() if key in exclude]
        path.mkdir(parents=True, exist_ok=True)
        for key, piece in self._pieces(excluded):
            (path / f"{key}.zip").write_bytes(piece.save())
        if excluded:
            (path / _EXCLUDED).write_text(json.dumps({"version": FORMAT_VERSION, "excluded": excluded}))
        else:
            (path / _EXCLUDED).unlink(missing_ok=True)

    def from_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> Self:
        note = Path(path) / _EXCLUDED
        excluded = json.loads(note.read_text())["excluded"] if note.is_file() else []
        for key, piece in self._pieces([*exclude, *excluded]):
            file = Path(path) / f"{key}.zip"
            if file.is_file():
                piece.restore(file.read_bytes())
            elif not piece.optional:
                raise CompanyNerError(f"The saved pipeline is damaged: {file} is missing. Copy or save it again.")
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        arguments = type(self), self.lang, self.name, self._output, self._settings, self.to_bytes()
        return _unpickle, arguments, {"_on_error": self._on_error}

    def _pieces(self, exclude: Iterable[str]) -> list[tuple[str, Stored]]:
        return [(key, piece) for key, piece in self._stored().items() if key not in exclude]


def _characters(doc: Doc) -> int:
    return doc[-1].idx + len(doc[-1]) if len(doc) else 0


def _unpickle(
    cls: type[Component], lang: str, name: str, output: Output, settings: dict[str, Any], data: bytes
) -> Component:
    return cls(lang, name, output, **settings).from_bytes(data)
