"""Viterbi and forward-backward for all sentences of a batch at once."""

from itertools import accumulate
from typing import NamedTuple

import numpy as np

from ..arrays import Array, appended, true_at
from .base import UNLIKELY, TaggedSpans


class Chains:
    """Orders words by their position in the sentence, longest sentences first.

    Step `t` then works on one slice that holds the `t`-th word of every sentence that has one.
    """

    def __init__(self, opens_sentence: Array) -> None:
        starts, sentences = true_at(opens_sentence), opens_sentence.cumsum() - 1
        rank = (-np.bincount(sentences)).argsort(kind="stable").argsort()
        steps = np.arange(len(opens_sentence)) - starts[sentences]
        edges = [0, *accumulate(np.bincount(steps).tolist())]
        self.slots: Array = np.array(edges)[steps] + rank[sentences]
        self.first = slice(0, len(starts))
        self.steps = [(slice(a, a + c - b), slice(b, c)) for a, b, c in zip(edges, edges[1:], edges[2:], strict=False)]
        """For each step the slots of the words before, and of the words themselves."""

    def pack(self, values: Array) -> Array:
        packed = np.empty(values.shape)
        packed[self.slots] = values
        return packed


class Posterior(NamedTuple):
    marginals: Array
    """For each word and tag, its probability."""
    ahead: Array
    """P(tag b at this word | tag a at the one before) is proportional to `exp(transition[a, b]) * ahead[b]`."""
    log_partition: float
    """Summed over the sentences."""


def viterbi(emissions: Array, transitions: Array, opens_sentence: Array) -> Array:
    """The best tag for each word."""
    chains = Chains(opens_sentence)
    best = chains.pack(emissions)
    for before, here in chains.steps:
        best[here] += (best[before, :, None] + transitions).max(axis=1)
    tags = best.argmax(axis=1)
    for before, here in reversed(chains.steps):
        tags[before] = (best[before] + transitions.T[tags[here]]).argmax(axis=1)
    return tags[chains.slots]


def forward_backward(emissions: Array, transitions: Array, opens_sentence: Array) -> Posterior:
    chains = Chains(opens_sentence)
    ahead = chains.pack(emissions)
    # Any shift gives the same probabilities; this one is cheap and keeps `exp` in range.
    shift = ahead[:, :1].copy()
    ahead -= shift
    np.exp(ahead.clip(-300, 300, out=ahead), out=ahead)
    moves, ones = np.exp(transitions), np.ones((len(transitions), 1))
    forward, scale = ahead.copy(), np.empty_like(shift)
    scale[chains.first] = forward[chains.first] @ ones
    forward[chains.first] /= scale[chains.first]
    for before, here in chains.steps:
        step = forward[here]
        step *= forward[before].dot(moves)
        step /= step.dot(ones, scale[here])
    ahead /= scale
    backward, moves_back = np.ones(ahead.shape), moves.T
    for before, here in reversed(chains.steps):
        step = ahead[here]
        step *= backward[here]
        step.dot(moves_back, backward[before])
    backward *= forward
    marginals, ahead = (values.take(chains.slots, axis=0) for values in (backward, ahead))
    return Posterior(marginals, ahead, float(np.log(scale).sum() + shift.sum()))


def likely_spans(posterior: Posterior, transitions: Array, opens_sentence: Array) -> TaggedSpans:
    """Every span with the exact probability that it is a whole name, where that is not tiny."""
    moves, closed = np.exp(transitions), appended(opens_sentence, True)
    starts, labels = (posterior.marginals[:, 1::2] > UNLIKELY).nonzero()
    tags, ends = 2 * labels + 1, starts + 1
    reach = posterior.marginals[starts, tags]
    found = [(starts[:0], ends[:0], labels[:0], reach[:0])]
    while len(starts):
        inner = 2 * labels + 2
        following = moves.take(tags, axis=0) * posterior.ahead.take(ends, axis=0, mode="clip")
        goes_on = np.where(closed[ends], 0, following[np.arange(len(tags)), inner] / following.sum(axis=1))
        found.append((starts, ends, labels, reach * (1 - goes_on)))
        reach = reach * goes_on
        alive = true_at(reach > UNLIKELY)
        starts, ends, labels, tags, reach = starts[alive], ends[alive] + 1, labels[alive], inner[alive], reach[alive]
    spans = TaggedSpans(*map(np.concatenate, zip(*found, strict=True)))
    return spans.select(spans.probabilities > UNLIKELY)
