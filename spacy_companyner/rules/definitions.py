"""What a contract defines in quotes and brackets: a party's short name, or a mere term."""

from collections.abc import Iterator

import numpy as np

from ..arrays import shifted
from ..gazetteer.matches import Matches
from ..registry import register
from ..text.batch import Batch, Range
from ..text.sentences import Gap
from ..text.vocabulary import Flag
from .name_edges import start_of_name
from .short_forms import abbreviates

_LONGEST_DEFINITION, _LONGEST_LEAD = 6, 10
"""In words: `"Talbau Nord"`, and the `hereinafter referred to as` between it and its bracket."""
_REACH = 70
"""The words that a seat and an address may put between a party and its short name."""


def definitions(batch: Batch) -> Iterator[Range]:
    """`(the "Tenant")`, `(hereinafter "Talbau" or "Seller")`"""
    if not batch.holds(Flag.QUOTE):
        return
    quotes = batch.has(Flag.QUOTE)
    openings = quotes & (shifted(batch.gaps, 1) == Gap.NONE) & shifted(batch.has(Flag.LETTER), 1)
    openings &= (batch.gaps != Gap.NONE) | ~shifted(batch.has(Flag.LETTER), -1)
    for start in (np.flatnonzero(openings) + 1).tolist():
        brackets = [word.text for word in batch.words[max(start - _LONGEST_LEAD, 0) : start] if word.text in ("(", ")")]
        if brackets[-1:] == ["("] and (closings := np.flatnonzero(quotes[start : start + _LONGEST_DEFINITION])).size:
            yield start, start + closings.item(0)


@register("pattern", "defined_name.v1")
def defined_name(matches: Matches) -> Iterator[Range]:
    """`Talbau Mills LLC, a Texas company ("Talbau")`"""
    batch, forms = matches.batch, matches.forms.starting
    for start, end in definitions(batch) if forms else ():
        words = [word for word in batch.words[start:end] if word.key]
        if all(word.flags & (Flag.TERM | Flag.TRADE | Flag.GROUP | Flag.FUNCTION) for word in words):
            continue
        before = (forms[at] for at in range(max(start - _REACH, 0), start) if at in forms)
        parties = [
            (start_of_name(matches, form.start), form.end)
            for form in before
            if batch.documents[form.start] == batch.documents[start]
        ]
        if any(_shortens(batch, (start, end), party) for party in parties):
            yield start, end


def _shortens(batch: Batch, short: Range, long: Range) -> bool:
    """It starts with a word of the long name, or is its acronym."""
    first, words = batch.words[short[0]], batch.words[slice(*long)]
    if first.key in {word.key for word in (words[:1] if first.flags & Flag.ORDINARY else words)}:
        return True
    return (
        bool(first.flags & (Flag.UPPER | Flag.MIXED))
        and first.key[0] == words[0].key[:1]
        and abbreviates(batch, short, long)
    )
