"""The pipeline beside the tokenizer alone, and beside two peers.

Each contender is new and reads the text once, since spaCy tokenizes a text it has seen much faster.
"""

import time
from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import spacy
import typer
from spacy.cli.init_config import init_config
from spacy.language import Language
from spacy.training import Example

from .common import drain, peak_megabytes, read_texts, seconds

_SAMPLE = Path(__file__).parent.parent / "assets"


def main(
    corpus: Path,
    lang: str = "de",
    documents: int = 1000,
    peers: Annotated[bool, typer.Option(help="Also run plain CRFsuite and spaCy's ner.")] = False,
) -> None:
    start = time.perf_counter()
    ours = spacy.blank(lang)
    ours.add_pipe("company_ner")
    ours("Talbau AG")
    print(f"first result {time.perf_counter() - start:.2f} s after importing spaCy")
    texts = list(read_texts(corpus, documents))
    times = {"company_ner": seconds(lambda: drain(ours.pipe(texts)))}
    print(f"peak memory {peak_megabytes():.0f} MB")
    tokenizer, lengths = spacy.blank(lang), list[int]()
    times["tokenizer alone"] = seconds(lambda: lengths.extend(map(len, tokenizer.pipe(texts))))
    if peers:
        crfsuite, ner = _plain_crfsuite(lang), _spacy_ner(lang)
        times["CRFsuite, Loster's features"] = seconds(lambda: drain(map(crfsuite, texts)))
        times["spaCy's ner, efficiency preset"] = seconds(lambda: drain(ner.pipe(texts, batch_size=32)))
    print(f"{len(texts):,} documents, {sum(lengths):,} tokens")
    for name, taken in sorted(times.items(), key=lambda item: item[1]):
        ratios = f"{taken / times['tokenizer alone']:6.2f} x tokenizer {taken / times['company_ner']:6.2f} x ours"
        print(f"{name:32} {sum(lengths) / taken:9,.0f} tokens/s {ratios}")


def _examples(nlp: Language) -> list[Example]:
    """The peers need only enough training to have the right shape: their accuracy is not measured here."""
    from spacy_companyner.components.examples import markup_corpus

    return list(markup_corpus(_SAMPLE / str(nlp.lang) / "text")(nlp))[:60]


def _spacy_ner(lang: str) -> Language:
    config = init_config(lang=lang, pipeline=["ner"], optimize="efficiency")
    nlp = spacy.util.load_model_from_config(config, auto_fill=True)
    examples = _examples(spacy.blank(lang))
    optimizer = nlp.initialize(lambda: examples)
    for batch in spacy.util.minibatch(examples * 2, 4):
        nlp.update(batch, sgd=optimizer)
    return nlp


def _plain_crfsuite(lang: str) -> Callable[[str], object]:
    import sklearn_crfsuite

    references = [example.reference for example in _examples(spacy.blank(lang))]
    tags = [[token.ent_iob_ if token.ent_type_ == "COMPANY" else "O" for token in doc] for doc in references]
    crf = sklearn_crfsuite.CRF(max_iterations=10).fit(
        [_loster([token.text for token in doc]) for doc in references], tags
    )
    nlp = spacy.blank(lang)
    return lambda text: crf.predict_single(_loster([token.text for token in nlp(text)]))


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
