"""`company_filter`: correction rules over the mentions that earlier components found."""

from collections.abc import Mapping, Sequence

from spacy.tokens import Doc

from ..lang import Profile, profile_for
from ..rules.filters import Filters
from ..text.mention import COMPANY, Mention
from .base import Component
from .records import OTHER_NAMES, mention_of, recorded, write_record
from .writer import Output


class CompanyFilter(Component):
    def __init__(
        self, lang: str, name: str, output: Output, filters: Mapping[str, Sequence[str]] | None = None
    ) -> None:
        super().__init__(lang, name, output, filters=filters)
        self._chosen = {COMPANY if label == output.label else label: rules for label, rules in (filters or {}).items()}
        self._filters = Filters(profile_for(lang), self._chosen)

    def for_language(self, profile: Profile) -> Filters:
        """The rules for a model's own language data, which need not be a bundled language's."""
        if profile is not self._filters.profile:
            self._filters = Filters(profile, self._chosen)
        return self._filters

    def _annotate(self, docs: Sequence[Doc]) -> list[Doc]:
        kept = [self._filters(self._mentions(doc), doc.text) for doc in docs]
        return [self._output.write(doc, own, OTHER_NAMES in doc.spans) for doc, own in zip(docs, kept, strict=True)]

    def _mentions(self, doc: Doc) -> list[Mention]:
        """Spans with our label count whoever set them, be it a ruler or a statistical `ner`."""
        key = self._output.spans_key
        spans = [span for span in (*doc.spans.get(key, ()), *doc.ents) if span.label_ == self._output.label]
        companies = sorted({mention[:2]: mention for mention in map(mention_of, reversed(spans))}.values())
        companies = companies or self._output.read(doc)
        if key is not None:
            doc.spans.setdefault(key, [])
        # Once they are on record, the writer takes the dropped ones out of `doc.ents`.
        write_record(doc, key, companies)
        return companies + list(filter(None, map(recorded, doc.spans.get(OTHER_NAMES, ()))))
