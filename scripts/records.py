"""Reads the written records of known companies, `assets/companies/*.txt`. `docs/known-companies.md` has the format."""

from collections.abc import Iterator
from pathlib import Path

from spacy_companyner.errors import CompanyNerError
from spacy_companyner.names.entry import Entry

FOLDER = Path(__file__).parent.parent / "assets" / "companies"
_FIELDS = 7


def read_records(folder: Path = FOLDER) -> Iterator[Entry]:
    """Each with its owner's usual name as its parent."""
    for file in sorted(folder.glob("*.txt")):
        for number, line in enumerate(file.read_text(encoding="utf-8").splitlines(), 1):
            if not line.strip() or line.startswith("#"):
                continue
            fields, where = [field.strip() for field in line.split("|")], f"{file.name}:{number}"
            if len(fields) != _FIELDS or not all(fields[:3]):
                raise CompanyNerError(f"{where} must have {_FIELDS} fields, and a country, a legal and a press name.")
            country, name, press, former, tickers, owner, lei = fields
            yield Entry(name, "", _names(press), where, _names(former), lei, "", tickers, country, owner)


def _names(field: str) -> tuple[str, ...]:
    return tuple(filter(None, map(str.strip, field.split(";"))))


def names_by_record(cyrillic: bool = True) -> Iterator[list[str]]:
    """What texts call each company, now and formerly."""
    for record in read_records():
        yield [name for name in (*record.aliases, *record.former) if cyrillic or max(name) < "\u0400"]
