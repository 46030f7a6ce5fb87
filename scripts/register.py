"""What GLEIF's register tells about company names: how they use each word, and a stock of unknown ones."""

import random
import re
from collections import Counter, defaultdict
from collections.abc import Iterator

from spacy_companyner.names.name import Name, Speller
from spacy_companyner.text.vocabulary import Flag, Table, Vocabulary, Word

from .open_lists import HOME_COUNTRIES, gleif_files

_ABROAD = ["US", "GB", "DE", "FR", "IT", "ES", "NL", "SE", "HK", "SG"]
_NO_FIRM = re.compile(r"\d{3}|\b(trust|fund|fonds|pension|stiftung|foundation|school|verein|fundacja)\b", re.I)
_STOCK, _SHARE_FROM_ABROAD = 40_000, 0.25
_LONGEST_NAME = 7
_FEWEST_USES = 3
"""Rarer words are most of the register, and nearly never stand in a text."""
_CYRILLIC = {
    "sch": "ш", "sh": "ш", "ch": "ч", "ph": "ф", "th": "т", "ck": "к", "ee": "и", "oo": "у", "ya": "я", "ce": "се",
    "ci": "си", "j": "дж", "x": "кс",
} | dict(zip("abcdefghiklmnopqrstuvwyz", "абкдефгхиклмнопкрстуввиз", strict=True))  # fmt: skip


def legal_names(countries: list[str]) -> list[str]:
    import pyarrow.parquet

    chosen = [("Entity.LegalAddress.Country", "in", countries), ("Entity.EntityCategory", "==", "GENERAL")]
    names = pyarrow.parquet.read_table(gleif_files(), columns=["Entity.LegalName"], filters=chosen)[0].to_pylist()
    return [name for name in names if name and not _NO_FIRM.search(name)]


def word_uses(lang: str, vocabulary: Vocabulary) -> Table:
    """For each word of the language's own countries: where in a name it mostly stands, and how often."""
    uses: dict[str, Counter[str]] = defaultdict(Counter)
    for core in _cores(legal_names(_home(lang)), Speller(vocabulary)):
        keys = [word.key for word in core.words if word.flags & Flag.LETTER]
        for i, key in enumerate(keys):
            uses[key]["first" if i == 0 else "last" if i == len(keys) - 1 else "inner"] += 1
    return {
        key: f"{count.most_common(1)[0][0]} {min(count.total().bit_length() // 2, 5)}"
        for key, count in uses.items()
        if count.total() >= _FEWEST_USES
    }


def stock(lang: str, vocabulary: Vocabulary) -> list[str]:
    """Names of firms drawn at random, without their legal forms and cased as a text would have them."""
    chance, speller = random.Random(0), Speller(vocabulary)
    home, abroad = legal_names(_home(lang)), legal_names(_ABROAD)
    home = chance.sample(home, min(len(home), _STOCK))
    abroad = chance.sample(abroad, int(len(home) * _SHARE_FROM_ABROAD))
    cores = (_unquoted(core) for core in _cores(home + abroad, speller) if len(core.words) <= _LONGEST_NAME)
    names = [
        core._replace(words=tuple(word._replace(text=_recased(word)) for word in core.words)).text
        for core in cores
        if core.words[0].flags & Flag.LETTER and core.words[-1].flags & Flag.LETTER
    ]
    if lang == "bg":
        # The Bulgarian press spells most foreign names in its own script.
        return names + [cyrillic(name) for name in names if name.isascii()]
    return names


def cyrillic(name: str) -> str:
    small = re.sub("|".join(_CYRILLIC), lambda found: _CYRILLIC[found[0]], name.lower())
    pairs = zip(small.split(), name.split(), strict=True)
    return " ".join(new.upper() if old.isupper() else new.capitalize() for new, old in pairs)


def _home(lang: str) -> list[str]:
    return HOME_COUNTRIES[lang] + ["IN"] * (lang == "en")


def _cores(names: list[str], speller: Speller) -> Iterator[Name]:
    """A name without a legal form may be a public body's, except in Bulgaria, whose entries mostly lack theirs."""
    for name in map(speller.name, names):
        forms = speller.legal_forms.in_name(name.words)
        if forms or not name.text.isascii() and re.search("[А-Я]", name.text):
            end = forms[0].start if forms and forms[0].start else len(name.words)
            yield Name(name.words[:end], name.spaces[:end])


def _unquoted(name: Name) -> Name:
    return name.without({i for i, word in enumerate(name.words) if word.flags & Flag.QUOTE})


def _recased(word: Word) -> str:
    """Many registers write all in capitals, where only an acronym is short or has no vowel."""
    if not word.flags & Flag.UPPER:
        return word.text
    if word.flags & Flag.FUNCTION:
        return word.text.lower()
    is_acronym = len(word.text) < 4 or not re.search("[AEIOUYАЕИОУЪЮЯ]", word.text[1:-1])
    return word.text if is_acronym and not word.flags & Flag.ORDINARY else word.text.capitalize()
