"""What the second stage knows about a candidate: its own context, and all mentions of its name."""

from collections.abc import Iterator

import numpy as np

from ..arrays import Array, group_max, logit, ranges, shifted, span_sums
from ..gazetteer.matches import COMPANY_LISTS
from ..names.same_name import name_key
from ..text.mention import LOCATION, ORG, PERSON, PRODUCT
from ..text.sentences import Gap
from ..text.vocabulary import Flag, Vocabulary, Word
from .candidates import Candidates

FEATURES_VERSION = 2
"""Saved weights know the features by name. Raise this to add one; never rename one or change what it means."""

Columns = Iterator[tuple[str, Array]]

_CASES = {"small": Flag.LOWER, "title": Flag.TITLE, "capitals": Flag.UPPER, "mixed": Flag.MIXED, "digit": Flag.DIGIT}
_MARKS = {"ordinary": Flag.ORDINARY, "quote": Flag.QUOTE, "dash": Flag.DASH, "stop": Flag.STOP}
_KNOWN = (
    "frequency", "frequency in small letters", "never seen", "like a company", "like a person", "like a place",
    "like an organisation", "like a product", "in the register", "first in the register",
)  # fmt: skip
_OPEN, _CLOSE, _COMMA, _AND, _COLON = range(1, 6)
_PUNCTUATION = {"(": _OPEN, ")": _CLOSE, ",": _COMMA, "&": _AND, "/": _AND, ":": _COLON}


def rescoring_features(candidates: Candidates) -> dict[str, Array]:
    """Named columns with one number for each candidate."""
    return dict(
        (
            *_tagger(candidates),
            *_lists(candidates),
            *_rules(candidates),
            *_words(candidates),
            *_company(candidates),
            *_familiarity(candidates),
            *_setting(candidates),
        )
    )


def _pooled(values: Array, names: Array) -> tuple[Array, Array]:
    """The mean over the name's other mentions (its own value if there are none), and the greatest of all."""
    others = np.bincount(names)[names] - 1
    mean = np.where(others, (np.bincount(names, values)[names] - values) / np.maximum(others, 1), values)
    return mean, group_max(values, names)


def _tagger(candidates: Candidates) -> Columns:
    (starts, ends), names, own = candidates.bounds, candidates.names, candidates.probabilities
    mean, best = _pooled(own, names)
    count = np.log(np.bincount(names)[names])
    yield from {
        "own": own,
        "others": mean,
        "best": best,
        "count": count,
        "others by count": (mean - 0.5) * count,
    }.items()
    for name, values in {"own": own, "others": mean, "best": best}.items():
        yield f"{name} odds", logit(values.clip(0.01, 0.9995)) / 4
    yield "not proposed", own == 0
    yield "from longer", candidates.from_longer
    yield "from longer, doubted", candidates.from_longer * (1 - own)
    shares = span_sums(candidates.marginals, starts, ends) / (ends - starts)[:, None]
    for label, share in zip(candidates.labels, shares.T, strict=True):
        mean, best = _pooled(share, names)
        yield from {label: share, f"others {label}": mean, f"best {label}": best}.items()
    yield "rival spans", shares[:, candidates.target] - own


def _lists(candidates: Candidates) -> Columns:
    matches, (starts, ends) = candidates.evidence.matches, candidates.bounds
    hits, lists, stemmed = matches.hits, candidates.hits.lists, candidates.hits.stemmed
    ordinary = (ends - starts == 1) & matches.batch.has(Flag.ORDINARY)[starts]
    # For each word, the lists of the names that run on from the word before it.
    runs_on = np.zeros(len(matches.batch) + 1, hits.lists.dtype)
    inner = hits.ends - hits.starts - 1
    np.bitwise_or.at(runs_on, ranges(hits.starts + 1, inner), np.repeat(hits.lists, inner))
    for bit, name in enumerate(matches.automaton.lists):
        listed = lists >> bit & 1
        yield f"in {name}", listed
        yield f"in {name}, long", listed * (ends - starts > 1)
        yield f"in {name}, ordinary", listed * ordinary
        yield f"in {name}, stem", listed * stemmed
        yield f"part of {name}", (runs_on[starts] | runs_on[ends]) >> bit & 1
    first = matches.hits_at(starts, starts + 1)
    begins = (first.lists & matches.automaton.bit(*COMPANY_LISTS) != 0) & (ends - starts > 1)
    yield "begins with a company", begins
    yield "begins with an inflected company", begins & first.stemmed
    yield "inflected company before a capital", stemmed & np.append(matches.batch.has(Flag.CAPITAL), False)[ends]
    yield "blacklisted", candidates.blocked


