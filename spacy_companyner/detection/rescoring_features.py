"""What the second stage knows about a candidate: its own context, and all mentions of its name."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from ..arrays import Array, appended, group_max, logit, span_sums
from ..gazetteer.matches import COMPANY_LISTS
from ..names.same_name import name_key
from ..text.batch import Batch
from ..text.mention import LOCATION, ORG, PERSON, PRODUCT
from ..text.sentences import Gap
from ..text.vocabulary import Flag, Vocabulary, Word
from .candidates import Candidates

FEATURES_VERSION = 3
"""Saved weights know the features by name. Raise this to add one; never rename one or change what it means."""

Block = tuple[str | tuple[str, ...], Array]
"""One feature with a number for each candidate, or several with a row each, which saves most calls to NumPy."""
Columns = Iterator[Block]

_CASES = {"small": Flag.LOWER, "title": Flag.TITLE, "capitals": Flag.UPPER, "mixed": Flag.MIXED, "digit": Flag.DIGIT}
_MARKS = {"ordinary": Flag.ORDINARY, "quote": Flag.QUOTE, "dash": Flag.DASH, "stop": Flag.STOP}
_SIDES = ("first", "last", "before", "after")
_OPENERS = {
    "article": Flag.ARTICLE,
    "weak_keyword": Flag.WEAK_KEYWORD,
    "strong_keyword": Flag.STRONG_KEYWORD,
    "quote": Flag.QUOTE,
}
_KNOWN = (
    "frequency", "frequency in small letters", "never seen", "like a company", "like a person", "like a place",
    "like an organisation", "like a product", "in the register", "first in the register",
)  # fmt: skip
_OPEN, _CLOSE, _COMMA, _AND, _COLON = range(1, 6)
_PUNCTUATION = {"(": _OPEN, ")": _CLOSE, ",": _COMMA, "&": _AND, "/": _AND, ":": _COLON}


def rescoring_features(candidates: Candidates) -> dict[str, Array]:
    """Named columns with one number for each candidate."""
    features: dict[str, Array] = {}
    for names, values in feature_blocks(candidates):
        features.update([(names, values)] if isinstance(names, str) else zip(names, values, strict=True))
    return features


def feature_blocks(candidates: Candidates) -> list[Block]:
    groups = _tagger, _lists, _rules, _words, _company, _familiarity, _setting
    return [block for group in groups for block in group(candidates)]


@lru_cache(200)
def _named(template: str, parts: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(map(template.format, parts))


def _mean_of_others(values: Array, names: Array) -> Array:
    """For each column, the mean over the name's other mentions, or the candidate's own value if there are none."""
    totals, others = np.zeros(values.shape), (np.bincount(names)[names] - 1)[:, None]
    np.add.at(totals, names, values)
    return np.where(others, (totals[names] - values) / np.maximum(others, 1), values)


def _tagger(candidates: Candidates) -> Columns:
    names, own, shares = candidates.names, candidates.probabilities, candidates.shares
    opinions, labels = np.concatenate([own[:, None], shares], axis=1), tuple(candidates.labels)
    means, bests = _mean_of_others(opinions, names).T, group_max(opinions, names).T
    pooled, count = np.array([own, means[0], bests[0]]), np.log(np.bincount(names)[names])
    yield ("own", "others", "best"), pooled
    yield ("own odds", "others odds", "best odds"), logit(np.minimum(np.maximum(pooled, 0.01), 0.9995)) / 4
    yield "count", count
    yield "others by count", (means[0] - 0.5) * count
    yield "not proposed", own == 0
    yield "from longer", candidates.from_longer
    yield "from longer, doubted", candidates.from_longer * (1 - own)
    yield labels, shares.T
    yield _named("others {}", labels), means[1:]
    yield _named("best {}", labels), bests[1:]
    yield "rival spans", shares[:, candidates.target] - own


def _lists(candidates: Candidates) -> Columns:
    matches, (starts, ends) = candidates.evidence.matches, candidates.bounds
    batch, lists, stemmed = matches.batch, tuple(matches.automaton.lists), candidates.hits.stemmed
    # For each word, the lists of the names that run on from the word before it.
    runs_on = np.zeros(len(batch) + 1, np.int64)
    for start, end, _, holders in matches.spans_in(*lists):
        for position in range(start + 1, end):
            runs_on[position] |= holders
    bits, long = np.arange(len(lists))[:, None], ends - starts > 1
    listed = candidates.hits.lists >> bits & 1
    yield _named("in {}", lists), listed
    yield _named("in {}, long", lists), listed * long
    yield _named("in {}, ordinary", lists), listed * (~long & batch.has(Flag.ORDINARY)[starts])
    yield _named("in {}, stem", lists), listed * stemmed
    yield _named("part of {}", lists), (runs_on[starts] | runs_on[ends]) >> bits & 1
    first = matches.hits_at(starts, starts + 1)
    begins = (first.lists & matches.automaton.bit(*COMPANY_LISTS) != 0) & long
    yield "begins with a company", begins
    yield "begins with an inflected company", begins & first.stemmed
    yield "inflected company before a capital", stemmed & appended(batch.has(Flag.CAPITAL), False)[ends]
    yield "blacklisted", candidates.blocked


def _rules(candidates: Candidates) -> Columns:
    evidence, names = candidates.evidence, candidates.names
    kinds = np.array([found.sure + 2 * found.here if found else -1 for found in candidates.learned], int)
    yield ("likely elsewhere", "sure elsewhere", "likely here", "sure here"), kinds == np.arange(4)[:, None]
    has_form = np.array([bool(form) for form in candidates.forms], bool)
    ever_has_form = group_max(has_form, names)
    yield "legal form", has_form
    yield "legal form, unlearned", has_form & (kinds != 3)
    yield "legal form elsewhere", ever_has_form - has_form
    batch, starts = evidence.batch, candidates.bounds[0]
    coined = ~batch.has(Flag.ORDINARY)[starts]
    yield "coined short form", candidates.from_longer * coined
    yield "coined short form of a sure name", (kinds == 1) * coined
    surnames = {(batch.documents.item(end - 1), batch.words[end - 1].stem) for _, end in evidence.persons}
    is_surname = np.array(
        [(batch.documents.item(start), batch.words[start].stem) in surnames for start in starts.tolist()]
    )
    is_surname &= candidates.bounds[1] - starts == 1
    yield "surname in the document", is_surname
    yield (
        "surname and no company's short form",
        is_surname * (1 - np.maximum(candidates.from_longer, ever_has_form)),
    )
    persons = np.zeros(len(batch), np.int8)
    for (start, end), introduced in evidence.persons.items():
        persons[start:end] = 1 + introduced
    person = persons[candidates.bounds[1] - 1]
    yield from {
        "primed": person == 1,
        "introduced": person == 2,
        "person elsewhere": group_max(person, names) > person,
    }.items()


def _words(candidates: Candidates) -> Columns:
    batch, (starts, ends) = candidates.evidence.batch, candidates.bounds
    sides = np.array([_flags_around(batch, *span) for span in candidates.spans], np.int64).T
    first, beside, compound, single = sides[0], sides[2:4], sides[4] != 0, ends - starts == 1
    names, bits = _flag_features(batch.lexicon.vocabulary)
    yield names, (sides[:4, None] & bits).astype(bool).reshape(len(names), -1)
    openers = (sides[2][:, None] & list(_OPENERS.values())).astype(bool)
    yield _named("others before {}", tuple(_OPENERS)), _mean_of_others(openers.astype(float), candidates.names).T
    unknown = (beside & Flag.CAPITAL != 0) & (beside & Flag.ORDINARY == 0)
    yield ("before unknown capital", "after unknown capital"), unknown & ~compound
    yield "one of its kind", _is_one_of_its_kind(batch.lexicon.vocabulary, *beside) & ~compound
    yield "compound", compound
    yield "in compound", batch.gaps[starts] == Gap.NONE
    yield "opens", batch.opens_sentence[starts]
    yield "single", single
    yield "long", np.log(ends - starts)
    yield "single ordinary", single & (first & Flag.ORDINARY != 0)
    yield "very short", batch.ends[ends - 1] - batch.starts[starts] < 3


def _is_one_of_its_kind(vocabulary: Vocabulary, before: Array, after: Array) -> Array:
    """`her Talbau` is a thing that the company made, unless a noun follows: `her Talbau shares`."""
    nouns = Flag.CAPITAL if vocabulary.profile.capitalises_nouns else Flag.LETTER
    ends_phrase = (after & nouns == 0) | (after & Flag.FUNCTION != 0)
    is_one: Array = (before & vocabulary.class_bits.get("determiner", 0) != 0) & ends_phrase
    return is_one


def _flags_around(batch: Batch, start: int, end: int) -> tuple[int, ...]:
    """The flags at each of `_SIDES` within the sentence, and whether a hyphen is passed over to get to the last."""
    words, breaks = batch.words, batch.breaks
    compound = bool(not breaks[end] and batch.glued[end] and words[end].flags & Flag.DASH)
    before = 0 if breaks[start] else words[start - 1].flags
    after = 0 if breaks[end + compound] else words[end + compound].flags
    return words[start].flags, words[end - 1].flags * (end - start > 1), before, after, compound


@lru_cache(8)
def _flag_features(vocabulary: Vocabulary) -> tuple[tuple[str, ...], Array]:
    bits = _CASES | _MARKS | vocabulary.class_bits
    return tuple([f"{side} {name}" for side in _SIDES for name in bits]), np.array(list(bits.values()))[:, None]


def _company(candidates: Candidates) -> Columns:
    """The names that a candidate keeps company with: in a list, before its bracket, in its document."""
    batch, (starts, ends), names = candidates.evidence.batch, candidates.bounds, candidates.names
    marks = appended(batch.lexicon.column(_punctuation, _punctuation)[batch.types] * ~batch.opens_sentence, 0)
    before, after = marks[starts - 1] * ~batch.opens_sentence[starts], marks[ends]
    labels, documents = tuple(candidates.labels), batch.documents[starts]
    shares = np.concatenate([candidates.marginals, np.zeros((2, len(labels)))])
    left = shares[starts - 2].T
    right = shares[ends + 1].T * (batch.documents.take(ends + 1, mode="clip") == documents)
    beside = left * ((before == _COMMA) | (before == _AND)) + right * ((after == _COMMA) | (after == _AND))
    in_brackets = (before == _OPEN) & (after == _CLOSE)
    yield "in brackets", in_brackets
    yield "before bracket", after == _OPEN
    yield "before colon", after == _COLON
    yield _named("listed with {}", labels), beside
    yield _named("ever listed with {}", labels), group_max(np.minimum(beside, 1).T, names).T
    yield _named("stands for {}", labels), group_max((left * in_brackets).T, names).T
    yield _named("explained as {}", labels), right * (after == _OPEN)
    own_total = np.bincount(names, candidates.probabilities)[names]
    others = np.maximum(np.bincount(documents, candidates.probabilities)[documents] - own_total, 0)
    yield "company density", np.log1p(100 * others / (50 + np.bincount(batch.documents)[documents]))


def _familiarity(candidates: Candidates) -> Columns:
    """How well the language, the word vectors and the register know the name's first word."""
    batch = candidates.evidence.batch
    firsts = [batch.words[start] for start in candidates.cores[0].tolist()]
    known = {word: _known(word, batch.lexicon.vocabulary) for word in set(firsts)}
    yield _KNOWN, np.array([known[word] for word in firsts]).T


