"""Viterbi, the n best paths, the HMM's states and Witten-Bell smoothing, each against brute force."""

import math
from collections import Counter
from itertools import product

import numpy as np
import pytest

from spacy_companyner.papers.taggers.characters import CharacterModel, Smoothing
from spacy_companyner.papers.taggers.n_best import n_best
from spacy_companyner.papers.taggers.states import Name, States
from spacy_companyner.taggers.decoding import forward_backward, viterbi


def ranked_paths(emissions, transitions):
    paths = product(range(len(transitions)), repeat=len(emissions))
    scored = [
        (emissions[range(len(path)), path].sum() + transitions[path[:-1], path[1:]].sum(), path) for path in paths
    ]
    return sorted((each for each in scored if each[0] > -np.inf), reverse=True)


def chain(seed, length, forbid):
    random = np.random.default_rng(seed)
    transitions = random.normal(size=(3, 3)) * 2
    if forbid:
        transitions[0, 2] = transitions[1, 1] = -np.inf
    return random.normal(size=(length, 3)), transitions


@pytest.mark.parametrize("forbid", [False, True])
@pytest.mark.parametrize("lengths", [[1], [5], [2, 1, 4, 4, 1, 3]], ids=str)
@pytest.mark.parametrize("seed", range(4))
def test_viterbi_finds_the_best_path_of_each_sentence(seed, lengths, forbid):
    emissions, transitions = chain(seed, sum(lengths), forbid)
    opens = np.concatenate([np.arange(length) == 0 for length in lengths])
    sentences = np.split(emissions, np.cumsum(lengths)[:-1])
    expected = [tag for sentence in sentences for tag in ranked_paths(sentence, transitions)[0][1]]
    assert viterbi(emissions, transitions, opens).tolist() == expected


@pytest.mark.parametrize("forbid", [False, True])
@pytest.mark.parametrize(("length", "n"), [(1, 1), (1, 64), (3, 64), (5, 1), (5, 7), (6, 64)])
@pytest.mark.parametrize("seed", range(3))
def test_n_best_lists_the_best_paths_in_order(seed, length, n, forbid):
    emissions, transitions = chain(seed, length, forbid)
    expected = ranked_paths(emissions, transitions)[:n]
    paths, scores = n_best(emissions, transitions, n)
    assert list(map(tuple, paths.tolist())) == [path for _, path in expected]
    assert scores.tolist() == pytest.approx([score for score, _ in expected])


def test_n_best_repeats_no_path_when_all_tie():
    paths, _ = n_best(np.zeros((3, 2)), np.zeros((2, 2)), 64)
    assert sorted(map(tuple, paths.tolist())) == list(product(range(2), repeat=3))


def readings(start, end, labels):
    yield ()
    for first, last, label in product(range(start, end), range(start + 1, end + 1), range(labels)):
        if first < last:
            yield from ((Name(first, last, label), *rest) for rest in readings(last, end, labels))


@pytest.mark.parametrize("length", [1, 2, 3, 5])
def test_admissible_paths_and_readings_correspond_one_to_one(length):
    states, every = States(2), list(readings(10, 10 + length, 2))
    allowed = states.admissible()
    paths = [[states.count]]
    for _ in range(length):
        paths = [[*path, state] for path in paths for state in range(states.count) if allowed[path[-1], state]]
    encoded = [states.encode(reading, 10, 10 + length) for reading in every]
    assert sorted(encoded) == [path[1:] for path in paths if allowed[path[-1], states.count]]
    assert states.decode(np.array(encoded), 10) == every


TEXTS = {"^abab$": 2, "^abc$": 1, "^bca$": 3, "^$": 1, "^aż\ud800$": 1}


def witten_bell_by_hand(context, character, smoothing):
    lower = witten_bell_by_hand(context[1:], character, smoothing) if context else 1 / smoothing.alphabet
    after = Counter()
    for text, count in TEXTS.items():
        for i in range(1, len(text)):
            if text[:i].endswith(context):
                after[text[i]] += count
    if not after:
        return lower
    trust = after.total() / (after.total() + smoothing.interpolation * len(after))
    return trust * after[character] / after.total() + (1 - trust) * lower


@pytest.mark.parametrize("smoothing", [Smoothing(1, 1, 9), Smoothing(3, 1, 9), Smoothing(10, 10, 256)], ids=str)
def test_smoothing_follows_the_formula(smoothing):
    texts = ["^abab$", "^bab$", "^x$", "^$", "^", "", "^abcabcaxbca$", "^ż\ud800$", "^bab$"]
    expected = [
        sum(
            math.log(witten_bell_by_hand(text[max(i - smoothing.order + 1, 0) : i], text[i], smoothing))
            for i in range(1, len(text))
        )
        for text in texts
    ]
    assert CharacterModel(TEXTS, smoothing).log_probabilities(texts).tolist() == pytest.approx(expected)


@pytest.mark.parametrize("texts", [TEXTS, {}], ids=["trained", "empty"])
@pytest.mark.parametrize("context", ["^", "^ab", "^bca", "^xx"])
def test_smoothed_probabilities_sum_to_one(texts, context):
    alphabet = "abc$xż\ud800"
    model = CharacterModel(texts, Smoothing(4, 2, len(alphabet)))
    scores = model.log_probabilities([context + character for character in alphabet])
    assert np.exp(scores - model.log_probabilities([context])).sum() == pytest.approx(1)


def test_a_long_sentence_with_extreme_scores_stays_in_range():
    random = np.random.default_rng(0)
    emissions, transitions = random.normal(0, 100, (200, 5)), random.normal(0, 5, (5, 5))
    opens = np.arange(200) == 0
    posterior = forward_backward(emissions, transitions, opens)
    best = viterbi(emissions, transitions, opens)
    best_score = emissions[np.arange(200), best].sum() + transitions[best[:-1], best[1:]].sum()
    assert np.allclose(posterior.marginals.sum(axis=1), 1)
    assert best_score <= posterior.log_partition < best_score + 10
