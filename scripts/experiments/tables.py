"""An experiment's table, and its place in the docs page."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from spacy_companyner.errors import CompanyNerError
from spacy_companyner.evaluation.scores import Score

Cell = str | float | None
_END = "<!-- end -->"


class Table(NamedTuple):
    name: str
    columns: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    note: str = ""

    def markdown(self) -> str:
        rule = ["---" if isinstance(cell, str) else "--:" for cell in self.rows[0]]
        lines = [f"| {' | '.join(map(_written, row))} |" for row in (self.columns, rule, *self.rows)]
        return "\n".join(lines) + f"\n\n{self.note}" * bool(self.note)


def rates(score: Score) -> tuple[float, float, float]:
    return score.precision, score.recall, score.f1


def with_tables(page: str, tables: Iterable[Table]) -> str:
    """Replaces what stands between each table's marks, and leaves the prose."""
    for table in tables:
        before, mark, rest = page.partition(f"<!-- table: {table.name} -->")
        _, end, after = rest.partition(_END)
        if not end:
            raise CompanyNerError(f"The page has no place for a table. Add <!-- table: {table.name} --> and {_END}.")
        page = f"{before}{mark}\n{table.markdown()}\n{end}{after}"
    return page


def _written(cell: Cell) -> str:
    return "–" if cell is None else cell if isinstance(cell, str) else f"{cell:.1f}"
