"""Training cases for the linker: made-up lists, and names as texts would write them.

The records give real pairs of a press name and a legal name, and the register gives small companies and hard
negatives. The shares below say what we expect of users' lists and texts, and the linker is calibrated to them.
"""

from collections.abc import Iterator, Sequence
from random import Random
from typing import NamedTuple
from zlib import crc32

from spacy_companyner.identity.commonness import Commonness
from spacy_companyner.identity.known import KnownCompanies
from spacy_companyner.identity.link_features import link_features
from spacy_companyner.identity.linking import Linker
from spacy_companyner.identity.user_list import REGISTER_SIZE, UserList
from spacy_companyner.lang import entry_data
from spacy_companyner.models import vocabulary_for
from spacy_companyner.names.entry import Entry
from spacy_companyner.names.plain_names import PlainNames, form_relation
from spacy_companyner.weights import Features

from .fitting import Case
from .register import Register
from .spoiling import IN_A_TEXT, ON_A_LIST, Split, inflected

_HIDDEN = 0.4
"""The share of records that the linker is not told of. They stand for the companies that no record knows."""
_FAMOUS = 0.6
_LISTED = 0.8
_WITH_SISTERS = 0.35
_SISTERS_NAMED = 0.3
_TWINS = 0.15
"""The share of sisters that differ only in their legal form, or that have the company's name for an alias."""
_FORMS = ("GmbH", "AG", "GmbH & Co. KG", "Ltd", "Inc.", "LLC", "S.A.", "sp. z o.o.", "B.V.", "ЕООД")
_SMALL_NAMESAKES = 0.05
"""A text hardly calls a small firm by a large one's name."""
_WITH_TICKER = 0.06
_NEAR_MISSES = 0.15
_SPOILED = 0.35
_STRANGERS = 2
"""For each company that a list is about, how many others the texts name. These fit an entry only by chance."""
_LISTS = [(60, 40), (300, 20), (1200, 24), (10_000, 2), (200_000, 1)]
"""Sizes, and how many lists have each."""
_NEAR_MISS = "near miss"
_MOST_COMPANIES = 1000
_OTHER_FORMS = {
    "AG": "SE",
    "SE": "AG",
    "Inc.": "Corp.",
    "Corp.": "Inc.",
    "Co.": "Corp.",
    "Ltd": "plc",
    "plc": "Ltd",
    "АД": "ЕАД",
}


class _World(NamedTuple):
    register: Register
    records: Sequence[Entry]
    at_home: dict[str, list[Entry]]
    commonness: Commonness
    famous: set[str]
    """The keys of all press names, those of the hidden records too."""


def link_cases(register: Register, records: Sequence[Entry], commonness: Commonness, chance: Random) -> Iterator[Case]:
    records = [each._replace(parent="", id=each.lei.split(";")[0] or each.where) for each in records]
    homes = entry_data()["home_countries"]
    at_home = {lang: [each for each in records if each.country in homes[lang]] for lang in homes}
    famous = {PlainNames.of().read(name).key for each in records for name in each.aliases}
    world = _World(register, records, at_home, commonness, famous)
    knowns = [KnownCompanies.of([each for each in records if chance.random() > _HIDDEN]) for _ in range(2)]
    for size, count in _LISTS:
        for _ in range(count):
            lang = chance.choice(["de", "de", "en", "en", "en", "pl", "bg"])
            yield from _cases_of_a_list(world, chance.choice(knowns), lang, size, chance)


