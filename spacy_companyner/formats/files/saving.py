"""Writes a file whole or not at all, so that a full disk or Ctrl-C leaves the earlier one in place."""

import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from ...errors import CompanyNerError


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A temporary to write to, with the same suffix. It takes the place of `path` if nothing goes wrong.

    The temporary has a fixed name, so it also keeps a second writer out, and a killed run leaves one at most.
    """
    target = path.resolve()
    if target.exists() and not target.is_file():  # A named pipe holds nothing that could be lost.
        yield path
        return
    temporary = target.with_name(f".{target.name}.part{path.suffix}")
    try:
        with _claimed(temporary, path) as claim:
            try:
                yield temporary
                if target.exists():
                    temporary.chmod(target.stat().st_mode)
                _let_go(claim)
                temporary.replace(target)
            except BaseException:
                _let_go(claim)
                temporary.unlink(missing_ok=True)
                raise
    except (OSError, CompanyNerError) as error:
        cause = error if isinstance(error, OSError) else error.__cause__
        if not isinstance(cause, OSError):
            raise
        raise CompanyNerError(f"Cannot write {path}: {cause.strerror}. Make room or choose another path.") from cause


def _claimed(temporary: Path, path: Path) -> BinaryIO:
    """The temporary, open and empty. The system ends the claim when the process ends, however it ends."""
    busy = CompanyNerError(f"Another run is writing {path}. Wait for it to end, or choose another path.")
    if sys.platform == "win32":
        try:
            temporary.unlink(missing_ok=True)  # Windows deletes no file that is open.
            return temporary.open("xb")
        except (PermissionError, FileExistsError):
            raise busy from None
    import fcntl

    claim = os.fdopen(os.open(temporary, os.O_WRONLY | os.O_CREAT | os.O_NOFOLLOW, 0o666), "wb")
    try:
        with suppress(OSError):  # Some network drives have no locks.
            try:
                fcntl.flock(claim, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise busy from None
        if not (temporary.exists() and os.path.samestat(temporary.stat(), os.fstat(claim.fileno()))):
            raise busy  # The other run has just moved it into place.
        claim.truncate()
    except BaseException:
        claim.close()
        raise
    return claim


def _let_go(claim: BinaryIO) -> None:
    """Windows moves no file that is open. Elsewhere the claim lasts until the file is in place."""
    if sys.platform == "win32":
        claim.close()


def check_output(path: Path, suffixes: Sequence[str]) -> None:
    """Refuse at once what would otherwise fail at the end of a long run."""
    if path.suffix.lower() not in suffixes:
        raise CompanyNerError(f"Cannot write {path}. Give a name that ends in one of {', '.join(suffixes)}.")
    if path.is_dir():
        raise CompanyNerError(f"Cannot write {path}: it is a folder. Name a file.")
    if not os.access(path.resolve().parent, os.W_OK):
        raise CompanyNerError(f"Cannot write {path}: its folder is missing or read-only. Choose another path.")
