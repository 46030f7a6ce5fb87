"""Volk's three recognisers: what a document teaches about its own companies, persons and places."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from ..arrays import Array, shifted, true_at
from ..gazetteer.matches import COMPANIES, COMPANY_LISTS, ORGANISATIONS, PLACES, Matches
from ..names.same_name import name_key
from ..names.spans import longest_first, with_form
from ..overheads import lazy
from ..registry import resolve
from ..released_names import keeps_released_names
from ..text.batch import Batch, Range
from ..text.sentences import Gap
from ..text.vocabulary import Flag
from . import patterns  # noqa: F401  (registers them)
from .definitions import definitions
from .name_edges import NameKey, end_of_name, recurrences
from .short_forms import abbreviates, bracketed, short_forms

_pattern = cache(partial(resolve, "pattern"))
_NO_COMPANY = Flag.ORDINARY | Flag.PLACE | Flag.PLACE_ADJECTIVE | Flag.INITIAL
_NO_SURNAME = Flag.FUNCTION | Flag.ROLE | Flag.HONORIFIC | Flag.TRADE | Flag.GROUP | Flag.INSTITUTION | Flag.UPPER


class Priming(NamedTuple):
    """For how many sentences a surname is remembered, and how many each use adds."""

    sentences: int = 15
    refresh: int = 5


class Learned(NamedTuple):
    pattern: str
    sure: bool
    here: bool
    """Whether the pattern matched at this very place, and not elsewhere in the document."""


@keeps_released_names
@dataclass(frozen=True)
class DocumentEvidence:
    """Each recogniser runs when it is first asked for, so a model pays only for those it uses."""

    matches: Matches
    priming: Priming = Priming()

    @property
    def batch(self) -> Batch:
        return self.matches.batch

    @lazy
    def companies(self) -> dict[Range, Learned]:
        """Learn, filter, apply."""
        found = dict(learn_companies(self.matches))
        if not found:
            return found
        names: dict[NameKey, Learned] = {}
        for span, learned in sorted(found.items(), key=lambda item: not item[1].sure):
            for stems in _names_of(self.matches, span):
                names.setdefault((self.batch.documents.item(span[0]), stems), learned._replace(here=False))
        for start, end, learned in recurrences(self.batch, names):
            found.setdefault((start, end), learned)
        order = sorted(found, key=lambda span: (not (found[span].here and found[span].sure), span[0] - span[1], span))
        return {span: found[span] for span in longest_first(order)}

    @lazy
    def terms(self) -> set[NameKey]:
        """What a document defines, but not as the name of a company."""
        batch = self.batch
        if "defined_name.v1" not in batch.lexicon.vocabulary.profile.patterns.get("sure", ()):
            return set()
        spans = (span for span in definitions(batch) if not (span in self.companies and self.companies[span].sure))
        return {(batch.documents.item(start), name_key(batch.words[start:end])) for start, end in spans}

    @lazy
    def persons(self) -> dict[Range, bool]:
        """Learn, apply, forget. True where a first name, a title or a role introduces the person."""
        batch = self.batch
        found = dict.fromkeys(_introductions(self.matches), True)
        surnames = {end - 1 for _, end in found}
        names = {(batch.documents.item(last), name_key(batch.words[last : last + 1])): True for last in surnames}
        remembered_until: dict[tuple[int, str], int] = {}
        for start, end, _ in recurrences(batch, names):
            name, sentence = (batch.documents.item(start), batch.words[start].stem), batch.sentences.item(start)
            until = remembered_until.get(name, -1)
            if start in surnames:
                remembered_until[name] = max(until, sentence + self.priming.sentences)
            elif sentence <= until and batch.words[start].flags & Flag.CAPITAL:
                remembered_until[name] = until + self.priming.refresh
                found[start, end] = False
        return {span: found[span] for span in longest_first(found)}

    @lazy
    def places(self) -> dict[Range, str]:
        """List, learn, apply. Each is `listed`, an `adjective` or from a `dateline`."""
        batch, hits = self.batch, self.matches.listed_in(PLACES)
        names = {
            (batch.documents.item(start), name_key(batch.words[start:end])): True for start, end in _datelines(batch)
        }
        found = {(start, end): "dateline" for start, end, _ in recurrences(batch, names)}
        found |= dict.fromkeys(zip(hits.starts[::-1].tolist(), hits.ends[::-1].tolist(), strict=True), "listed")
        # A capitalised adjective with no noun after it means the inhabitants.
        adjectives = batch.has(Flag.PLACE_ADJECTIVE) & (batch.has(Flag.LOWER) | shifted(batch.has(Flag.CAPITAL), 1))
        for position in true_at(adjectives).tolist():
            found[position, position + 1] = "adjective"
        return {span: found[span] for span in longest_first(sorted(found, key=lambda span: span[0] - span[1]))}


def learn_companies(matches: Matches) -> Iterator[tuple[Range, Learned]]:
    """The matches of the language's patterns that pass the filter against ordinary words."""
    batch = matches.batch
    seen = set()
    for tier, names in batch.lexicon.vocabulary.profile.patterns.items():
        for name in names:
            for start, end in _pattern(name)(matches):
                learned = Learned(name.rpartition(".v")[0] or name, tier == "sure", True)
                if learned.sure or not (_is_organisation(matches, start, end) or _is_ordinary(batch, start, end)):
                    span = with_form(batch, matches.forms, start, end)
                    if span not in seen:
                        seen.add(span)
                        yield span, learned


