"""What a user's list is made of, and what reading one reports."""

from dataclasses import dataclass, field
from typing import NamedTuple

LONGEST_NAME = 1000


class Entry(NamedTuple):
    name: str
    id: str = ""
    aliases: tuple[str, ...] = ()
    where: str = ""
    """Its place in the source, such as `row 7`, for messages."""
    former: tuple[str, ...] = ()
    lei: str = ""
    isin: str = ""
    ticker: str = ""
    country: str = ""
    parent: str = ""
    """The owner's id or name. Like the four above, it is kept as the list writes it."""
    superseded: bool = False
    """Whether the register has withdrawn this record, as a duplicate or a mistake."""
    columns: tuple[tuple[str, str], ...] = ()
    """The row's other cells with their headings, if they were asked for. A compiled list does not keep them."""
    sectors: str = ""
    """Those of a known company, parted by `;`."""


class Skipped(NamedTuple):
    where: str
    why: str


class Notice(Skipped):
    """Something about the list as a whole that its owner should know. No row is lost."""


class ListWarning(UserWarning):
    """A `Notice`, for a program that does not look at the summary."""


@dataclass
class Summary:
    """What `add_companies` did."""

    names: int = 0
    aliases: int = 0
    skipped: list[Skipped] = field(default_factory=list)
    doubtful: list[Skipped] = field(default_factory=list)
    """Rows that were added, but that can never match or whose parent is of no use."""

    def __str__(self) -> str:
        rows = [row for row in self.skipped if not isinstance(row, Notice)]
        lines = [f"{self.names:,} names read, {self.aliases:,} aliases made, {len(rows):,} rows skipped"]
        reported: dict[str, list[str]] = {}
        for where, why in (*rows, *self.doubtful):
            reported.setdefault(why, []).append(where)
        for why, places in reported.items():
            more = f" and {len(places) - 5:,} more" if len(places) > 5 else ""
            lines.append(f"  {why}: {', '.join(places[:5])}{more}")
        lines += [f"  Warning: {each.where}: {each.why}." for each in self.skipped if isinstance(each, Notice)]
        return "\n".join(lines)

    __repr__ = __str__
