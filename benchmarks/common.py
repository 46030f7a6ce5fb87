"""Reading a corpus and timing work, for the benchmarks."""

import gzip
import json
import resource
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any


def read_texts(corpus: Path, most: int | None = None) -> Iterator[str]:
    """The `text` of each line of a JSONL file, gzipped or not."""
    with (gzip.open if corpus.suffix == ".gz" else open)(corpus, "rt", encoding="utf-8") as lines:
        yield from (json.loads(line)["text"] for line in islice(lines, most))


def seconds(work: Callable[[], Any]) -> float:
    """Processor time, which other programs on the machine disturb least."""
    start = time.process_time()
    work()
    return time.process_time() - start


def drain(items: Iterable[Any]) -> None:
    deque(items, maxlen=0)


def peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
