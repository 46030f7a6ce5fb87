"""`company_tagger`: the model, which finds companies by their spelling, context and document."""

import warnings
from collections.abc import Callable, Iterable, Sequence
from itertools import groupby
from typing import Any, cast

from spacy.tokens import Doc
from spacy.training import Example

from .. import models
from ..detection.model import Model, Recipe
from ..errors import CompanyNerError
from ..formats.files.messages import require
from ..gazetteer.knowledge import Knowledge
from ..identity.linking import Linker
from ..lang import profile_for
from ..method import Outcome, Setup, run_method
from ..models.linking import linker_for
from ..models.rehearsal import rehearsal
from ..rules.evidence import Priming
from ..storage import pack, unpack
from ..text.batch import Reader
from ..text.mention import Labelled
from ..text.vocabulary import Vocabulary
from .base import Component, Stored
from .examples import labelled_from
from .gazetteer import Linking, earlier_linker
from .tokens import text_of, token_tags
from .writer import Output

_NO_MODEL = pack("model", {})
_NOT_TRAINED = (
    "{name} is not being trained: it learns in `initialize`, which spaCy skips for a sourced component. To build on "
    "its model, run `companyner train --model`. To keep it as it is, name it in frozen_components."
)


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
        linking: Linking = Linking(),  # noqa: B008
    ) -> None:
        if threshold is not None and not 0 <= threshold <= 1:
            raise CompanyNerError(f"threshold is {threshold}, but must be a probability between 0 and 1.")
        if min(priming) < 0:
            raise CompanyNerError("person_priming and person_refresh count sentences, so they must be 0 or more.")
        super().__init__(
            lang,
            name,
            output,
            threshold=threshold,
            other_names=other_names,
            rules_only=rules_only,
            priming=priming,
            linking=linking.checked(),
        )
        self._options: dict[str, Any] = {"threshold": threshold, "other_names": other_names, "priming": priming}
        self._rules_only, self._priming, self._linking = rules_only, priming, linking
        # `spacy.load` makes the component and then restores it, so the bundled model waits for its first use.
        self._own: Model | None = None
        self._setup: Setup | None = None
        self._trained = False

    @property
    def model(self) -> Model:
        return self.setup.model

    @model.setter
    def model(self, model: Model | None) -> None:
        self._own, self._setup = model, None

    @property
    def setup(self) -> Setup:
        if not self._setup:
            model = Model.rules_only(self.knowledge) if self._rules_only else self._own or models.bundled(self.lang)
            vocabulary = model.knowledge.vocabulary
            linker = linker_for(self._linking.empty_list(vocabulary), self.lang)
            self._setup = Setup(
                model, Reader(vocabulary), linker, link_threshold=self._linking.link_threshold, **self._options
            )
        return self._setup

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
        self._trained = True

    def update(self, examples: Iterable[Example], **_: Any) -> None:
        """All training happens in `initialize`, which `spacy train` skips for a sourced component."""
        if not self._trained and any(labelled_from(each.reference, self._output).spans for each in examples):
            warnings.warn(_NOT_TRAINED.format(name=self.name), stacklevel=2)

    def run(self, docs: Sequence[Doc], **changes: Any) -> Outcome:
        """`changes` are fields of the `Setup`."""
        tags = [token_tags(doc) for doc in docs] if self.model.reads_tags else ()
        ids = [str(doc.user_data.get("id", "")) for doc in docs]
        return run_method(list(map(text_of, docs)), self.setup._replace(**changes), tags, ids)

    def _annotate(self, docs: Sequence[Doc]) -> list[Doc]:
        found, own_linker = [], cast(Linker, self.setup.linker)
        for linker, same_list in groupby(docs, lambda doc: earlier_linker(doc, self._output, own_linker)):
            found += self.run(list(same_list), linker=linker).mentions
        return [self._output.write(doc, own, self.setup.other_names) for doc, own in zip(docs, found, strict=True)]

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
