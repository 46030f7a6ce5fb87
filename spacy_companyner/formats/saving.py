"""Writes a file whole or not at all, so that a full disk or Ctrl-C leaves the earlier one in place."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..errors import CompanyNerError


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A draft to write to, with the same suffix. It takes the place of `path` if nothing goes wrong."""
    target = path.resolve()
    draft = target.with_name(f".draft-{os.getpid()}{path.suffix}")
    try:
        draft.touch()
        try:
            yield draft
            if target.exists():
                draft.chmod(target.stat().st_mode)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except (OSError, CompanyNerError) as error:
        cause = error if isinstance(error, OSError) else error.__cause__
        if not isinstance(cause, OSError):
            raise
        raise CompanyNerError(f"Cannot write {path}: {cause.strerror}. Make room or choose another path.") from error
