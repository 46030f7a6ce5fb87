"""Training cases for what a match with the user's list says: labelled text, with lists made up for it.

The models know their own training text, so most companies in it are first swapped for others.
"""

import re
from collections.abc import Iterator, Sequence
from random import Random

from spacy_companyner.detection.list_evidence import list_features
from spacy_companyner.identity.known import KnownCompanies
from spacy_companyner.identity.linking import Linker
from spacy_companyner.identity.user_list import UserList
from spacy_companyner.lang import entry_data
from spacy_companyner.method import Setup, run_method
from spacy_companyner.models import bundled
from spacy_companyner.names.entry import Entry
from spacy_companyner.names.plain_names import PlainNames
from spacy_companyner.names.spans import trimmed
from spacy_companyner.text.batch import Reader, in_batches
from spacy_companyner.text.mention import COMPANY, IGNORE, Labelled, Marked

from ..convert import for_training
from ..corpora import READERS
from ..fetch import fetch
from .fitting import Case
from .register import Register
from .spoiling import IN_A_TEXT, Split, inflected

_CORPORA = {"de": ["smartdata", "germeval"], "en": ["fire", "ewt"], "pl": ["kpwr"], "bg": ["bgner"]}
_WORD = re.compile(r"\w+")
_SWAPPED = 0.6
_LISTED = 0.7
"""People search the texts in which they expect their companies."""
_NAMESAKES = 0.08
"""Firms are named after persons, places and products, which then turn up in the same news."""
_BYSTANDERS = 0.7
"""A list is not made for one text: it has a known company as readily where the text only has a word like its name."""
_LISTS_A_BATCH = 4
_FILLERS = (10, 10, 30, 100, 300, 1000, 1000, 3000)
_LARGE_LISTS = (30_000, 30_000, 110_000)


def labelled_text(lang: str, mirror: str) -> list[Labelled]:
    """The project's own text, and the public corpora whose companies are all marked."""
    public = [each for name in _CORPORA[lang] for each in READERS[name](fetch(name, mirror)) if each.text.strip()]
    return for_training(lang, public)


def list_cases(
    lang: str, documents: Sequence[Labelled], register: Register, records: Sequence[Entry], chance: Random
) -> Iterator[tuple[Case | None, Case]]:
    """For each match one case without the model's odds, and one with them.

    A list with namesakes gives only the second: without a model, nothing tells a firm from its founder.
    """
    model, known = bundled(lang), KnownCompanies.of([each._replace(parent="") for each in records])
    reader, countries = Reader(model.knowledge.vocabulary), entry_data()["home_countries"][lang][:2]
    by_word = {name: each.name for each in records for name in each.aliases if _WORD.fullmatch(name)}
    shuffled = chance.sample(list(documents), len(documents))
    for number, chunk in enumerate(in_batches(shuffled, lambda document: _LISTS_A_BATCH * len(document.text))):
        swapped = [_swapped(document, register, lang, chance) for document in chunk]
        names = [name for _, own in swapped for name in own if chance.random() < _LISTED]
        others = sorted(
            {
                each.text[start:end]
                for each in chunk
                for start, end, label in each.spans
                if label not in (COMPANY, IGNORE)
            }
        )
        names += [f"{name} GmbH" for name in others if number % 2 and chance.random() < _NAMESAKES]
        words = sorted({word for each in chunk for word in _WORD.findall(each.text)}) if number % 2 else []
        names += [by_word[word] for word in words if word in by_word and chance.random() < _BYSTANDERS]
        size = _LARGE_LISTS[number] if number < len(_LARGE_LISTS) and lang == "de" else chance.choice(_FILLERS)
        names += [register.draw(chance, countries if chance.random() < 0.5 else None).name for _ in range(size)]
        names += [each.name for each in chance.sample(list(records), min(size // 4, len(records)))]
        user_list = UserList(model.knowledge.vocabulary, known=known).extended(map(Entry, dict.fromkeys(names)))[0]
        cases = _cases([document for document, _ in swapped], Setup(model, reader, Linker(user_list)))
        yield from ((None if number % 2 else alone, with_model) for alone, with_model in cases)


def _cases(documents: Sequence[Labelled], setup: Setup) -> Iterator[tuple[Case, Case]]:
    _, candidates, listed, odds, _ = run_method([each.text for each in documents], setup._replace(threshold=1.0))
    batch = candidates.evidence.batch
    spans = [(batch.covering(n, *span[:2]), span.label) for n, each in enumerate(documents) for span in each.spans]
    companies = {trimmed(batch, *span) for span, label in spans if label == COMPANY and span[0] < span[1]}
    ignored = {position for span, label in spans if label == IGNORE for position in range(*span)}
    alone, with_model = (list_features(candidates, odds[-2], listed, each) for each in (False, True))
    for row in alone:
        if ignored.isdisjoint(range(*candidates.spans[row])):
            right = [trimmed(batch, *candidates.spans[row]) in companies]
            yield Case([alone[row]], right), Case([with_model[row]], right)


def _swapped(document: Labelled, register: Register, lang: str, chance: Random) -> tuple[Labelled, list[str]]:
    """The document, and the names under which a list would have its companies."""
    written: dict[str, str] = {}
    countries = entry_data()["home_countries"][lang][:2]
    listed, pieces, spans, done = [], [], [], 0
    for start, end, label in sorted(document.spans):
        name = document.text[start:end]
        if label == COMPANY and name not in written:
            written[name], entry = (
                _stand_in(name, register.draw(chance, countries), lang, chance)
                if chance.random() < _SWAPPED
                else (name, name)
            )
            listed.append(entry)
        pieces += [document.text[done:start], written[name] if label == COMPANY else name]
        done, length = end, sum(map(len, pieces))
        spans.append(Marked(length - len(pieces[-1]), length, label))
    return Labelled("".join(pieces) + document.text[done:], tuple(spans)), listed


def _stand_in(name: str, entry: Entry, lang: str, chance: Random) -> tuple[str, str]:
    other = Split.of(entry.name, entry.country)
    if not other.form and entry.country != "BG" or len(other.bare.split()) > 4:
        return name, name
    other = other._replace(bare=other.bare.replace('"', ""))
    other = other._replace(bare=other.bare.title()) if other.bare.isupper() and len(other.bare) > 4 else other
    if PlainNames.of().read(name).form:
        return other.whole, entry.name
    shorter = (
        IN_A_TEXT["initials" if name.isupper() else "leading words"](other, chance) if chance.random() < 0.4 else None
    )
    return inflected(shorter or other.bare, lang, chance), entry.name
