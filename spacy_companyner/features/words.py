"""Features of single words: their spelling, and what the vocabulary knows of them."""

import re
from collections.abc import Callable, Sequence
from functools import cache

from ..gazetteer.knowledge import Knowledge
from ..registry import register
from ..text.vocabulary import Flag, Word
from .base import HERE, NEAR, WIDE, Feature, Group, WordFeature

_CASES = {Flag.LOWER: "x", Flag.TITLE: "Xx", Flag.UPPER: "XX", Flag.MIXED: "xX", 0: ""}
_RUNS = re.compile(r"(.)\1+")
_CYRILLIC, _LATIN = re.compile("[\u0400-\u04ff]"), re.compile("[A-Za-z]")


def shape(word: Word) -> str:
    if word.flags & Flag.SILENT:
        return '"' if word.flags & Flag.QUOTE else "-" if word.flags & Flag.DASH else word.text
    if word.flags & (Flag.DIGIT | Flag.MIXED) or not word.text.isalpha():
        return _RUNS.sub(r"\1", letter_pattern(word.text))[:6]
    case = _CASES[word.flags & Flag.LETTER]
    return f"{case}{min(len(word.text), 5)}" if word.flags & Flag.UPPER else case


def letter_pattern(text: str) -> str:
    return "".join("X" if c.isupper() else "x" if c.isalpha() else "0" if c.isdigit() else c for c in text)


def fixed_group(*features: Feature) -> Group:
    return Group(lambda knowledge: list(features))


@register("features", "words.v1")
def words() -> Group:
    return fixed_group(WordFeature("word", WIDE, lambda word: (word.text.lower() if word.key else shape(word),)))


@register("features", "shapes.v1")
def shapes() -> Group:
    return fixed_group(WordFeature("shape", WIDE, lambda word: (shape(word),)))


@register("features", "affixes.v1")
def affixes() -> Group:
    def own(word: Word) -> Sequence[str]:
        key = word.key
        return (key[:3] + "-", "-" + key[-2:], "-" + key[-4:]) if word.flags & Flag.CAPITAL and len(key) > 3 else ()

    return fixed_group(
        WordFeature("affix", HERE, own),
        WordFeature("ending", NEAR, lambda word: (word.key[-3:],) if len(word.key) > 4 else ()),
    )


@register("features", "ngrams.v1")
def ngrams() -> Group:
    def trigrams(word: Word) -> Sequence[str]:
        if not word.flags & Flag.CAPITAL or word.flags & Flag.ORDINARY:
            return ()
        key = word.key[:14]
        return list({key[i : i + 3]: None for i in range(1, len(key) - 2)})

    return fixed_group(WordFeature("trigram", HERE, trigrams))


@register("features", "stems.v1")
def stems() -> Group:
    return fixed_group(WordFeature("stem", NEAR, lambda word: (word.stem,) if word.flags & Flag.LETTER else ()))


@register("features", "orthography.v1")
def orthography() -> Group:
    def predicates(word: Word) -> Sequence[str]:
        if not word.flags & Flag.LETTER:
            return ()
        script = "cyrillic" * bool(_CYRILLIC.search(word.text)) + "latin" * bool(_LATIN.search(word.text))
        case = _CASES[word.flags & Flag.LETTER]
        return f"{script} {case}", f"{case} {min(len(word.text) // 2, 6)}"

    return fixed_group(WordFeature("orthography", NEAR, predicates))


def _from_vocabulary(
    name: str, window: tuple[int, ...], make: Callable[[Knowledge], Callable[[Word], Sequence[str]]]
) -> Group:
    return Group(lambda knowledge: [WordFeature(name, window, make(knowledge))])


@register("features", "word_classes.v1")
def word_classes() -> Group:
    """The language's keywords, titles, first names and so on, and whether the dictionary has the word."""

    def make(knowledge: Knowledge) -> Callable[[Word], Sequence[str]]:
        bits = knowledge.vocabulary.class_bits
        known: dict[int, list[str]] = {}

        def classes(word: Word) -> Sequence[str]:
            flags = word.flags
            if flags not in known:
                case = _CASES[flags & Flag.LETTER]
                known[flags] = [name + "^" * bool(flags & Flag.CAPITAL) for name, bit in bits.items() if flags & bit]
                known[flags] += [f"{case} {'ordinary' if flags & Flag.ORDINARY else 'unknown'}"] * bool(case)
            return known[flags]

        return classes

    return _from_vocabulary("class", (-2, -1, 0, 1, 2), make)


@register("features", "clusters.v1")
def clusters() -> Group:
    def make(knowledge: Knowledge) -> Callable[[Word], Sequence[str]]:
        paths: dict[int, Sequence[str]] = {0: ()}

        def path(word: Word) -> Sequence[str]:
            cluster = knowledge.vocabulary.cluster(word.text)
            if cluster not in paths:
                paths[cluster] = (f"{cluster}", f"{cluster & 15}/4", f"{cluster & 127}/7")
            return paths[cluster]

        return path

    return _from_vocabulary("cluster", NEAR, make)


@register("features", "frequencies.v1")
def frequencies() -> Group:
    """How common a capitalised word is, beside its twin in small letters."""

    def make(knowledge: Knowledge) -> Callable[[Word], Sequence[str]]:
        frequency = knowledge.vocabulary.frequency

        def values(word: Word) -> Sequence[str]:
            if not word.flags & Flag.CAPITAL:
                return ("unseen",) if word.flags & Flag.LOWER and not frequency(word.text) else ()
            return _frequency_values(word.flags & Flag.LETTER, frequency(word.text), frequency(word.text.lower()))

        return values

    return _from_vocabulary("frequency", NEAR, make)


@cache
def _frequency_values(case: int, own: int, small: int) -> tuple[str, str]:
    return f"{_CASES[case]} {own}", f"{own // 2} {max(min(own - small, 3), -2)}"


@register("features", "register_words.v1")
def register_words() -> Group:
    """How a company register uses the word: as a whole name, to begin names, or further in."""

    def make(knowledge: Knowledge) -> Callable[[Word], Sequence[str]]:
        table = knowledge.vocabulary.tables.get("register", {})

        def values(word: Word) -> Sequence[str]:
            use = table.get(word.key) if word.flags & Flag.CAPITAL else None
            return (f"{use} {'ordinary' if word.flags & Flag.ORDINARY else 'unknown'}",) if use else ()

        return values

    return _from_vocabulary("register", NEAR, make)


@register("features", "vectors.v1")
def vectors() -> Group:
    """What word vectors told at build time: the word's cluster, and the kind of name that it is used like."""

    def features(knowledge: Knowledge) -> list[Feature]:
        groups, kinds = (knowledge.vocabulary.tables.get(name, {}) for name in ("vector_clusters", "kinds"))

        def cluster(word: Word) -> Sequence[str]:
            return (groups[word.text],) if word.text in groups else ()

        def kind(word: Word) -> Sequence[str]:
            if not word.flags & Flag.CAPITAL:
                return ()
            value = kinds.get(word.text) or ("ordinary" if word.flags & Flag.ORDINARY else "unseen")
            return value, value[0]

        return [WordFeature("vector cluster", WIDE, cluster), WordFeature("kind", NEAR, kind)]

    return Group(features)
