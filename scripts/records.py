"""Reads the written records of known companies, `assets/companies/*.txt`. `docs/linking.md` has the format."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from spacy_companyner.errors import CompanyNerError
from spacy_companyner.lang import sector_data
from spacy_companyner.names.entry import Entry

FOLDER = Path(__file__).parent.parent / "assets" / "companies"
_FIELDS = 8


def read_records(folder: Path = FOLDER) -> Iterator[Entry]:
    """Each with its owner's usual name as its parent."""
    for file in sorted(folder.glob("*.txt")):
        for number, line in enumerate(file.read_text(encoding="utf-8").splitlines(), 1):
            if not line.strip() or line.startswith("#"):
                continue
            fields, where = [field.strip() for field in line.split("|")], f"{file.name}:{number}"
            if len(fields) != _FIELDS or not all(fields[:3]):
                raise CompanyNerError(f"{where} must have {_FIELDS} fields, and a country, a legal and a press name.")
            country, name, press, former, tickers, owner, lei, sectors = fields
            if unknown := set(_names(sectors)) - sector_data().keys():
                raise CompanyNerError(f"{where} has the sectors {sorted(unknown)}, which lang/sectors.toml lacks.")
            names = _names(press), where, _names(former)
            yield Entry(name, "", *names, lei, "", tickers, country, owner, sectors=sectors)


def _names(field: str) -> tuple[str, ...]:
    return tuple(filter(None, map(str.strip, field.split(";"))))


def names_by_record(cyrillic: bool = True) -> Iterator[list[str]]:
    """What texts call each company, now and formerly. A shared name stands alone, unless it is one's usual."""
    records = [(*record.aliases, *record.former) for record in read_records()]
    bearers, usual = Counter(name for names in records for name in set(names)), {names[0] for names in records}
    lines = [[names[0], *(name for name in names[1:] if bearers[name] == 1)] for names in records]
    lines += [[name] for name in sorted(bearers) if bearers[name] > 1 and name not in usual]
    return filter(None, ([name for name in line if cyrillic or max(name) < "\u0400"] for line in lines))
