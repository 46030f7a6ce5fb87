"""Georgiev's local and non-local morphology, from whatever tags a pipeline or a corpus supplies."""

import re
from collections.abc import Callable
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from ...features.base import HERE, Column, Feature, Group, TextFeature, text_column
from ...registry import register
from ...rules.evidence import DocumentEvidence
from ...text.vocabulary import Flag, Word

_REACH = (-3, -2, -1, 0, 1, 2, 3)
_INFLECTION = ("Gender=", "Number=", "Definite=", "Case=", "Animacy=")
_DROPPED = ("PronType=",)


class Halves(NamedTuple):
    local: str
    """What shows in the word's own form: gender, number, article and case."""
    non_local: str
    """What bears on its neighbours: the part of speech, and the rest."""


@lru_cache(10_000)
def halves(tag: str) -> Halves:
    """Splits `PROPN|Gender=Fem|Number=Sing`, or a positional tag such as `subst:sg:nom:f`."""
    kind, *parts = re.split("[|:]", tag.replace("Number=Count", "Number=Plur"))
    local = [part for part in parts if part.startswith(_INFLECTION) or part and "=" not in part]
    others = [part for part in parts if part and part not in local and not part.startswith(_DROPPED)]
    return Halves(" ".join(local), " ".join([kind, *others]))


@register("features", "local_morphology.v1")
def local_morphology() -> Group:
    """Alone, and joined to the word and to its ending. Silent where nothing has set tags."""
    features: list[Feature] = [
        TextFeature("local", HERE, partial(_alone, _local)),
        TextFeature("local word", HERE, partial(_joined, _local, lambda word: word.key, 0)),
        TextFeature("local ending", HERE, partial(_joined, _local, lambda word: word.key[-2:], 0)),
    ]
    return Group(lambda knowledge: features, reads_tags=True)


@register("features", "nonlocal_morphology.v1")
def nonlocal_morphology() -> Group:
    """Alone within three words, and joined to each of those words. Silent where nothing has set tags."""
    features: list[Feature] = [TextFeature("nonlocal", _REACH, partial(_alone, _non_local))]
    features += [
        TextFeature(f"nonlocal word{distance:+}", HERE, partial(_joined, _non_local, lambda word: word.key, distance))
        for distance in _REACH
    ]
    return Group(lambda knowledge: features, reads_tags=True)


def _local(tag: str) -> str:
    return halves(tag).local


def _non_local(tag: str) -> str:
    return halves(tag).non_local


def _alone(half: Callable[[str], str], evidence: DocumentEvidence) -> Column:
    return text_column(list(map(half, evidence.batch.tags or [""] * len(evidence.batch))))


def _joined(
    half: Callable[[str], str], describe: Callable[[Word], str], distance: int, evidence: DocumentEvidence
) -> Column:
    """Only at capitalised words: the others are most of the cost, and seldom in doubt."""
    batch = evidence.batch
    values = [""] * len(batch)
    if batch.tags:
        sentences = batch.sentences.tolist()
        for position in np.flatnonzero(batch.has(Flag.CAPITAL)).tolist():
            other, own = position + distance, half(batch.tags[position])
            if own and 0 <= other < len(batch) and sentences[other] == sentences[position]:
                values[position] = f"{own} {describe(batch.words[other])}"
    return text_column(values)
