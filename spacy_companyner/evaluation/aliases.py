"""Explains a list entry: the parts of its name, its aliases, and what a match with each would count for."""

from itertools import groupby
from typing import NamedTuple

from ..names import parser, trust
from ..names.aliases import Aliaser, Stemmer
from ..names.entry import Entry
from ..names.name import Name, Speller
from ..text.vocabulary import Word


class Explained(NamedTuple):
    step: str
    text: str
    kind: str
    """What the alias could be mistaken for, in the words of `names.trust`."""
    trusted: bool
    """Whether a match is taken for the company whatever its context."""


def parts_of(text: str, speller: Speller) -> list[tuple[str, str]]:
    """Each part of a name with its words, such as `("legal form", "AG")`."""
    name = speller.name(text)
    parts = parser.parse(name.words, speller.legal_forms.in_name(name.words))
    found, start = [], 0
    for part, run in groupby(parts):
        end = start + len(list(run))
        found.append((part, Name(name.words[start:end], name.spaces[start:end]).text))
        start = end
    return found


def explain(entry: Entry, aliaser: Aliaser, list_size: int) -> list[Explained]:
    """Every alias in the order of the steps, and then those stemmed twins that differ from it."""
    speller = aliaser.speller
    aliases = aliaser.expand(speller.name(entry.name))
    for given in entry.aliases:
        aliases += aliaser.expand(speller.name(given), given=True)
    plain, stemmed = [], []
    for name, step, distance in aliases:
        kind = trust.WITH_FORM if speller.form_of(name) else trust.kind_of(name.words)
        exact, inflected = (trust.trust(kind, 2 * distance + stem, list_size) >= trust.SURE for stem in (0, 1))
        plain.append(Explained(step.partition(".")[0].replace("_", " "), name.text, kind, exact))
        if aliaser.stemmer and (text := _stemmed(name, aliaser.stemmer)) != name.text:
            stemmed.append(Explained("stem", text, kind, inflected))
    # An alias that two steps reach counts for as much as the better of them.
    best: dict[str, Explained] = {}
    for row in plain + stemmed:
        if row.text not in best or row.trusted > best[row.text].trusted:
            best[row.text] = row
    return list(best.values())


def _stemmed(name: Name, stemmer: Stemmer) -> str:
    return Name(tuple(word._replace(text=_written_stem(word, stemmer(word))) for word in name.words), name.spaces).text


def _written_stem(word: Word, stem: str) -> str:
    """Stems are folded for matching. Where one is only a shorter word, show it as that was written."""
    return word.text[: len(word.text) - len(word.key) + len(stem)] if word.key.startswith(stem) else stem
