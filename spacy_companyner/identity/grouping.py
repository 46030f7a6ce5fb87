"""One company, many mentions: long name, short name, acronym and inflection get one name and one id."""

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from ..detection.selection import Detected
from ..gazetteer.matches import Matches
from ..names.aliases import Distance
from ..names.same_name import name_key, without_ending
from ..names.spans import with_dot
from ..rules.short_forms import abbreviates, bracketed, short_forms
from ..text.batch import Range
from ..text.mention import Mention
from ..text.vocabulary import Flag
from ..text.words import tidy
from .linking import Link, ListMatches


class _Member(NamedTuple):
    found: Detected
    core: Range
    form: str
    link: Link | None


@dataclass(eq=False)
class _Company:
    """The mentions that share their stems and their legal form."""

    stems: tuple[str, ...]
    form: str
    members: list[_Member] = field(default_factory=list)
    family: int = -1
    link: Link | None = None
    parent: "_Company | None" = None

    @property
    def root(self) -> "_Company":
        return self.parent.root if self.parent else self


def group(matches: Matches, found: list[Detected], listed: ListMatches) -> list[list[Mention]]:
    """Each document's mentions. `found` is in text order."""
    batch = matches.batch
    result: list[list[Mention]] = [[] for _ in batch.document_offsets]
    for document, own in groupby(found, lambda each: batch.documents.item(each.span[0])):
        companies = _companies(matches, list(own), listed)
        if len(companies) > 1:
            _attach(matches, companies)
        families = defaultdict(list)
        for company in companies:
            families[company.root].append(company)
        result[document] = sorted(mention for family in families.values() for mention in _mentions(matches, family))
    return result


def _companies(matches: Matches, found: list[Detected], listed: ListMatches) -> list[_Company]:
    companies: dict[tuple[tuple[str, ...], str, str], _Company] = {}
    for each in found:
        start, end, form = matches.forms.strip(matches.batch, *each.span)
        link = listed.link(*each.span)
        if link and link.distance == Distance.CORE and each.entry >= 0 and end - start == 1:
            # A well-known name means that company, not a listed one that happens to begin with it.
            link = link._replace(name="", id="")
        if link and link.stemmed and each.entry >= 0 and not _is_inflected(matches, each, start, end):
            link = None
        stems = name_key(without_ending(matches.batch.words[start:end], matches.batch.lexicon.vocabulary.profile))
        company = companies.setdefault((stems, form, link.name if link else ""), _Company(stems, form))
        company.members.append(_Member(each, (start, end), form, link))
        company.link = company.link or link
        if each.entry >= 0:
            company.family = matches.automaton.families.item(each.entry)
    return list(companies.values())


def _attach(matches: Matches, companies: list[_Company]) -> None:
    """Give each name the one fuller name that it can stand for. With two to choose from it stays apart."""
    batch = matches.batch
    same: dict[object, list[_Company]] = defaultdict(list)
    longer: dict[tuple[str, ...], list[_Company]] = defaultdict(list)
    defined: dict[tuple[str, ...], list[_Company]] = defaultdict(list)
    for company in sorted(companies, key=lambda each: (-len(each.stems), not each.form, -len("".join(each.stems)))):
        identities: list[object] = [company.stems, *[company.family] * (company.family >= 0)]
        identities += [company.link.id or company.link.name] if company.link and company.link.name else []
        kin = [other for identity in identities for other in same[identity][:20]]
        for options, shortened in ((defined[company.stems], False), (kin, False), (longer[company.stems], True)):
            roots = {other.root for other in options[:20] if _may_join(company, other, shortened)}
            if roots:
                company.parent = roots.pop() if len(roots) == 1 else None
                break
        for identity in identities:
            same[identity].append(company)
        for stems in short_forms(batch, *company.members[0].core):
            longer[stems].append(company)
        for member in company.members:
            if (short := bracketed(matches, member.found.span[1])) and abbreviates(batch, short, member.found.span):
                defined[name_key(batch.words[slice(*short)])].append(company)


def _may_join(short: _Company, long: _Company, shortened: bool) -> bool:
    if short.form and (shortened and short.form != long.form or long.root.form not in ("", short.form)):
        return False
    # Two known companies are two, unless the longer name only puts something in front.
    if shortened and -1 != short.family != long.family != -1 and long.stems[-len(short.stems) :] != short.stems:
        return False
    own, other = short.link, long.root.link
    if own and own.name and own.distance <= Distance.SPELLING:
        return (other.id, other.name) == (own.id, own.name) if other and other.name else not shortened
    return True


def _mentions(matches: Matches, family: list[_Company]) -> list[Mention]:
    batch = matches.batch
    members = [member for company in family for member in company.members]
    root = family[0].root
    # What the fullest name says about the entry also holds for its short forms, even if that is nothing.
    links = [
        company.link
        for company in family
        if company.link and (company is root or company.link.distance <= Distance.SPELLING)
    ]
    link = root.link or next(iter(links), None)
    name = link.name if link and link.name else _fullest(matches, root)
    mentions = []
    for found, _, form, own in members:
        _, start, end = batch.offsets(found.span[0], with_dot(batch, matches.forms, found.span[1]))
        evidence = found.reasons
        if found.on_list or link and link.name:
            evidence = (
                "on your list" if found.on_list or own and own.name else "refers to a name on your list",
                *evidence,
            )
        evidence = evidence or ("spelling and context",)
        details = (
            (link.id, link.candidates, bool(link.name) or link.distance < Distance.CORE) if link else ("", (), False)
        )
        mentions.append(Mention(start, end, "COMPANY", found.confidence, form, evidence, name, *details))
    return mentions


def _fullest(matches: Matches, company: _Company) -> str:
    """The name as the document writes it, or as the model's list does if the document only inflects it."""
    batch = matches.batch
    plain = [member for member in company.members if not _is_inflected(matches, member.found, *member.core)]
    texts = [
        tidy(batch.written(each.found.span[0], with_dot(batch, matches.forms, each.found.span[1]))) for each in plain
    ]
    if texts:
        return min(texts, key=lambda text: (len(text), text.isupper(), text.islower()))
    first = company.members[0]
    return f"{matches.automaton.spellings[first.found.entry]} {first.form}".strip()


def _is_inflected(matches: Matches, found: Detected, start: int, end: int) -> bool:
    if found.entry < 0:
        return False
    batch = matches.batch
    keys = tuple([word.key for word in batch.words[start:end] if not word.flags & Flag.SILENT])
    spelling = matches.automaton.spellings[found.entry]
    return spelling != batch.written(start, end) and keys != batch.lexicon.vocabulary.keys(spelling)
