"""Weighs a link anew by what its document is about: among carmakers a name means the carmaker."""

import math
from collections.abc import Callable, Mapping
from functools import cache, partial

from ..text.batch import Batch
from ..weights import weigh
from .grouping import NameGroup
from .known import KnownCompanies
from .link_features import Pairing, Question
from .linking import Link, Linker
from .sectors import sector_words, sectors_in_name
from .subject import Business, Subject

_HOPELESS, _SURE = 0.05, 0.97
"""A subject seldom changes the odds twentyfold, so outside these it is not worth the time."""
_TRUST = 0.6
"""The weights are learned on text of which much is model-written, and keeps to its subject better than news does."""


def in_context(batch: Batch, links: Mapping[NameGroup, Link], linker: Linker) -> dict[NameGroup, Link]:
    """`links` are those of all names in one document."""
    doubtful = [name for name, link in links.items() if _is_doubtful(link)]
    if not (doubtful and linker.known):
        return dict(links)
    subject, weights = subject_of(batch, links, linker), linker.weights.subject

    def fits(name: NameGroup, business: Business) -> float:
        return math.exp(_TRUST * weigh(subject.features(name, business), weights))

    return {**links, **{name: _weighed(links[name], cache(partial(fits, name)), linker.known) for name in doubtful}}


def _is_doubtful(link: Link) -> bool:
    return link.probability < _SURE and (link.probability > _HOPELESS or len(link.question.meanings) > 1)


def subject_of(batch: Batch, links: Mapping[NameGroup, Link], linker: Linker) -> Subject:
    known, meant = linker.known, {name: link.question.meant for name, link in links.items()}
    companies = {name: known.business(each) if known and each is not None else None for name, each in meant.items()}
    return Subject(batch, sector_words(linker.lang), companies)


def _weighed(link: Link, fits: Callable[[Business], float], known: KnownCompanies) -> Link:
    """Bayes' rule. `fits` gives how much likelier the document is with a company of that business than with any."""
    question = link.question
    ratios = {record: fits(_among_namesakes(record, question, known)) for record in question.odds}
    odds = {record: question.odds[record] * ratio for record, ratio in ratios.items()}
    # `none` stands for the known companies that are not listed, and for one that nobody knows.
    after, before = (1 + sum(each[record] for record in question.unlisted) for each in (odds, question.odds))
    none_ratio = after / before

    def ratio_of(pairing: Pairing) -> float:
        if pairing.is_bare:
            return max(none_ratio, *ratios.values(), 1)
        if pairing.record is not None:
            return ratios.get(pairing.record) or fits(known.business(pairing.record))
        if sectors := sectors_in_name(pairing.fit.lacks if pairing.fit else (), known.name_words):
            return fits(Business(sectors))
        return none_ratio  # Nothing says what it does, and it may be a sister of those that are not listed.

    shares = [option.probability * ratio_of(option.pairing) for option in link.options]
    total = sum(shares) + none_ratio * (1 - sum(option.probability for option in link.options))
    options = [
        option._replace(probability=share / total, by_name=option.probability)
        for option, share in zip(link.options, shares, strict=True)
    ]
    return Link(tuple(sorted(options, key=lambda option: -option.probability)), question.with_odds(odds))


def _among_namesakes(record: int, question: Question, known: KnownCompanies) -> Business:
    """A daughter with its owner's name is in the same business, whatever the records' choice of sectors."""
    head = [record, *(owner for owner in known.owners(record) if owner in question.odds)][-1]
    return known.business(record)._replace(sectors=known.business(head).sectors)
