"""Array decoding gives CRFsuite's own labels and marginals."""

from pathlib import Path

import numpy as np
import pytest

from spacy_companyner.detection.model import Recipe
from spacy_companyner.features.base import build_features
from spacy_companyner.formats.labelled.markup import read_markup_files
from spacy_companyner.models import bundled
from spacy_companyner.taggers.base import labels_of, tags_of
from spacy_companyner.taggers.crf import CRF, crfsuite_items, fit_crfsuite
from spacy_companyner.taggers.training_matrix import training_matrix
from spacy_companyner.text.mention import Labelled
from spacy_companyner.training.fitting import prepare

TEXT = Path(__file__).parent.parent / "assets/de/text"


@pytest.fixture(scope="module")
def both():
    """Ours and CRFsuite's tagger, with sentences that were held out of their training."""
    knowledge, recipe = bundled("de").knowledge, Recipe()
    features = build_features(recipe.features, knowledge)
    awkward = Labelled("Ein\0Wort mit NUL\nund Umbruch.", ())
    train = prepare([*read_markup_files(TEXT / "news_a01.txt"), awkward], knowledge, recipe)
    (test,) = prepare([*read_markup_files(TEXT / "news_b09.txt"), awkward], knowledge, recipe)
    data = training_matrix([*train, test._replace(tags=np.full(len(test.tags), "", object))], features)
    fitted = fit_crfsuite(data, max_iterations=30)
    bounds = [*np.flatnonzero(data.opens_sentence).tolist(), len(data.tags)]
    held_out = len(data.tags) - len(test.tags)
    sentences = [crfsuite_items(data, a, b) for a, b in zip(bounds, bounds[1:], strict=False) if a >= held_out]
    return CRF.from_crfsuite(fitted, data, labels_of(train), features), test.evidence, fitted, sentences


def test_labels(both):
    ours, evidence, theirs, sentences = both
    expected = [tag for sentence in sentences for tag in theirs.predict_single(sentence)]
    assert [tags_of(ours.labels)[tag] for tag in ours.best_tags(evidence)] == expected
    assert expected.count("B-COMPANY") > 20


def test_marginals(both):
    ours, evidence, theirs, sentences = both
    rows = [row for sentence in sentences for row in theirs.predict_marginals_single(sentence)]
    expected = [[row.get(tag, 0) for tag in tags_of(ours.labels)] for row in rows]
    np.testing.assert_allclose(ours.posterior(evidence).marginals, expected, atol=1e-4)


def test_the_spans_that_start_at_a_word_share_out_its_marginal(both):
    ours, evidence, _, _ = both
    tagged, begins = ours.propose(evidence), ours.posterior(evidence).marginals[:, 1::2]
    totals = np.zeros_like(begins)
    np.add.at(totals, (tagged.starts, tagged.labels), tagged.probabilities)
    assert (totals <= begins + 1e-9).all() and totals.sum() > 0.8 * begins.sum()
