"""Georgiev's binned mutual information: how strongly two words in a row belong together."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ...arrays import shifted
from ...features.base import Column, Feature, Group, Lesson, TextFeature, text_column
from ...gazetteer.knowledge import Knowledge
from ...registry import register
from ...rules.evidence import DocumentEvidence
from ...text.batch import Batch, Reader, in_batches
from ...text.vocabulary import Flag, Table, Vocabulary

TABLE = "mutual_information"
_MOST_PAIRS = 1_000_000
_FEWEST_USES = 2
"""A pair seen once would rank highest, and would only tell the tagger that it is in the counted text."""


def mutual_information_table(texts: Iterable[str], vocabulary: Vocabulary, bins: int = 2) -> Table:
    """For the most strongly associated pairs in unlabelled text, which of the equally full bins each is in."""
    return _binned(map(Reader(vocabulary).read, in_batches(texts, len)), bins)


@register("features", "mutual_information.v1")
def mutual_information() -> Group:
    """Reads the table `mutual_information`. Where the knowledge has none, it is counted in the training text."""

    def learn(lessons: Sequence[Lesson]) -> dict[str, Table]:
        batches = [lesson.evidence.batch for lesson in lessons]
        return {} if TABLE in batches[0].lexicon.vocabulary.tables else {TABLE: _binned(batches, 2)}

    def features(knowledge: Knowledge) -> list[Feature]:
        table = knowledge.vocabulary.tables.get(TABLE, {})

        def column(evidence: DocumentEvidence) -> Column:
            batch = evidence.batch
            values, cases = [""] * len(batch), np.where(batch.has(Flag.CAPITAL), "X", "x").tolist()
            for position, pair in _pairs(batch):
                if pair in table:
                    values[position] = f"{table[pair]} {cases[position]}{cases[position + 1]}"
            return text_column(values)

        return [TextFeature("mutual information", (-1, 0), column)]

    return Group(features, learn)


def _pairs(batch: Batch) -> Iterator[tuple[int, str]]:
    words, letters = batch.words, batch.has(Flag.LETTER)
    for position in np.flatnonzero(letters & shifted(letters & ~batch.opens_sentence, 1)).tolist():
        yield position, f"{words[position].key} {words[position + 1].key}"


def _binned(batches: Iterable[Batch], bins: int) -> Table:
    singles: Counter[str] = Counter()
    pairs: Counter[str] = Counter()
    for batch in batches:
        singles.update(word.key for word in batch.words)
        pairs.update(pair for _, pair in _pairs(batch))
    # The logarithm and the totals change no rank.
    strength = {
        pair: count / math.prod(singles[key] for key in pair.split(" "))
        for pair, count in pairs.items()
        if count >= _FEWEST_USES
    }
    ranked = sorted(strength, key=lambda pair: (-strength[pair], pair))[:_MOST_PAIRS]
    return {pair: str(rank * bins // len(ranked)) for rank, pair in enumerate(ranked)}
