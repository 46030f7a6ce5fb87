"""The best few paths through one sentence."""

import numpy as np

from ...arrays import Array


def n_best(emissions: Array, transitions: Array, n: int) -> tuple[Array, Array]:
    """Up to `n` rows of states and their scores, the best first. A score of minus infinity forbids.

    Every further path copies the end of a known one, turns off at one word, and follows Viterbi's pointers from
    there back to the start. What each turn costs is known in advance, so the cheapest is simply picked.
    """
    length, states = emissions.shape
    # The best score up to each word, by the next word's state and then its own. Nothing follows the last word.
    leading = np.empty((length, states, states))
    best = emissions[0]
    for position in range(length - 1):
        best = np.add(best, transitions.T, out=leading[position]).max(axis=1) + emissions[position + 1]
    leading[-1] = best
    pointers, highest = leading.argmax(axis=2).tolist(), leading.max(axis=2)
    turns = np.full((n, length, states), -np.inf)
    positions = np.arange(length)
    paths = np.zeros((n, length + 1), int)
    scores: list[float] = []
    path, free, score = [0] * (length + 1), length, best.max()
    while len(scores) < n and score > -np.inf:
        for position in range(free - 1, -1, -1):
            path[position] = pointers[position][path[position + 1]]
        rank = len(scores)
        paths[rank] = path
        scores.append(score)
        onward = positions[:free], paths[rank, 1 : free + 1]
        turns[rank, :free] = leading[onward] + (score - highest[onward])[:, None]
        turns[rank, positions[:free], paths[rank, :free]] = -np.inf
        parent, cell = divmod(int(turns[: rank + 1].argmax()), length * states)
        free, state = divmod(cell, states)
        score, turns[parent, free, state] = turns[parent, free, state], -np.inf
        path = paths[parent].tolist()
        path[free] = state
    return paths[: len(scores), :-1], np.array(scores)
