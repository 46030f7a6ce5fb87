"""Our bracket markup: `Die [Talbau AG|C] wächst.`, with a line `---` between documents."""

import re
from collections.abc import Iterator
from pathlib import Path

from ...errors import CompanyNerError
from ...text.mention import COMPANY, IGNORE, LOCATION, ORG, PERSON, PRODUCT, Labelled, Marked

LETTERS = {"C": COMPANY, "P": PERSON, "L": LOCATION, "O": ORG, "X": PRODUCT, "I": IGNORE}

_MARK = re.compile(r"\[([^\[\]|]+)\|(\w+)\]")
_BROKEN = re.compile(r"\|\w+\]")
_SEPARATOR = re.compile(r"^---[ \t]*$\n?", re.MULTILINE)


def parse_markup(marked: str, source: str = "") -> Labelled:
    """One document. A label is one of `LETTERS`, or is spelled out."""
    pieces = _MARK.split(marked)
    spans, length = [], len(pieces[0])
    for name, label, after in zip(pieces[1::3], pieces[2::3], pieces[3::3], strict=True):
        spans.append(Marked(length, length + len(name), LETTERS.get(label, label)))
        length += len(name) + len(after)
    return Labelled(_MARK.sub(r"\1", marked), tuple(spans), source)


def read_markup(content: str, where: str, source: str = "") -> Iterator[Labelled]:
    """The documents of one file. `where` names it in messages."""
    unmarked = _MARK.sub(r"\1", content)
    if broken := _BROKEN.search(unmarked):
        line = unmarked.count("\n", 0, broken.start()) + 1
        raise CompanyNerError(
            f"{where}, line {line}: {broken[0]!r} closes no mark. Write [name|C], and do not nest marks."
        )
    for document in _SEPARATOR.split(content):
        if document.strip():
            yield parse_markup(document.strip(), source)


def read_markup_files(path: Path, source: str = "") -> Iterator[Labelled]:
    """A UTF-8 file, or a folder's `.txt` files. `{genre}` in `source` is the file name up to its `_`."""
    if not path.exists():
        raise CompanyNerError(f"There is no file or folder {path}. Check the path.")
    for file in sorted(path.glob("*.txt")) if path.is_dir() else [path]:
        content = file.read_text(encoding="utf-8-sig")
        yield from read_markup(content, str(file), source.format(genre=file.stem.partition("_")[0]))
