"""Viterbi and forward-backward for all sentences of a batch at once."""

from typing import NamedTuple

import numpy as np

from ..arrays import Array
from .base import UNLIKELY, TaggedSpans


class Chains:
    """Orders words by their position in the sentence, longest sentences first.

    Step `t` then works on one slice that holds the `t`-th word of every sentence that has one.
    """

    def __init__(self, opens_sentence: Array) -> None:
        starts = np.flatnonzero(opens_sentence)
        lengths = np.diff(starts, append=len(opens_sentence))
        rank = np.empty(len(starts), int)
        rank[np.argsort(-lengths, kind="stable")] = np.arange(len(starts))
        steps = np.arange(len(opens_sentence)) - np.repeat(starts, lengths)
        bounds = np.append(0, np.cumsum(np.bincount(steps)))
        self.slots: Array = bounds[steps] + np.repeat(rank, lengths)
        self.first = slice(0, len(starts))
        edges = bounds.tolist()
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
        step *= forward[before] @ moves
        step /= np.matmul(step, ones, out=scale[here])
    ahead /= scale
    backward = np.ones_like(ahead)
    for before, here in reversed(chains.steps):
        step = ahead[here]
        step *= backward[here]
        np.matmul(step, moves.T, out=backward[before])
    backward *= forward
    marginals, ahead = (values.take(chains.slots, axis=0) for values in (backward, ahead))
    return Posterior(marginals, ahead, float(np.log(scale).sum() + shift.sum()))


def likely_spans(posterior: Posterior, transitions: Array, opens_sentence: Array) -> TaggedSpans:
    """Every span with the exact probability that it is a whole name, where that is not tiny."""
    moves, closed = np.exp(transitions), np.append(opens_sentence, True)
    starts, labels = np.nonzero(posterior.marginals[:, 1::2] > UNLIKELY)
    tags, ends = 2 * labels + 1, starts + 1
    reach = posterior.marginals[starts, tags]
    found = [TaggedSpans.of([])]
    while len(starts):
        inner = 2 * labels + 2
        following = moves[tags] * posterior.ahead[np.minimum(ends, len(opens_sentence) - 1)]
        goes_on = np.where(closed[ends], 0, following[np.arange(len(tags)), inner] / following.sum(axis=1))
        whole = TaggedSpans(starts, ends, labels, reach * (1 - goes_on))
        found.append(whole.select(whole.probabilities > UNLIKELY))
        reach = reach * goes_on
        starts, ends, labels, tags, reach = (
            column[reach > UNLIKELY] for column in (starts, ends + 1, labels, inner, reach)
        )
    return TaggedSpans(*map(np.concatenate, zip(*found, strict=True)))
