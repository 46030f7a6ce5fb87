"""Contexts that give a company away: Volk's patterns and Marcińczuk's heuristics.

A language lists the ones it uses, in two tiers of precision.
"""

from collections.abc import Iterator

import numpy as np

from ..arrays import Array, shifted
from ..gazetteer.matches import Matches
from ..registry import register
from ..text.batch import Batch, Range
from ..text.sentences import Gap
from ..text.vocabulary import Flag
from .name_edges import LONGEST_NAME_IN_WORDS, end_of_name, start_of_name

_LONGEST_DESCRIPTION = 7


@register("pattern", "legal_form.v1")
def legal_form(matches: Matches) -> Iterator[Range]:
    """`Talbau Nord GmbH`, `PPHU Stalbud`"""
    for form in matches.forms.starting.values():
        start = start_of_name(matches, form.start)
        if start < form.start:
            yield start, form.end
    for form in matches.forms.leading.values():
        start = _past_quote(matches.batch, form.end + (matches.batch.words[form.end].text == "."))
        end = end_of_name(matches.batch, start)
        if end > start:
            yield form.start, end


@register("pattern", "strong_keyword.v1")
def strong_keyword(matches: Matches) -> Iterator[Range]:
    """`Firma Talbau`"""
    return _names_after(matches.batch, matches.batch.has(Flag.STRONG_KEYWORD))


@register("pattern", "weak_keyword.v1")
def weak_keyword(matches: Matches) -> Iterator[Range]:
    """`der Zulieferer Talbau`"""
    return _names_after(matches.batch, matches.batch.has(Flag.WEAK_KEYWORD))


@register("pattern", "place_and_keyword.v1")
def place_and_keyword(matches: Matches) -> Iterator[Range]:
    """`das Grazer Unternehmen Talbau`"""
    batch = matches.batch
    return _names_after(batch, batch.has(Flag.WEAK_KEYWORD) & shifted(batch.has(Flag.PLACE_ADJECTIVE), -1))


@register("pattern", "article_and_place.v1")
def article_and_place(matches: Matches) -> Iterator[Range]:
    """`die Grazer Talbau`"""
    batch = matches.batch
    before_noun = shifted(batch.has(Flag.ORDINARY), 1)
    return _names_after(
        batch, batch.has(Flag.PLACE_ADJECTIVE) & shifted(batch.has(Flag.FEMININE_ARTICLE), -1) & ~before_noun
    )


@register("pattern", "keyword_and_quotes.v1")
def keyword_and_quotes(matches: Matches) -> Iterator[Range]:
    """`spółka „Nowy Stalbud”`"""
    batch = matches.batch
    for opening in np.flatnonzero(
        batch.has(Flag.QUOTE) & shifted(batch.has(Flag.KEYWORD), -1) & shifted(batch.has(Flag.CAPITAL), 1)
    ).tolist():
        for position in range(opening + 2, opening + LONGEST_NAME_IN_WORDS // 2):
            if batch.breaks[position] or batch.breaks[opening]:
                break
            if batch.words[position].flags & Flag.QUOTE:
                yield opening + 1, position
                break


@register("pattern", "compound.v1")
def compound(matches: Matches) -> Iterator[Range]:
    """`Talbau-Chef`, `Nord-Talbau-Tochter`"""
    batch = matches.batch
    hyphen = (
        batch.has(Flag.DASH)
        & (batch.gaps == Gap.NONE)
        & (shifted(batch.gaps, 1) == Gap.NONE)
        & shifted(batch.has(Flag.CAPITAL), -1)
    )
    for end in np.flatnonzero(hyphen & shifted(batch.has(Flag.COMPOUND_KEYWORD), 1)).tolist():
        start = end - 1
        while (
            end - start < LONGEST_NAME_IN_WORDS
            and batch.glued[start]
            and hyphen[start - 1]
            and not batch.words[start].flags & Flag.UPPER
        ):
            start -= 2
        yield start, end


@register("pattern", "ticker.v1")
def ticker(matches: Matches) -> Iterator[Range]:
    """`Talbau Mills (NYSE: TBM)`"""
    batch = matches.batch
    capital = batch.has(Flag.CAPITAL)
    for colon in np.flatnonzero(
        shifted(capital, -1) & shifted(batch.has(Flag.UPPER), 1) & ~batch.has(Flag.LETTER)
    ).tolist():
        if (
            colon > 2
            and batch.words[colon].text == ":"
            and batch.words[colon - 2].text == "("
            and not batch.breaks[colon - 2]
        ):
            end = colon - 2 - (batch.words[colon - 3].text == ".")
            form = matches.forms.ending.get(end)
            start = start_of_name(matches, form.start if form else end)
            if start < end:
                yield start, end


@register("pattern", "apposition.v1")
def apposition(matches: Matches) -> Iterator[Range]:
    """`Talbau, ein Grazer Zulieferer`, `Talbau, a Texas corporation`"""
    batch = matches.batch
    keywords = batch.has(Flag.KEYWORD) & (batch.has(Flag.LOWER) | batch.lexicon.vocabulary.profile.capitalises_nouns)
    marks = batch.lexicon.column(apposition, lambda words: np.array([word.text in ",–—" for word in words]))
    openers = Flag.ARTICLE if batch.lexicon.vocabulary.profile.classes.get("article") else Flag.LOWER
    possible = marks[batch.types] & shifted(batch.has(Flag.CAPITAL), -1) & shifted(batch.has(openers), 1)
    for mark in np.flatnonzero(possible).tolist():
        for position in range(mark + 1, mark + _LONGEST_DESCRIPTION):
            flags = 0 if batch.breaks[position] else batch.words[position].flags
            if (
                not flags & (Flag.LETTER | Flag.DASH)
                or flags & Flag.FUNCTION
                and position > mark + (openers == Flag.ARTICLE)
            ):
                break
            if keywords[position]:
                form = matches.forms.ending.get(mark)
                start = start_of_name(matches, form.start if form else mark)
                yield from [(start, mark)] * (start < mark)
                break


def _names_after(batch: Batch, triggers: Array) -> Iterator[Range]:
    named = batch.has(Flag.CAPITAL)
    possible = shifted(named, 1) | shifted(batch.has(Flag.QUOTE | Flag.STOP), 1) & shifted(named, 2)
    for trigger in np.flatnonzero(triggers & possible).tolist():
        abbreviated = batch.words[trigger].flags & Flag.ABBREVIATION and batch.words[trigger + 1].text == "."
        start = _past_quote(batch, trigger + 1 + bool(abbreviated))
        end = end_of_name(batch, start)
        if end > start:
            yield start, end


def _past_quote(batch: Batch, position: int) -> int:
    return position + bool(
        not batch.breaks[position] and batch.words[position].flags & Flag.QUOTE and not batch.glued[position]
    )
