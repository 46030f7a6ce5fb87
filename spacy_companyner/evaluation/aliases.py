"""Explains a list entry: the parts of its name, its aliases, and what a match with each would count for."""

from itertools import groupby
from typing import NamedTuple

from ..detection.list_evidence import ListWeights, match_features, may_stand_alone
from ..explanation import KINDS
from ..gazetteer.name_kinds import Kind, ListMatch, kind_of
from ..identity.user_list import UserList
from ..names import parser
from ..names.aliases import Closeness, Distance, Stemmer
from ..names.entry import Entry
from ..names.name import Name, Speller
from ..names.understanding import understand
from ..text.vocabulary import Word
from ..text.words import QUOTES, fold
from ..weights import weigh

_AROUND_PARTS = " ,()" + "".join(QUOTES)


class Explained(NamedTuple):
    step: str
    text: str
    stem: str
    kind: str
    """What the alias could be mistaken for."""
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


def understood(entry: Entry, user_list: UserList) -> list[str]:
    """How an entry was read: what was taken off it, its parts, and the company that we know it to be."""
    name, others, former, additions = understand(entry.name)
    parts = [*parts_of(name, user_list.aliaser.speller), *additions]
    parts += [("other name", each) for each in others] + [("former name", each) for each in former]
    lines = ["; ".join(f"{part}: {text}" for part, text in parts)]
    listed, known = user_list.directory.describe(entry), user_list.known
    if listed.names[0].plain.cut_off:
        lines.append("may be cut off at its end")
    if known and (record := known.resolve(listed)) is not None:
        owners = "".join(f", owned by {known[owner].name}" for owner in known.owners(record))
        lines.append(f"known company: {known[record].name} ({known[record].country}){owners}")
    return lines


def explain(entry: Entry, user_list: UserList, list_size: int, weights: ListWeights) -> list[Explained]:
    """Every alias but the guesses, in the order of the steps."""
    aliaser, speller = user_list.aliaser, user_list.aliaser.speller
    best: dict[str, Explained] = {}
    for name, step, distance in user_list.aliases_of(user_list.directory.describe(entry)):
        if distance > Distance.CORE:
            continue  # Mere guesses would crowd out the aliases.
        kind = Kind.WITH_FORM if speller.form_of(name) else kind_of(name.words, speller.vocabulary)
        match = ListMatch(kind, Closeness(distance, False), list_size)
        trusted = may_stand_alone(match) and weigh(match_features(match), weights.alone) > 0
        # An alias that is reached in two ways counts for as much as the better of them.
        if name.text not in best or trusted > best[name.text].trusted:
            stem = _stemmed(name, aliaser.stemmer) if aliaser.stemmer else name.text
            best[name.text] = Explained(step.partition(".")[0].replace("_", " "), name.text, stem, KINDS[kind], trusted)
    return list(best.values())


def _stemmed(name: Name, stemmer: Stemmer) -> str:
    return Name(tuple(word._replace(text=_written_stem(word, stemmer(word))) for word in name.words), name.spaces).text


def _written_stem(word: Word, stem: str) -> str:
    """Stems are folded for matching. Where one is only a shorter word, show it as that was written."""
    if stem == word.key:
        return word.text
    return next((word.text[:end] for end in range(len(word.text) + 1) if fold(word.text[:end]).startswith(stem)), stem)
