"""Opens what a path stands for: a file, a folder, a gzip or zip archive, or standard input."""

import gzip
import lzma
import os
import shutil
import sys
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from io import BufferedReader, FileIO
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple

from ...errors import CompanyNerError
from ...names.entry import Skipped

ALWAYS_UNPACKED = 64 * 2**20
GREATEST_RATIO = 200
"""Past `ALWAYS_UNPACKED` bytes, an archive may grow this many times. Text grows 3 to 30 times."""

ZIP, GZIP, PARQUET = b"PK\x03\x04", b"\x1f\x8b", b"PAR1\x15"
OLD_OFFICE = b"\xd0\xcf\x11\xe0"
STANDARD_INPUT = "-"
HIDDEN = (".", "~$", "__MACOSX", "__pycache__")
"""Hidden files, Excel's lock files and the resource forks of macOS are nobody's data."""

Chooser = Callable[[Sequence[str]], Collection[str]]
"""Given the relative paths of the files in a folder or a zip archive, those to read."""

_OFFICE_PARTS = {"[Content_Types].xml", "mimetype"}
_DAMAGE = (OSError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error, lzma.LZMAError)


class File(NamedTuple):
    name: str
    stream: "BufferedReader[Any]"
    """Open until the next file is asked for. It can seek if it holds Parquet or an office document."""
    packed: bool = False
    """Whether it came out of an archive, be it by way of a mail."""
    depth: int = 0
    """The number of mails around it."""
    encoding: str | None = None
    """What the mail that it is attached to says of it."""

    @property
    def suffix(self) -> str:
        return suffix_of(self.name)

    def starts_with(self, *marks: bytes) -> bool:
        return self.stream.peek(8).startswith(marks)


class Unreadable(NamedTuple):
    message: str
    """Names the file, the line, the cause and the remedy."""


def suffix_of(name: str) -> str:
    """`.csv` for `A.CSV` and for `a.csv.gz`."""
    return PurePosixPath(name.lower().removesuffix(".gz")).suffix


def open_files(path: str | os.PathLike[str], choose: Chooser) -> Iterator[File | Skipped | Unreadable]:
    """Every file behind a path, unpacked and in order. What `choose` leaves out is reported."""
    if path == STANDARD_INPUT:
        yield from unpack(File("standard input", _buffered(sys.stdin.buffer)), choose)
        return
    path = Path(os.path.expanduser(path))
    try:
        if not path.is_dir():
            with path.open("rb") as stream:
                yield from unpack(File(str(path), stream), choose)
            return
        names = [file.relative_to(path).as_posix() for file in path.rglob("*") if not file.is_dir()]
    except OSError as error:
        raise CompanyNerError(f"Cannot read {path}: {error.strerror or error}. Check the path.") from error
    for member in _members(str(path), names, choose):
        yield from [member] if isinstance(member, Skipped) else open_files(path / member, choose)


def readable_files(path: str | os.PathLike[str], choose: Chooser) -> Iterator[File | Skipped]:
    """As `open_files`, for data that is of no use unless it is whole."""
    for file in open_files(path, choose):
        if isinstance(file, Unreadable):
            raise CompanyNerError(file.message)
        yield file


def _members(container: str, names: list[str], choose: Chooser) -> Iterator[str | Skipped]:
    names = sorted(name for name in names if not any(part.startswith(HIDDEN) for part in PurePosixPath(name).parts))
    chosen = set(choose(names))
    for name in names:
        yield name if name in chosen else Skipped(f"{container}/{name}", "another kind of file")


def unpack(file: File, choose: Chooser) -> Iterator[File | Skipped | Unreadable]:
    """The file itself, or what it holds. A member that cannot be unpacked does not end the reading of the others."""
    if not file.starts_with(ZIP, GZIP, PARQUET):
        yield file
        return
    with _on_disk(file) as file:
        if file.starts_with(PARQUET) or file.starts_with(ZIP) and _is_office_document(file):
            yield file
        elif file.packed:
            raise CompanyNerError(f"{file.name} is an archive inside an archive. Unpack the outer one first.")
        elif file.starts_with(ZIP):
            yield from _unzip(file, choose)
        else:
            limit = _limit(file)
            with gzip.open(file.stream) as stream:
                yield from unpack(_verified(file, stream, limit), choose)


def _unzip(file: File, choose: Chooser) -> Iterator[File | Skipped | Unreadable]:
    limit = _limit(file)
    with zipfile.ZipFile(file.stream) as archive:
        names = [member.filename for member in archive.infolist() if not member.is_dir()]
        if len(set(names)) < len(names):
            raise CompanyNerError(f"{file.name} holds two files of the same name. Pack it again.")
        for member in _members(file.name, names, choose):
            if isinstance(member, Skipped):
                yield member
                continue
            inner = file._replace(name=f"{file.name}/{member}")
            try:
                with _unpacking(inner.name):
                    stream = archive.open(member)
                with stream:
                    yield from unpack(_verified(inner, stream, limit), choose)
            except CompanyNerError as error:
                yield Unreadable(str(error))


def _is_office_document(file: File) -> bool:
    """XLSX and DOCX are zip archives too, and are held to the same limit."""
    limit = _limit(file)
    with _unpacking(file.name), zipfile.ZipFile(file.stream) as archive:
        members = archive.infolist()
    file.stream.seek(0)
    _check_size(file.name, sum(member.file_size for member in members), limit)
    return any(member.filename in _OFFICE_PARTS for member in members)


def _verified(file: File, stream: Any, limit: int) -> File:
    """Unpack once for nothing, so that a damaged or swollen file is refused before any work is done on it."""
    with _unpacking(file.name):
        while stream.read(2**20):
            _check_size(file.name, stream.tell(), limit)
        stream.seek(0)
    return file._replace(stream=_buffered(stream), packed=True)


def _limit(file: File) -> int:
    return max(ALWAYS_UNPACKED, GREATEST_RATIO * os.fstat(file.stream.fileno()).st_size)


def _check_size(name: str, size: int, limit: int) -> None:
    if size > limit:
        raise CompanyNerError(
            f"{name} unpacks to more than the limit, which is {ALWAYS_UNPACKED >> 20} MB or {GREATEST_RATIO} times "
            "the packed size, whichever is more. If you trust the file, pass its content unpacked."
        )


@contextmanager
def _unpacking(name: str) -> Iterator[None]:
    try:
        yield
    except _DAMAGE as error:
        raise CompanyNerError(
            f"Cannot unpack {name}: it is damaged, cut short or locked ({error}). Get or pack it again."
        ) from error


@contextmanager
def _on_disk(file: File) -> Iterator[File]:
    """These formats are read from their end, which a pipe cannot do and an archive does slowly."""
    if isinstance(file.stream.raw, FileIO) and file.stream.seekable():
        yield file
        return
    with tempfile.TemporaryFile() as spool:
        shutil.copyfileobj(file.stream, spool)
        spool.seek(0)
        with open(spool.fileno(), "rb", closefd=False) as stream:
            yield file._replace(stream=stream)


def _buffered(stream: Any) -> BufferedReader:
    return stream if isinstance(stream, BufferedReader) else BufferedReader(stream)
