"""Training cases for the linker: made-up lists, and names as texts would write them.

The records give real pairs of a press name and a legal name, and the register gives small companies and hard
negatives. The shares below say what we expect of users' lists and texts, and the linker is calibrated to them.
"""

from collections.abc import Iterator, Sequence
from random import Random
from typing import NamedTuple
from zlib import crc32

from spacy_companyner.identity.commonness import Commonness
from spacy_companyner.identity.known import KnownCompanies, is_local
from spacy_companyner.identity.link_features import Pairing, Question, link_features, meaning_features
from spacy_companyner.identity.linking import NO_WEIGHTS, Linker, LinkWeights
from spacy_companyner.identity.user_list import REGISTER_SIZE, UserList
from spacy_companyner.lang import entry_data
from spacy_companyner.models import vocabulary_for
from spacy_companyner.names.entry import Entry
from spacy_companyner.names.plain_names import PlainNames, form_relation

from ..known_companies import with_owners
from .fitting import Case, fit
from .register import Register
from .spoiling import IN_A_TEXT, ON_A_LIST, Split, inflected

_HIDDEN = 0.6
"""The share of the least renowned records that the linker is not told of. They stand for unknown companies."""
_FAMOUS = 0.6
_LISTED = 0.8
_WITH_SISTERS = 0.35
_SISTERS_NAMED = 0.3
_TWINS = 0.15
"""The share of sisters that differ only in their legal form, or that have the company's name for an alias."""
_FORMS = ("GmbH", "AG", "GmbH & Co. KG", "Ltd", "Inc.", "LLC", "S.A.", "sp. z o.o.", "B.V.", "ЕООД")
_LISTED_AS_A_SISTER = 0.05
"""The share of known companies that a list holds as another company of the name, such as their holding."""
_GROUP_WORDS = ("", "", "", "Holding", "Group")
_RENOWN = 4, 2
"""How much more often a company is in the news if it has a name in the other script, and if it has a ticker."""
_SMALL_NAMESAKES = 0.05
"""A text hardly calls a small firm by a large one's name."""
_WITH_TICKER = 0.06
_NEAR_MISSES = 0.15
_SPOILED = 0.35
_STRANGERS = 2
"""For each company that a list is about, how many others the texts name. These fit an entry only by chance."""
_LISTS = [(60, 40), (300, 20), (1200, 24), (10_000, 2), (200_000, 1)]
"""Sizes, and how many lists have each."""
_LANGUAGES = ("de", "de", "en", "en", "en", "pl", "bg")
_NAMES_A_LANGUAGE = 6000
_BY_THE_GROUPS_NAME = 0.5
"""How often a daughter at home goes by its owner's name, against its other lesser names. One abroad never does."""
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
    """Like `records`, each as often as it is renowned."""
    owners: dict[str, Entry]
    weights: LinkWeights
    famous: set[str]
    """The keys of all press names, those of the hidden records too."""


def link_weights(register: Register, records: Sequence[Entry], commonness: Commonness, chance: Random) -> LinkWeights:
    """First which known company a name means, and then, given that, which entry."""
    world = _world(register, records, commonness)
    distinct = list(dict.fromkeys(world.records))
    knowns = [_partly_known(distinct, world.owners, chance) for _ in range(2)]
    meanings = [case for lang in _LANGUAGES for case in _meaning_cases(world, chance.choice(knowns), lang, chance)]
    world = world._replace(weights=world.weights._replace(meaning=fit(meanings)))
    sizes = [size for size, count in _LISTS for _ in range(count)]
    links = [
        case
        for size in sizes
        for case in _link_cases(world, chance.choice(knowns), chance.choice(_LANGUAGES), size, chance)
    ]
    return world.weights._replace(link=fit(links))


def _world(register: Register, records: Sequence[Entry], commonness: Commonness) -> _World:
    parents = [each.parent for each in with_owners(records)]
    records = [each._replace(parent="", id=each.lei.split(";")[0] or each.where) for each in records]
    owners = {each.id: records[int(parent)] for each, parent in zip(records, parents, strict=True) if parent}
    in_the_news = [each for each in records for _ in range(_renown(each))]
    homes = entry_data()["home_countries"]
    at_home = {lang: [each for each in in_the_news if each.country in homes[lang]] for lang in homes}
    famous = {PlainNames.of().read(name).key for each in records for name in each.aliases}
    return _World(register, in_the_news, at_home, owners, NO_WEIGHTS._replace(commonness=commonness), famous)


def _partly_known(records: Sequence[Entry], owners: dict[str, Entry], chance: Random) -> KnownCompanies:
    kept = [each for each in records if chance.random() * _renown(each) > _HIDDEN]
    numbers = {each.id: str(number) for number, each in enumerate(kept)}
    parents = {own: numbers.get(owner.id, "") for own, owner in owners.items()}
    return KnownCompanies.of([each._replace(parent=parents.get(each.id, "")) for each in kept])


