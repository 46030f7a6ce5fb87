"""Every span that may be a company, whoever suggests it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, ranges, span_sums
from ..gazetteer.automaton import Hits
from ..gazetteer.matches import COMPANIES, Matches
from ..names.same_name import name_key
from ..names.spans import with_form
from ..overheads import lazy
from ..rules.blacklist import blacklisted
from ..rules.evidence import DocumentEvidence, Learned
from ..rules.name_edges import NameKey, recurrences
from ..rules.short_forms import abbreviates, bracketed, short_forms
from ..taggers.base import TaggedSpans
from ..text.batch import Range
from ..text.vocabulary import Flag

_WORTH_FOLLOWING = 0.25


@dataclass(frozen=True)
class Candidates:
    """One row for each candidate, in text order."""

    evidence: DocumentEvidence
    tagged: TaggedSpans
    labels: list[str]
    target: int
    """The position in `labels` of the one that is wanted."""
    spans: list[Range]
    probabilities: Array
    """The tagger's, for exactly this span."""
    cores: Array
    """The range without the legal form."""
    forms: list[str]
    blocked: Array
    """Whether the blacklist has it."""
    names: Array
    """The same number for all candidates of a document that share their stems."""
    from_longer: Array
    """The probability of the best longer name in the document of which this is a short form."""

    @lazy
    def bounds(self) -> Array:
        return np.array(self.spans, int).reshape(-1, 2).T

    @lazy
    def hits(self) -> Hits:
        """What the model's lists say of each candidate's core."""
        return self.evidence.matches.hits_at(*self.cores)

    @lazy
    def learned(self) -> list[Learned | None]:
        """What the document's patterns say of each candidate."""
        return [self.evidence.companies.get(span) for span in self.spans]

    def at_pattern(self, *patterns: str) -> Array:
        """Whether one of these patterns matched at each candidate itself."""
        return np.array([bool(each and each.here and each.pattern in patterns) for each in self.learned])

    @lazy
    def are_persons(self) -> Array:
        """Whether each candidate is a surname that its document has given a first name or a title."""
        surnames = {end: start for start, end in self.evidence.persons}
        return np.array([surnames.get(end, end) <= start for start, end in self.spans])

    @lazy
    def marginals(self) -> Array:
        """For each word and label, the probability that the word is in such a name."""
        starts, ends, labels, probabilities = self.tagged
        cells = ranges(starts, ends - starts) * len(self.labels) + labels.repeat(ends - starts)
        size = len(self.evidence.batch) * len(self.labels)
        return np.bincount(cells, probabilities.repeat(ends - starts), size).reshape(-1, len(self.labels))

    @lazy
    def shares(self) -> Array:
        """For each candidate and label, the mean of its words' `marginals`."""
        starts, ends = self.bounds
        return span_sums(self.marginals, starts, ends) / (ends - starts)[:, None]


def gather(
    evidence: DocumentEvidence,
    tagged: TaggedSpans,
    labels: list[str],
    target: str,
    on_list: Iterable[Range] = (),
    guess: bool = True,
) -> Candidates:
    """The tagger's spans and the user's; `guess` adds listed and learned names and their recurrences."""
    batch, forms = evidence.batch, evidence.matches.forms
    found: dict[Range, float] = defaultdict(float)
    for start, end, label, probability in zip(*(column.tolist() for column in tagged), strict=True):
        if labels[label] == target:
            for span in _single_names(evidence.matches, start, _before_term(evidence, start, end)):
                found[with_form(batch, forms, *span)] += probability
    longer: dict[NameKey, float] = {}
    if guess:
        names, longer = _worth_following(evidence, found)
        recurring = [(start, end) for start, end, _ in recurrences(batch, names | longer)]
        for span in {*_listed(evidence), *evidence.companies, *recurring} - found.keys():
            found.setdefault(with_form(batch, forms, *span), 0.0)
    for span in on_list:
        found.setdefault(span, 0.0)
    spans = sorted(found)
    stripped = [forms.strip(batch, *span) for span in spans]
    keys = [(batch.documents.item(start), name_key(batch.words[start:end])) for start, end, _ in stripped]
    blocked = blacklisted(evidence.matches, spans)
    # What is said of `Talbau X3` is no evidence about `Talbau`.
    identities = list(zip(keys, blocked.tolist(), strict=True))
    numbers = {identity: i for i, identity in enumerate(dict.fromkeys(identities))}
    return Candidates(
        evidence,
        tagged,
        labels,
        labels.index(target),
        spans,
        np.array([min(found[span], 1.0) for span in spans]),
        np.array([core[:2] for core in stripped], int).reshape(-1, 2).T,
        [form for _, _, form in stripped],
        blocked,
        np.array([numbers[identity] for identity in identities], int),
        np.array([longer.get(key, 0.0) for key in keys]),
    )


def _before_term(evidence: DocumentEvidence, start: int, end: int) -> int:
    """Where a contract defines `Company`, `Talbau and Company` are two parties."""
    batch = evidence.batch
    if evidence.terms and end - start > 2 and batch.words[end - 2].key == "&" and batch.words[end - 2].text.isalpha():
        return end - 2 * ((batch.documents.item(start), name_key(batch.words[end - 1 : end])) in evidence.terms)
    return end


def _single_names(matches: Matches, start: int, end: int) -> Iterator[Range]:
    """Mend two slips of the tagger: `Talbau AG & Nordwerk KG` as one name, and `Firma` as part of one."""
    words = matches.batch.words
    if words[start].flags & Flag.STRONG_KEYWORD and matches.batch.lexicon.vocabulary.profile.capitalises_nouns:
        start += 1
        if all(word.flags & Flag.ORDINARY for word in words[start:end]) and end not in matches.forms.ending:
            return
    for position in range(start + 2, end - 1):
        if words[position].key in ("&", ","):
            form = matches.forms.ending.get(position - (words[position - 1].text == "."))
            if form and form.start > start and not form.is_open:
                yield start, form.end
                start = position + 1
    if start < end:
        yield start, end


def _listed(evidence: DocumentEvidence) -> Iterable[Range]:
    words, hits = evidence.batch.words, evidence.matches.spans_in(COMPANIES)
    return [(start, end) for start, end, _, _ in hits if end - start > 1 or not words[start].flags & Flag.ORDINARY]


def _worth_following(
    evidence: DocumentEvidence, found: dict[Range, float]
) -> tuple[dict[NameKey, float], dict[NameKey, float]]:
    """The likely names and their short forms, to be looked for in the rest of their documents."""
    batch = evidence.batch
    names: dict[NameKey, float] = {}
    shorter: dict[NameKey, float] = {}
    for span, probability in sorted(found.items(), key=lambda item: item[1]):
        if probability > _WORTH_FOLLOWING:
            document = batch.documents.item(span[0])
            start, end, _ = evidence.matches.forms.strip(batch, *span)
            if stems := name_key(batch.words[start:end]):
                names[document, stems] = probability
            short = short_forms(batch, start, end)
            if (defined := bracketed(evidence.matches, span[1])) and abbreviates(batch, defined, span):
                short.add(name_key(batch.words[slice(*defined)]))
            shorter.update({(document, stems): probability for stems in short})
    return names, shorter
