"""Volk's learn and filter passes over a whole corpus.

Learn: the language's patterns propose names. Filter: a name stays if a sure pattern gave it, or if it recurs and the
rest of the corpus does not use it as a word or a surname.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..corpus.companies import Company, rank
from ..corpus.passages import Collection
from ..gazetteer.knowledge import Knowledge
from ..gazetteer.matches import COMPANY_LISTS, ORGANISATIONS, PLACES, PRODUCTS, Matches
from ..names.spans import longest_first, with_dot
from ..rules.evidence import DocumentEvidence, learn_companies
from ..text.batch import Range, Reader, in_batches
from ..text.mention import Mention, Result
from ..text.vocabulary import Flag, Vocabulary
from ..text.words import tidy

_SURE, _LIKELY, _LOOSE = 1.0, 0.5, 0.0
_LOOSE_PATTERNS = {"article_and_place", "compound"}
"""`die Grazer Polizei` and `Partei-Chef` recur as faithfully as companies do, so these only add to the counts."""
_LEAST_AS_NAME = 0.04
_LEAST_AS_FORM = 0.2
"""The shares of a word's uses that patterns must explain, for it to be a name or a legal form."""


class LearnedName(NamedTuple):
    name: str
    documents: int
    matches: int
    """Where a pattern matched. The name may well stand in more places."""
    patterns: str
    example: str


class Harvest(NamedTuple):
    names: list[LearnedName]
    """The commonest first."""
    dropped: Counter[str]
    """How many names the filter dropped, by reason."""
    documents: int


class _Sighting(NamedTuple):
    passage: int
    text: str
    mention: Mention


class _Usage:
    """How often the corpus uses each word, by its key."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.keys = vocabulary.keys
        self.capitalised: Counter[str] = Counter()
        self.small: Counter[str] = Counter()
        self.as_surname: Counter[str] = Counter()
        self.as_form: Counter[str] = Counter()
        self.known: set[tuple[str, ...]] = set()
        """The names in the corpus that the model's lists of companies have."""

    def add(self, matches: Matches, surnames: Iterable[int]) -> None:
        batch = matches.batch
        types, counts = np.unique(batch.types, return_counts=True)
        for word, count in zip(map(batch.lexicon.words.__getitem__, types.tolist()), counts.tolist(), strict=True):
            (self.small if word.flags & Flag.LOWER else self.capitalised)[word.key] += count
        self.as_surname.update(batch.words[position].key for position in surnames)
        self.as_form.update(batch.words[form.start].key for form in matches.forms.starting.values())
        hits = matches.listed_in(COMPANY_LISTS[0])
        self.known.update(map(self.keys, set(map(batch.written, hits.starts.tolist(), hits.ends.tolist()))))

    def is_rarely_form(self, form: str) -> bool:
        """`EU` can be read as `e.U.`, but in news it hardly ever is one."""
        key, *more = self.keys(form) or ("",)
        return not more and 0 < self.as_form[key] < _LEAST_AS_FORM * self.capitalised[key]


def learn(documents: Iterable[tuple[str, str]], knowledge: Knowledge, fewest_documents: int = 2) -> Harvest:
    """`documents` are ids with texts. `fewest_documents` is for names that no sure pattern gave."""
    collection, usage = _read(documents, knowledge)
    companies, numbers = rank(collection)
    sightings = defaultdict(list)
    for passage, (_, text, mentions) in enumerate(collection.passages):
        for mention, number in zip(mentions, numbers[passage], strict=True):
            loose = usage.is_rarely_form(mention.legal_form)
            written = text[mention.start : mention.end]
            sightings[number].append(
                _Sighting(passage, written, mention._replace(confidence=_LOOSE) if loose else mention)
            )
    kept, dropped = [], Counter[str]()
    for number, company in enumerate(companies):
        if doubt := _doubt(company, sightings[number], usage, fewest_documents):
            dropped[doubt] += 1
        else:
            kept.append(_learned(company, sightings[number], collection))
    names = _without_short_forms(kept, usage)
    dropped += Counter({"short for a longer name": len(kept) - len(names)})
    return Harvest(names, dropped, collection.documents)


