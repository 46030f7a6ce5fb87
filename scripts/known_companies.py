"""Builds the bundled known companies from the written records and SEC's filers, and checks them against GLEIF."""

import csv
import gzip
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

import pyarrow.parquet
import typer

from spacy_companyner.errors import CompanyNerError
from spacy_companyner.identity.known import KnownCompanies
from spacy_companyner.models.linking import KNOWN, KNOWN_PATH
from spacy_companyner.names.entry import Entry
from spacy_companyner.names.plain_names import PlainNames, form_relation
from spacy_companyner.names.understanding import understand
from spacy_companyner.storage import pack
from spacy_companyner.text.words import tidy

from .fetch import GITHUB, fetch
from .open_lists import gleif_files
from .records import read_records

_COLUMNS = ["LEI", "Entity.LegalName", "Entity.LegalAddress.Country"]
_NO_BUSINESS = re.compile(r"\b(?:fund|etf|trust|acquisition|spac|portfolio)\b", re.IGNORECASE)
_EXCHANGES = ("NYSE", "Nasdaq")
_SHORTEST_WORD = 5
"""A shorter one in capitals is taken for an acronym."""


def main(mirror: str = GITHUB) -> None:
    written = list(read_records())
    records = with_owners(with_filers(written, list(sec_filers(mirror))))
    check(records)
    KNOWN_PATH.write_bytes(pack(KNOWN, KnownCompanies.of(records).to_parts()))
    fields = "lei", "former", "ticker", "parent", "sectors"
    counts = {field: sum(bool(getattr(each, field)) for each in records) for field in fields}
    print(f"{len(records):,} records, {len(written):,} of them written; with {counts}")


def check(records: Sequence[Entry]) -> None:
    """Every LEI must be the register's, under just that legal name."""
    leis = [lei for record in records for lei in record.lei.split(";") if lei]
    table = pyarrow.parquet.read_table(gleif_files(), columns=_COLUMNS[:2], filters=[("LEI", "in", leis)])
    names = dict(zip(*table.to_pydict().values(), strict=True))
    wrong = [
        each.where
        for each in records
        if each.lei and each.name not in [tidy(names.get(lei, "")) for lei in each.lei.split(";")]
    ]
    wrong += [each.where for each in records if each.lei and not names.keys() >= set(each.lei.split(";"))]
    if wrong or len(leis) > len(set(leis)):
        twice = sorted({lei for lei in leis if leis.count(lei) > 1}) if len(leis) > len(set(leis)) else []
        raise CompanyNerError(f"Not as in the register: {wrong}. LEIs that two records have: {twice}.")


def with_owners(records: Sequence[Entry]) -> list[Entry]:
    """With each owner's number in place of its name. A written record comes before a filer of the same name."""
    numbers = {record.aliases[0]: number for number, record in reversed(list(enumerate(records)))}
    if unknown := [f"{each.where} {each.parent}" for each in records if each.parent and each.parent not in numbers]:
        raise CompanyNerError(f"These owners have no record: {unknown}")
    for record in records:
        seen = set()
        while record.parent:
            if record.where in seen:
                raise CompanyNerError(f"{record.where}: the owners go round in a circle.")
            seen.add(record.where)
            record = records[numbers[record.parent]]
    return [each._replace(parent=str(numbers[each.parent])) if each.parent else each for each in records]


def sec_filers(mirror: str) -> Iterator[Entry]:
    """The businesses on the two large exchanges, with their tickers and former names, and the LEI of just one."""
    tickers_file, names_file = fetch("sec_names", mirror)
    tickers, history = defaultdict(list), defaultdict(list)
    with tickers_file.open(encoding="utf-8") as lines:
        for row in csv.DictReader(lines):
            if row["Exchange"] in _EXCHANGES and row["Ticker"].isalpha():
                tickers[row["CIK"]].append(row["Ticker"])
    with gzip.open(names_file, "rt", encoding="utf-8") as lines:
        for row in sorted(
            csv.DictReader(lines), key=lambda row: (not row["end_date"], row["start_date"]), reverse=True
        ):
            history[row["cik"]].append(understand(tidy(row["name"])).name)
    register = _american_register()
    for cik, (name, *earlier) in history.items():
        plain = PlainNames.of().read(name)
        if cik in tickers and plain.words and not _NO_BUSINESS.search(name):
            former = {PlainNames.of().read(each).key: each for each in earlier if not _NO_BUSINESS.search(each)}
            former.pop(plain.key, None)
            found = [
                row
                for row in register[plain.key]
                if form_relation(plain.form, PlainNames.of().read(row[1]).form) == "same"
            ]
            lei, legal, country = found[0] if len(found) == 1 else ("", name, "US")
            usual = _cased(name)
            yield Entry(
                legal,
                "",
                (usual,),
                f"CIK {cik}",
                tuple(map(_cased, former.values())),
                lei,
                "",
                ";".join(tickers[cik][:2]),
                country,
            )


def with_filers(written: Sequence[Entry], filers: Sequence[Entry]) -> list[Entry]:
    """A filer that has a written record gives it its former names. No former name may be a living company's."""
    known, records, reader = (
        KnownCompanies.of([each._replace(parent="") for each in written]),
        list(written),
        PlainNames.of(),
    )
    taken = {reader.read(name).key for each in written for name in (each.name, *each.aliases, *each.former)}
    leis = {lei for each in written for lei in each.lei.split(";")} - {""}
    for filer in filers:
        former = tuple(name for name in filer.former if reader.read(name).key not in taken)
        described = KnownCompanies.describe(filer._replace(name=filer.aliases[0], lei="", country=""))
        if (number := known.resolve(described)) is not None:
            records[number] = records[number]._replace(former=records[number].former + former)
        elif filer.lei not in leis and described.names[0].plain.key not in taken:
            records.append(filer._replace(former=former))
            leis |= {filer.lei} - {""}
    return records


def _american_register() -> dict[str, list[tuple[str, str, str]]]:
    chosen = [(_COLUMNS[2], "==", "US"), ("Entity.EntityCategory", "==", "GENERAL")]
    table = pyarrow.parquet.read_table(gleif_files(), columns=_COLUMNS, filters=chosen)
    by_key = defaultdict(list)
    for lei, name, country in zip(*table.to_pydict().values(), strict=True):
        if "LLC" not in name:
            by_key[PlainNames.of().read(understand(name).name).key].append((lei, tidy(name), country))
    return by_key


def _cased(name: str) -> str:
    return " ".join(
        word.capitalize() if word.isupper() and len(word) >= _SHORTEST_WORD else word for word in name.split()
    )


if __name__ == "__main__":
    typer.run(main)
