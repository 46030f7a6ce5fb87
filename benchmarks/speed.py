"""Processor time as a ratio to that of spaCy's tokenizer alone, in batches and with one sentence a call.

Each run is a new process, and each contender reads the text once, since a text that was seen before goes much faster.
"""

import gc
import re
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from itertools import islice
from pathlib import Path
from statistics import median
from typing import Annotated, Any

import spacy
import typer
from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example

from .common import drain, peak_megabytes, read_texts, seconds

_SAMPLE = Path(__file__).parent.parent / "assets"
_PIPELINES = {"de": "de_core_news_lg", "en": "en_core_web_lg", "pl": "pl_core_news_md"}
_NOT_NER = ["tok2vec", "tagger", "morphologizer", "parser", "lemmatizer", "attribute_ruler", "senter"]
_BETWEEN_SENTENCES = re.compile(r"(?<=\w{3}[.!?])\s+|\n\s*")
_SENTENCES = 2000
_PEER_TOKENS = 10_000
"""The peers keep nothing from one text to the next, so a sample shows their pace."""

Reading = Callable[[Any, Sequence[Any]], Iterable[Doc]]
_WAYS: dict[str, Reading] = {"batches": lambda pipe, items: pipe.pipe(items), "single calls": map}


def main(
    corpus: Path,
    lang: str = "de",
    documents: int = 400,
    companies: Annotated[Path | None, typer.Option(help="A list for the batches.")] = None,
    runs: int = 5,
    peers: Annotated[bool, typer.Option(help="Also run the ner of spaCy's own pipeline.")] = False,
    crfsuite: Annotated[bool, typer.Option(help="Also run plain CRFsuite with Loster's features.")] = False,
) -> None:
    texts = list(read_texts(corpus, documents))
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        results = [pool.submit(_run, texts, lang, companies, peers, crfsuite).result() for _ in range(runs)]
    print(f"{lang}: the median of {runs} runs, and their range")
    for name in results[0]:
        values = [result[name] for result in results]
        print(f"{name:48} {median(values):10,.2f}  ({min(values):,.2f} to {max(values):,.2f})")


def _run(texts: list[str], lang: str, companies: Path | None, peers: bool, crfsuite: bool) -> dict[str, float]:
    start = time.process_time()
    _ours(lang, None)
    figures = {"seconds from spaCy's import to the first result": time.process_time() - start}
    sentences = list(islice(filter(None, (s for text in texts for s in _BETWEEN_SENTENCES.split(text))), _SENTENCES))
    inputs = {"batches": (texts, companies), "single calls": (sentences, None)}
    a_token = {}
    for way, (items, listed) in inputs.items():
        tokenizer, tokens = _timed(_WAYS[way], spacy.blank(lang), items)
        ours, _ = _timed(_WAYS[way], _ours(lang, listed), items)
        a_token[way] = tokenizer / tokens
        figures[f"{way}: tokens"] = tokens
        figures[f"{way}: company_ner, tokens a second"] = tokens / ours
        figures[f"{way}: company_ner, ms a text"] = 1000 * ours / len(items)
        figures[f"{way}: company_ner, ratio"] = ours / tokenizer
    figures["peak megabytes"] = peak_megabytes()
    if crfsuite:
        tag, docs = _plain_crfsuite(lang), _sample(spacy.blank(lang), texts)
        taken = seconds(lambda: drain(map(tag, docs)))
        figures["batches: CRFsuite, ratio"] = 1 + taken / sum(map(len, docs)) / a_token["batches"]
    if peers and lang in _PIPELINES:
        nlp = spacy.load(_PIPELINES[lang], exclude=_NOT_NER)
        nlp("Talbau AG")
        for way, (items, _) in inputs.items():
            taken, tokens = _timed(_WAYS[way], nlp.get_pipe("ner"), _sample(nlp, items))
            figures[f"{way}: {_PIPELINES[lang]} ner, ratio"] = 1 + taken / tokens / a_token[way]
    return figures


def _ours(lang: str, companies: Path | None) -> Language:
    nlp = spacy.blank(lang)
    ner: Any = nlp.add_pipe("company_ner")
    if companies:
        ner.add_companies(companies)
    nlp("Talbau AG")
    return nlp


def _timed(read: Reading, pipe: Any, items: Sequence[Any]) -> tuple[float, int]:
    """Seconds and tokens."""
    gc.collect()  # What loading left behind is not this work's.
    start = time.process_time()
    tokens = sum(map(len, read(pipe, items)))
    return time.process_time() - start, tokens


def _sample(nlp: Language, texts: Sequence[str]) -> list[Doc]:
    docs, tokens = [], 0
    for doc in map(nlp.make_doc, texts):
        docs.append(doc)
        if (tokens := tokens + len(doc)) >= _PEER_TOKENS:
            break
    return docs


def _examples(nlp: Language) -> list[Example]:
    """CRFsuite needs only enough training to have the right shape: its accuracy is not measured here."""
    from spacy_companyner.components.examples import markup_corpus

    return list(markup_corpus(_SAMPLE / str(nlp.lang) / "text")(nlp))[:60]


def _plain_crfsuite(lang: str) -> Callable[[Doc], object]:
    import sklearn_crfsuite

    references = [example.reference for example in _examples(spacy.blank(lang))]
    tags = [[token.ent_iob_ if token.ent_type_ == "COMPANY" else "O" for token in doc] for doc in references]
    crf = sklearn_crfsuite.CRF(max_iterations=10).fit(
        [_loster([token.text for token in doc]) for doc in references], tags
    )
    return lambda doc: crf.predict_single(_loster([token.text for token in doc]))


def _loster(words: list[str]) -> list[list[str]]:
    shapes = ["".join("X" if c.isupper() else "x" if c.islower() else c for c in word) for word in words]
    items = []
    for i, word in enumerate(words):
        item = [f"w{j - i}={words[j]}" for j in range(max(i - 3, 0), min(i + 4, len(words)))]
        item += [f"s{j - i}={shapes[j]}" for j in range(max(i - 1, 0), min(i + 2, len(words)))]
        for j in range(max(i - 1, 0), i + 1):
            item += [f"p{j - i}={words[j][: n + 1]}" for n in range(len(words[j]))]
            item += [f"u{j - i}={words[j][n:]}" for n in range(len(words[j]))]
        items.append(item + [f"n={word[a:b]}" for a in range(len(word)) for b in range(a + 1, len(word) + 1)])
    return items


if __name__ == "__main__":
    typer.run(main)
