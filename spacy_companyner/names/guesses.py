"""What else a text may make of a listed name, beyond its alias steps. These only tell the model where to look."""

import re
from collections.abc import Iterator, Sequence

from ..text.vocabulary import Flag
from .aliases import Alias, Distance
from .name import Name, Speller
from .plain_names import PlainName, in_latin

_MOST_LEADING_WORDS = 3
_FEWEST_INITIALS = 3
"""Any two letters are the initials of some name on a list."""
_CLIPPED = range(4, 7)
_DOTTED_INITIALS = re.compile(r"(?<=\b[A-Z]\.)(?=[A-Z]\b)")
_SPACED_INITIALS = re.compile(r"(?<=\b[A-Z])\.? (?=[A-Z]\b)")


def guesses(aliases: Sequence[Alias], plain: PlainName, speller: Speller) -> Iterator[Alias]:
    """`aliases` are one name's, the name itself first."""
    whole, bare = aliases[0].name, [alias for alias in aliases if alias.distance <= Distance.SPELLING][-1].name
    for text in dict.fromkeys([whole.text, bare.text]):
        for other in (_DOTTED_INITIALS.sub(" ", text), _SPACED_INITIALS.sub("", text), in_latin(text)):
            if other != text:
                yield Alias(speller.name(other), "respelled", Distance.SPELLING)
    if plain.words and (own := plain.written[: plain.tail]):
        # The linker also knows other countries' forms, prefixes and cut-off ends.
        yield Alias(speller.name(" ".join(own)), "leading_words", Distance.LEADING_WORDS)
        if len(own) == 2:
            yield Alias(speller.name(f"{own[1]} {own[0]}"), "surname_first", Distance.LEADING_WORDS)
    content = [i for i, word in enumerate(bare.words) if word.key and not word.flags & Flag.FUNCTION]
    for last in content[:-1][:_MOST_LEADING_WORDS]:
        if bare.words[last].flags & (Flag.FIRST_NAME | Flag.HONORIFIC):
            continue
        yield Alias(Name(bare.words[: last + 1], bare.spaces[: last + 1]), "leading_words", Distance.LEADING_WORDS)
    for text in _clipped(bare, content):
        yield Alias(speller.name(text), "leading_words", Distance.LEADING_WORDS)
    initials = "".join([bare.words[i].text[0] for i in content if bare.words[i].flags & Flag.LETTER]).upper()
    for letters in (initials, initials + speller.form_of(whole)[:1].upper()):
        if len(letters) >= _FEWEST_INITIALS:
            yield Alias(speller.name(letters), "initials", Distance.INITIALS)


def _clipped(bare: Name, content: list[int]) -> Iterator[str]:
    """The first word with the second cut short, as headlines do: `Talbau Pharma`."""
    if len(content) > 1:
        first, second = (bare.words[i].text for i in content[:2])
        yield from (f"{first} {second[:end]}" for end in _CLIPPED if len(second) > end + 2)
