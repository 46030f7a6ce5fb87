"""Viterbi and forward-backward for all sentences of a batch at once."""

from typing import NamedTuple

import numpy as np

from ..arrays import Array, appended, true_at
from .base import UNLIKELY, TaggedSpans

_LEAST_SCORE, _RESCALE_EVERY = -70.0, 8
"""Below a word's best tag, and in steps. So many of the least likely words in a row still fit a float."""
_NO_SPANS = TaggedSpans.of([])


class Chains:
    """Orders words by their position in the sentence, longest sentences first.

    Step `t` then works on one slice that holds the `t`-th word of every sentence that has one.
    """

    def __init__(self, opens_sentence: Array) -> None:
        sentences = opens_sentence.cumsum() - 1
        lengths = np.bincount(sentences)
        ranks = (-lengths).argsort(kind="stable").argsort()[sentences]
        steps = np.arange(len(opens_sentence)) - true_at(opens_sentence)[sentences]
        counts = np.bincount(steps)
        edges = counts.cumsum() - counts
        self.slots: Array = edges[steps] + ranks
        self.reversed_slots: Array = edges[lengths[sentences] - 1 - steps] + ranks
        """Where each word would be if its sentence were read from the end."""
        firsts, sizes = edges.tolist(), counts.tolist()
        self.steps = [
            (slice(a, a + n), slice(b, b + n)) for a, b, n in zip(firsts, firsts[1:], sizes[1:], strict=False)
        ]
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
    """The backward pass is a forward pass over the reversed sentences, so one loop runs both side by side."""
    chains, size = Chains(opens_sentence), len(transitions)
    # Any shift gives the same probabilities; this one keeps `exp` in range.
    shift = np.maximum.reduce(emissions, axis=1, dtype=float, keepdims=True)
    weights = np.exp(np.maximum(emissions - shift, _LEAST_SCORE))
    passes, moves = np.empty((len(weights), 2, size)), np.zeros((2 * size, 2 * size))
    passes[chains.slots, 0] = passes[chains.reversed_slots, 1] = weights
    moves[:size, :size] = np.exp(transitions)
    moves[size:, size:] = moves[:size, :size].T
    both, ones, log_scale = passes.reshape(-1, 2 * size), np.ones((size, 1)), shift.sum()
    for number, (before, here) in enumerate(chains.steps, 1):
        step = both[here]
        step *= both[before].dot(moves)
        if number % _RESCALE_EVERY == 0:
            scale = step.reshape(-1, size).dot(ones)
            passes[here] /= scale.reshape(-1, 2, 1)
            log_scale += np.log(scale[1::2]).sum()
    ahead = passes[chains.reversed_slots, 1]
    totals = ahead.dot(ones)
    ahead /= totals
    marginals = passes[chains.slots, 0] * (ahead / weights)
    marginals /= marginals.dot(ones)
    return Posterior(marginals, ahead, float(log_scale + np.log(totals[opens_sentence]).sum()))


def likely_spans(posterior: Posterior, transitions: Array, opens_sentence: Array) -> TaggedSpans:
    """Every span with the exact probability that it is a whole name, where that is not tiny."""
    starts, labels = (posterior.marginals[:, 1::2] > UNLIKELY).nonzero()
    if not len(starts):
        return _NO_SPANS
    moves, continues = np.exp(transitions), appended(~opens_sentence, False)
    tags, ends, found = 2 * labels + 1, starts + 1, []
    inner, reach = tags + 1, posterior.marginals[starts, tags]
    while True:
        ahead = posterior.ahead.take(ends, axis=0, mode="clip")
        following = moves.take(tags, axis=0) * ahead
        further = reach * continues[ends] * following[np.arange(len(tags)), inner] / np.add.reduce(following, axis=1)
        found.append((starts, ends, labels, reach - further))
        if not len(alive := true_at(further > UNLIKELY)):
            break
        starts, ends, labels, reach = starts[alive], ends[alive] + 1, labels[alive], further[alive]
        tags = inner = inner[alive]
    spans = TaggedSpans(*map(np.concatenate, zip(*found, strict=True)))
    return spans.select(spans.probabilities > UNLIKELY)