def _meaning_cases(world: _World, known: KnownCompanies, lang: str, chance: Random) -> Iterator[Case]:
    linker = Linker(UserList(vocabulary_for(lang), known=known), world.weights, lang)
    for company in (_company(world, lang, chance) for _ in range(_NAMES_A_LANGUAGE)):
        question = linker.question(_as_written(world, company, lang, chance))
        if question.meanings and _is_plausible(world, company, question, chance):
            right = [known[each.record].id == company.id for each in question.meanings]
            yield Case([meaning_features(question, each) for each in question.meanings], right)


def _link_cases(world: _World, known: KnownCompanies, lang: str, size: int, chance: Random) -> Iterator[Case]:
    rows, named = _made_up_list(world, lang, size, chance)
    user_list = UserList(vocabulary_for(lang), known=known).extended(_exported(rows, chance))[0]
    linker = Linker(user_list, world.weights, lang)
    for company in named:
        symbols = frozenset([_ticker(company)] if chance.random() < _WITH_TICKER else ())
        by_symbol = symbols and chance.random() < _WITH_TICKER * 3
        question = linker.question(min(symbols) if by_symbol else _as_written(world, company, lang, chance), symbols)
        if not _is_plausible(world, company, question, chance):
            continue
        options = {
            rows[number].id: link_features(question, min(pairings, key=_differences), world.weights.commonness)
            for number, pairings in linker.pairings(question, symbols).items()
        }
        right = [each in (company.id, *company.lei.split(";")) for each in options]
        # To take an unlisted company for its owner of the same name is neither right nor wrong.
        owner, best = world.owners.get(company.id), [known[each.record].id for each in question.meanings[:1]]
        if any(right) or options and not (owner and owner.id in best and owner.id in options):
            yield Case(list(options.values()), right)


def _is_plausible(world: _World, company: Entry, question: Question, chance: Random) -> bool:
    is_bare_name = not question.name.form and question.name.key in world.famous
    return not is_bare_name or bool(company.where) or chance.random() < _SMALL_NAMESAKES


def _renown(record: Entry) -> int:
    return (1 if is_local(record) else _RENOWN[0]) * (_RENOWN[1] if record.ticker else 1)


def _made_up_list(world: _World, lang: str, size: int, chance: Random) -> tuple[list[Entry], list[Entry]]:
    """The list's rows, and the companies that texts name."""
    wanted = [_company(world, lang, chance) for _ in range(min(size // 2, _MOST_COMPANIES))]
    rows = {each.id: each for each in wanted if chance.random() < _LISTED}
    strangers = [_company(world, lang, chance) for _ in range(len(wanted) * _STRANGERS)]
    for company in wanted:
        if company.id in rows and company.where and chance.random() < _LISTED_AS_A_SISTER:
            rows[company.id] = _as_a_sister(company, chance)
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
    return list(rows.values()), wanted + strangers


def _exported(rows: Sequence[Entry], chance: Random) -> list[Entry]:
    with_leis, with_countries, with_tickers = chance.random() < 0.4, chance.random() < 0.2, chance.random() < 0.4
    entries = [_as_listed(row, with_leis, with_countries, chance) for row in rows]
    return [entry._replace(ticker=_ticker(row) * with_tickers) for entry, row in zip(entries, rows, strict=True)]


def _differences(pairing: Pairing) -> int:
    return len(pairing.fit.changes + pairing.fit.lacks + pairing.fit.extra) if pairing.fit else 0


def _company(world: _World, lang: str, chance: Random) -> Entry:
    if chance.random() < _FAMOUS:
        return chance.choice(world.at_home[lang] if chance.random() < 0.6 else world.records)
    return world.register.draw(chance, entry_data()["home_countries"][lang][:2] if chance.random() < 0.8 else None)


def _as_a_sister(company: Entry, chance: Random) -> Entry:
    """It counts as the company itself, but has an LEI of its own, so that no record claims it by that."""
    if not (form := Split.of(company.name, "").form):
        return company
    name = " ".join([company.aliases[0], *chance.choice(_GROUP_WORDS).split(), form])
    return Entry(name, company.id, lei=_made_up_lei(name), country=company.country)


def _made_up_lei(name: str) -> str:
    return f"{crc32(name.encode()):020}"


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
        yield Entry(f"{legal.bare} {form}", _made_up_lei(company.id))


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
        lei=row.lei * (with_lei and not row.where),
        country=row.country * with_country,
    )


def _as_written(world: _World, company: Entry, lang: str, chance: Random) -> str:
    luck = chance.random()
    if company.id == _NEAR_MISS:
        return company.name
    if company.where and luck < 0.8:
        names = company.former if company.former and luck < 0.15 else company.aliases
        at_home = company.country in entry_data()["home_countries"][lang]
        if (owner := world.owners.get(company.id)) and not (at_home and chance.random() < _BY_THE_GROUPS_NAME):
            names = tuple(name for name in names if name not in owner.aliases) or names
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
