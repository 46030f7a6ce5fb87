"""Writes mentions to a `Doc`."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from spacy.tokens import Doc, Span, SpanGroup

from ..errors import CompanyNerError
from ..text.mention import COMPANY, Mention
from .records import OTHER_NAMES, forget_record, mention_of, read_record, write_record
from .tokens import split_around


@dataclass(frozen=True)
class Output:
    """The options that say where mentions go."""

    label: str = COMPANY
    spans_key: str | None = "companies"
    annotate_ents: bool = True
    overwrite: bool = True
    compounds: str = "split"

    def __post_init__(self) -> None:
        if self.compounds not in ("split", "keep"):
            raise CompanyNerError(f"compounds is {self.compounds!r}, but must be 'split' or 'keep'.")
        if not self.label:
            raise CompanyNerError(
                "label is empty, and spaCy drops entities without one. Use 'COMPANY' or a label of your own."
            )

    @property
    def _is_only_a_record(self) -> bool:
        """With no place for spans, the record is all there is."""
        return self.spans_key is None and not self.annotate_ents

    def write(self, doc: Doc, mentions: Sequence[Mention], other_names: bool = False, **more: Any) -> Doc:
        """Replace what an earlier link of the chain wrote. `more` goes into the record for the next."""
        earlier = forget_record(doc, self.spans_key)
        companies = [mention for mention in mentions if mention.label == COMPANY]
        spans = [self._span(doc, mention, "strict") for mention in companies]
        if any(span is None for span in spans):
            if self.compounds == "split":
                doc = split_around(doc, [mention[:2] for mention in companies])
            companies, spans = self._fitted(doc, companies)
        found = [span for span in spans if span is not None]
        if self.annotate_ents and (found or earlier):
            self._set_ents(doc, found, earlier)
        if self.spans_key is not None:
            doc.spans[self.spans_key] = SpanGroup(doc, name=self.spans_key, spans=found)
        write_record(doc, self.spans_key, companies, label=self.label, spanless=self._is_only_a_record, **more)
        if other_names:
            forget_record(doc, OTHER_NAMES)
            others, spans = self._fitted(doc, [mention for mention in mentions if mention.label != COMPANY])
            doc.spans[OTHER_NAMES] = SpanGroup(
                doc, name=OTHER_NAMES, spans=[span for span in spans if span is not None]
            )
            write_record(doc, OTHER_NAMES, others)
        return doc

    def read(self, doc: Doc) -> list[Mention]:
        """The companies in this place, as later components have left them."""
        if self._is_only_a_record:
            return [Mention.from_stored(row) for row in read_record(doc.user_data)["mentions"].values()]
        spans = doc.spans.get(self.spans_key, doc.ents)
        return sorted(mention_of(span) for span in spans if span.label_ == self.label)

    def _span(self, doc: Doc, mention: Mention, alignment: str) -> Span | None:
        label = self.label if mention.label == COMPANY else mention.label
        return doc.char_span(
            mention.start, mention.end, label, mention.kb_id, alignment_mode=alignment, span_id=mention.company
        )

    def _fitted(self, doc: Doc, mentions: Sequence[Mention]) -> tuple[list[Mention], list[Span | None]]:
        """Widen mentions to whole tokens. Of two that share a token, the first stays."""
        kept: list[Mention] = []
        spans: list[Span | None] = []
        for mention in mentions:
            span = self._span(doc, mention, "expand")
            if span and (not kept or kept[-1].end <= span.start_char):
                kept.append(mention._replace(start=span.start_char, end=span.end_char))
                spans.append(span)
        return kept, spans

    def _set_ents(self, doc: Doc, spans: list[Span], earlier: set[tuple[int, int]]) -> None:
        """Other tokens stay as they are: marking them as outside would blind a later `ner`."""
        present = doc.ents if doc.has_annotation("ENT_TYPE") else ()
        gone = [ent for ent in present if (ent.start_char, ent.end_char) in earlier and ent.label_ == self.label]
        others = [ent for ent in present if (ent.start_char, ent.end_char) not in earlier or ent.label_ != self.label]
        if others:
            if self.overwrite:
                ours = {i for span in spans for i in range(span.start, span.end)}
                gone += [ent for ent in others if not ours.isdisjoint(range(ent.start, ent.end))]
            else:
                theirs = {i for ent in others for i in range(ent.start, ent.end)}
                spans = [span for span in spans if theirs.isdisjoint(range(span.start, span.end))]
        if gone:
            for token in (token for ent in gone for token in ent):
                token.ent_id = token.ent_kb_id = 0
            complete = doc.has_annotation("ENT_IOB", require_complete=True)
            doc.set_ents(
                [], outside=gone if complete else None, missing=None if complete else gone, default="unmodified"
            )
        doc.set_ents(spans, default="unmodified")
