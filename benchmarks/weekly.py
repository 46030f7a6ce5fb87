"""How the weekly command scales: a workbook and a report at ten times the documents, with a million already seen.

python -m benchmarks.weekly news.jsonl.gz --documents 300 --lang en --companies list.csv
"""

import argparse
import shutil
import tempfile
from pathlib import Path

from spacy_companyner.runner.seen import Seen

from .corpus import measure, write_copies

_SEEN = 1_000_000


def write_seen(path: Path) -> None:
    seen = Seen(path)
    for number in range(_SEEN):
        seen.note(str(number))
    seen.save()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, epilog="Other options go to `companyner find`.")
    parser.add_argument("corpus", help="a file of documents")
    parser.add_argument("--documents", type=int, help="use only the first so many")
    arguments, options = parser.parse_known_args()
    seconds = []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        source, million, seen = folder / "in.jsonl", folder / "million.db", folder / "seen.db"
        write_seen(million)
        print(f"{_SEEN:,} seen: {million.stat().st_size / 1e6:.0f} MB")
        options += ["--seen", str(seen), "-o", str(folder / "out.html")]
        for most, copies in ((1, 1), (arguments.documents, 1), (arguments.documents, 10)):
            documents, _ = write_copies(source, arguments.corpus, most, copies)
            shutil.copy(million, seen)
            _, processor, megabytes = measure(source, folder / "out.xlsx", options)
            seconds.append(processor)
            print(f"{documents:,} documents: {processor:.1f} s of processor time, {megabytes:.0f} MB")
    start, once, tenfold = seconds
    print(f"Ten times the documents: {tenfold / once:.1f} x; less start-up {(tenfold - start) / (once - start):.1f} x")


if __name__ == "__main__":
    main()
