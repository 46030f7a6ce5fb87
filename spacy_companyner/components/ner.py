"""`company_ner`: runs `method.run_method` with the tagger's model, the gazetteer's list and the filters."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from spacy.tokens import Doc
from spacy.training import Example
from spacy.vocab import Vocab

from ..explanation import explain
from ..method import Outcome
from ..names.entry import Summary
from .base import Component, Stored
from .corrections import Corrections, CorrectionSummary
from .filter import CompanyFilter
from .gazetteer import CompanyGazetteer, Linking
from .tagger import CompanyTagger
from .writer import Output


class CompanyNER(Component):
    def __init__(
        self,
        lang: str,
        name: str,
        output: Output,
        alias_steps: Sequence[str] | None = None,
        filters: Mapping[str, Sequence[str]] | None = None,
        linking: Linking = Linking(),  # noqa: B008
        **tagging: Any,
    ) -> None:
        super().__init__(lang, name, output, alias_steps=alias_steps, filters=filters, linking=linking, **tagging)
        self.tagger = CompanyTagger(lang, name, output, linking=linking, **tagging)
        self.gazetteer = CompanyGazetteer(
            lang, name, output, alias_steps, lambda: self.tagger.knowledge.vocabulary, linking
        )
        self.filter = CompanyFilter(lang, name, output, filters)
        self.corrections = Corrections()

    def _run(self, docs: Sequence[Doc]) -> Outcome:
        filters = self.filter.for_language(self.tagger.model.knowledge.vocabulary.profile)
        corrector = self.corrections.bound_to(self.tagger.knowledge.vocabulary, self.gazetteer.user_list)
        return self.tagger.run(docs, linker=self.gazetteer.linker, filters=filters, corrector=corrector)

    def _annotate(self, docs: Sequence[Doc]) -> list[Doc]:
        found, other_names = self._run(docs).mentions, self.tagger.setup.other_names
        return [self._output.write(doc, mentions, other_names) for doc, mentions in zip(docs, found, strict=True)]

    def explain(self, text: str | Doc) -> str:
        """Each candidate in a text with its score, and why it was kept, linked or not. It is worded for people."""
        doc = text if isinstance(text, Doc) else Doc(Vocab(), [text] if text else [], [False] if text else [])
        with self._lock:
            return explain(self._run([doc]), self.tagger.setup._replace(linker=self.gazetteer.linker))

    def add_companies(self, companies: Any, **options: Any) -> Summary:
        """Add a file, a data frame, names, or `{"name", "id", "aliases"}` dicts. They count at once.

        The options are `name_column`, `id_column`, `alias_columns`, `encoding` and `sheet`.
        """
        return self.gazetteer.add_companies(companies, **options)

    def add_corrections(self, corrections: Any) -> CorrectionSummary:
        """Add a file, a data frame, or `{"text", "action", "id", "when", "document"}` dicts. They count at once."""
        with self._lock:
            return self.corrections.add(
                corrections, self.lang, self.tagger.knowledge.vocabulary, self.gazetteer.user_list
            )

    def remove_companies(self, ids: Iterable[Any]) -> int:
        """Take the rows with these ids off the list, or with these names if they have no id. Gives their number."""
        return self.gazetteer.remove_companies(ids)

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]] | None = None,
        *,
        nlp: Any = None,
        knowledge: Any = None,
        recipe: dict[str, Any] | None = None,
        companies: Any = None,
    ) -> None:
        """Train the tagger if the examples are labelled, and replace the list if `companies` is given."""
        self.tagger.initialize(get_examples, knowledge=knowledge, recipe=recipe)
        self.gazetteer.initialize(companies=companies)

    def update(self, examples: Iterable[Example], **_: Any) -> None:
        self.tagger.update(examples)

    def _stored(self) -> dict[str, Stored]:
        corrections = Stored(self.corrections.to_bytes, self.corrections.from_bytes, optional=True)
        return self.tagger._stored() | self.gazetteer._stored() | {"corrections": corrections}
