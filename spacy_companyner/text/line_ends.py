"""Steps of `layout.py` for lines: which of them a margin has broken, and which hold columns."""

import re
from collections.abc import Iterator
from functools import cached_property
from itertools import accumulate, pairwise

from .markup import Edits, form_words
from .vocabulary import Flag, Vocabulary
from .words import fold

HYPHENS = "\\-\u2010\u00ad¬"
SMALL = "a-zß-öø-ÿąćęłńóśźżа-я"

_ALWAYS_SOFT = "\u00ad¬"
_BROKEN_WORD = re.compile(rf"(?<!\w)(\w++)([{HYPHENS}])$")
_NEXT_WORD = re.compile(r"(-?)(\w+)")
_WHOLE_WORD = re.compile(r"\w+")
_COMPOUND = re.compile(r"(?<!\w)(?=(\w++-\w+))")
_SINGLE_BREAK = re.compile(r"\n(?<!\n\n)(?<!\n\r\n)(?![\r\n]|\Z)")
_SPACED_IN_SENTENCE = re.compile(rf"[{SMALL},-] ?\r?\n\r?\n ?[{SMALL}]\w")
_ITEM = re.compile(r"[-*+•] |#{1,6} |\|")
_COLUMN_GAP = re.compile(r"(?<=\S)(?: *+\t[ \t]*+| {2,}+)(?=\S)")
_BARRED_ROW = re.compile(r"^ {0,3}\|.*\|[ \r]*$", re.MULTILINE)
_BAR = re.compile(r"(?<!\\)\|")
_LAST_CELL = re.compile(rf"(?:(?![{SMALL}])[^\W\d]+ ?){{1,3}}+[\d.,% ]*")
_LONGEST_WORD = 60
_MARGINS = range(20, 130)
"""Where text is wrapped, in characters."""
_FEWEST_WRAPPED = 3
_WRAPPED_SHARE = 0.25
"""Of the full lines of wrapped prose, half or more go on in small letters. Of a list's lines only a few do."""
_OVERLONG = 1.5
"""A line of so many margins was never wrapped."""
_PARAGRAPH = "\n\n"
_SUSPENDING = frozenset(["oder", "bzw", "sowie", "als", "bis", "noch", "or", "to", "lub", "oraz", "или"])
"""With `and`, the words after a hyphen that stands for the rest of a compound: `Hoch- oder Tiefbau`."""


def double_spacing(text: str, _: Vocabulary) -> Edits:
    """Some converters put an empty line after every line, even in mid-sentence."""
    if not _SINGLE_BREAK.search(text) and len(_SPACED_IN_SENTENCE.findall(text)) >= _FEWEST_WRAPPED:
        yield from ((*found.span(), "\n") for found in re.finditer(r"\n\r?\n", text))


def columns(text: str, _: Vocabulary) -> Edits:
    """Cells stand apart like paragraphs. Spaces part cells where they line up, with three or more in one line."""
    lines = text.split("\n")
    gaps = [{found.end(): found for found in _COLUMN_GAP.finditer(line)} for line in lines]
    rows = [
        [gap for end, gap in own.items() if "\t" in gap[0] or _lines_up(gap, above.get(end), below.get(end))]
        for above, own, below in zip([{}, *gaps], gaps, [*gaps[1:], {}], strict=False)
    ]
    for line, start, row, next_row in zip(lines, _starts(lines), rows, [*rows[1:], []], strict=False):
        yield from ((start + gap.start(), start + gap.end(), _PARAGRAPH) for gap in row)
        if row and next_row:
            yield start + len(line), start + len(line) + 1, _PARAGRAPH


def barred_columns(text: str, _: Vocabulary) -> Edits:
    """Markdown's tables."""
    for row in _BARRED_ROW.finditer(text):
        yield from ((*bar.span(), _PARAGRAPH) for bar in _BAR.finditer(text, *row.span()))


def _lines_up(gap: re.Match[str], *neighbours: re.Match[str] | None) -> bool:
    """Justified text has gaps of two, and at times three, that line up by chance."""
    return any(other and len(gap[0]) + len(other[0]) > 5 for other in neighbours)


def lost_columns(text: str, vocabulary: Vocabulary) -> Edits:
    """A table that was copied as text has single spaces, but its rows still go on after a legal form."""
    lines, forms = text.split("\n"), form_words(vocabulary.profile)
    cuts = [_after_form(line, forms) if len(line) < _MARGINS.stop else 0 for line in lines]
    for line, start, above, cut, below in zip(lines, _starts(lines), [0, *cuts], cuts, [*cuts[1:], 0], strict=False):
        if cut and (above or below):
            yield start + cut, start + cut + 1, _PARAGRAPH
            yield start + len(line), start + len(line), "\n"


def _after_form(line: str, forms: frozenset[str]) -> int:
    """Where a name and its legal form end, if a place or another short cell follows; otherwise 0."""
    words = line.rstrip().split(" ")
    last = max((i for i, word in enumerate(words) if word.rstrip(".") in forms), default=0)
    name, rest = " ".join(words[: last + 1]), " ".join(words[last + 1 :])
    return len(name) if last and _LAST_CELL.fullmatch(rest) and not any(map(str.islower, words[:last])) else 0


