"""Fetches the public corpora at their pinned commits, and verifies them.

`spacy project assets` exits 0 on a 404 or a wrong checksum, so it is not used.
"""

import csv
import hashlib
import urllib.request
from pathlib import Path

import typer

from spacy_companyner.errors import CompanyNerError

GITHUB = "https://raw.githubusercontent.com"
DOWNLOADS = Path("downloads")
_INDEX = Path(__file__).parent.parent / "assets" / "corpora.tsv"


def fetch(corpus: str, mirror: str = GITHUB, folder: Path = DOWNLOADS, index: Path = _INDEX) -> list[Path]:
    """A corpus's files. `mirror` is an address or a folder laid out as `owner/repo/commit/path`."""
    with index.open(encoding="utf-8") as lines:
        rows = [row for row in csv.DictReader(lines, delimiter="\t") if row["corpus"] == corpus]
    if not rows:
        raise CompanyNerError(f"{index} lists no corpus named {corpus!r}.")
    return [_verified(f"{mirror.rstrip('/')}/{row['path']}", folder / row["path"], row["sha256"]) for row in rows]


def require_checksum(data: bytes, expected: str, origin: str) -> None:
    if (actual := hashlib.sha256(data).hexdigest()) != expected:
        raise CompanyNerError(f"{origin} has the checksum {actual}, not {expected}. Try another mirror.")


def _verified(origin: str, target: Path, checksum: str) -> Path:
    if target.is_file() and hashlib.sha256(target.read_bytes()).hexdigest() == checksum:
        return target
    try:
        with urllib.request.urlopen(
            origin if "://" in origin else Path(origin).resolve().as_uri(), timeout=60
        ) as response:
            data = response.read()
    except OSError as error:
        raise CompanyNerError(
            f"Cannot fetch {origin}: {error}. Check the network, or set --vars.mirror to a local copy."
        ) from error
    require_checksum(data, checksum, origin)
    target.parent.mkdir(parents=True, exist_ok=True)
    target.write_bytes(data)
    return target


def main(corpora: list[str], mirror: str = GITHUB) -> None:
    for corpus in corpora:
        print(f"{corpus}: {len(fetch(corpus, mirror))} files verified")


if __name__ == "__main__":
    typer.run(main)
