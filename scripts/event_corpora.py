"""Sentences of the public corpora, with model-labelled events. The event models' card credits them.

The corpora's own relations follow other rules, give no status, and leave bystanders unmarked. So their sentences were
labelled anew, and `assets/<lang>/events/public.tsv` holds those labels alone, by offsets into a text with a checksum.
"""

import csv
import hashlib
import json
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from string import ascii_uppercase

from spacy_companyner.errors import CompanyNerError
from spacy_companyner.training.events import EventExample

from .corpora import ASSETS, dfki_records
from .event_text import labelled
from .fetch import fetch


def smartdata(files: list[Path]) -> Iterator[str]:
    return (record["text"]["string"] for record in dfki_records(files))


def fire(files: list[Path]) -> Iterator[str]:
    return _passages(files, "tokens")


def core(files: list[Path]) -> Iterator[str]:
    return _passages(files, "context")


READERS: dict[str, Callable[[list[Path]], Iterator[str]]] = {"smartdata": smartdata, "fire": fire, "core": core}


def checksum(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:12]


def public(lang: str, mirror: str) -> Iterator[EventExample]:
    with (ASSETS / lang / "events" / "public.tsv").open(encoding="utf-8") as lines:
        rows = list(csv.DictReader(lines, delimiter="\t"))
    corpora = sorted({row["corpus"] for row in rows})
    texts = {checksum(text): text for corpus in corpora for text in READERS[corpus](fetch(corpus, mirror))}
    for row in rows:
        if row["text"] not in texts:
            raise CompanyNerError(
                f"{row['corpus']} has no text with the checksum {row['text']}. Has its reader changed?"
            )
        (start, end), *mentions = [
            (int(a), int(b)) for a, b in re.findall(r"(\d+)-(\d+)", f"{row['sentence']} {row['companies']}")
        ]
        named = dict(zip(ascii_uppercase, mentions, strict=False))
        yield labelled(texts[row["text"]][start:end], mentions, named, row["events"])


def _passages(files: list[Path], key: str) -> Iterator[str]:
    for file in files:
        for record in json.loads(file.read_text(encoding="utf-8")):
            text = " ".join(record[key]).replace(" - ", "-")
            yield re.sub(r" (?=[,.;:)%]|['’]s\b)|(?<=[($]) ", "", text)
