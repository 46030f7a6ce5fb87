"""The German recipe, and the same with one part changed at a time."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from spacy_companyner.detection.model import Model
from spacy_companyner.gazetteer.knowledge import Knowledge
from spacy_companyner.text.mention import Labelled
from spacy_companyner.training.fitting import fit

from .configs import bundled_knowledge, bundled_recipe
from .swapping import with_copies

_GROUPS = ("vectors.v1", "frequencies.v1", "register_words.v1", "topics.v1", "learned_companies.v1")


@dataclass(frozen=True)
class Variant:
    """What differs from `configs/de.cfg`."""

    settings: dict[str, Any] = field(default_factory=dict)
    lists_left_out: tuple[str, ...] = ()
    sources_left_out: tuple[str, ...] = ()

    def knowledge(self) -> Knowledge:
        return bundled_knowledge("de", self.lists_left_out)

    def fit(self, documents: list[Labelled]) -> Model:
        copied = with_copies("de", Path("corpus/de"), documents)
        kept = [each for each in copied if set(each.source.split("-")).isdisjoint(self.sources_left_out)]
        return fit(kept, self.knowledge(), replace(bundled_recipe("de"), **self.settings))


def variants() -> dict[str, Variant]:
    """By their row's name in the table of parts."""
    features = bundled_recipe("de").features

    def without(group: str) -> dict[str, Any]:
        return {"features": tuple(each for each in features if each != group)}

    rows = {
        "**The default**": Variant(),
        "Volk's recognisers alone": Variant({"tagger": "rules.v1", "settings": {}, "folds": 1}),
        "without the second stage": Variant({"folds": 1}),
        "without model-written text": Variant(sources_left_out=("written",)),
        "without swapped names": Variant(sources_left_out=("swapped",)),
        "without Wikipedia": Variant(sources_left_out=("wikipedia",)),
        "without the model-written company lists": Variant(lists_left_out=("companies",)),
        "without the open company lists": Variant(lists_left_out=("open_companies", "brands")),
        "without the contrast lists and their blacklist": Variant(lists_left_out=("organisations", "products")),
        "without dropping listed names": Variant({"list_dropout": 0}),
    }
    return rows | {f"without `{group}`": Variant(without(group)) for group in _GROUPS}
