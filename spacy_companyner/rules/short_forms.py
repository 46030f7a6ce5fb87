"""The shorter names by which a document goes on to call a company."""

from ..gazetteer.matches import Matches
from ..names import parser
from ..names.same_name import name_key
from ..text.batch import Batch, Range
from ..text.sentences import Gap
from ..text.vocabulary import Flag
from .name_edges import end_of_name

_COMMON = Flag.ORDINARY | Flag.PLACE | Flag.PLACE_ADJECTIVE | Flag.FIRST_NAME | Flag.INITIAL


def short_forms(batch: Batch, start: int, end: int) -> set[tuple[str, ...]]:
    """The stems of a name's beginnings, of its core, and of its acronyms. The range has no legal form."""
    words = batch.words[start:end]
    spoken = [word for word in words if word.stem]
    if len(spoken) < 2:
        return set()
    stems = name_key(spoken)
    forms = {stems[:length] for length in range(2, min(len(stems), 5)) if spoken[length - 1].flags & Flag.CAPITAL}
    if not spoken[0].flags & _COMMON and spoken[0].flags & Flag.LETTER:
        forms.add(stems[:1])
    core = [word for word, part in zip(words, parser.parse(words), strict=True) if part == parser.CORE and word.stem]
    if core and (
        len(core) > 1
        or not core[0].flags & (Flag.PLACE | Flag.PLACE_ADJECTIVE | Flag.FUNCTION | Flag.TRADE | Flag.INITIAL)
    ):
        forms.add(name_key(core))
    if not all(word.flags & Flag.UPPER for word in spoken):
        forms.update((word.stem,) for word in spoken if word.flags & Flag.UPPER and not word.flags & _COMMON)
    initials = "".join([word.key[0] for word in spoken if word.flags & Flag.CAPITAL])
    if len(initials) > 2:
        forms.add((batch.lexicon.vocabulary.stem(initials),))
    return forms - {stems}


def bracketed(matches: Matches, end: int) -> Range | None:
    """The short name that brackets give after a name: `(TBN)`, `("Talbau")`, `(kurz: Talbau)`."""
    batch = matches.batch
    words = batch.words
    position = end + (batch.glued[end] and words[end].flags & (Flag.STOP | Flag.QUOTE) != 0)
    if position + 2 >= len(batch) or words[position].text != "(" or batch.gaps[position] == Gap.PARAGRAPH:
        return None
    start = position + 1
    while (
        start < position + 6
        and not batch.breaks[start + 1]
        and not words[start].flags & Flag.CAPITAL
        and words[start].text != ")"
    ):
        start += 1
    stop = end_of_name(batch, start)
    quoted = bool(words[start - 1].flags & Flag.QUOTE)
    if (
        stop == start
        or batch.breaks[stop]
        or not (words[stop].text == ")" or quoted and words[stop].flags & Flag.QUOTE)
    ):
        return None
    first = words[start]
    if first.flags & (Flag.TERM | Flag.PLACE) and not first.flags & Flag.UPPER:
        return None
    is_acronym = stop - start == 1 and first.flags & (Flag.UPPER | Flag.MIXED) and len(first.key) > 1
    return (
        (start, stop)
        if is_acronym or quoted and not all(word.flags & Flag.ORDINARY for word in words[start:stop])
        else None
    )


def abbreviates(batch: Batch, short: Range, long: Range) -> bool:
    """Whether the letters of the short name occur in the long one in order, as a party's or a ticker's seldom do."""
    letters = iter("".join(word.key for word in batch.words[slice(*long)]))
    return all(letter in letters for word in batch.words[slice(*short)] for letter in word.key)
