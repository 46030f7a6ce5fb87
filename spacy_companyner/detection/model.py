"""A trained model: knowledge, a tagger and a second stage."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from .. import features as _features  # noqa: F401  (registers the groups)
from ..arrays import Array, logit
from ..errors import CompanyNerError
from ..features.base import build_features
from ..gazetteer.knowledge import Knowledge
from ..registry import resolve
from ..storage import Parts, nest, pack, unnest, unpack
from ..taggers.base import Tagger
from ..taggers.rules import RuleTagger, SilentTagger
from ..text.mention import COMPANY
from .candidates import Candidates
from .rescorer import Rescorer
from .rescoring_features import feature_blocks


@dataclass(frozen=True)
class Recipe:
    """How a model is trained. `docs/workflow.md` explains each setting."""

    features: tuple[str, ...] = (
        "words.v1", "shapes.v1", "affixes.v1", "ngrams.v1", "word_classes.v1", "clusters.v1", "layout.v1", "lists.v1",
        "legal_forms.v1", "learned_companies.v1",
    )  # fmt: skip
    tagger: str = "crf.v1"
    settings: dict[str, Any] = field(default_factory=dict)
    target: str = COMPANY
    list_dropout: float = 0.3
    folds: int = 3
    threshold: float = 0.5
    seed: int = 0

    @classmethod
    def from_config(cls, config: dict[str, Any]) -> "Recipe":
        defaults = vars(cls())
        if unknown := sorted(config.keys() - defaults.keys()):
            raise CompanyNerError(f"The recipe has unknown settings {unknown}. Its settings are {list(defaults)}.")
        recipe = cls(**config)
        return replace(recipe, features=tuple(recipe.features))


@dataclass(frozen=True, eq=False)
class Model:
    knowledge: Knowledge
    recipe: Recipe
    tagger: Tagger
    rescorer: Rescorer | None = None

    @classmethod
    def rules_only(cls, knowledge: Knowledge) -> "Model":
        return cls(knowledge, Recipe((), "rules.v1"), RuleTagger())

    @classmethod
    def list_only(cls, knowledge: Knowledge) -> "Model":
        """Finds only those names of the user's list that need no context."""
        return cls(knowledge, Recipe((), "rules.v1"), SilentTagger())

    @cached_property
    def reads_tags(self) -> bool:
        return any(resolve("features", name)().reads_tags for name in self.recipe.features)

    @cached_property
    def _second_stage(self) -> Rescorer | None:
        """With weights as wide as the features, or NumPy would convert them in every call."""
        return self.rescorer._replace(hidden=self.rescorer.hidden.astype(float)) if self.rescorer else None

    def rescore(self, candidates: Candidates) -> Array:
        """Each candidate's log-odds of being a company."""
        if self._second_stage and candidates.spans:
            return self._second_stage.odds_of_blocks(feature_blocks(candidates))
        return logit(candidates.probabilities)

    def to_bytes(self) -> bytes:
        parts = {"recipe": vars(self.recipe)} | nest("knowledge", self.knowledge.to_parts())
        parts |= nest("tagger", self.tagger.to_parts())
        return pack("model", parts | nest("second_stage", self.rescorer.to_parts() if self.rescorer else {}))

    @classmethod
    def from_bytes(cls, data: bytes) -> "Model":
        return cls.from_parts(unpack("model", data))

    @classmethod
    def from_parts(cls, parts: Parts) -> "Model":
        recipe = Recipe.from_config(parts["recipe"])
        knowledge = Knowledge.from_parts(unnest("knowledge", parts))
        tagger = resolve("tagger", recipe.tagger).from_parts(
            unnest("tagger", parts), build_features(recipe.features, knowledge)
        )
        rescorer = unnest("second_stage", parts)
        return cls(knowledge, recipe, tagger, Rescorer(**rescorer) if rescorer else None)