def broken_lines(text: str, vocabulary: Vocabulary) -> Edits:
    """Joins a word that a line's end has cut, and a line that ends only because it was full."""
    lines = text.split("\n")
    words, margin = _Words(text, vocabulary), _margin(lines)
    for (line, below), (start, next_start) in zip(pairwise(lines), pairwise(_starts(lines)), strict=False):
        left, right = line.rstrip(), below.lstrip()
        if not (left and right):
            continue
        end, resumed = start + len(left), next_start + len(below) - len(right)
        head, tail = _BROKEN_WORD.search(left[-_LONGEST_WORD:]), _NEXT_WORD.match(right)
        if head and tail:
            # Polish repeats a real hyphen on the next line.
            joint = "" if head[2] in _ALWAYS_SOFT else "-" if tail[1] else words.joint(head[1], tail[2])
            yield (end, resumed + len(tail[1]), joint[1:]) if joint else (end - 1, resumed, "")
        elif (
            margin
            and _room_needed(left, right) > margin > len(left) / _OVERLONG
            and _carries_on(left, right, vocabulary)
        ):
            yield end, resumed, " "


def _starts(lines: list[str]) -> Iterator[int]:
    return accumulate((len(line) + 1 for line in lines), initial=0)


def _margin(lines: list[str]) -> int:
    """The width that the text was wrapped at, as told by lines that end in mid-sentence; 0 if it was not."""
    pairs = [(line, below) for line, below in pairwise(map(str.strip, lines)) if line and below]
    needed = sorted(
        _room_needed(line, below)
        for line, below in pairs
        if len(line) in _MARGINS and below[0].islower() and line[-1] not in ".:;!?"
    )
    if len(needed) < _FEWEST_WRAPPED:
        return 0
    # The lowest but for a few, since in typeset text the letters differ in width.
    margin = needed[len(needed) // 20] - 1
    full = sum(_room_needed(line, below) > margin for line, below in pairs)
    return margin if len(needed) >= _WRAPPED_SHARE * full else 0


def _room_needed(line: str, below: str) -> int:
    return len(line) + 1 + len(below[:_LONGEST_WORD].split()[0])


def _carries_on(line: str, below: str, vocabulary: Vocabulary) -> bool:
    """A headline may fill its line too. Only the start of a sentence capitalises a function word."""
    if line.startswith(("#", "|")) or _ITEM.match(below):
        return False
    first = _WHOLE_WORD.search(below, 0, _LONGEST_WORD)
    opens = first and first[0].istitle() and vocabulary.word(first[0]).flags & Flag.FUNCTION
    return not opens or line[-1] in ".,:!?"


class _Words:
    """Tells a typesetter's hyphen from a real one, by the document's own spelling and then by the language's."""

    def __init__(self, text: str, vocabulary: Vocabulary) -> None:
        self._text, self._vocabulary = text, vocabulary

    def joint(self, head: str, tail: str) -> str:
        """What stands between the two in running text: nothing, a hyphen, or a hyphen and a space."""
        if head + tail in self._whole:
            return ""
        if f"{head}-{tail}" in self._compounds or head[-1].isdigit() or tail[0].isdigit():
            return "-"
        if self._is_known(head + tail):
            return ""
        if tail in _SUSPENDING or self._vocabulary.word(tail).key == "&" and tail.islower():
            return "- "
        if tail[0].isupper():
            # In capitals only whole words tell: `BMW-CHEF`, `ROLLS-ROYCE`. Three letters are a word by chance.
            is_two = len(tail) > 3 and self._are_words(head, tail)
            return "" if head.isupper() and tail.isupper() and not is_two else "-"
        if head.isupper() and len(head) > 1:
            return "-" if len(tail) > 2 else ""
        # German writes `börsennotiert` as one word. English has `long-term` and `Boston-based`, but `Snapdeal`.
        may_be_two = not self._vocabulary.profile.joins_compounds and (head.islower() or tail.endswith(("ed", "ing")))
        return "-" if may_be_two and self._are_words(head, tail) else ""

    def _are_words(self, head: str, tail: str) -> bool:
        return len(tail) > 2 and self._is_known(tail) and (self._is_known(head) or head in self._whole)

    def _is_known(self, word: str) -> bool:
        vocabulary = self._vocabulary
        spellings = (word, word.capitalize(), word.lower()) if word.isupper() else (word,)
        if any(map(vocabulary.frequency, spellings)):
            return True
        return word[1:].islower() and fold(word) in vocabulary.tables.get("ordinary", ())

    @cached_property
    def _unbroken(self) -> str:
        return re.sub(rf"(?<!\w)\w++[{HYPHENS}][ \t\r]*\n\s*\w+", " ", self._text)

    @cached_property
    def _whole(self) -> set[str]:
        return set(_WHOLE_WORD.findall(self._unbroken))

    @cached_property
    def _compounds(self) -> set[str]:
        return set(_COMPOUND.findall(self._unbroken))
