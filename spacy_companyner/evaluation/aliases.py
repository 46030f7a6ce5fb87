"""Explains a list entry: the parts of its name, its aliases, and what a match with each would count for."""

from itertools import groupby
from typing import NamedTuple

from ..gazetteer import trust
from ..names import parser
from ..names.aliases import Aliaser, Closeness, Stemmer
from ..names.entry import Entry
from ..names.name import Name, Speller
from ..text.vocabulary import Word
from ..text.words import QUOTES, fold

_AROUND_PARTS = " ,()" + "".join(QUOTES)


class Explained(NamedTuple):
    step: str
    text: str
    stem: str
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
        words = Name(name.words[start:end], name.spaces[start:end]).text
        if any(map(str.isalnum, words)):
            found.append((part, words.strip(_AROUND_PARTS)))
        start = end
    return found


def explain(entry: Entry, aliaser: Aliaser, list_size: int) -> list[Explained]:
    """Every alias, in the order of the steps."""
    speller = aliaser.speller
    aliases = aliaser.expand(speller.name(entry.name))
    for given in entry.aliases + entry.former:
        aliases += aliaser.expand(speller.name(given), given=True)
    best: dict[str, Explained] = {}
    for name, step, distance in aliases:
        kind = trust.WITH_FORM if speller.form_of(name) else trust.kind_of(name.words, speller.vocabulary)
        trusted = trust.trust(kind, Closeness(distance, False), list_size) >= trust.SURE
        # An alias that is reached in two ways counts for as much as the better of them.
        if name.text not in best or trusted > best[name.text].trusted:
            stem = _stemmed(name, aliaser.stemmer) if aliaser.stemmer else name.text
            best[name.text] = Explained(step.partition(".")[0].replace("_", " "), name.text, stem, kind, trusted)
    return list(best.values())


def _stemmed(name: Name, stemmer: Stemmer) -> str:
    return Name(tuple(word._replace(text=_written_stem(word, stemmer(word))) for word in name.words), name.spaces).text


def _written_stem(word: Word, stem: str) -> str:
    """Stems are folded for matching. Where one is only a shorter word, show it as that was written."""
    if stem == word.key:
        return word.text
    return next((word.text[:end] for end in range(len(word.text) + 1) if fold(word.text[:end]).startswith(stem)), stem)
