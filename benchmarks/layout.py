"""How many mentions survive a change of layout: python -m benchmarks.layout CORPUS LANG [DOCUMENTS]"""

import random
import re
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

import pyphen
import spacy
from spacy.language import Language

from spacy_companyner.runner.mentions import mentions_in

from .common import read_texts

Pieces = list[tuple[str, int | None]]
"""A text in pieces, each with its offset in the plain text if it comes from there."""

_WORD = re.compile(r"[^ \n]+")
_LETTERS = re.compile(r"[^\W\d_]+")


class Survival(NamedTuple):
    mentions: int
    with_ids: int
    kept: float
    """The share of the mentions that have the same start, end and id."""
    gained: float


def hyphenated(text: str, lang: str, chance: random.Random, width: int = 40) -> Pieces:
    """Lines are filled up with TeX's hyphenation, and may end at a real hyphen."""
    patterns = pyphen.Pyphen(lang={"de": "de_DE", "en": "en_US"}.get(lang, lang))

    def cuts(word: str) -> list[int]:
        soft = [run.start() + cut for run in _LETTERS.finditer(word) for cut in patterns.positions(run[0])]
        return soft + [found.end() for found in re.finditer(r"\w-(?=\w)", word)]

    return _wrapped(text, width, "", cuts)


def quoted(text: str, lang: str, chance: random.Random) -> Pieces:
    return _wrapped(text, chance.choice([60, 72, 78]), chance.choice(["> ", ">> ", "> > "]), lambda word: [])


def marked_up(text: str, lang: str, chance: random.Random) -> Pieces:
    """A heading, paragraphs, and emphasis or a link around every fifth run of one to three words."""
    pieces: Pieces = [("# ", None)]
    done = 0
    for run in re.finditer(r"(?<![^\s(„“\"])\w+(?: \w+){0,2}(?=[ ,.)]|$)|\n", text):
        address = f"https://example.com/{run[0].replace(' ', '_')}"
        marks = [("**", "**"), ("*", "*"), ("_", "_"), ("__", "__"), ("[", f"]({address})")]
        before, after = ("", "\n") if run[0] == "\n" else chance.choice(marks) if chance.random() < 0.2 else ("", "")
        pieces += (text[done : run.start()], done), (before, None), (run[0], run.start()), (after, None)
        done = run.end()
    return [*pieces, (text[done:], done)]


LAYOUTS = (hyphenated, quoted, marked_up)


def _wrapped(text: str, width: int, prefix: str, cuts: Callable[[str], list[int]]) -> Pieces:
    pieces: Pieces = [(prefix, None)]
    used = done = 0
    for found in _WORD.finditer(text):
        word, start = found[0], found.start()
        if breaks := text.count("\n", done, start):
            pieces.append((f"\n{prefix}" * breaks, None))
            used = 0
        if used and used + 1 + len(word) > width:
            cut = max((each for each in cuts(word) if used + 1 + len(word[:each].rstrip("-")) < width), default=0)
            if cut:
                pieces += (" ", None), (word[:cut], start), ("" if word[cut - 1] == "-" else "-", None)
            pieces.append((f"\n{prefix}", None))
            word, start, used = word[cut:], start + cut, 0
        pieces += (" " * bool(used), None), (word, start)
        used, done = used + bool(used) + len(word), found.end()
    return pieces


def listing(lang: str, texts: Sequence[str]) -> Language:
    """A pipeline whose list has every second company that the texts name."""
    nlp = spacy.blank(lang)
    ner = nlp.add_pipe("company_ner")
    names = sorted({each.company for mentions in mentions_in(nlp, texts) for each in mentions})
    ner.add_companies([{"id": i, "name": name} for i, name in enumerate(names[::2])])  # type: ignore[attr-defined]
    return nlp


def found_in(nlp: Language, laid_out: Sequence[Pieces]) -> set[tuple[int, int | None, int | None, str]]:
    """Each mention's document, its first and last character in the plain text, and its id."""
    found = set()
    texts = ["".join(piece for piece, _ in pieces) for pieces in laid_out]
    for number, (pieces, mentions) in enumerate(zip(laid_out, mentions_in(nlp, texts), strict=True)):
        origins = [None if start is None else start + i for piece, start in pieces for i in range(len(piece))]
        found |= {(number, origins[each.start], origins[each.end - 1], each.kb_id) for each in mentions}
    return found


def survival(nlp: Language, texts: Sequence[str], layout: Callable[..., Pieces], seed: int = 0) -> Survival:
    chance = random.Random(seed)
    plain = found_in(nlp, [[(text, 0)] for text in texts])
    other = found_in(nlp, [layout(text, nlp.lang, chance) for text in texts])
    with_ids = sum(bool(kb_id) for *_, kb_id in plain)
    return Survival(len(plain), with_ids, len(plain & other) / len(plain), len(other - plain) / len(plain))


def main(corpus: str, lang: str, documents: str = "200") -> None:
    texts = list(read_texts(Path(corpus), int(documents)))
    nlp = listing(lang, texts)
    for layout in LAYOUTS:
        mentions, with_ids, kept, gained = survival(nlp, texts, layout)
        print(
            f"{layout.__name__}: of {mentions:,} mentions ({with_ids:,} with ids) {kept:.1%} kept, {gained:.1%} gained"
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
