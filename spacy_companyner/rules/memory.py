"""Volk's three recognisers: what a document teaches about its own companies, persons and places."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property, partial
from typing import NamedTuple

import numpy as np

from ..arrays import Array, shifted
from ..names.scene import COMPANIES, COMPANY_LISTS, ORGANISATIONS, PLACES, Scene
from ..names.spans import longest_first, with_form
from ..registry import resolve
from ..text.page import Page, Range
from ..text.sentences import Gap
from ..text.vocabulary import Flag
from . import patterns  # noqa: F401  (registers them)
from .runs import NameKey, recurrences, run_after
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


@dataclass(frozen=True)
class Memory:
    """Each recogniser runs when it is first asked for, so a model pays only for those it uses."""

    scene: Scene
    priming: Priming = Priming()

    @property
    def page(self) -> Page:
        return self.scene.page

    @cached_property
    def companies(self) -> dict[Range, Learned]:
        """Learn, filter, apply."""
        found = dict(learn_companies(self.scene))
        names: dict[NameKey, Learned] = {}
        for span, learned in sorted(found.items(), key=lambda item: not item[1].sure):
            for stems in _names_of(self.scene, span):
                names.setdefault((self.page.documents.item(span[0]), stems), learned._replace(here=False))
        for start, end, learned in recurrences(self.page, names):
            found.setdefault((start, end), learned)
        order = sorted(found, key=lambda span: (not (found[span].here and found[span].sure), span[0] - span[1], span))
        return {span: found[span] for span in longest_first(order)}

    @cached_property
    def persons(self) -> dict[Range, bool]:
        """Learn, apply, forget. True where a first name, a title or a role introduces the person."""
        page = self.page
        found = dict.fromkeys(_introductions(self.scene), True)
        surnames = {end - 1 for _, end in found}
        names = {(page.documents.item(last), page.stems(last, last + 1)): True for last in surnames}
        remembered_until: dict[tuple[int, str], int] = {}
        for start, end, _ in recurrences(page, names):
            name, sentence = (page.documents.item(start), page.words[start].stem), page.sentences.item(start)
            until = remembered_until.get(name, -1)
            if start in surnames:
                remembered_until[name] = max(until, sentence + self.priming.sentences)
            elif sentence <= until and page.words[start].flags & Flag.CAPITAL:
                remembered_until[name] = until + self.priming.refresh
                found[start, end] = False
        return {span: found[span] for span in longest_first(found)}

    @cached_property
    def places(self) -> dict[Range, str]:
        """List, learn, apply. Each is `listed`, an `adjective` or from a `dateline`."""
        page, hits = self.page, self.scene.listed_in(PLACES)
        names = {(page.documents.item(start), page.stems(start, end)): True for start, end in _datelines(page)}
        found = {(start, end): "dateline" for start, end, _ in recurrences(page, names)}
        found |= dict.fromkeys(zip(hits.starts[::-1].tolist(), hits.ends[::-1].tolist(), strict=True), "listed")
        # A capitalised adjective with no noun after it means the inhabitants.
        adjectives = page.has(Flag.PLACE_ADJECTIVE) & (page.has(Flag.LOWER) | shifted(page.has(Flag.CAPITAL), 1))
        for position in np.flatnonzero(adjectives).tolist():
            found[position, position + 1] = "adjective"
        return {span: found[span] for span in longest_first(sorted(found, key=lambda span: span[0] - span[1]))}


def learn_companies(scene: Scene) -> Iterator[tuple[Range, Learned]]:
    """The matches of the language's patterns that pass the filter against ordinary words."""
    page = scene.page
    other = scene.covered_by(ORGANISATIONS) & ~scene.covered_by(COMPANIES)
    seen = set()
    for tier, names in page.lexicon.vocabulary.profile.patterns.items():
        for name in names:
            learned = Learned(name.rpartition(".v")[0] or name, tier == "sure", True)
            for start, end in _pattern(name)(scene):
                if learned.sure or not (other[start] and other[end - 1] or _is_ordinary(page, start, end)):
                    span = with_form(page, scene.forms, start, end)
                    if span not in seen:
                        seen.add(span)
                        yield span, learned


def _is_ordinary(page: Page, start: int, end: int) -> bool:
    words = [word for word in page.words[start:end] if word.key]
    if len(words) == 1:
        return bool(words[0].flags & _NO_COMPANY) and not _is_rare_subject(page, start)
    return not words or all(word.flags & (Flag.TERM | Flag.PLACE) for word in words)


