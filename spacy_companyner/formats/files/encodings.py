"""Turns a stream of bytes into lines of text, finding out the encoding on the way."""

import codecs
import re
from collections.abc import Iterable, Iterator
from functools import partial
from io import StringIO
from itertools import chain

from ...errors import CompanyNerError
from .archives import File
from .code_pages import code_pages, narrow
from .messages import option

LONGEST_LINE = 2**28
UNREADABLE = "\udcff"
"""Stands for bytes that the encoding does not have, so that they spoil one row and not the file."""
UNREADABLE_BYTES = (
    f"it has bytes that do not fit the file's encoding. Retype them, or name the encoding with {option('encoding')}"
)

_BLOCK = 2**20
_MARKS = {
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CONTROL = re.compile(rb"[\x01-\x08\x0e-\x19]")
# The `ÓŁ` of `SPÓŁKA` in cp1250 happens to be UTF-8, for a letter that never follows a Latin one.
_UTF8_BY_CHANCE = re.compile("(?<=[A-Za-z])[\u04c0-\u07ff]")
_ERRORS = "spacy_companyner.unreadable"
codecs.register_error(_ERRORS, lambda error: (UNREADABLE, error.end))


def read_lines(file: File, encoding: str | None = None, lang: str = "") -> Iterator[str]:
    """Lines with their ends, which may be LF, CRLF or CR. A byte-order mark or evident UTF-8 overrules `encoding`."""
    unfinished: list[str] = []
    for text in _decode(file, file.encoding or encoding, lang):
        # A CR at the very end may be half of a CRLF.
        cut = max(text.rfind("\n"), text.rfind("\r", 0, -1)) + 1
        if cut:
            yield from StringIO("".join([*unfinished, text[:cut]]), newline="")
            unfinished.clear()
        unfinished.append(text[cut:])
        if sum(map(len, unfinished)) > LONGEST_LINE:
            raise CompanyNerError(f"{file.name} has a line of over {LONGEST_LINE:,} characters. Put one record a line.")
    yield from StringIO("".join(unfinished), newline="")


def _decode(file: File, encoding: str | None, lang: str) -> Iterator[str]:
    if encoding:
        check_known(encoding)
    first = file.stream.read(_BLOCK)
    blocks = chain([first], iter(partial(file.stream.read, _BLOCK), b""))
    marked = next((name for mark, name in _MARKS.items() if first.startswith(mark)), None)
    if encoding and not marked and _is_evidently_utf8(first):  # One option serves a list and a folder of documents.
        encoding = "utf-8"
    if encoding := marked or encoding or _unmarked_utf16(first[:2000]):
        return _decode_as(encoding, blocks, file.name)
    if len(_CONTROL.findall(first, 0, 2000)) > max(len(first[:2000]) / 50, 1) or first[257:263] == b"ustar\0":
        raise CompanyNerError(f"{file.name} is not text, nor another format that can be read. Save it as UTF-8 CSV.")
    return _decode_unknown(blocks, lang, file.name)


def check_known(encoding: str) -> None:
    try:
        b"text".decode(encoding, "ignore")
    except (LookupError, ValueError) as error:
        raise CompanyNerError(
            f"{option('encoding')} is {encoding!r}, which is unknown. Try utf-8, utf-16, cp1252, cp1250 or cp1251."
        ) from error


def _unmarked_utf16(start: bytes) -> str | None:
    """In Latin and Cyrillic text every second byte is 4 at most."""
    even, odd = (sum(byte <= 4 for byte in start[offset::2]) > len(start) / 3 for offset in (0, 1))
    return None if even == odd else "utf-16-le" if odd else "utf-16-be"


def _decode_as(encoding: str, blocks: Iterable[bytes], name: str) -> Iterator[str]:
    try:
        yield from codecs.iterdecode(blocks, encoding, _ERRORS)
    except UnicodeError as error:
        raise CompanyNerError(f"{name} is not in {encoding}: {error}. Leave out {option('encoding')}.") from error


def _decode_unknown(blocks: Iterator[bytes], lang: str, name: str) -> Iterator[str]:
    """Each block is read in the light of those before it: the first accent may come after a million rows."""
    pages = None
    for block in blocks:
        if block.isascii():
            yield block.decode("ascii")
        elif pages is None and _is_mostly_utf8(block):
            yield from _decode_as("utf-8", chain([block], blocks), name)
        else:
            if pages is None or len(pages) > 1:
                pages = narrow(pages or code_pages(), block, lang, name)
            yield block.decode(pages[0].name, _ERRORS)


def _as_utf8(block: bytes) -> str:
    return _UTF8_BY_CHANCE.sub(UNREADABLE, codecs.getincrementaldecoder("utf-8")(_ERRORS).decode(block))


def _is_evidently_utf8(block: bytes) -> bool:
    text = _as_utf8(block)
    return not text.isascii() and UNREADABLE not in text


def _is_mostly_utf8(block: bytes) -> bool:
    text = _as_utf8(block)
    beyond_ascii = len(text) - len(text.encode("ascii", "ignore"))
    cut_short = len(block) == _BLOCK
    return 2 * text.count(UNREADABLE) <= beyond_ascii and (beyond_ascii > 0 or cut_short)
