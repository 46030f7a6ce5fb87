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


class Skipped(NamedTuple):
    where: str
    why: str


@dataclass
class Summary:
    """What `add_companies` did."""

    names: int = 0
    aliases: int = 0
    skipped: list[Skipped] = field(default_factory=list)

    def __str__(self) -> str:
        lines = [f"{self.names:,} names read, {self.aliases:,} aliases made, {len(self.skipped):,} rows skipped"]
        for why in dict.fromkeys(row.why for row in self.skipped):
            places = [row.where for row in self.skipped if row.why == why]
            more = f" and {len(places) - 5:,} more" if len(places) > 5 else ""
            lines.append(f"  {why}: {', '.join(places[:5])}{more}")
        return "\n".join(lines)

    __repr__ = __str__