def _read(documents: Iterable[tuple[str, str]], knowledge: Knowledge) -> tuple[Collection, _Usage]:
    vocabulary = knowledge.vocabulary
    collection, usage, reader = Collection(vocabulary), _Usage(vocabulary), Reader(vocabulary)
    for chunk in in_batches(documents, lambda document: len(document[1])):
        matches = knowledge.match(reader.read([text for _, text in chunk]))
        surnames = {end - 1 for (_, end), introduced in DocumentEvidence(matches).persons.items() if introduced}
        usage.add(matches, surnames)
        found = defaultdict(list)
        for document, mention in _proposals(matches, surnames):
            found[document].append(mention)
        for number, (identifier, text) in enumerate(chunk):
            collection.add(Result(identifier, text, tuple(found[number])))
    return collection, usage


def _proposals(matches: Matches, surnames: set[int]) -> Iterator[tuple[int, Mention]]:
    """The patterns' sightings, less the likely ones that are known to be something else."""
    batch, found = matches.batch, dict(learn_companies(matches))
    other = matches.covered_by(ORGANISATIONS, PRODUCTS, PLACES) & ~matches.covered_by(*COMPANY_LISTS)

    def is_other(span: Range) -> bool:
        return not found[span].sure and (span[1] - 1 in surnames or bool(other[slice(*span)].all()))

    for span in longest_first(sorted(found, key=lambda span: (not found[span].sure, span[0] - span[1]))):
        if not is_other(span):
            pattern, sure, _ = found[span]
            form = matches.forms.strip(batch, *span)[2]
            figurative = form in batch.lexicon.vocabulary.profile.figurative_forms
            tier = _LOOSE if figurative or pattern in _LOOSE_PATTERNS else _SURE if sure else _LIKELY
            document, start, end = batch.offsets(span[0], with_dot(batch, matches.forms, span[1]))
            yield document, Mention(start, end, confidence=tier, legal_form=form, evidence=(pattern,))


def _doubt(company: Company, sightings: Sequence[_Sighting], usage: _Usage, fewest_documents: int) -> str:
    """Why a name is dropped; nothing if it stays."""
    best = max(match.mention.confidence for match in sightings)
    if best == _SURE:
        return ""
    if best == _LOOSE:
        return "only loose patterns"
    if company.documents < fewest_documents:
        return "too few documents"
    keys = usage.keys(company.name)
    rarest = min(keys, key=usage.capitalised.__getitem__, default="")
    telling = sum(match.mention.confidence > _LOOSE for match in sightings)
    if keys not in usage.known and telling < _LEAST_AS_NAME * usage.capitalised[rarest]:
        return "an ordinary word"
    if len(keys) > 1:
        return ""
    if usage.small[rarest] > usage.capitalised[rarest]:
        return "an ordinary word"
    return "a surname" if usage.as_surname[rarest] > len(sightings) else ""


def _without_short_forms(names: Sequence[LearnedName], usage: _Usage) -> list[LearnedName]:
    """`Talbau` as an entry of its own would take its mentions away from a commoner `Talbau Nord AG`."""
    longer: Counter[tuple[str, ...]] = Counter()
    for name in names:
        keys = usage.keys(name.name)
        for length in range(1, len(keys) - 1):
            longer[keys[:length]] = max(longer[keys[:length]], name.documents)
    return [name for name in names if name.documents > longer[usage.keys(name.name)]]


def _learned(company: Company, sightings: Sequence[_Sighting], collection: Collection) -> LearnedName:
    """Named and illustrated by its best pattern, which gives the legal form where there is one."""
    best = max(match.mention.confidence for match in sightings)
    clearest = [match for match in sightings if match.mention.confidence == best]
    spellings = Counter(match.text for match in clearest)
    example = max(clearest, key=lambda match: (spellings[match.text], -len(match.text)))
    patterns = Counter(match.mention.evidence[0].replace("_", " ") for match in sightings)
    return LearnedName(
        tidy(example.text),
        company.documents,
        company.mentions,
        ", ".join(pattern for pattern, _ in patterns.most_common()),
        collection.quote(example.passage),
    )
