"""Test texts carry their expected mentions in brackets."""

import re

import spacy


def pipeline(lang="de", companies=(), factory="company_ner", **config):
    nlp = spacy.blank(lang)
    pipe = nlp.add_pipe(factory, config=config)
    if companies:
        pipe.add_companies(list(companies))
    return nlp


def plain(marked):
    return re.sub(r"[\[\]]", "", marked)


def marked(doc):
    text = doc.text
    for ent in reversed(doc.ents):
        text = f"{text[: ent.start_char]}[{ent.text}]{text[ent.end_char :]}"
    return text


def everything(doc):
    """All that the components set on a document."""
    spans = [
        (
            each.start_char,
            each.end_char,
            each.label_,
            each.id_,
            each.kb_id_,
            each._.confidence,
            each._.legal_form,
            each._.evidence,
        )
        for each in (*doc.ents, *doc.spans["companies"])
    ]
    return spans, doc._.companies