def _known(word: Word, vocabulary: Vocabulary) -> tuple[float, ...]:
    """One number for each of `_KNOWN`."""
    own, small = vocabulary.frequency(word.text), vocabulary.frequency(word.text.lower())
    level, _, kind = vocabulary.tables.get("kinds", {}).get(word.text, "").partition(" ")
    use = vocabulary.tables.get("register", {}).get(word.key, "")
    likeness = (int(level) - 2) / 2 if level else 0
    kinds = (kind == PERSON, kind == LOCATION, kind == ORG, kind == PRODUCT)
    return own / 5, small / 5, not (own or small or level), likeness, *kinds, bool(use), use.startswith("first")


def _setting(candidates: Candidates) -> Columns:
    """The kind of sentence and document that it stands in."""
    evidence, (starts, ends) = candidates.evidence, candidates.bounds
    batch = evidence.batch
    sentences, documents = batch.sentences[starts], batch.documents[starts]
    lasts = batch.sentences.searchsorted(sentences, "right") - 1
    business = batch.has(batch.lexicon.vocabulary.class_bits.get("business", 0) | Flag.KEYWORD)
    marks = batch.lexicon.column(_punctuation, _punctuation)[batch.types]
    sizes = np.bincount(batch.documents)[documents]
    yield "no small words", batch.in_headline[starts]
    yield "no stop", ~batch.has(Flag.STOP)[lasts]
    yield "whole sentence", batch.opens_sentence[starts] & (lasts < ends)
    yield "document length", np.log(sizes) / 5
    yield "business in the sentence", np.log1p(np.bincount(batch.sentences, business)[sentences])
    yield "business in the document", np.log1p(100 * np.bincount(batch.documents, business)[documents] / (sizes + 30))
    yield "all ordinary", span_sums(batch.has(Flag.LETTER) & ~batch.has(Flag.ORDINARY), starts, ends) == 0
    opened = (marks == _OPEN).astype(int) - (marks == _CLOSE)
    yield "half a bracket", span_sums(opened, starts, ends) != 0
    yield "described", group_max(candidates.at_pattern("apposition"), candidates.names)
    yield "defined name", group_max(candidates.at_pattern("defined_name"), candidates.names)
    defining = {document for document, _ in evidence.terms}
    terms = [
        document in defining and (document, name_key(batch.words[start:end])) in evidence.terms
        for document, (start, end) in zip(documents.tolist(), candidates.spans, strict=True)
    ]
    yield "defined term", np.array(terms)


def _punctuation(words: list[Word]) -> Array:
    return np.array([_PUNCTUATION.get(word.key, 0) for word in words], np.int8)
