"""Merges the companies of many documents: by id, else by their record, else by name.

Where there is doubt, they stay apart. No mention gains an id here, so it has the same one in every output.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from functools import cache, partial
from typing import NamedTuple

from ..names.name import Speller
from ..names.same_name import corpus_key
from ..text.mention import Mention
from ..text.vocabulary import Flag
from ..text.words import tidy
from .passages import Collection, Passage

_FEWEST_WITNESSES = 2
_AGREEMENT = 0.8
_LEAST_EXPLAINED = 0.1
"""A short name joins a long one if enough documents use it for that one, few use it for another, and they are
not too small a share of all that use it."""


class Company(NamedTuple):
    name: str
    id: str
    candidates: tuple[str, ...]
    """The ids that it may have, if the name fits several."""
    listed: bool
    documents: int
    mentions: int
    spellings: tuple[str, ...]
    """As the documents write it, the commonest first."""


class _Variant(NamedTuple):
    """What one document calls a company."""

    name: str
    id: str
    candidates: tuple[str, ...]
    listed: bool
    known_as: str

    @classmethod
    def of(cls, mention: Mention, passage: Passage) -> "_Variant":
        candidates = tuple(sorted(mention.candidates)) if mention.listed and not mention.kb_id else ()
        return cls(
            mention.company or _written(mention, passage),
            mention.kb_id,
            candidates,
            mention.listed,
            "" if mention.listed else mention.known_as,
        )


class _Key(NamedTuple):
    """Variants with the same key are the same company. An id or a known company needs no name."""

    core: str = ""
    form: str = ""
    id: str = ""
    candidates: tuple[str, ...] = ()
    known_as: str = ""
    listed: bool = False


class Ranking(NamedTuple):
    companies: list[Company]
    """By documents, then by mentions."""
    numbers: list[tuple[int, ...]]
    """For each passage, the place in `companies` of each of its mentions."""


def rank(collection: Collection) -> Ranking:
    passages = collection.passages
    uses: dict[_Variant, list[tuple[int, str]]] = defaultdict(list)
    for passage in passages:
        for mention in passage.mentions:
            uses[_Variant.of(mention, passage)].append((passage.source, _written(mention, passage)))
    groups: dict[_Key, list[_Variant]] = defaultdict(list)
    for variant, key in _merge(uses, Speller(collection.vocabulary)).items():
        groups[key].append(variant)
    ranked = [(_company({variant: uses[variant] for variant in group}), group) for group in groups.values()]
    ranked.sort(key=lambda item: (-item[0].documents, -item[0].mentions, item[0].name.casefold(), item[0].id))
    places = {variant: place for place, (_, group) in enumerate(ranked) for variant in group}
    numbers = [tuple([places[_Variant.of(mention, each)] for mention in each.mentions]) for each in passages]
    return Ranking([company for company, _ in ranked], numbers)


_Uses = Mapping[_Variant, list[tuple[int, str]]]
"""The document and the spelling of each mention."""


def _merge(uses: _Uses, speller: Speller) -> dict[_Variant, _Key]:
    named = cache(partial(_name_key, speller))
    settled = {each: _settled_key(each) for each in uses if each.id or each.listed or each.known_as}
    keys = {each: named(each.name) for each in uses if each not in settled}

    def join(parents: Mapping[_Key, _Key]) -> None:
        keys.update({each: parents[key] for each, key in keys.items() if key in parents})

    join(_genitives(keys, uses, speller.vocabulary.profile.genitive))
    join(_groups(keys, speller))
    join(_bare_names(set(keys.values())))
    spelled = {each: {(source, named(text).core) for source, text in uses[each]} for each in keys}
    join(_short_names(keys, spelled))
    return keys | settled


def _settled_key(variant: _Variant) -> _Key:
    if variant.id or variant.known_as:
        return _Key(id=variant.id, known_as="" if variant.id else variant.known_as)
    return _Key("" if variant.candidates else variant.name, candidates=variant.candidates, listed=True)


def _name_key(speller: Speller, text: str) -> _Key:
    """A name without case, accents, spaces and punctuation, and its legal form however that is spelled."""
    words = speller.name(text).words
    forms = speller.legal_forms.in_name(words)
    in_form = {position for form in forms for position in range(form.start, form.end)}
    core = [word for position, word in enumerate(words) if position not in in_form]
    return _Key(corpus_key(core, speller.vocabulary.profile) or text, " ".join(form.name for form in forms))


def _genitives(keys: Mapping[_Variant, _Key], uses: _Uses, ending: str) -> dict[_Key, _Key]:
    """`Talbaus` is `Talbau` if that is at least as common. The ending is small, so `UPS` is not `UP`."""
    counts: Counter[str] = Counter()
    for variant, key in keys.items():
        counts[key.core] += len(uses[variant])
    parents = {}
    for variant, key in keys.items():
        if ending and key.core and not key.form and variant.name.endswith(ending):
            plain = key.core.removesuffix(ending)
            if counts[plain] >= counts[key.core]:
                parents[key] = key._replace(core=plain)
    return parents


def _groups(keys: Mapping[_Variant, _Key], speller: Speller) -> dict[_Key, _Key]:
    """`Talbau-Konzern` is `Talbau`. Without the hyphen, `Talbau Holding` may be a company of its own."""
    parents = {}
    for variant, key in keys.items():
        name, hyphen, last = variant.name.rpartition("-")
        if hyphen and key.core and speller.word(last).flags & Flag.GROUP:
            parents[key] = _name_key(speller, name)
    known = {key.core for key in keys.values()}
    return {key: parent for key, parent in parents.items() if parent.core in known}


def _bare_names(keys: Iterable[_Key]) -> dict[_Key, _Key]:
    """A bare name joins the one legal form that it is seen with."""
    fuller: dict[_Key, list[_Key]] = defaultdict(list)
    for key in keys:
        if key.form:
            fuller[_Key(key.core)].append(key)
    return {bare: own[0] for bare, own in fuller.items() if len(own) == 1}


def _short_names(keys: Mapping[_Variant, _Key], spelled: Mapping[_Variant, set[tuple[int, str]]]) -> dict[_Key, _Key]:
    """`TBN` alone is `Talbau Nord` if documents that have both agree on it."""
    meanings: dict[str, Counter[_Key]] = defaultdict(Counter)
    for variant, key in keys.items():
        for _, core in spelled[variant]:
            meanings[core][key] += 1
    parents = {}
    for short in set(keys.values()):
        others = Counter({key: count for key, count in meanings[short.core].items() if key.core != short.core})
        for long, count in others.most_common(1):
            needed = _FEWEST_WITNESSES, _AGREEMENT * others.total(), _LEAST_EXPLAINED * meanings[short.core].total()
            if count >= max(needed) and short.form in ("", long.form):
                parents[short] = long
    return {short: long for short, long in parents.items() if long not in parents}


def _company(uses: _Uses) -> Company:
    """The user's name for it comes first, then the commonest."""
    documents = {variant: {source for source, _ in own} for variant, own in uses.items()}
    best = min(uses, key=lambda each: (not each.id, not each.listed, -len(documents[each]), _oddness(each.name)))
    spellings = Counter(text for own in uses.values() for _, text in own)
    return Company(
        *best[:4],
        documents=len(set().union(*documents.values())),
        mentions=spellings.total(),
        spellings=tuple(text for text, _ in spellings.most_common()),
    )


def _oddness(name: str) -> tuple[int, int, bool, str]:
    """Among names that are as common: the fullest, then the least inflected, then the one in ordinary case."""
    return -len(name.split()), len(name), name.isupper() or name.islower(), name


def _written(mention: Mention, passage: Passage) -> str:
    return tidy(passage.text[mention.start : mention.end])
