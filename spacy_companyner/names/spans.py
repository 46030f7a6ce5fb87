"""Where a name's edges lie in a batch, and which of two overlapping names stays."""

from collections.abc import Iterable

from ..text.batch import Batch, Range
from ..text.vocabulary import Flag
from ..text.words import QUOTES
from .legal_forms import BatchForms, Form
from .same_name import without_ending

_OUTSIDE = frozenset(",;:/(@#&")


def longest_first(spans: Iterable[Range]) -> list[Range]:
    """Take spans in the order given, each unless it overlaps one already taken."""
    taken: set[int] = set()
    kept = []
    for start, end in spans:
        if taken.isdisjoint(range(start, end)):
            taken.update(range(start, end))
            kept.append((start, end))
    return sorted(kept)


def trimmed(batch: Batch, start: int, end: int) -> Range:
    """A name without stray marks at its edges, and without `Ex-` or `-Konzern`."""
    words = batch.words
    while end - start > 1 and (words[start].flags & Flag.SILENT or words[start].text in _OUTSIDE):
        start += 1
    while end - start > 1 and (words[end - 1].flags & Flag.SILENT or words[end - 1].text in _OUTSIDE):
        end -= 1
    if end - start > 2 and words[start].flags & Flag.AFFIX and words[start + 1].flags & Flag.DASH:
        start += 2
    if end - start > 2 and words[end - 1].flags & Flag.AFFIX and words[end - 2].flags & Flag.DASH:
        end -= 2
    return start, end


def with_form(batch: Batch, forms: BatchForms, start: int, end: int) -> Range:
    """A trimmed name with its legal form and its detached ending."""
    words = batch.words
    start, end = trimmed(batch, start, end)
    if forms.starting:
        form = _cut_short(forms, start, end) or forms.after(batch, end)
        if form and (form.start < end or form.name not in batch.lexicon.vocabulary.profile.figurative_forms):
            end = form.end
    if forms.leading and end not in forms.ending:
        before = start - 1 - (start > 1 and words[start - 1].text in QUOTES)
        for form in filter(None, map(forms.leading.get, range(before - 5, before + 1))):
            if form.end == before + 1:
                start = form.start
                break
    joined = batch.glued[end] and batch.glued[end + 1]
    if joined and len(without_ending(words[start : end + 2], batch.lexicon.vocabulary.profile)) == end - start:
        end += 2
    return _paired(batch, start, end) if end - start > 2 else (start, end)


def with_dot(batch: Batch, forms: BatchForms, end: int) -> int:
    """`Inc.` keeps its dot; `Ltd` takes one only where the sentence goes on."""
    if batch.glued[end] and batch.words[end].text == "." and end in forms.ending:
        last = batch.words[end - 1]
        if last.flags & Flag.ABBREVIATION or len(last.key) == 1:
            return end + (forms.ending[end].name.endswith(".") or not batch.breaks[end + 1])
    return end


def _cut_short(forms: BatchForms, start: int, end: int) -> Form | None:
    """The form that begins inside a name and runs to its end, or past it."""
    for position in range(max(start + 1, end - 6), end):
        if (form := forms.starting.get(position)) and form.end >= end:
            return form
    return None


def _paired(batch: Batch, start: int, end: int) -> Range:
    """Take in the partner of a quote or a bracket that stands inside the name."""
    words = batch.words
    texts = [word.text for word in words[start:end]]
    if texts.count("(") > texts.count(")"):
        end = end + 1 if batch.glued[end] and words[end].text == ")" else start + texts.index("(")
    elif sum(text in QUOTES for text in texts) % 2:
        opens = not batch.glued[start + next(i for i, text in enumerate(texts) if text in QUOTES)]
        if opens and batch.glued[end] and words[end].text in QUOTES:
            end += 1
        elif not opens and not batch.breaks[start] and words[start - 1].text in QUOTES:
            start -= 1
    return start, end
