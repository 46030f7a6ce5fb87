"""Reads a user's file of event types."""

import tomllib
from os import PathLike
from pathlib import Path
from typing import Any

from ...errors import CompanyNerError
from ..files.archives import File
from ..files.encodings import read_lines

_STRAIGHT = str.maketrans("„“”\xa0", '""" ')
"""Word processors curl the quotes that TOML needs straight."""


def read_event_types(path: str | PathLike[str], lang: str) -> dict[str, Any]:
    try:
        with Path(path).expanduser().open("rb") as stream:
            text = "".join(line.rstrip("\r\n") + "\n" for line in read_lines(File(str(path), stream), lang=lang))
        return tomllib.loads(text.translate(_STRAIGHT))
    except OSError as error:
        raise CompanyNerError(f"Cannot read {path}: {error.strerror}. Check the path.") from error
    except tomllib.TOMLDecodeError as error:
        raise CompanyNerError(
            f'{path} is not TOML: {error}. Under [events] or [ties], write lines such as fire = ["blaze"].'
        ) from error
