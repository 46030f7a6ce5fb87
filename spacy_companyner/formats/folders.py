"""Lists the files behind the paths that a user gave, before any is read or anything is written."""

import os
from collections.abc import Collection, Iterable, Iterator
from pathlib import Path

from ..errors import CompanyNerError
from ..names.entry import Skipped
from .archives import STANDARD_INPUT, suffix_of

_HIDDEN = (".", "~$", "__MACOSX", "__pycache__")


def list_files(paths: Iterable[Path], suffixes: Collection[str]) -> Iterator[str | Skipped]:
    """A file that is named is always read. From a folder come those with one of the suffixes, sorted by name."""
    for path in map(os.path.expanduser, paths):
        if os.path.isdir(path):
            yield from _in_folder(Path(path), suffixes)
        elif path == STANDARD_INPUT or os.path.exists(path):
            yield path
        else:
            raise CompanyNerError(f"There is no file or folder {path[:300]!r}. Check the path; - is standard input.")


def _in_folder(folder: Path, suffixes: Collection[str]) -> Iterator[str | Skipped]:
    for path in sorted(folder.iterdir()):
        if path.name.startswith(_HIDDEN):
            continue
        if path.is_dir():
            yield from _in_folder(path, suffixes)
        else:
            yield path.as_posix() if suffix_of(path.name) in suffixes else Skipped(str(path), "another kind of file")
