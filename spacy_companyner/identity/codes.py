"""LEIs, ISINs, tickers and countries: as an entry has them, and as a text gives them."""

import re

from ..lang import entry_data
from ..names.entry import Entry

_LEI = re.compile(r"[A-Z0-9]{18}\d\d")
_ISIN = re.compile(r"[A-Z]{2}[A-Z0-9]{9}\d")
_TICKER = re.compile(r"(?:[A-Za-z ]+: ?|\$)?([A-Za-z0-9&-]+)(?:[. ].*)?")
"""`NYSE: F`, `$F`, `VOW3.DE` and `VOW3 GY Equity` each hold one."""
_IN_TEXT = re.compile(r"\$([A-Z]{1,5})\b|: ?([A-Z][A-Z0-9]{0,11})(?:\.[A-Z]{1,2})?(?=[,;)])|ISIN:? ?([A-Z0-9]{12})\b")


def leis_of(entry: Entry) -> list[str]:
    """A known company has several where the register has duplicates. An id that looks like an LEI is one."""
    return [code for code in (entry.lei.upper() or entry.id).split(";") if _LEI.fullmatch(code)]


def symbols_of(entry: Entry) -> list[str]:
    """Its tickers and its ISIN."""
    tickers = (_TICKER.fullmatch(each.strip()) for each in re.split("[;,|]", entry.ticker)) if entry.ticker else ()
    isin = entry.isin.upper() or entry.id
    return [found[1].upper() for found in tickers if found] + [isin] * bool(_ISIN.fullmatch(isin))


def country_of(entry: Entry) -> str:
    """Its two letters, if the list gives them or an ISIN does."""
    country = entry.country.upper()
    return str(
        entry_data()["countries"].get(entry.country.lower(), country if len(country) == 2 else entry.isin[:2].upper())
    )


def symbols_in(text: str) -> frozenset[str]:
    """Those that are marked as symbols: `$TBM`, `(NYSE: TBM)`, `ISIN DE0001234567`."""
    return frozenset(map("".join, _IN_TEXT.findall(text)))
