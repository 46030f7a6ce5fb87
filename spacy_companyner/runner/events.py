"""Gets a text's events from a pipeline, with the companies that take part."""

from collections.abc import Sequence

from spacy.language import Language

from ..components.events import CompanyEvents
from ..events.event import Offsets
from ..text.mention import LinkedEvent, Mention


def event_pipes(nlp: Language) -> list[str]:
    return [name for name, pipe in nlp.pipeline if isinstance(pipe, CompanyEvents)]


def events_in(nlp: Language, text: str, mentions: Sequence[Mention]) -> tuple[LinkedEvent, ...] | None:
    """None if the pipeline has no `company_events`."""
    pipes = [pipe for _, pipe in nlp.pipeline if isinstance(pipe, CompanyEvents)]
    if not pipes:
        return None
    by_offsets = {mention[:2]: mention for mention in mentions}

    def side(span: Offsets | None) -> Mention | None:
        return span and (by_offsets.get(span) or Mention(*span, company=text[slice(*span)]))

    events = pipes[-1].find(text, {span: mention.company for span, mention in by_offsets.items()})
    return tuple(
        LinkedEvent(kind, status, confidence, side(company), side(other), trigger, sentence)
        for kind, status, confidence, company, other, trigger, sentence in events
        if trigger and sentence
    )
