"""Training text as a sparse matrix of words by attributes. Needs SciPy, so only training imports it."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..arrays import Array, ranges
from ..features.base import Feature, Lesson, WordFeature
from ..rules.evidence import DocumentEvidence
from ..text.vocabulary import Word
from .linear import Attribute, Padding, reach_of


class TrainingMatrix(NamedTuple):
    matrix: sparse.csr_matrix
    attributes: list[Attribute]
    tags: Array
    opens_sentence: Array

    def sequences(self) -> list[tuple[int, int]]:
        """The stretches of sentences whose tags are known."""
        known = self.tags != ""
        opens = self.opens_sentence | (known != np.roll(known, 1))
        bounds = [*np.flatnonzero(opens).tolist(), len(known)]
        return [(start, end) for start, end in zip(bounds, bounds[1:], strict=False) if known[start]]


def training_matrix(lessons: Sequence[Lesson], features: Sequence[Feature], min_count: int = 1) -> TrainingMatrix:
    """Attributes seen fewer than `min_count` times are left out."""
    encoder = _Encoder(features)
    pieces = [encoder.encode(lesson.evidence) for lesson in lessons]
    width = 2 * encoder.reach + 1
    for piece in pieces:
        piece.resize(piece.shape[0], width * len(encoder.numbers))
    matrix = sparse.vstack(pieces, "csr")
    kept = np.flatnonzero(np.bincount(matrix.indices, minlength=matrix.shape[1]) >= max(min_count, 1))
    pairs = list(encoder.numbers)
    attributes = [(*pairs[column // width], column % width - encoder.reach) for column in kept.tolist()]
    tags = np.concatenate([lesson.tags for lesson in lessons])
    opens = np.concatenate([lesson.evidence.batch.opens_sentence for lesson in lessons])
    return TrainingMatrix(matrix[:, kept].sorted_indices(), attributes, tags, opens)


class _Encoder:
    def __init__(self, features: Sequence[Feature]) -> None:
        self.features = features
        self.reach = reach_of(features)
        self.numbers: dict[tuple[str, str], int] = defaultdict(lambda: len(self.numbers))
        self._by_word: dict[str, dict[str, tuple[int, ...]]] = defaultdict(dict)

    def encode(self, evidence: DocumentEvidence) -> sparse.csr_matrix:
        batch, width = evidence.batch, 2 * self.reach + 1
        padding = Padding(batch, self.reach)
        types, by_slot = np.unique(padding.types, return_inverse=True)
        words = [batch.lexicon.words[number] for number in types.tolist()]
        rows, columns = [np.zeros(0, int)], [np.zeros(0, int)]
        for feature in self.features:
            if isinstance(feature, WordFeature):
                values, codes = self._of_words(feature, words), by_slot
            else:
                column = feature.column(evidence)
                values = [(), *((self.numbers[feature.name, value],) for value in column.values)]
                codes = np.zeros(padding.size, int)
                codes[padding.slots] = column.codes
            counts = np.fromiter(map(len, values), int)
            flat = np.fromiter(chain.from_iterable(values), int)
            for distance in feature.window:
                seen = codes[padding.slots + distance]
                rows.append(np.repeat(np.arange(len(batch)), counts[seen]))
                columns.append(
                    flat[ranges((np.cumsum(counts) - counts)[seen], counts[seen])] * width + self.reach + distance
                )
        places = np.concatenate(rows), np.concatenate(columns)
        return sparse.csr_matrix((np.ones(len(places[0]), np.float32), places), (len(batch), width * len(self.numbers)))

    def _of_words(self, feature: WordFeature, words: list[Word]) -> list[tuple[int, ...]]:
        known = self._by_word[feature.name]
        for word in words:
            if word.text not in known:
                known[word.text] = tuple([self.numbers[feature.name, value] for value in feature.values(word)])
        return [known[word.text] for word in words]