def _rules(candidates: Candidates) -> Columns:
    evidence, names = candidates.evidence, candidates.names
    kinds = np.array([found.sure + 2 * found.here if found else -1 for found in candidates.learned], int)
    for kind, name in enumerate(("likely elsewhere", "sure elsewhere", "likely here", "sure here")):
        yield name, kinds == kind
    has_form = np.array([bool(form) for form in candidates.forms], bool)
    yield "legal form", has_form
    yield "legal form, unlearned", has_form & (kinds != 3)
    yield "legal form elsewhere", group_max(has_form, names) - has_form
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
        is_surname * (1 - np.maximum(candidates.from_longer, group_max(has_form, names))),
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
    closed = np.append(batch.opens_sentence, True)
    flags, glued = np.append(batch.flags, 0), np.append(batch.gaps == Gap.NONE, False)
    compound = glued[ends] & (flags[ends] & Flag.DASH != 0) & ~closed[ends]
    after = np.minimum(ends + compound, len(batch))
    sides = {
        "first": flags[starts],
        "last": flags[ends - 1] * (ends - starts > 1),
        "before": flags[starts - 1] * ~closed[starts],
        "after": flags[after] * ~closed[after],
    }
    bits = _CASES | _MARKS | batch.lexicon.vocabulary.class_bits
    tests = np.array(list(bits.values()))[:, None]
    for side, values in sides.items():
        yield from zip((f"{side} {name}" for name in bits), values & tests != 0, strict=True)
    for name in ("article", "weak_keyword", "strong_keyword", "quote"):
        yield f"others before {name}", _pooled(sides["before"] & bits[name] != 0, candidates.names)[0]
    for side in ("before", "after"):
        unknown = (sides[side] & Flag.CAPITAL != 0) & (sides[side] & Flag.ORDINARY == 0)
        yield f"{side} unknown capital", unknown & ~compound
    single = ends - starts == 1
    yield from {"compound": compound, "in compound": glued[starts], "opens": closed[starts], "single": single}.items()
    yield "long", np.log(ends - starts)
    yield "single ordinary", single & (flags[starts] & Flag.ORDINARY != 0)
    yield "very short", batch.ends[ends - 1] - batch.starts[starts] < 3


def _company(candidates: Candidates) -> Columns:
    """The names that a candidate keeps company with: in a list, before its bracket, in its document."""
    batch, (starts, ends), names = candidates.evidence.batch, candidates.bounds, candidates.names
    marks = batch.lexicon.column(_punctuation, _punctuation)[batch.types] * ~batch.opens_sentence
    before, after = shifted(marks, -1)[starts] * ~batch.opens_sentence[starts], np.append(marks, 0)[ends]
    shares = np.pad(candidates.marginals, ((0, 2), (0, 0)))
    document = np.append(batch.documents, [-1, -1])
    left = shares[starts - 2]
    right = shares[ends + 1] * (document[ends + 1] == document[starts])[:, None]
    beside = left * np.isin(before, (_COMMA, _AND))[:, None] + right * np.isin(after, (_COMMA, _AND))[:, None]
    in_brackets = (before == _OPEN) & (after == _CLOSE)
    yield from {"in brackets": in_brackets, "before bracket": after == _OPEN, "before colon": after == _COLON}.items()
    for i, label in enumerate(candidates.labels):
        yield f"listed with {label}", beside[:, i]
        yield f"ever listed with {label}", group_max(beside[:, i].clip(max=1), names)
        yield f"stands for {label}", group_max(left[:, i] * in_brackets, names)
        yield f"explained as {label}", right[:, i] * (after == _OPEN)
    own_total = np.bincount(names, candidates.probabilities)[names]
    total = np.bincount(document[starts], candidates.probabilities)[document[starts]]
    yield (
        "company density",
        np.log1p(100 * (total - own_total).clip(0) / (50 + np.bincount(batch.documents)[document[starts]])),
    )


def _familiarity(candidates: Candidates) -> Columns:
    """How well the language, the word vectors and the register know the name's first word."""
    batch = candidates.evidence.batch
    types, rows = np.unique(batch.types[candidates.cores[0]], return_inverse=True)
    known = np.array([_known(batch.lexicon.words[each], batch.lexicon.vocabulary) for each in types.tolist()])
    yield from zip(_KNOWN, known[rows].T, strict=True)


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
    small = np.bincount(batch.sentences, batch.has(Flag.LOWER) & ~batch.has(Flag.FUNCTION))
    lasts = np.append(np.flatnonzero(batch.opens_sentence)[1:], len(batch)) - 1
    business = batch.has(batch.lexicon.vocabulary.class_bits.get("business", 0) | Flag.KEYWORD)
    marks = batch.lexicon.column(_punctuation, _punctuation)[batch.types]
    sizes = np.bincount(batch.documents)[documents]
    yield "no small words", small[sentences] == 0
    yield "no stop", ~batch.has(Flag.STOP)[lasts[sentences]]
    yield "whole sentence", batch.opens_sentence[starts] & (lasts[sentences] < ends)
    yield "document length", np.log(sizes) / 5
    yield "business in the sentence", np.log1p(np.bincount(batch.sentences, business)[sentences])
    yield "business in the document", np.log1p(100 * np.bincount(batch.documents, business)[documents] / (sizes + 30))
    yield "all ordinary", span_sums(batch.has(Flag.LETTER) & ~batch.has(Flag.ORDINARY), starts, ends) == 0
    opened = np.append(0, np.cumsum((marks == _OPEN).astype(int) - (marks == _CLOSE)))
    yield "half a bracket", opened[ends] != opened[starts]
    yield "described", group_max(candidates.at_pattern("apposition"), candidates.names)
    yield "defined name", group_max(candidates.at_pattern("defined_name"), candidates.names)
    defining = np.isin(documents, [document for document, _ in evidence.terms])
    terms = np.zeros(len(starts), bool)
    for row in np.flatnonzero(defining).tolist():
        terms[row] = (documents.item(row), name_key(batch.words[starts[row] : ends[row]])) in evidence.terms
    yield "defined term", terms


def _punctuation(words: list[Word]) -> Array:
    return np.array([_PUNCTUATION.get(word.key, 0) for word in words], np.int8)
