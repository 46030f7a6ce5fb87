"""Contexts that give a company away: Volk's patterns and Marcińczuk's heuristics.

A language lists the ones it uses, in two tiers of precision.
"""

from collections.abc import Iterator

import numpy as np

from ..arrays import Array, shifted
from ..names.scene import Scene
from ..registry import register
from ..text.page import Page, Range
from ..text.sentences import Gap
from ..text.vocabulary import Flag
from .runs import LONGEST_RUN, run_after, run_before


@register("pattern", "legal_form.v1")
def legal_form(scene: Scene) -> Iterator[Range]:
    """`Talbau Nord GmbH`, `PPHU Stalbud`"""
    for form in scene.forms.starting.values():
        start = run_before(scene, form.start)
        if start < form.start:
            yield start, form.end
    for form in scene.forms.leading.values():
        start = _past_quote(scene.page, form.end + (scene.page.words[form.end].text == "."))
        end = run_after(scene.page, start)
        if end > start:
            yield form.start, end


@register("pattern", "strong_keyword.v1")
def strong_keyword(scene: Scene) -> Iterator[Range]:
    """`Firma Talbau`"""
    return _runs_after(scene.page, scene.page.has(Flag.STRONG_KEYWORD))


@register("pattern", "weak_keyword.v1")
def weak_keyword(scene: Scene) -> Iterator[Range]:
    """`der Zulieferer Talbau`"""
    return _runs_after(scene.page, scene.page.has(Flag.WEAK_KEYWORD))


@register("pattern", "place_and_keyword.v1")
def place_and_keyword(scene: Scene) -> Iterator[Range]:
    """`das Grazer Unternehmen Talbau`"""
    page = scene.page
    return _runs_after(page, page.has(Flag.WEAK_KEYWORD) & shifted(page.has(Flag.PLACE_ADJECTIVE), -1))


@register("pattern", "article_and_place.v1")
def article_and_place(scene: Scene) -> Iterator[Range]:
    """`die Grazer Talbau`"""
    page = scene.page
    before_noun = shifted(page.has(Flag.ORDINARY), 1)
    return _runs_after(
        page, page.has(Flag.PLACE_ADJECTIVE) & shifted(page.has(Flag.FEMININE_ARTICLE), -1) & ~before_noun
    )


@register("pattern", "keyword_and_quotes.v1")
def keyword_and_quotes(scene: Scene) -> Iterator[Range]:
    """`spółka „Nowy Stalbud”`"""
    page = scene.page
    for opening in np.flatnonzero(
        page.has(Flag.QUOTE) & shifted(page.has(Flag.KEYWORD), -1) & shifted(page.has(Flag.CAPITAL), 1)
    ).tolist():
        for position in range(opening + 2, opening + LONGEST_RUN // 2):
            if page.breaks[position] or page.breaks[opening]:
                break
            if page.words[position].flags & Flag.QUOTE:
                yield opening + 1, position
                break


@register("pattern", "compound.v1")
def compound(scene: Scene) -> Iterator[Range]:
    """`Talbau-Chef`, `Nord-Talbau-Tochter`"""
    page = scene.page
    hyphen = (
        page.has(Flag.DASH)
        & (page.gaps == Gap.NONE)
        & (shifted(page.gaps, 1) == Gap.NONE)
        & shifted(page.has(Flag.CAPITAL), -1)
    )
    for end in np.flatnonzero(hyphen & shifted(page.has(Flag.COMPOUND_KEYWORD), 1)).tolist():
        start = end - 1
        while (
            end - start < LONGEST_RUN
            and page.glued[start]
            and hyphen[start - 1]
            and not page.words[start].flags & Flag.UPPER
        ):
            start -= 2
        yield start, end


@register("pattern", "ticker.v1")
def ticker(scene: Scene) -> Iterator[Range]:
    """`Talbau Mills (NYSE: TBM)`"""
    page = scene.page
    capital = page.has(Flag.CAPITAL)
    for colon in np.flatnonzero(
        shifted(capital, -1) & shifted(page.has(Flag.UPPER), 1) & ~page.has(Flag.LETTER)
    ).tolist():
        if (
            colon > 2
            and page.words[colon].text == ":"
            and page.words[colon - 2].text == "("
            and not page.breaks[colon - 2]
        ):
            end = colon - 2 - (page.words[colon - 3].text == ".")
            form = scene.forms.ending.get(end)
            start = run_before(scene, form.start if form else end)
            if start < end:
                yield start, end


def _runs_after(page: Page, triggers: Array) -> Iterator[Range]:
    named = page.has(Flag.CAPITAL)
    possible = shifted(named, 1) | shifted(page.has(Flag.QUOTE | Flag.STOP), 1) & shifted(named, 2)
    for trigger in np.flatnonzero(triggers & possible).tolist():
        abbreviated = page.words[trigger].flags & Flag.ABBREVIATION and page.words[trigger + 1].text == "."
        start = _past_quote(page, trigger + 1 + bool(abbreviated))
        end = run_after(page, start)
        if end > start:
            yield start, end


def _past_quote(page: Page, position: int) -> int:
    return position + bool(
        not page.breaks[position] and page.words[position].flags & Flag.QUOTE and not page.glued[position]
    )
