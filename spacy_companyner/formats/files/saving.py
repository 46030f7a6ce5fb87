"""Writes a file whole or not at all, so that a full disk or Ctrl-C leaves the earlier one in place."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from ...errors import CompanyNerError


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A temporary to write to, with the same suffix. It takes the place of `path` if nothing goes wrong."""
    target = path.resolve()
    temporary = target.with_name(f".temporary-{os.getpid()}{path.suffix}")
    try:
        temporary.touch()
        try:
            yield temporary
            if target.exists():
                temporary.chmod(target.stat().st_mode)
            temporary.replace(target)
        finally:
            temporary.unlink(missing_ok=True)
    except (OSError, CompanyNerError) as error:
        cause = error if isinstance(error, OSError) else error.__cause__
        if not isinstance(cause, OSError):
            raise
        raise CompanyNerError(f"Cannot write {path}: {cause.strerror}. Make room or choose another path.") from error


def check_output(path: Path, suffixes: Sequence[str]) -> None:
    """Refuse at once what would otherwise fail at the end of a long run."""
    if path.suffix.lower() not in suffixes:
        raise CompanyNerError(f"Cannot write {path}. Give a name that ends in one of {', '.join(suffixes)}.")
    if path.is_dir():
        raise CompanyNerError(f"Cannot write {path}: it is a folder. Name a file.")
    if not os.access(path.resolve().parent, os.W_OK):
        raise CompanyNerError(f"Cannot write {path}: its folder is missing or read-only. Choose another path.")
