"""A trained model: knowledge, a tagger and a second stage, and the way from a batch to its mentions."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from .. import features as _features  # noqa: F401  (registers the groups)
from ..arrays import logit
from ..errors import CompanyNerError
from ..features.base import build_features
from ..gazetteer.knowledge import Knowledge
from ..identity.grouping import Found, group
from ..identity.linking import NOTHING_LISTED, ListMatches
from ..registry import resolve
from ..rules.evidence import DocumentEvidence, Priming
from ..storage import Parts, nest, pack, unnest, unpack
from ..taggers.base import Tagger
from ..text.batch import Batch
from ..text.mention import COMPANY, Mention
from .candidates import Candidates, gather
from .rescorer import Rescorer
from .rescoring_features import rescoring_features
from .selection import decide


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

    @cached_property
    def reads_tags(self) -> bool:
        return any(resolve("features", name)().reads_tags for name in self.recipe.features)

    def find(
        self,
        batch: Batch,
        listed: ListMatches = NOTHING_LISTED,
        threshold: float | None = None,
        priming: Priming = Priming(),
        other_names: bool = False,
    ) -> list[list[Mention]]:
        """The mentions in each document of a batch."""
        evidence = DocumentEvidence(self.knowledge.match(batch), priming)
        target = self.recipe.target
        tagged = self.tagger.propose(evidence)
        candidates = gather(evidence, tagged, self.tagger.labels, target, listed.boosts, bool(self.rescorer))
        found = []
        if candidates.spans:
            odds = (
                self.rescorer.odds(rescoring_features(candidates)) if self.rescorer else logit(candidates.probabilities)
            )
            accepted = decide(candidates, odds, listed, self.recipe.threshold if threshold is None else threshold)
            found = [Found(candidates.spans[each.row], *each[1:]) for each in accepted]
        mentions = group(evidence.matches, found, listed)
        for document, mention in self._other_names(candidates, found) if other_names else ():
            mentions[document].append(mention)
        return mentions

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

    def _other_names(self, candidates: Candidates, found: list[Found]) -> Iterator[tuple[int, Mention]]:
        taken = {position for each in found for position in range(*each.span)}
        tagged = candidates.tagged.select(candidates.tagged.probabilities > 0.5)
        for start, end, label, probability in sorted(zip(*(column.tolist() for column in tagged), strict=True)):
            if candidates.labels[label] != self.recipe.target and taken.isdisjoint(range(start, end)):
                document, first, last = candidates.evidence.batch.offsets(start, end)
                yield document, Mention(first, last, candidates.labels[label], round(probability, 4))