def _is_rare_subject(page: Page, position: int) -> bool:
    """In `Das Grazer Unternehmen Eisenhuber wächst`, a word that parses as a compound can only be a name."""
    vocabulary, words = page.lexicon.vocabulary, page.words
    opening = next((i for i in range(position - 2, position - 5, -1) if i >= 0 and page.breaks[i]), None)
    if opening is None or not vocabulary.profile.joins_compounds or vocabulary.frequency(words[position].text) > 2:
        return False
    if words[position].key in vocabulary.tables.get("ordinary", ()):
        return False
    between = all(word.flags & (Flag.CAPITAL | Flag.PLACE_ADJECTIVE) for word in words[opening + 1 : position])
    return bool(between and words[opening].flags & Flag.ARTICLE and words[position - 1].flags & Flag.KEYWORD)


def _names_of(scene: Scene, span: Range) -> set[tuple[str, ...]]:
    page = scene.page
    start, end, _ = scene.forms.strip(page, *span)
    names = short_forms(page, start, end)
    if not all(word.flags & (Flag.TERM | Flag.PLACE | Flag.FUNCTION | Flag.TRADE) for word in page.words[start:end]):
        names.add(page.stems(start, end))
    if (short := bracketed(scene, span[1])) and abbreviates(page, short, span):
        names.add(page.stems(*short))
    return names - {()}


def _introductions(scene: Scene) -> Iterator[Range]:
    page = scene.page
    words = page.words
    in_name = scene.covered_by(*COMPANY_LISTS, ORGANISATIONS, PLACES, shortest=2)
    given = (
        page.has(Flag.FIRST_NAME)
        & page.has(Flag.TITLE)
        & ~page.has(Flag.FUNCTION)
        & ~shifted(page.has(Flag.STRONG_KEYWORD), -1)
    )
    followed = shifted(page.has(Flag.CAPITAL | Flag.STOP | Flag.PARTICLE), 1)
    done = 0
    for trigger in np.flatnonzero((given & ~in_name | page.has(Flag.HONORIFIC | Flag.ROLE)) & followed).tolist():
        if trigger < done:
            continue
        start = trigger if given[trigger] else trigger + 1
        start += words[start].text == "."
        last = _surname(page, start)
        if (
            last is None
            or scene.forms.after(page, last + 1)
            or not page.breaks[last + 1]
            and words[last + 1].flags & (Flag.TRADE | Flag.GROUP)
        ):
            continue
        if start == last and words[trigger].flags & Flag.ROLE and words[last].flags & _NO_COMPANY:
            continue
        if last > trigger and (start == trigger or not page.breaks[start]):
            done = last + 1
            yield start, last + 1


def _surname(page: Page, start: int) -> int | None:
    """The position of the last name, past first names, initials and particles."""
    words, last = page.words, None
    for position in range(start, min(start + 8, len(page))):
        flags = words[position].flags
        if position > start and page.breaks[position]:
            break
        if flags & (Flag.TITLE | Flag.MIXED) and not flags & _NO_SURNAME:
            if last is not None and last > start and flags & Flag.ORDINARY and not page.glued[position]:
                break
            last = position
            hyphenated = page.glued[position + 1] and words[position + 1].flags & Flag.DASH
            if not (flags & Flag.FIRST_NAME or hyphenated):
                break
        elif flags & Flag.PARTICLE and (not flags & Flag.FUNCTION or last == start and words[position].key == "von"):
            continue
        elif not (
            flags & Flag.INITIAL or flags & (Flag.DASH | Flag.STOP) and page.glued[position] and position > start
        ):
            break
    return last


def _datelines(page: Page) -> Iterator[Range]:
    """`Talheim – Am Montag`, `Talheim (Agentur) -`"""
    spaced_dash = page.has(Flag.DASH) & (page.gaps == Gap.SPACE)
    near: Array = np.logical_or.reduce([shifted(spaced_dash, distance) for distance in range(1, 6)])
    opening = (page.gaps >= Gap.LINE) & page.has(Flag.CAPITAL) & ~page.has(Flag.ORDINARY)
    for start in np.flatnonzero(opening & near).tolist():
        end = max(run_after(page, start + 1), start + 1)
        if not page.breaks[end] and (spaced_dash[end] or page.words[end].text in "(/"):
            yield start, end