def _cases_of_a_list(world: _World, known: KnownCompanies, lang: str, size: int, chance: Random) -> Iterator[Case]:
    wanted = [_company(world, lang, chance) for _ in range(min(size // 2, _MOST_COMPANIES))]
    rows = {each.id: each for each in wanted if chance.random() < _LISTED}
    strangers = [_company(world, lang, chance) for _ in range(len(wanted) * _STRANGERS)]
    for company in wanted:
        if chance.random() < _WITH_SISTERS * (1 + (size > _MOST_COMPANIES)):
            for sister in _sisters(company, world.register, chance, 2 if size < REGISTER_SIZE else 20):
                if chance.random() < _LISTED:
                    rows.setdefault(sister.id, sister)
                if chance.random() < _SISTERS_NAMED:
                    strangers.append(sister)
    strangers += [_near_miss(each, world.register, chance) for each in wanted if chance.random() < _NEAR_MISSES]
    while len(rows) < size:
        filler = world.register.draw(chance)
        rows.setdefault(filler.id, filler)
    with_leis, with_countries = chance.random() < 0.4, chance.random() < 0.2
    entries = [_as_listed(row, with_leis, with_countries, chance) for row in rows.values()]
    if chance.random() < 0.4:
        entries = [entry._replace(ticker=_ticker(row)) for entry, row in zip(entries, rows.values(), strict=True)]
    linker = Linker(UserList(vocabulary_for(lang), known=known).extended(entries)[0], lang=lang)
    ids = list(rows)
    for company in wanted + strangers:
        symbols = frozenset([_ticker(company)] if chance.random() < _WITH_TICKER else ())
        text = min(symbols) if symbols and chance.random() < _WITH_TICKER * 3 else _as_written(company, lang, chance)
        question = linker.question(text, symbols)
        is_bare_name = not question.name.form and question.name.key in world.famous
        if is_bare_name and not company.where and chance.random() > _SMALL_NAMESAKES:
            continue
        options: dict[int, Features] = {}
        for number, pairings in linker.pairings(question, symbols).items():
            nearest = min(
                pairings, key=lambda each: len(each.fit.changes + each.fit.lacks + each.fit.extra) if each.fit else 0
            )
            options[number] = link_features(question, nearest, world.commonness)
        if options:
            yield Case(
                list(options.values()), [ids[number] in (company.id, *company.lei.split(";")) for number in options]
            )


def _company(world: _World, lang: str, chance: Random) -> Entry:
    if chance.random() < _FAMOUS:
        return chance.choice(world.at_home[lang] if chance.random() < 0.6 else world.records)
    return world.register.draw(chance, entry_data()["home_countries"][lang][:2] if chance.random() < 0.8 else None)


def _sisters(company: Entry, register: Register, chance: Random, most: int) -> Iterator[Entry]:
    """Other companies whose names begin as this one's."""
    bare = Split.of(company.aliases[0] if company.aliases else company.name, "").bare.strip('"')
    for sister in register.beginning_with(
        " ".join(bare.split()[: chance.randint(1, 3)]), chance, chance.randint(1, most)
    ):
        if sister.id not in company.lei and sister.id != company.id:
            yield sister._replace(aliases=(company.name,)) if chance.random() < _TWINS else sister
    legal, form = Split.of(company.name, ""), chance.choice(_FORMS)
    if legal.form and chance.random() < _TWINS and form != PlainNames.of().read(company.name).form:
        yield Entry(f"{legal.bare} {form}", f"twin of {company.id}")


def _near_miss(company: Entry, register: Register, chance: Random) -> Entry:
    """Another company, with this one's name and another legal form, or with one word more."""
    name, word = (
        Split.of(company.name, ""),
        chance.choice(Split.of(register.draw(chance).name, "").bare.split() or ["Nord"]),
    )
    other_forms = [form for form in _FORMS if form_relation(form, PlainNames.of().read(company.name).form) == "other"]
    names = [name.with_name(f"{word} {name.bare}"), name.with_name(f"{name.bare} {word}"), f"{name.bare} {word}"]
    return Entry(chance.choice(names + [f"{name.bare} {form}" for form in other_forms[:3]]), _NEAR_MISS)


def _ticker(company: Entry) -> str:
    return company.ticker.split(";")[0] or f"T{crc32(company.id.encode()):X}"


def _as_listed(row: Entry, with_lei: bool, with_country: bool, chance: Random) -> Entry:
    name, luck = Split.of(row.name, row.country), chance.random()
    spoiled = chance.choice(list(ON_A_LIST.values()))(name, chance) if luck < _SPOILED else None
    if luck > 0.95:
        spoiled = name.bare
    aliases = tuple(each for each in row.aliases if chance.random() < 0.05 or not row.where)
    former = tuple(each for each in row.former if chance.random() < 0.3 and with_country)
    return Entry(
        spoiled or row.name,
        row.id if with_lei else f"K-{row.id}",
        aliases,
        former=former,
        country=row.country * with_country,
    )


def _as_written(company: Entry, lang: str, chance: Random) -> str:
    luck = chance.random()
    if company.id == _NEAR_MISS:
        return company.name
    if company.where and luck < 0.8:
        names = company.former if company.former and luck < 0.15 else company.aliases
        cyrillic = [each for each in names if PlainNames.of().read(each).is_cyrillic]
        names = tuple(
            cyrillic if lang == "bg" and cyrillic else [each for each in names if each not in cyrillic] or names
        )
        return inflected(chance.choice([names[0], chance.choice(names)]), lang, chance)
    name = Split.of(company.name, company.country)
    name = name._replace(bare=name.bare.title()) if name.bare.isupper() and len(name.bare) > 4 else name
    luck, form = chance.random(), PlainNames.of().read(company.name).form
    if luck < 0.4:
        ways = [*IN_A_TEXT.values(), IN_A_TEXT["leading words"], IN_A_TEXT["clipped words"]]
        name = name if chance.random() < 0.5 else name._replace(form="")
        return next(filter(None, (way(name, chance) for way in chance.sample(ways, len(ways)))), name.bare)
    if luck < 0.43:
        return f"{name.bare} {_OTHER_FORMS.get(form, form)}"
    if luck < 0.47:
        return {"de": "{}-Gruppe", "en": "{} Group", "pl": "Grupa {}", "bg": "{} Груп"}[lang].format(name.bare)
    return name.whole if luck < 0.7 else inflected(name.bare, lang, chance)
