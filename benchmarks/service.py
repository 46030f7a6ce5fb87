"""The memory of the service in `docs/service.md`, over calls with three new words each, a third with a new name."""

import random
import re
import time
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any

import typer

from .common import peak_megabytes

_PAGE = Path(__file__).parent.parent / "docs" / "service.md"
_SYLLABLES = [first + vowel + last for first in "bdfgklmnprstwz" for vowel in "aeiou" for last in "lnrs"]
_LIST_SIZE = 1200
_REPORTS = 8


def documented_service(lang: str) -> Any:
    """Runs the page's own code."""
    names: dict[str, Any] = {}
    exec(re.findall(r"```python\n(.*?)```", _PAGE.read_text(encoding="utf-8"), re.DOTALL)[0], names)
    return names["Companies"](lang)


def fresh_words() -> Iterator[str]:
    chance = random.Random(0)
    while True:
        yield "".join(chance.choices(_SYLLABLES, k=3))


def main(calls: int = 200_000, update_every: int = 10_000) -> None:
    service, words, found = documented_service("de"), fresh_words(), 0
    for call in range(calls):
        if call % update_every == 0:
            service.set_list([{"name": f"{next(words).title()} GmbH", "id": str(row)} for row in range(_LIST_SIZE)])
        name, one, other = islice(words, 3)
        subject = f"Der Plan ist {name} und" if call % 3 else f"Die {name.title()} AG"
        found += len(service.find(f"{subject} wirkt {one} oder {other}."))
        if (call + 1) % max(calls // _REPORTS, 1) == 0:
            cost = f"peak {peak_megabytes():.0f} MB, {time.process_time():.0f} s"
            print(f"{call + 1:9,} calls, {found:9,} companies, {cost}", flush=True)


if __name__ == "__main__":
    typer.run(main)
