"""Runs a whole pipeline over labelled documents, so that its list, threshold and filters count in the scores."""

from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc

from ..components.gazetteer import CompanyGazetteer
from ..components.ner import CompanyNER
from ..components.scoring import Offsets
from ..components.tagger import CompanyTagger
from ..components.tokens import token_tags
from ..gazetteer.matches import COMPANY_LISTS
from ..text.batch import in_batches
from ..text.mention import COMPANY, IGNORE, Labelled, Marked
from .scores import Predictions, compared, predict


def tagger_of(nlp: Language) -> CompanyTagger | None:
    pipes = (pipe.tagger if isinstance(pipe, CompanyNER) else pipe for _, pipe in nlp.pipeline)
    return next((pipe for pipe in pipes if isinstance(pipe, CompanyTagger)), None)


def target_of(nlp: Language) -> str:
    """The label that the pipeline's mentions have in labelled documents, whatever it calls them itself."""
    tagger = tagger_of(nlp)
    return tagger.model.recipe.target if tagger else COMPANY


def labels_of(nlp: Language) -> list[str]:
    """The target, and then the other names that the pipeline's tagger knows."""
    tagger = tagger_of(nlp)
    return list(dict.fromkeys([target_of(nlp), *(tagger.model.tagger.labels if tagger else ())]))


def with_tags(nlp: Language, documents: Sequence[Labelled]) -> list[Labelled]:
    """The documents with the pipeline's parts of speech, if its model reads them."""
    tagger = tagger_of(nlp)
    if not (tagger and tagger.has_model and tagger.model.reads_tags):
        return list(documents)
    return [each._replace(tags=token_tags(doc)) for each, doc in zip(documents, _docs(nlp, documents), strict=True)]


def run(nlp: Language, documents: Sequence[Labelled]) -> list[list[Marked]]:
    """What the pipeline finds of its target, and its tagger of the documents' other labels."""
    target, tagger = target_of(nlp), tagger_of(nlp)
    name = next(name for name in reversed(nlp.pipe_names) if nlp.get_pipe_meta(name).factory.startswith("company_"))
    label, key = (nlp.get_pipe_config(name)[option] for option in ("label", "spans_key"))
    found = [
        sorted({Marked(span.start_char, span.end_char, target) for span in spans if span.label_ == label})
        for spans in (doc.spans.get(key, doc.ents) for doc in _docs(nlp, documents))
    ]
    if tagger and any(span.label not in (target, IGNORE) for document in documents for span in document.spans):
        for own, others in zip(found, predict(tagger.model, documents, other_names=True), strict=True):
            own += [Marked(*mention[:3]) for mention in others if mention.label != target]
    return found


def listed_spans(nlp: Language, documents: Sequence[Labelled], predictions: Predictions) -> list[set[Offsets]]:
    """The labelled and found names that are in the user's list or the model's, their legal form aside."""
    tagger = tagger_of(nlp)
    if not tagger:
        return [set() for _ in documents]
    pipes = (pipe.gazetteer if isinstance(pipe, CompanyNER) else pipe for _, pipe in nlp.pipeline)
    gazetteer = next((pipe for pipe in pipes if isinstance(pipe, CompanyGazetteer)), None)
    pairs, result = compared(documents, predictions, target_of(nlp)), []
    for chunk in in_batches(documents, lambda document: len(document.text)):
        batch = tagger.setup.reader.read([document.text for document in chunk])
        matches = tagger.knowledge.match(batch)
        own = gazetteer.linker.matcher.match(batch, matches.forms) if gazetteer else {}
        hits = matches.listed_in(*COMPANY_LISTS)
        known = set(map(tuple, np.column_stack([hits.starts, hits.ends]).tolist()))
        for number in range(len(chunk)):
            ranges = {span: batch.covering(number, *span) for span in chain(*next(pairs))}
            result.append(
                {
                    span
                    for span, (start, end) in ranges.items()
                    if start < end
                    and ({(start, end), matches.forms.strip(batch, start, end)[:2]} & known or (start, end) in own)
                }
            )
    return result


def _docs(nlp: Language, documents: Sequence[Labelled]) -> Iterator[Doc]:
    nlp.max_length = max([nlp.max_length, *(len(document.text) for document in documents)])
    return iter(nlp.pipe(document.text for document in documents))
