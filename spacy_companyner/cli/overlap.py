"""`companyner overlap`: how far lists of companies contain each other."""

from collections.abc import Iterator, Sequence
from contextlib import nullcontext
from itertools import combinations
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NamedTuple

import typer

from ..errors import CompanyNerError
from ..formats.outputs.spreadsheets import csv_writer
from . import common

if TYPE_CHECKING:
    from ..evaluation.overlap import Pairs

_HEADER = ("list", "name", "id", "other_list", "other_name", "other_id", "cosine")


class _List(NamedTuple):
    label: str
    names: list[str]
    """Without repeats."""
    ids: list[list[str]]
    """For each name, the ids that it is listed under."""


def overlap(
    lists: Annotated[list[Path], typer.Argument(metavar="LIST", help="Two or more lists of companies.")],
    threshold: Annotated[float, typer.Option(help="The least trigram cosine of a fuzzy match.")] = 0.8,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write the matching pairs to this CSV file.")
    ] = None,
    lang: common.Lang = None,
    name_column: common.NameColumn = None,
    id_column: common.IdColumn = None,
    encoding: common.Encoding = None,
    sheet: common.Sheet = None,
) -> None:
    """Count the names that lists share, exactly and fuzzily."""
    from tqdm import tqdm

    from ..evaluation import overlap as measure

    measure.check_threshold(threshold)
    _check_paths(lists, output)
    options = common.ListOptions(name_column, id_column, [], encoding, sheet)
    names_differ = len({path.name for path in lists if path.name}) == len(lists)
    read = [_read(path, path.name if names_differ else str(path), (lang or "").lower(), options) for path in lists]
    exact = {(i, i): len(each.names) for i, each in enumerate(read)}
    fuzzy = exact.copy()
    with csv_writer(output, _HEADER) if output else nullcontext() as write:
        for i, j in combinations(range(len(read)), 2):
            label = f"{read[i].label} and {read[j].label}"
            with tqdm(desc=label, total=len(read[i].names), unit=" names", delay=2, disable=None, leave=False) as bar:
                found = measure.overlap(read[i].names, read[j].names, threshold, bar.update)
            exact[i, j] = exact[j, i] = found.exact
            fuzzy[i, j], fuzzy[j, i] = found.left_matched, found.right_matched
            if write:
                write(_pair_rows(read[i], read[j], found.pairs))
    print("How many names of each row's list are in each column's list.")
    for title, counts in (("Exact", exact), (f"Fuzzy (cosine {threshold:g})", fuzzy)):
        rows = [[each.label, *(f"{counts[i, j]:,}" for j in range(len(read)))] for i, each in enumerate(read)]
        print("", *common.aligned([[title, *(each.label for each in read)], *rows], numbers=True), sep="\n")
    if output:
        common.say(f"The pairs are in {output}.")


def _check_paths(lists: Sequence[Path], output: Path | None) -> None:
    if len(lists) < 2:
        raise CompanyNerError("An overlap takes two lists or more: companyner overlap a.csv b.csv")
    if output and output.suffix.lower() not in (".csv", ".tsv"):
        raise CompanyNerError(f"Cannot write the pairs to {output}. Give a name that ends in .csv or .tsv.")
    if output and output.exists() and any(path.exists() and path.samefile(output) for path in lists):
        raise CompanyNerError(f"{output} is one of the lists, and would be overwritten. Choose another path.")


def _read(path: Path, label: str, lang: str, options: common.ListOptions) -> _List:
    from ..evaluation.overlap import comparable

    found: dict[str, tuple[str, list[str]]] = {}
    for entry in common.read_list(common.list_path(path), lang, options):
        found.setdefault(comparable(entry.name), (entry.name, []))[1].append(entry.id)
    return _List(label, [name for name, _ in found.values()], [list(dict.fromkeys(ids)) for _, ids in found.values()])


def _pair_rows(left: _List, right: _List, pairs: "Pairs") -> Iterator[Sequence[object]]:
    # A memory view gives plain numbers, which index and print much faster than NumPy's.
    for i, j, cosine in zip(*(array.data for array in pairs), strict=True):
        for left_id in left.ids[i]:
            for right_id in right.ids[j]:
                yield left.label, left.names[i], left_id, right.label, right.names[j], right_id, f"{cosine:.3f}"
