"""What word vectors teach at build time: which words are used alike, and what kind of name a word is.

The vectors are those of spaCy's large pipelines, which Explosion publishes under CC0. Nothing else of them is read.
"""

from collections.abc import Iterable, Mapping

import numpy as np
from spacy.strings import StringStore
from spacy.vectors import Vectors

from spacy_companyner.arrays import Array
from spacy_companyner.text.mention import COMPANY
from spacy_companyner.text.vocabulary import Table

from .open_lists import package_folder

PIPELINES = {"de": "de_core_news_lg", "en": "en_core_web_lg", "pl": "pl_core_news_md"}
NO_NAME = "none"
_CLUSTERED_WORDS, _CLUSTERS = 40_000, 400
_COMPANY_ODDS = (0.1, 0.3, 0.6, 0.85)


def read_vectors(lang: str) -> tuple[list[str], Array]:
    """The words, the commonest first, and their vectors at unit length."""
    folder = next(package_folder(PIPELINES[lang]).glob("*/vocab"))
    strings, vectors = StringStore().from_disk(folder / "strings.json"), Vectors()
    vectors.from_disk(folder)
    rows = {strings[key]: row for key, row in vectors.key2row.items()}
    words = sorted((word for word in rows if word.isalpha()), key=rows.__getitem__)
    data = np.asarray(vectors.data)[[rows[word] for word in words]]
    return words, data / np.linalg.norm(data, axis=1, keepdims=True).clip(1e-9)


def clusters(words: list[str], vectors: Array) -> Table:
    from sklearn.cluster import MiniBatchKMeans

    fitted = MiniBatchKMeans(_CLUSTERS, batch_size=4096, n_init=1, random_state=0).fit(vectors[:_CLUSTERED_WORDS])
    return dict(zip(words, map(str, fitted.labels_.tolist()), strict=False))


def kinds(words: list[str], vectors: Array, examples: Mapping[str, Iterable[str]]) -> Table:
    """For each word with a capital, how much it is used like a company's name, and what else it is most like.

    `examples` has words of each kind. The classifier is too small to know them by heart, so its opinion of a
    listed name is worth as much as that of any other.
    """
    from sklearn.linear_model import LogisticRegression

    capitalised = [i for i, word in enumerate(words) if not word.islower()]
    rows = {words[i]: i for i in capitalised}
    pairs = sorted({(rows[word], kind) for kind, own in examples.items() for word in own if word in rows})
    chosen, labels = zip(*pairs, strict=True)
    model = LogisticRegression(C=5, max_iter=200).fit(vectors[list(chosen)], labels)
    odds = model.predict_proba(vectors[capitalised])
    company = model.classes_.tolist().index(COMPANY)
    levels = np.searchsorted(_COMPANY_ODDS, odds[:, company])
    odds[:, company] = 0
    others = model.classes_[odds.argmax(axis=1)]
    return {word: f"{level} {other}" for word, level, other in zip(rows, levels.tolist(), others, strict=True)}
