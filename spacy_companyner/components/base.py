"""What the four components have in common: batching, saving, pickling and scoring."""

import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple, Self

import numpy as np
from spacy.tokens import Doc
from spacy.training import Example
from spacy.util import raise_error

from ..errors import CompanyNerError
from ..storage import pack, unpack
from ..text.batch import in_batches
from .extensions import register_extensions
from .scoring import score_companies
from .writer import Output


class Stored(NamedTuple):
    """How one piece of a component's data is saved and restored."""

    save: Callable[[], bytes]
    restore: Callable[[bytes], None]


class Component:
    def __init__(self, lang: str, name: str, output: Output, **settings: Any) -> None:
        register_extensions()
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
        with self._lock:
            return self._annotate([doc])[0]

    def pipe(self, docs: Iterable[Doc], *, batch_size: int = 1000) -> Iterator[Doc]:
        for batch in in_batches(docs, _characters, batch_size):
            try:
                with self._lock:
                    annotated = self._annotate(batch)
            except Exception as error:
                self._on_error(self.name, self, batch, error)
            else:
                yield from annotated

    def set_error_handler(self, handler: Callable[..., Any]) -> None:
        self._on_error = handler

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
        Path(path).mkdir(parents=True, exist_ok=True)
        for key, piece in self._pieces(exclude):
            (Path(path) / f"{key}.zip").write_bytes(piece.save())

    def from_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> Self:
        for key, piece in self._pieces(exclude):
            file = Path(path) / f"{key}.zip"
            if not file.is_file():
                raise CompanyNerError(f"The saved pipeline is damaged: {file} is missing. Copy or save it again.")
            piece.restore(file.read_bytes())
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (type(self), self.lang, self.name, self._output, self._settings, self.to_bytes())

    def _pieces(self, exclude: Iterable[str]) -> list[tuple[str, Stored]]:
        return [(key, piece) for key, piece in self._stored().items() if key not in exclude]


def _characters(doc: Doc) -> int:
    return doc[-1].idx + len(doc[-1]) if len(doc) else 0


def _unpickle(
    cls: type[Component], lang: str, name: str, output: Output, settings: dict[str, Any], data: bytes
) -> Component:
    return cls(lang, name, output, **settings).from_bytes(data)