def _is_organisation(matches: Matches, start: int, end: int) -> bool:
    organisations, companies = matches.covered_by(ORGANISATIONS), matches.covered_by(COMPANIES)
    return all(organisations[edge] and not companies[edge] for edge in (start, end - 1))


def _is_ordinary(batch: Batch, start: int, end: int) -> bool:
    words = [word for word in batch.words[start:end] if word.key]
    if len(words) == 1:
        return bool(words[0].flags & _NO_COMPANY) and not _is_rare_subject(batch, start)
    return not words or all(word.flags & (Flag.TERM | Flag.PLACE) for word in words)


def _is_rare_subject(batch: Batch, position: int) -> bool:
    """In `Das Grazer Unternehmen Eisenhuber wächst`, a word that parses as a compound can only be a name."""
    vocabulary, words = batch.lexicon.vocabulary, batch.words
    opening = next((i for i in range(position - 2, position - 5, -1) if i >= 0 and batch.breaks[i]), None)
    if opening is None or not vocabulary.profile.joins_compounds or vocabulary.frequency(words[position].text) > 2:
        return False
    if words[position].key in vocabulary.tables.get("ordinary", ()):
        return False
    between = all(word.flags & (Flag.CAPITAL | Flag.PLACE_ADJECTIVE) for word in words[opening + 1 : position])
    return bool(between and words[opening].flags & Flag.ARTICLE and words[position - 1].flags & Flag.KEYWORD)


def _names_of(matches: Matches, span: Range) -> set[tuple[str, ...]]:
    batch = matches.batch
    start, end, _ = matches.forms.strip(batch, *span)
    names = short_forms(batch, start, end)
    if not all(word.flags & (Flag.TERM | Flag.PLACE | Flag.FUNCTION | Flag.TRADE) for word in batch.words[start:end]):
        names.add(name_key(batch.words[start:end]))
    if (short := bracketed(matches, span[1])) and abbreviates(batch, short, span):
        names.add(name_key(batch.words[slice(*short)]))
    return names - {()}


def _introductions(matches: Matches) -> Iterator[Range]:
    batch = matches.batch
    if not batch.holds(Flag.FIRST_NAME | Flag.HONORIFIC | Flag.ROLE):
        return
    words = batch.words
    in_name = matches.covered_by(*COMPANY_LISTS, ORGANISATIONS, PLACES, shortest=2)
    given = (
        batch.has(Flag.FIRST_NAME)
        & batch.has(Flag.TITLE)
        & ~batch.has(Flag.FUNCTION)
        & ~shifted(batch.has(Flag.STRONG_KEYWORD), -1)
    )
    followed = shifted(batch.has(Flag.CAPITAL | Flag.STOP | Flag.PARTICLE), 1)
    done = 0
    for trigger in true_at((given & ~in_name | batch.has(Flag.HONORIFIC | Flag.ROLE)) & followed).tolist():
        if trigger < done:
            continue
        start = trigger if given[trigger] else trigger + 1
        start += words[start].text == "."
        last = _surname(batch, start)
        if (
            last is None
            or matches.forms.after(batch, last + 1)
            or not batch.breaks[last + 1]
            and words[last + 1].flags & (Flag.TRADE | Flag.GROUP)
        ):
            continue
        if start == last and words[trigger].flags & Flag.ROLE and words[last].flags & _NO_COMPANY:
            continue
        if last > trigger and (start == trigger or not batch.breaks[start]):
            done = last + 1
            yield start, last + 1


def _surname(batch: Batch, start: int) -> int | None:
    """The position of the last name, past first names, initials and particles."""
    words, last, particles = batch.words, None, batch.lexicon.vocabulary.profile.surname_particles
    for position in range(start, min(start + 8, len(batch))):
        flags = words[position].flags
        if position > start and batch.breaks[position]:
            break
        if flags & (Flag.TITLE | Flag.MIXED) and not flags & _NO_SURNAME:
            if last is not None and last > start and flags & Flag.ORDINARY and not batch.glued[position]:
                break
            last = position
            hyphenated = batch.glued[position + 1] and words[position + 1].flags & Flag.DASH
            if not (flags & Flag.FIRST_NAME or hyphenated):
                break
        elif flags & Flag.PARTICLE and (
            not flags & Flag.FUNCTION or last == start and words[position].key in particles
        ):
            continue
        elif not (
            flags & Flag.INITIAL or flags & (Flag.DASH | Flag.STOP) and batch.glued[position] and position > start
        ):
            break
    return last


def _datelines(batch: Batch) -> Iterator[Range]:
    """`Talheim – Am Montag`, `Talheim (Agentur) -`"""
    spaced_dash = batch.has(Flag.DASH) & (batch.gaps == Gap.SPACE)
    near: Array = np.logical_or.reduce([shifted(spaced_dash, distance) for distance in range(1, 6)])
    opening = (batch.gaps >= Gap.LINE) & batch.has(Flag.CAPITAL) & ~batch.has(Flag.ORDINARY)
    for start in true_at(opening & near).tolist():
        end = max(end_of_name(batch, start + 1), start + 1)
        if not batch.breaks[end] and (spaced_dash[end] or batch.words[end].text in "(/"):
            yield start, end
