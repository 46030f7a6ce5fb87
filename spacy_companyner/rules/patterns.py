"""Contexts that give a company away: Volk's patterns and Marcińczuk's heuristics.

A language lists the ones it uses, in two tiers of precision.
"""

from collections.abc import Iterable, Iterator

import numpy as np

from ..arrays import shifted, true_at
from ..gazetteer.matches import Matches
from ..registry import register
from ..text.batch import Batch, Range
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
    return _names_after(matches.batch, matches.batch.where(Flag.STRONG_KEYWORD))


@register("pattern", "weak_keyword.v1")
def weak_keyword(matches: Matches) -> Iterator[Range]:
    """`der Zulieferer Talbau`"""
    return _names_after(matches.batch, matches.batch.where(Flag.WEAK_KEYWORD))


@register("pattern", "place_and_keyword.v1")
def place_and_keyword(matches: Matches) -> Iterator[Range]:
    """`das Grazer Unternehmen Talbau`"""
    batch = matches.batch
    return _names_after(batch, batch.where(Flag.WEAK_KEYWORD, before=Flag.PLACE_ADJECTIVE))


@register("pattern", "article_and_place.v1")
def article_and_place(matches: Matches) -> Iterator[Range]:
    """`die Grazer Talbau`"""
    batch = matches.batch
    places = batch.where(Flag.PLACE_ADJECTIVE, before=Flag.FEMININE_ARTICLE)
    return _names_after(batch, [place for place in places if not _flags_at(batch, place + 1) & Flag.ORDINARY])


@register("pattern", "keyword_and_quotes.v1")
def keyword_and_quotes(matches: Matches) -> Iterator[Range]:
    """`spółka „Nowy Stalbud”`"""
    batch = matches.batch
    for opening in batch.where(Flag.QUOTE, before=Flag.KEYWORD, after=Flag.CAPITAL):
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
    for end in batch.where(Flag.DASH, after=Flag.COMPOUND_KEYWORD):
        if _is_hyphen(batch, end):
            start = end - 1
            while (
                end - start < LONGEST_NAME_IN_WORDS
                and _is_hyphen(batch, start - 1)
                and not batch.words[start].flags & Flag.UPPER
            ):
                start -= 2
            yield start, end


@register("pattern", "ticker.v1")
def ticker(matches: Matches) -> Iterator[Range]:
    """`Talbau Mills (NYSE: TBM)`"""
    batch = matches.batch
    for colon in (symbol - 1 for symbol in batch.where(Flag.UPPER)):
        if (
            colon > 2
            and batch.words[colon].text == ":"
            and batch.words[colon - 1].flags & Flag.CAPITAL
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
    if not batch.holds(Flag.KEYWORD):
        return
    keywords = batch.has(Flag.KEYWORD) & (batch.has(Flag.LOWER) | batch.lexicon.vocabulary.profile.capitalises_nouns)
    marks = batch.lexicon.column(apposition, lambda words: np.array([word.text in ",–—" for word in words]))
    openers = Flag.ARTICLE if batch.lexicon.vocabulary.profile.classes.get("article") else Flag.LOWER
    possible = marks[batch.types] & shifted(batch.has(Flag.CAPITAL), -1) & shifted(batch.has(openers), 1)
    for mark in true_at(possible).tolist():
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


def _is_hyphen(batch: Batch, position: int) -> bool:
    """Whether it ties a capitalised word to the next."""
    is_glued = position > 0 and batch.glued[position] and batch.glued[position + 1]
    return bool(is_glued and batch.words[position].flags & Flag.DASH and batch.words[position - 1].flags & Flag.CAPITAL)


def _flags_at(batch: Batch, position: int) -> int:
    return batch.words[position].flags if position < len(batch) else 0


def _names_after(batch: Batch, triggers: Iterable[int]) -> Iterator[Range]:
    for trigger in triggers:
        is_mark = bool(_flags_at(batch, trigger + 1) & (Flag.QUOTE | Flag.STOP))
        if not _flags_at(batch, trigger + 1 + is_mark) & Flag.CAPITAL:
            continue
        abbreviated = batch.words[trigger].flags & Flag.ABBREVIATION and batch.words[trigger + 1].text == "."
        start = _past_quote(batch, trigger + 1 + bool(abbreviated))
        end = end_of_name(batch, start)
        if end > start:
            yield start, end


def _past_quote(batch: Batch, position: int) -> int:
    return position + bool(
        not batch.breaks[position] and batch.words[position].flags & Flag.QUOTE and not batch.glued[position]
    )
