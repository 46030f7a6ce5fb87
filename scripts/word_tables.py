"""The parts of spacy-lookups-data, wordfreq and Babel that a model needs."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

import spacy_lookups_data
from babel import Locale
from spacy.util import load_language_data

from spacy_companyner.text.vocabulary import Table, Vocabulary
from spacy_companyner.text.words import fold

from .corpora import ASSETS

_USAGE_WORDS = 260_000


def lookups(lang: str, prefix: str) -> Iterator[Any]:
    for name, path in getattr(spacy_lookups_data, lang, {}).items():
        if name.startswith(prefix):
            yield load_language_data(path)


def usage(lang: str) -> Table:
    """For the commonest spellings, their frequency on a log scale and their Brown cluster."""
    for probabilities, clusters in zip(lookups(lang, "lexeme_prob"), lookups(lang, "lexeme_cluster"), strict=True):
        words = sorted(
            (word for word in probabilities if word.isalnum() or len(word) == 1 and not word.isspace()),
            key=lambda word: -probabilities[word],
        )
        return {word: f"{_bucket(probabilities[word])} {clusters.get(word, 0)}" for word in words[:_USAGE_WORDS]}
    from wordfreq import get_frequency_dict

    # wordfreq folds case, so these tell only how well known a word is.
    known = list(get_frequency_dict(lang).items())[: _USAGE_WORDS // 2]
    return {word: str(_bucket(math.log(share))) for word, share in known if word.isalpha()}


def ordinary(lang: str, vocabulary: Vocabulary, seen: Counter[str]) -> Table:
    """Dictionary words, as opposed to names. `seen` counts the spellings in the training text."""
    profile, frequency = vocabulary.profile, vocabulary.frequency
    words = {word for word, count in seen.items() if word.islower() and count > seen[word.capitalize()] / 3}
    for table in lookups(lang, "lemma_lookup"):
        forms = table.values() if profile.inflects_names else chain(table, table.values())
        words.update(form for form in forms if form.islower() or profile.capitalises_nouns)
    if "lexeme_prob" in getattr(spacy_lookups_data, lang, {}):
        # These frequencies keep case, so they tell `reader` from `reuters`.
        def lead(word: str) -> int:
            return frequency(word) - max(frequency(word.capitalize()), frequency(word.upper()))

        words = {word for word in words if not word.islower() or lead(word) >= 0}
        words.update(word for word in vocabulary.tables["usage"] if word.islower() and lead(word) > 0)
        if profile.capitalises_nouns:
            words = _common_nouns(lang, vocabulary, words)
    if (own := ASSETS / lang / "words" / "ordinary.txt").exists():
        words.update(own.read_text(encoding="utf-8").split())
    keys = (fold(word) for word in words if word.isalpha() and len(word) > 1)
    return dict.fromkeys(map(vocabulary.stem, keys) if profile.inflects_names else keys, "")


def _common_nouns(lang: str, vocabulary: Vocabulary, words: set[str]) -> set[str]:
    """Mend the lemma table, which lacks many nouns and holds many names.

    A frequent noun ends many compounds (`Bürosoftware`), and a name hardly any.
    """
    nouns = [word for word in next(lookups(lang, "lexeme_prob")) if word.istitle() and word.isalpha()]
    tails = Counter(word[cut:] for word in nouns for cut in range(4, len(word) - 2))
    heads = {word for word in nouns if vocabulary.frequency(word) and len(word) > 4 and tails[word.lower()] > 3}
    names = {
        word
        for word in nouns
        if vocabulary.frequency(word) > 2 and len(word) < 10 and tails[word.lower()] < vocabulary.frequency(word) - 2
    }
    return {word for word in words | heads if word not in names and not word.isupper()}


def lemmas(lang: str, vocabulary: Vocabulary, names: Iterable[str]) -> Table:
    """The inflections that the suffix rules get wrong, for the nouns that occur in names."""
    wanted = {key for name in names for key in vocabulary.keys(name)}
    table = {}
    for nouns in lookups(lang, "lemma_lookup_noun"):
        lemma_keys = {lemma: key for lemma in set(nouns.values()) if (key := fold(lemma)) in wanted}
        is_lemma = set(lemma_keys.values())
        for form, lemma in nouns.items():
            inflected = lemma in lemma_keys and (key := fold(form)) not in is_lemma
            if inflected and vocabulary.stem(key) != vocabulary.stem(lemma_keys[lemma]):
                table[key] = lemma_keys[lemma]
    return table


def country_names(*langs: str) -> list[str]:
    names = [
        name
        for lang in langs
        for code, name in Locale(lang).territories.items()
        if code.isalpha() and code not in ("ZZ", "EU", "EZ", "UN", "XA", "XB", "QO")
    ]
    return [*names, "USA", "UK", "US"]


def countries(lang: str, vocabulary: Vocabulary) -> Table:
    """Country names as phrases of keys, and the first words that they may begin with."""
    phrases = [vocabulary.keys(name) for name in country_names(lang, "en", "de", "fr", "es", "it", "nl", "pl")]
    return {keys[0]: "start" for keys in phrases} | {" ".join(keys): "whole" for keys in phrases}


def _bucket(log_probability: float) -> int:
    return min(max(int((log_probability + 19.5) / 1.35), 1), 9)
