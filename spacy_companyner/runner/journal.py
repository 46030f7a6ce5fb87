"""Notes each document's mentions beside the output, so that a run that was cut short need not find them again.

The output is always written from its start. That way every format can be resumed, even one that cannot be added to.
The first line holds the version and the settings, and each other line a document's checksum, mentions and any events.
"""

import json
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, BinaryIO

from ..errors import CompanyNerError
from ..formats.documents.document import Document
from ..text.mention import LinkedEvent, Mention, Result

_VERSION = 2
_START_AGAIN = "Run it as before, or leave out --resume to start again."


def journal_of(output: Path) -> Path:
    return output.with_name(f"{output.name}.resume")


class Journal:
    def __init__(self, output: Path, settings: dict[str, Any], resume: bool) -> None:
        """`settings` holds, as plain JSON values, all that decides what is found in a text."""
        self.path = journal_of(output)
        self._header = {"version": _VERSION, **settings}
        earlier = self._earlier_header() if resume else None
        self.resumes = earlier is not None
        if earlier is not None and (changed := [key for key in self._header if earlier.get(key) != self._header[key]]):
            raise CompanyNerError(f"Cannot resume {output}: its {changed[0]} was a different one. {_START_AGAIN}")

    def results(
        self, documents: Iterator[Document], find: Callable[[Iterator[Document]], Iterator[Result]]
    ) -> Iterator[Result]:
        """The results that were noted, and then those that `find` gives for the remaining documents."""
        with self.path.open("r+b" if self.resumes else "wb") as file:
            if self.resumes:
                file.readline()
                yield from self._replayed(file, documents)
                file.truncate()
            else:
                _note(file, self._header)
            for result in find(documents):
                events = [] if result.events is None else [[event.to_stored() for event in result.events]]
                _note(file, [_checksum(result), [mention._asdict() for mention in result.mentions], *events])
                yield result

    def _earlier_header(self) -> dict[str, Any] | None:
        if not self.path.exists():
            return None
        with self.path.open("rb") as file:
            header = _parsed(file.readline())
        return header if isinstance(header, dict) else None

    def _replayed(self, file: BinaryIO, documents: Iterator[Document]) -> Iterator[Result]:
        """Leaves the file at the end of its last whole line."""
        while noted := _parsed(line := file.readline()):
            checksum, rows, *more = noted
            document = next(documents, None)
            if document is None or _checksum(document) != checksum:
                place = f"at {document.id!r}" if document else "by ending early"
                raise CompanyNerError(f"Cannot resume: the input differs from the first run's {place}. {_START_AGAIN}")
            events = tuple(map(LinkedEvent.from_stored, more[0])) if more else None
            yield document.with_mentions(tuple(map(Mention.from_stored, rows)), events)
        file.seek(file.tell() - len(line))


def _note(file: BinaryIO, value: Any) -> None:
    file.write(json.dumps(value, separators=(",", ":")).encode() + b"\n")
    file.flush()


def _parsed(line: bytes) -> Any:
    """None for a line that a kill or a full disk has torn."""
    try:
        return json.loads(line) if line.endswith(b"\n") else None
    except ValueError:
        return None


def _checksum(document: Document | Result) -> int:
    return zlib.crc32(f"{document.id}\0{document.text}".encode())
