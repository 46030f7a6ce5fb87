"""Remembers, in an SQLite file, which texts earlier runs have read."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from hashlib import blake2b
from pathlib import Path

from ..errors import CompanyNerError

_VERSION = 1
_APPLICATION = int.from_bytes(b"CNER")
"""SQLite keeps this and the version in the file's header."""
_PATIENCE = 30
"""Seconds to wait for another run that is writing to the file."""


class Seen:
    """A text counts, not its id: files get renamed, and next week's export has a row 7 too."""

    def __init__(self, path: Path) -> None:
        """Checks the whole file, and changes nothing. A missing one is made by `save`."""
        self.path = path
        self._noted: set[bytes] = set()
        self._earlier: sqlite3.Connection | None = None
        if not all(os.access(each, os.W_OK) for each in (path.resolve().parent, *filter(Path.exists, [path]))):
            raise CompanyNerError(f"Cannot write {path}: it is read-only, or its folder is missing. Check the path.")
        if path.exists():
            with self._errors():
                self._earlier = self._opened()

    def __contains__(self, text: str) -> bool:
        if self._earlier is None:
            return False
        with self._errors():
            return bool(self._earlier.execute("SELECT 1 FROM seen WHERE digest = ?", [_digest(text)]).fetchall())

    def note(self, text: str) -> None:
        self._noted.add(_digest(text))

    def save(self) -> None:
        """All that was noted, or nothing. Call it once the run's outputs are in place."""
        self.close()
        with self._errors(), closing(sqlite3.connect(self.path, _PATIENCE, isolation_level=None)) as database:
            database.execute("BEGIN IMMEDIATE")
            database.execute(f"PRAGMA application_id = {_APPLICATION}")
            database.execute(f"PRAGMA user_version = {_VERSION}")
            database.execute("CREATE TABLE IF NOT EXISTS seen (digest BLOB PRIMARY KEY) WITHOUT ROWID")
            database.executemany("INSERT OR IGNORE INTO seen VALUES (?)", zip(sorted(self._noted)))
            database.execute("COMMIT")

    def close(self) -> None:
        if self._earlier:
            self._earlier.close()
        self._earlier = None

    def _opened(self) -> sqlite3.Connection | None:
        """None for an empty file, which is what a first run leaves if it is killed while it saves."""
        database = sqlite3.connect(self.path, _PATIENCE, isolation_level=None)
        try:
            application, version = (_pragma(database, name) for name in ("application_id", "user_version"))
            if not self.path.stat().st_size:
                database.close()
                return None
            if application != _APPLICATION:
                raise sqlite3.DatabaseError("it was not made by --seen")
            if version != _VERSION:
                raise CompanyNerError(f"{self.path} is from a newer release. Upgrade spacy_companyner.")
            if _pragma(database, "integrity_check(1)") != "ok":
                raise sqlite3.DatabaseError("it fails SQLite's check")
        except BaseException:
            database.close()
            raise
        return database

    @contextmanager
    def _errors(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.OperationalError as error:
            raise CompanyNerError(
                f"Cannot use {self.path} ({error}), and nothing is marked as seen. Mend that and run again."
            ) from error
        except (sqlite3.Error, UnicodeDecodeError) as error:
            raise CompanyNerError(
                f"{self.path} is damaged, or is another kind of file ({error}). It is left as it is. "
                "Restore it from a backup, or name a new file to start afresh."
            ) from error


def _pragma(database: sqlite3.Connection, name: str) -> object:
    return database.execute(f"PRAGMA {name}").fetchall()[0][0]


def _digest(text: str) -> bytes:
    """Wrapping and line ends do not make a text new."""
    return blake2b(" ".join(text.split()).encode(), digest_size=16).digest()
