"""`company_filter`: correction rules over the mentions that earlier components found."""

from collections.abc import Mapping, Sequence

from spacy.tokens import Doc, Span

from ..lang import profile_for
from ..rules.filters import Filters
from ..text.mention import COMPANY, Mention
from .base import Component
from .extensions import OTHER_NAMES, recorded, write_record
from .writer import Output


class CompanyFilter(Component):
    def __init__(
        self, lang: str, name: str, output: Output, filters: Mapping[str, Sequence[str]] | None = None
    ) -> None:
        super().__init__(lang, name, output, filters=filters)
        own = {COMPANY if label == output.label else label: rules for label, rules in (filters or {}).items()}
        self.apply = Filters(profile_for(lang), own)

    def _annotate(self, docs: Sequence[Doc]) -> list[Doc]:
        return [
            self._output.write(doc, self.apply(self._mentions(doc), doc.text), OTHER_NAMES in doc.spans) for doc in docs
        ]

    def _mentions(self, doc: Doc) -> list[Mention]:
        """Spans with our label count whoever set them, be it a ruler or a statistical `ner`."""
        key = self._output.spans_key
        spans = [span for span in (*doc.spans.get(key, ()), *doc.ents) if span.label_ == self._output.label]
        mentions = {mention[:2]: mention for mention in recorded(doc, key)}
        companies = sorted({mentions.get((span.start_char, span.end_char)) or _adopted(span) for span in spans})
        if key is not None:
            doc.spans.setdefault(key, [])
        # Once they are on record, the writer takes the dropped ones out of `doc.ents`.
        write_record(doc, key, companies)
        return companies + recorded(doc, OTHER_NAMES)


def _adopted(span: Span) -> Mention:
    return Mention(span.start_char, span.end_char, company=span.id_ or span.text, kb_id=span.kb_id_)
