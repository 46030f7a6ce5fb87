"""`--since` and `--seen`: which documents are news to this run."""

from pathlib import Path
from typing import Annotated

import typer

from ..errors import CompanyNerError
from ..formats.dates import UnreadDate, read_date
from ..formats.documents.document import Document
from ..runner.seen import Seen

Since = Annotated[
    str | None, typer.Option("--since", metavar="DATE", help="Leave out documents from before this day: 2026-03-12.")
]
SeenFile = Annotated[
    Path | None,
    typer.Option("--seen", metavar="FILE", help="Leave out the documents that earlier runs with this file have read."),
]


class News:
    def __init__(self, since: str | None = None, seen: Path | None = None) -> None:
        try:
            self.since = "" if since is None else read_date(since)
        except UnreadDate as error:
            raise CompanyNerError(f"--since {since} is {error}.") from error
        self.seen = Seen(seen.expanduser()) if seen else None
        self.older = self.read_before = 0
        self.undated: list[str] = []

    def admits(self, document: Document) -> bool:
        """A document with no date may be new, so it stays."""
        if document.date and document.date < self.since:
            self.older += 1
            return False
        if self.seen and document.text in self.seen:
            self.read_before += 1
            return False
        if self.since and not document.date:
            self.undated.append(document.id)
        return True

    def left_out(self) -> list[str]:
        counts = {f"from before {self.since}": self.older, "seen before": self.read_before}
        return [f"{count:,} {why}" for why, count in counts.items() if count]
