"""What a sentence is about: an unknown name is a company among profits, and a club among goals."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np

from ..arrays import Array
from ..gazetteer.knowledge import Knowledge
from ..registry import register
from ..rules.evidence import DocumentEvidence
from ..text.mention import COMPANY
from ..text.vocabulary import Flag, Table, Word
from .base import HERE, Column, Feature, Group, Lesson, TextFeature

_TABLE = "topics"
_PRIOR = 20
"""A word starts as if seen this often with the usual share of companies, so no sentence is known by its own words."""
_STEPS = np.array([-2, -1.2, -0.6, -0.2, 0.2, 0.6, 1.2, 2])
_VALUES = tuple(map(str, range(len(_STEPS) + 1)))


@register("features", "topics.v1")
def topics() -> Group:
    def features(knowledge: Knowledge) -> list[Feature]:
        table = knowledge.vocabulary.tables.get(_TABLE, {})

        def leanings(words: list[Word]) -> Array:
            return np.array([float(table.get(word.stem, 0)) for word in words], np.float32)

        def column(evidence: DocumentEvidence) -> Column:
            batch = evidence.batch
            leaning = batch.lexicon.column(_TABLE, leanings)[batch.types]
            total, count = (np.bincount(batch.sentences, each) for each in (leaning, leaning != 0))
            steps = _STEPS.searchsorted(total / np.sqrt(count + 1))[batch.sentences]
            return Column((steps + 1) * batch.has(Flag.CAPITAL), _VALUES)

        return [TextFeature("topic", HERE, column)]

    return Group(features, _learn)


def _learn(lessons: Sequence[Lesson]) -> dict[str, Table]:
    """For each stem, the log-odds by which a name in its sentence is more often a company than names in general."""
    seen: Counter[str] = Counter()
    with_companies: dict[str, float] = defaultdict(float)
    for evidence, tags, _ in lessons:
        batch = evidence.batch
        names = np.bincount(batch.sentences, np.char.startswith(tags.astype(str), "B"))[batch.sentences]
        shares = np.bincount(batch.sentences, tags == f"B-{COMPANY}")[batch.sentences] / names.clip(1)
        telling = (tags == "O") & (names > 0) & batch.has(Flag.LETTER) & ~batch.has(Flag.FUNCTION)
        for position in np.flatnonzero(telling).tolist():
            seen[batch.words[position].stem] += 1
            with_companies[batch.words[position].stem] += shares[position]
    usual = (sum(with_companies.values()) + 1) / (seen.total() + 2)
    table = {}
    for stem, count in seen.items():
        share = (with_companies[stem] + _PRIOR * usual) / (count + _PRIOR)
        if count >= _PRIOR / 2 and (odds := round(math.log(share / (1 - share) * (1 - usual) / usual), 1)):
            table[stem] = str(odds)
    return {_TABLE: table}
