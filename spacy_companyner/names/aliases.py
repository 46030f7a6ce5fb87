"""Alias steps: Loster's five, and two that use the name parser. Each works on the last one's result."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from Stemmer import Stemmer as Snowball

from ..registry import register, resolve
from ..text.vocabulary import Flag, Vocabulary, Word
from . import parser
from .name import Name, Speller

Stemmer = Callable[[Word], str]

_PART_OF_A_NAME = Flag.LETTER | Flag.DIGIT | Flag.DASH
DEFAULT_STEPS = (
    "legal_form.v1", "special_characters.v1", "case.v1", "country.v1", "colloquial.v1", "core.v1", "stem.v1",
)  # fmt: skip


class Distance:
    """How far an alias is from the listed name. The last two are guesses, which no step makes."""

    NAME, GIVEN, SPELLING, SHORTENED, CORE, LEADING_WORDS, INITIALS = range(7)


class Closeness(NamedTuple):
    """How a text's words match an entry. The nearer sorts first."""

    distance: int
    stemmed: bool


class Step(NamedTuple):
    """Either `rewrite` makes one more alias, or `stemmer` makes a stemmed twin of each."""

    rewrite: Callable[[Name, Speller], Name] | None = None
    distance: int = Distance.SHORTENED
    stemmer: Callable[[Vocabulary], Stemmer] | None = None


class Alias(NamedTuple):
    name: Name
    step: str
    distance: int


class Aliaser:
    """Runs the chosen steps."""

    def __init__(self, speller: Speller, steps: Sequence[str] = DEFAULT_STEPS) -> None:
        chosen: dict[str, Step] = {name: resolve("alias", name)() for name in steps}
        self.speller = speller
        self.stemmer = next((step.stemmer(speller.vocabulary) for step in chosen.values() if step.stemmer), None)
        self._rewrites = [(name, step.rewrite, step.distance) for name, step in chosen.items() if step.rewrite]

    def expand(self, name: Name, given: bool = False, widely: bool = True) -> list[Alias]:
        """The name and its aliases. One that the user gave is respelled but not shortened.

        If not `widely`, only those spellings are made that matching would not see through.
        """
        distance = Distance.GIVEN if given else Distance.NAME
        aliases = [Alias(name, "given" if given else "name", distance)]
        for step, rewrite, reach in self._rewrites:
            if reach > Distance.SPELLING and (given or not widely) or step == "case.v1" and not widely:
                continue
            rewritten = rewrite(name, self.speller)
            if rewritten != name:
                name, distance = rewritten, max(distance, reach)
                aliases.append(Alias(name, step, distance))
        return aliases


@register("alias", "legal_form.v1")
def legal_form() -> Step:
    def rewrite(name: Name, speller: Speller) -> Name:
        positions: set[int] = set()
        for form in speller.legal_forms.in_name(name.words):
            dot = form.end < len(name.words) and name.words[form.end].text == "."
            positions.update(range(form.start, form.end + dot))
        return name.without(positions) if positions else name

    return Step(rewrite, Distance.SPELLING)


@register("alias", "special_characters.v1")
def special_characters() -> Step:
    def rewrite(name: Name, speller: Speller) -> Name:
        marks = [i for i, word in enumerate(name.words) if not word.flags & _PART_OF_A_NAME]
        # Quotes stay, since matching sees through them and they show the parser where the core is.
        positions = {i for i in marks if name.words[i].text not in "&+./" and not name.words[i].flags & Flag.QUOTE}
        return name.without(positions) if positions else name

    return Step(rewrite, Distance.SPELLING)


@register("alias", "case.v1")
def case() -> Step:
    def rewrite(name: Name, speller: Speller) -> Name:
        if not any(word.flags & Flag.UPPER for word in name.words):
            return name
        words = [
            Word(word.text.capitalize(), word.key, word.stem, word.flags ^ (Flag.UPPER | Flag.TITLE))
            if word.flags & Flag.UPPER and len(word.key) > 4
            else word
            for word in name.words
        ]
        return Name(tuple(words), name.spaces)

    return Step(rewrite, Distance.SPELLING)


@register("alias", "country.v1")
def country() -> Step:
    def rewrite(name: Name, speller: Speller) -> Name:
        countries = speller.vocabulary.tables.get("countries", {})
        keys = [word.key for word in name.words]
        positions: set[int] = set()
        for start in range(1, len(keys)):
            # `Bank of Ireland` and `Austria Tabak` are nothing without their countries.
            if keys[start] in countries and not name.words[start - 1].flags & Flag.FUNCTION:
                for end in range(min(start + 3, len(keys)), start, -1):
                    if countries.get(" ".join(keys[start:end])) == "whole":
                        positions.update(range(start, end))
                        break
        return name.without(positions) if positions else name

    return Step(rewrite, Distance.SHORTENED)


@register("alias", "colloquial.v1")
def colloquial() -> Step:
    """Drops what the press drops: titles, first names, initials, words such as `Holding`, and all outside quotes."""
    telling = Flag.HONORIFIC | Flag.FIRST_NAME | Flag.INITIAL | Flag.ABBREVIATION | Flag.GROUP | Flag.QUOTE
    return Step(_dropping({parser.TITLE, parser.PERSON, parser.GROUP, parser.DESCRIPTION}, telling), Distance.SHORTENED)


@register("alias", "core.v1")
def core() -> Step:
    """Also drops the trade and the place. Sister companies often share what is left."""
    return Step(_dropping({parser.TRADE, parser.PLACE, parser.GROUP}, Flag.TRADE | Flag.PLACE), Distance.CORE)


@register("alias", "stem.v1")
def stem() -> Step:
    return Step(stemmer=_stemmer)


def _dropping(unwanted: set[str], telling: int) -> Callable[[Name, Speller], Name]:
    def rewrite(name: Name, speller: Speller) -> Name:
        if len(name.words) < 2 or not any(word.flags & telling for word in name.words):
            return name
        parts = parser.parse(name.words, speller.legal_forms.in_name(name.words))
        return name.without({i for i, part in enumerate(parts) if part in unwanted})

    return rewrite


def _stemmer(vocabulary: Vocabulary) -> Stemmer:
    """Snowball where the language names one, and its own lemmas and endings elsewhere."""
    profile = vocabulary.profile
    if not profile.snowball:
        return lambda word: word.stem
    snowball = Snowball(profile.snowball, maxCacheSize=0).stemWord
    return lambda word: snowball(word.key.removesuffix(profile.genitive) or word.key)
