"""Features of single words: Loster's baseline, Georgiev's predicates, and word knowledge."""

import re
from collections.abc import Callable, Sequence

from ..names.scene import Knowledge
from ..registry import register
from ..rules.memory import Memory
from ..text.vocabulary import Flag, Word
from .base import HERE, NEAR, WIDE, Column, Feature, Group, TextFeature, WordFeature, text_column

_CASES = {Flag.LOWER: "x", Flag.TITLE: "Xx", Flag.UPPER: "XX", Flag.MIXED: "xX", 0: ""}
_RUNS = re.compile(r"(.)\1+")
_CYRILLIC, _LATIN = re.compile("[\u0400-\u04ff]"), re.compile("[A-Za-z]")


def shape(word: Word) -> str:
    if word.flags & Flag.SILENT:
        return '"' if word.flags & Flag.QUOTE else "-" if word.flags & Flag.DASH else word.text
    if word.flags & (Flag.DIGIT | Flag.MIXED) or not word.text.isalpha():
        return _RUNS.sub(r"\1", _letters(word.text))[:6]
    return _CASES[word.flags & Flag.LETTER] + (str(min(len(word.text), 5)) if word.flags & Flag.UPPER else "")


def _letters(text: str) -> str:
    return "".join("X" if c.isupper() else "x" if c.isalpha() else "0" if c.isdigit() else c for c in text)


def _simple(*features: Feature) -> Group:
    return Group(lambda knowledge: list(features))


@register("features", "words.v1")
def words() -> Group:
    return _simple(WordFeature("word", WIDE, lambda word: (word.text.lower() if word.key else shape(word),)))


@register("features", "shapes.v1")
def shapes() -> Group:
    return _simple(WordFeature("shape", WIDE, lambda word: (shape(word),)))


@register("features", "affixes.v1")
def affixes() -> Group:
    def own(word: Word) -> Sequence[str]:
        key = word.key
        return (key[:3] + "-", "-" + key[-2:], "-" + key[-4:]) if word.flags & Flag.CAPITAL and len(key) > 3 else ()

    return _simple(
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

    return _simple(WordFeature("trigram", HERE, trigrams))


@register("features", "stems.v1")
def stems() -> Group:
    return _simple(WordFeature("stem", NEAR, lambda word: (word.stem,) if word.flags & Flag.LETTER else ()))


@register("features", "loster.v1")
def loster() -> Group:
    """The paper's baseline in full. The leaner groups above stand in for it in the bundled models."""

    def substrings(word: Word) -> Sequence[str]:
        text = word.text
        return list({text[i:j]: None for i in range(len(text)) for j in range(i + 1, len(text) + 1)})

    return _simple(
        WordFeature("form", (-3, -2, -1, 0, 1, 2, 3), lambda word: (word.text,)),
        WordFeature("letters", NEAR, lambda word: (_letters(word.text),)),
        WordFeature("prefixes", (-1, 0), lambda word: [word.text[: i + 1] for i in range(len(word.text))]),
        WordFeature("suffixes", (-1, 0), lambda word: [word.text[i:] for i in range(len(word.text))]),
        WordFeature("substrings", HERE, substrings),
    )


@register("features", "parts_of_speech.v1")
def parts_of_speech() -> Group:
    """Silent where no earlier component has set them."""

    def column(memory: Memory) -> Column:
        return text_column([tag.partition("|")[0] for tag in memory.page.tags or [""] * len(memory.page)])

    return Group(lambda knowledge: [TextFeature("pos", WIDE, column)], reads_tags=True)


@register("features", "orthography.v1")
def orthography() -> Group:
    def predicates(word: Word) -> Sequence[str]:
        if not word.flags & Flag.LETTER:
            return ()
        script = "cyrillic" * bool(_CYRILLIC.search(word.text)) + "latin" * bool(_LATIN.search(word.text))
        case = _CASES[word.flags & Flag.LETTER]
        return f"{script} {case}", f"{case} {min(len(word.text) // 2, 6)}"

    return _simple(WordFeature("orthography", NEAR, predicates))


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
            own, small = frequency(word.text), frequency(word.text.lower())
            return f"{_CASES[word.flags & Flag.LETTER]} {own}", f"{own // 2} {max(min(own - small, 3), -2)}"

        return values

    return _from_vocabulary("frequency", NEAR, make)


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
