"""Induced conjunctions, after McCallum as Georgiev uses him: the pairs of simple tests that mend most errors."""

import warnings
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from itertools import combinations
from zlib import crc32

import numpy as np

from ...arrays import Array, ranges, shifted
from ...features.base import HERE, Column, Feature, Group, Lesson, TextFeature
from ...features.words import shape
from ...gazetteer.knowledge import Knowledge
from ...registry import register
from ...rules.evidence import DocumentEvidence
from ...text.vocabulary import Table, Word

_OF_WORD: dict[str, Callable[[Word], str]] = {
    "word": lambda word: word.key or word.text,
    "shape": shape,
    "ending": lambda word: word.key[-2:],
    "class": lambda word: str(word.flags),
}
_TESTS = (
    "word:-2", "word:-1", "word:0", "word:1", "word:2", "shape:-1", "shape:0", "shape:1", "ending:0",
    "class:-1", "class:0", "class:1", "lists:0",
)  # fmt: skip
_MOST = 1000
_FEWEST_USES = 3
_BITS = 31


@register("features", "conjunctions.v1")
def conjunctions() -> Group:
    def features(knowledge: Knowledge) -> list[Feature]:
        by_pair = defaultdict(list)
        for entry in knowledge.vocabulary.tables.get("conjunctions", {}):
            first, second, code = entry.split()
            by_pair[first, second].append(int(code))
        return [
            TextFeature(" and ".join(pair), HERE, partial(_column, pair, np.sort(codes), list(map(str, sorted(codes)))))
            for pair, codes in sorted(by_pair.items())
        ]

    return Group(features, _induce)


def _column(pair: tuple[str, str], codes: Array, values: list[str], evidence: DocumentEvidence) -> Column:
    joint = _answers(pair[0], evidence) << _BITS | _answers(pair[1], evidence)
    rows = codes.searchsorted(joint).clip(max=len(codes) - 1)
    return Column((rows + 1) * (codes[rows] == joint), values)


def _answers(test: str, evidence: DocumentEvidence) -> Array:
    """Each word's answer to a test, as a number that is the same on every batch; zero past a sentence's edge."""
    batch, hits = evidence.batch, evidence.matches.hits
    kind, distance = test.split(":")
    if kind in _OF_WORD:
        answers = batch.lexicon.column((_answers, kind), partial(_hashes, _OF_WORD[kind]))[batch.types]
    else:
        answers, lengths = np.zeros(len(batch), np.int64), hits.ends - hits.starts
        np.bitwise_or.at(answers, ranges(hits.starts, lengths), np.repeat(hits.lists, lengths))
    return shifted(answers, int(distance)) * (shifted(batch.sentences + 1, int(distance)) == batch.sentences + 1)


def _hashes(describe: Callable[[Word], str], words: list[Word]) -> Array:
    return np.array([crc32(describe(word).encode(errors="replace")) >> 1 for word in words], np.int64)


def _induce(lessons: Sequence[Lesson]) -> dict[str, Table]:
    """A candidate's gain is the rise in likelihood if it alone were added, estimated by one Newton step."""
    tags = np.concatenate([lesson.tags for lesson in lessons])
    known = tags != ""
    answers = {test: np.concatenate([_answers(test, each.evidence) for each in lessons])[known] for test in _TESTS}
    outcomes = np.unique(tags[known].astype(str), return_inverse=True)[1]
    if not outcomes.any():
        return {}
    expected = _single_test_model(np.column_stack(list(answers.values())), outcomes)
    errors, spreads = np.eye(expected.shape[1])[outcomes] - expected, expected * (1 - expected)
    gains = {}
    for first, second in combinations(_TESTS, 2):
        codes, rows, uses = np.unique(
            answers[first] << _BITS | answers[second], return_inverse=True, return_counts=True
        )
        by_tag = [
            np.bincount(rows, error) ** 2 / (np.bincount(rows, spread) + 1)
            for error, spread in zip(errors.T, spreads.T, strict=True)
        ]
        gain = np.max(by_tag, axis=0)
        common = np.flatnonzero(uses >= _FEWEST_USES)
        gains.update({f"{first} {second} {codes[i]}": gain[i] for i in common[np.argsort(-gain[common])[:_MOST]]})
    return {"conjunctions": dict.fromkeys(sorted(gains, key=lambda entry: -gains[entry])[:_MOST], "")}


def _single_test_model(answers: Array, outcomes: Array) -> Array:
    """The probability of each tag at each word, in a maximum entropy model that has no conjunctions."""
    from sklearn.exceptions import ConvergenceWarning
    from sklearn.linear_model import LogisticRegression
    from sklearn.preprocessing import OneHotEncoder

    table = OneHotEncoder(dtype=np.float32).fit_transform(answers)
    with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
        return LogisticRegression(C=0.5, max_iter=50, tol=1e-6).fit(table, outcomes).predict_proba(table)
