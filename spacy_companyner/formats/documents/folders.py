"""Lists the files behind the paths that a user gave, before any is read or anything is written."""

import os
from collections.abc import Collection, Iterable, Iterator
from pathlib import Path

from ...errors import CompanyNerError
from ...names.entry import Skipped
from ..files.archives import HIDDEN, STANDARD_INPUT, Unreadable, suffix_of

Identity = tuple[int, int]


def list_files(paths: Iterable[Path], suffixes: Collection[str]) -> Iterator[str | Skipped | Unreadable]:
    """A file that is named is always read. From a folder come those with one of the suffixes, sorted by name."""
    for path in map(os.path.expanduser, paths):
        if path != STANDARD_INPUT and not os.path.exists(path):
            raise CompanyNerError(f"There is no file or folder {path[:300]!r}. Check the path; - is standard input.")
        yield from _in_folder(Path(path), suffixes, set()) if os.path.isdir(path) else [path]


def identity(file: str | Path | int) -> Identity | None:
    """The same for all names of a file, and for a descriptor of it. None for a pipe, a terminal or nothing."""
    file = 0 if file == STANDARD_INPUT else file
    if not os.path.isfile(file):
        return None
    status = os.stat(file)
    return status.st_dev, status.st_ino


def _in_folder(folder: Path, suffixes: Collection[str], seen: set[Path]) -> Iterator[str | Skipped | Unreadable]:
    if folder.resolve() in seen:
        yield Skipped(str(folder), "a link to a folder that is read already")
        return
    seen.add(folder.resolve())
    try:
        names = sorted(name for name in os.listdir(folder) if not name.startswith(HIDDEN))
    except OSError as error:
        yield Unreadable(f"Cannot read the folder {folder}: {error.strerror}. Check its permissions.")
        return
    for name in names:
        path = folder / name
        if os.path.isdir(path):
            yield from _in_folder(path, suffixes, seen)
        else:
            yield str(path) if suffix_of(name) in suffixes else Skipped(str(path), "another kind of file")
