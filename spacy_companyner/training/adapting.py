"""Adapts a trained model to more labelled documents, without the text that it was trained on."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..arrays import Array, logit, sigmoid
from ..detection.model import Model
from ..detection.rescorer import Rescorer, Sample
from ..errors import CompanyNerError
from ..rules.evidence import Priming
from ..taggers.crf import CRF
from ..taggers.tuning import Loss, Tuner, least_change
from ..text.mention import Labelled
from .fitting import deal, prepare, require_mentions, samples_from

_FOLDS = 3
_SECOND_STAGE_STIFFNESS = 2.0
_FEWEST_FOR_THRESHOLD, _LOWEST_THRESHOLD = 20, 0.35


def adapt(
    model: Model, documents: Sequence[Labelled], rehearsal: Sequence[str] = (), priming: Priming = Priming()
) -> Model:
    """The model nearest to this one that fits the documents, and still reads the `rehearsal` texts as it did.

    Labels other than the model's target and IGNORE teach only that a name is not the target.
    """
    knowledge, recipe, stage = model.knowledge, model.recipe, model.rescorer
    if not isinstance(model.tagger, CRF):
        raise CompanyNerError(
            f"Only a CRF can be built on, and this model's tagger is {recipe.tagger}. "
            "Train from nothing: pass a `recipe`, or --from-scratch."
        )
    mentions = require_mentions(documents, recipe.target)
    worded = [document for document in documents if document.text.strip()]
    folds = [prepare(fold, knowledge, recipe, priming) for fold in deal(worded, _FOLDS)]
    rehearsed = prepare([Labelled(text, (), "written") for text in rehearsal], knowledge, recipe, priming)
    tuner = Tuner(model.tagger, recipe.target, folds, rehearsed)
    tagger = tuner.tuned()
    if stage and len(folds) > 1:
        # The second stage must see the tagger as it will be on new text, so each fold gets one that has not seen it.
        new = [each for i, fold in enumerate(folds) for each in samples_from(tuner.tuned(i), fold, recipe.target)]
        stage = _refit(stage, new, list(samples_from(tagger, rehearsed, recipe.target)))
        if mentions >= _FEWEST_FOR_THRESHOLD:
            recipe = replace(recipe, threshold=_threshold(stage, new, mentions, recipe.threshold))
    return replace(model, recipe=recipe, tagger=tagger, rescorer=stage)


def _threshold(stage: Rescorer, new: Sequence[Sample], mentions: int, present: float) -> float:
    """With calibrated odds, F1 peaks at a threshold of half its own value, so hard text calls for a lower one.

    A search for the peak would follow chance on so few mentions.
    """
    accepted = [
        right
        for sample in new
        for right in sample.right[stage.odds(sample.rescoring_features) >= logit(present)].tolist()
    ]
    f1 = 2 * sum(accepted) / (len(accepted) + mentions)
    return min(present, max(round(f1 / 2, 2), _LOWEST_THRESHOLD))


def _refit(stage: Rescorer, new: Sequence[Sample], rehearsed: Sequence[Sample]) -> Rescorer:
    if not new:
        return stage
    losses = [_log_loss(stage, sample, sample.right) for sample in new]
    losses += [_log_loss(stage, sample, sigmoid(stage.odds(sample.rescoring_features))) for sample in rehearsed]
    change = least_change(losses, np.full(len(stage.weights), _SECOND_STAGE_STIFFNESS))
    weights = np.array(list(stage.weights.values())) + change
    return stage._replace(weights=dict(zip(stage.weights, weights.tolist(), strict=True)))


def _log_loss(stage: Rescorer, sample: Sample, wanted: Array) -> Loss:
    absent = np.zeros(len(wanted))
    table = np.column_stack([sample.rescoring_features.get(name, absent) for name in stage.weights]).astype(float)
    before = stage.odds(sample.rescoring_features)

    def loss(change: Array) -> tuple[float, Array]:
        odds = before + table @ change
        return float(np.logaddexp(0, odds).sum() - odds @ wanted), (sigmoid(odds) - wanted) @ table

    return loss
