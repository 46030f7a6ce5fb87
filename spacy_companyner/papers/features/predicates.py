"""Georgiev's baseline in full, and his endings of Slavic names."""

import re
from collections.abc import Sequence

from ...features.base import NEAR, Feature, Group, WordFeature
from ...registry import register
from ...text.vocabulary import Flag, Word

_SIZES = (2, 3, 4)
# These read a word in which each capital is `A` and each small letter `a`, so they serve any alphabet.
_PREDICATES = {
    "initial capital": "A.*", "capital and any": "A.", "title": "Aa*", "capitals": "A+", "small": "a+",
    "letters": "[Aa]+", "has digit": r".*\d.*", "one digit": r"\d", "two digits": r"\d\d", "natural": r"\d+",
    "real": r"[-\d]+[.,]?\d+", "alphanumeric": r"[Aa\d]+", "dash": ".*-.*", "punctuation": "[,.:;?!+-]",
    "ends with dot": r".*\.", "one letter": "[Aa]", "quote": "[\"'„“”«»]",
}  # fmt: skip
_ROMAN = re.compile("[ivxdlcm]+|[IVXDLCM]+")
_NAME_ENDINGS = {
    "person": re.compile("(ск[иа]|[ое]ва?|[sc]k(i|a|ą|iego|iemu|iej|im)|wicz(a|owi|em)?)$"),
    "place": re.compile("(во|град|ия|ów|ow(o|a|ie)|ice|icach)$"),
}


@register("features", "georgiev.v1")
def georgiev() -> Group:
    """The word, its length, its orthographic predicates, and its n-grams, prefixes and suffixes."""
    features: list[Feature] = [
        WordFeature("token", NEAR, lambda word: (word.text,)),
        WordFeature("predicates", NEAR, _predicates),
        WordFeature("pieces", NEAR, _pieces),
    ]
    return Group(lambda knowledge: features)


@register("features", "name_endings.v1")
def name_endings() -> Group:
    """The usual endings of Bulgarian and Polish surnames and places."""

    def kinds(word: Word) -> Sequence[str]:
        return [kind for kind, ending in _NAME_ENDINGS.items() if word.flags & Flag.TITLE and ending.search(word.text)]

    return Group(lambda knowledge: [WordFeature("name ending", NEAR, kinds)])


def _predicates(word: Word) -> Sequence[str]:
    letters = "".join("A" if each.isupper() else "a" if each.isalpha() else each for each in word.text)
    found = [name for name, pattern in _PREDICATES.items() if re.fullmatch(pattern, letters)]
    return [*found, *["roman"] * bool(_ROMAN.fullmatch(word.text)), f"length {min(len(letters), 12)}"]


def _pieces(word: Word) -> Sequence[str]:
    text = word.text
    sizes = [size for size in _SIZES if size < len(text)]
    inner = {text[i : i + size]: None for size in sizes for i in range(len(text) - size + 1)}
    return [*inner, *(f"{text[:size]} -" for size in sizes), *(f"- {text[-size:]}" for size in sizes)]
