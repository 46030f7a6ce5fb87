"""`company_tagger`: the model, which finds companies by their spelling, context and document."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from spacy.tokens import Doc
from spacy.training import Example

from .. import models
from ..detection.model import Model, Recipe
from ..errors import CompanyNerError
from ..formats.files.messages import require
from ..gazetteer.knowledge import Knowledge
from ..identity.linking import ListMatches
from ..lang import profile_for
from ..models.rehearsal import rehearsal
from ..rules.evidence import Priming
from ..storage import pack, unpack
from ..taggers.rules import RuleTagger
from ..text.batch import Batch, Reader
from ..text.mention import Labelled, Mention
from ..text.vocabulary import Vocabulary
from .base import Component, Stored
from .examples import labelled_from
from .extensions import read_record, store_of
from .handover import matches_from_records
from .tokens import token_tags
from .writer import Output

_NO_MODEL = pack("model", {})


class CompanyTagger(Component):
    def __init__(
        self,
        lang: str,
        name: str,
        output: Output,
        threshold: float | None = None,
        other_names: bool = False,
        rules_only: bool = False,
        priming: Priming = Priming(),
    ) -> None:
        if threshold is not None and not 0 <= threshold <= 1:
            raise CompanyNerError(f"threshold is {threshold}, but must be a probability between 0 and 1.")
        if min(priming) < 0:
            raise CompanyNerError("person_priming and person_refresh count sentences, so they must be 0 or more.")
        super().__init__(
            lang, name, output, threshold=threshold, other_names=other_names, rules_only=rules_only, priming=priming
        )
        self._threshold, self._other_names, self._rules_only, self._priming = (
            threshold,
            other_names,
            rules_only,
            priming,
        )
        # `spacy.load` makes the component and then restores it, so the bundled model waits for its first use.
        self._own: Model | None = None
        self._reader: Reader | None = None

    @property
    def model(self) -> Model:
        if not self._rules_only:
            return self._own or models.bundled(self.lang)
        if not (self._own and isinstance(self._own.tagger, RuleTagger)):
            self._own = Model(self.knowledge, Recipe((), "rules.v1"), RuleTagger())
        return self._own

    @model.setter
    def model(self, model: Model | None) -> None:
        self._own, self._reader = model, None

    @property
    def knowledge(self) -> Knowledge:
        if self.has_model:
            return (self._own or models.bundled(self.lang)).knowledge
        return Knowledge(Vocabulary(profile_for(self.lang)))

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]] | None = None,
        *,
        nlp: Any = None,
        knowledge: Any = None,
        recipe: dict[str, Any] | None = None,
    ) -> None:
        """Train on the examples. The unlabelled one that `nlp.initialize()` passes changes nothing."""
        examples = list(get_examples() if get_examples else ())
        unlabelled = len(examples) <= 1 and not any(
            each.reference.has_annotation("ENT_IOB") or each.reference.spans for each in examples
        )
        if not unlabelled:
            documents = [labelled_from(example.reference, self._output) for example in examples]
            self.train(documents, knowledge, None if recipe is None else Recipe.from_config(recipe))

    def train(
        self, documents: Sequence[Labelled], knowledge: Knowledge | None = None, recipe: Recipe | None = None
    ) -> None:
        """Adapt the present model. With knowledge or a recipe, or without a model, fit a new one."""
        from ..training.adapting import adapt
        from ..training.fitting import fit

        if knowledge or recipe or not self.has_model:
            require("sklearn_crfsuite", "train", "Training from nothing")
            self.model = fit(documents, knowledge or self.knowledge, recipe or Recipe(), self._priming)
        else:
            self.model = adapt(self.model, documents, rehearsal(self.lang), self._priming)

    def read(self, docs: Sequence[Doc]) -> Batch:
        model = self.model
        self._reader = self._reader or Reader(model.knowledge.vocabulary)
        return self._reader.read(
            [doc.text for doc in docs], [token_tags(doc) for doc in docs] if model.reads_tags else ()
        )

    def find(self, batch: Batch, listed: ListMatches) -> list[list[Mention]]:
        return self.model.find(batch, listed, self._threshold, self._priming, self._other_names)

    def _annotate(self, docs: Sequence[Doc]) -> list[Doc]:
        batch = self.read(docs)
        listed = matches_from_records(batch, [read_record(store_of(doc, self._output.spans_key)) for doc in docs])
        return [
            self._output.write(doc, own, self._other_names)
            for doc, own in zip(docs, self.find(batch, listed), strict=True)
        ]

    @property
    def has_model(self) -> bool:
        return self._own is not None or self.lang in models.languages()

    def _stored(self) -> dict[str, Stored]:
        return {"model": Stored(self._save, self._restore)}

    def _save(self) -> bytes:
        """The bundled model is saved too, so that a pipeline's results outlive an upgrade."""
        if self._own:
            return self._own.to_bytes()
        return models.bundled_path(self.lang).read_bytes() if self.has_model else _NO_MODEL

    def _restore(self, data: bytes) -> None:
        parts = unpack("model", data)
        self.model = Model.from_parts(parts) if parts else None
