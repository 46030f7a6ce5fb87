import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spacy_companyner.errors import CompanyNerError
from spacy_companyner.evaluation import overlap as module
from spacy_companyner.evaluation.overlap import comparable, overlap, similar_pairs

NAMES = st.lists(st.text("abAł😀 ", max_size=14), max_size=12)


def cosine(left, right):
    a, b = ({f"##{text}##"[i : i + 3] for i in range(len(text) + 2)} for text in map(comparable, (left, right)))
    return len(a & b) / math.sqrt(len(a) * len(b))


@settings(deadline=None, max_examples=150, database=None)
@given(NAMES, NAMES, st.sampled_from([0.1, 0.5, 0.75, 0.8, 1.0]), st.sampled_from([5, 10**6]))
def test_equals_brute_force(left, right, threshold, batch):
    right = right + [name + "a" for name in left]
    every = {(i, j): cosine(a, b) for i, a in enumerate(left) for j, b in enumerate(right)}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(module, "_BATCH", batch)
        found = list(zip(*similar_pairs(left, right, threshold), strict=True))
    expected = {pair: value for pair, value in every.items() if value >= threshold - 1e-12}
    assert len(found) == len(expected)
    assert {(i, j): value for i, j, value in found} == pytest.approx(expected)


def test_each_direction_has_its_own_count():
    found = overlap(["Norvane Holding AG", "Bolt"], ["NORVANE  HOLDING AG", "Norvane Holdings AG", "Corvo"])
    assert found[:3] == (1, 1, 2)


@pytest.mark.parametrize("threshold", [0, 80, math.nan])
def test_a_threshold_out_of_range(threshold):
    with pytest.raises(CompanyNerError, match="above 0 and up to 1"):
        similar_pairs(["a"], ["a"], threshold)
