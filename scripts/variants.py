"""The German recipe, and the same with one part changed at a time."""

from dataclasses import dataclass, field, replace
from typing import Any

from spacy_companyner.detection.model import Model
from spacy_companyner.gazetteer.knowledge import Knowledge
from spacy_companyner.text.mention import Labelled
from spacy_companyner.training.fitting import fit

from .configs import bundled_knowledge, bundled_recipe

_GROUPS = (
    "clusters.v1", "register_words.v1", "learned_companies.v1", "learned_persons.v1", "learned_places.v1",
    "other_occurrences.v1", "derived_lists.v1", "other_domains.v1", "frequencies.v1", "enclosures.v1",
)  # fmt: skip


@dataclass(frozen=True)
class Variant:
    """What differs from `configs/de.cfg`."""

    settings: dict[str, Any] = field(default_factory=dict)
    lists_left_out: tuple[str, ...] = ()
    written_text: bool = True

    def knowledge(self) -> Knowledge:
        return bundled_knowledge("de", self.lists_left_out)

    def fit(self, documents: list[Labelled]) -> Model:
        kept = [each for each in documents if self.written_text or not each.source.startswith("written")]
        return fit(kept, self.knowledge(), replace(bundled_recipe("de"), **self.settings))


def variants() -> dict[str, Variant]:
    """By their row's name in the table of parts. A feature group is taken out if it is on, and put in if it is off."""
    features = bundled_recipe("de").features

    def without(group: str) -> dict[str, Any]:
        return {"features": tuple(each for each in features if each != group)}

    rows = {
        "**The default**": Variant(),
        "Volk's recognisers alone": Variant({"tagger": "rules.v1", "folds": 1}),
        "without the second stage": Variant({"folds": 1}),
        "without model-written text": Variant(written_text=False),
        "without the model-written company lists": Variant(lists_left_out=("companies",)),
        "without the open company lists": Variant(lists_left_out=("open_companies", "brands")),
        "without the contrast lists and their blacklist": Variant(lists_left_out=("organisations", "products")),
        "without dropping listed names": Variant({"list_dropout": 0}),
    }
    rows |= {f"without `{group}`": Variant(without(group)) for group in _GROUPS if group in features}
    return rows | {
        f"with `{group}`": Variant({"features": (*features, group)}) for group in _GROUPS if group not in features
    }
