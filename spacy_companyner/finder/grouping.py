"""One company, many mentions: long name, short name, acronym and inflection get one name and one id."""

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from ..names.aliases import Distance
from ..names.linking import Link, Listed
from ..names.scene import Scene
from ..names.spans import ends_detached, with_dot
from ..rules.short_forms import abbreviates, bracketed, short_forms
from ..text.mention import Mention
from ..text.page import Range
from ..text.vocabulary import Flag
from ..text.words import tidy


class Found(NamedTuple):
    span: Range
    confidence: float
    evidence: tuple[str, ...]
    entry: int = -1
    """Its entry in the model's company lists, or -1."""


class _Member(NamedTuple):
    found: Found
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


def group(scene: Scene, found: list[Found], listed: Listed) -> list[list[Mention]]:
    """Each document's mentions. `found` is in text order."""
    page = scene.page
    result: list[list[Mention]] = [[] for _ in page.document_offsets]
    for document, own in groupby(found, lambda each: page.documents.item(each.span[0])):
        companies = _companies(scene, list(own), listed)
        if len(companies) > 1:
            _attach(scene, companies)
        families = defaultdict(list)
        for company in companies:
            families[company.root].append(company)
        result[document] = sorted(mention for family in families.values() for mention in _mentions(scene, family))
    return result


def _companies(scene: Scene, found: list[Found], listed: Listed) -> list[_Company]:
    companies: dict[tuple[tuple[str, ...], str, str], _Company] = {}
    for each in found:
        start, end, form = scene.forms.strip(scene.page, *each.span)
        link = listed.link(*each.span)
        if link and link.distance == Distance.CORE and each.entry >= 0 and end - start == 1:
            # A well-known name means that company, not a listed one that happens to begin with it.
            link = link._replace(name="", id="")
        if link and link.stemmed and each.entry >= 0 and not _is_inflected(scene, each, start, end):
            link = None
        stems = _stems(scene, start, end)
        company = companies.setdefault((stems, form, link.name if link else ""), _Company(stems, form))
        company.members.append(_Member(each, (start, end), form, link))
        company.link = company.link or link
        if each.entry >= 0:
            company.family = scene.automaton.families.item(each.entry)
    return list(companies.values())


def _stems(scene: Scene, start: int, end: int) -> tuple[str, ...]:
    page = scene.page
    return page.stems(start, end - ends_detached(page.words[start:end], page.lexicon.vocabulary.profile))


def _attach(scene: Scene, companies: list[_Company]) -> None:
    """Give each name the one fuller name that it can stand for. With two to choose from it stays apart."""
    page = scene.page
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
        for stems in short_forms(page, *company.members[0].core):
            longer[stems].append(company)
        for member in company.members:
            if (short := bracketed(scene, member.found.span[1])) and abbreviates(page, short, member.found.span):
                defined[page.stems(*short)].append(company)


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


def _mentions(scene: Scene, family: list[_Company]) -> list[Mention]:
    page = scene.page
    members = [member for company in family for member in company.members]
    root = family[0].root
    # What the fullest name says about the entry also holds for its short forms, even if that is nothing.
    links = [
        company.link
        for company in family
        if company.link and (company is root or company.link.distance <= Distance.SPELLING)
    ]
    link = root.link or next(iter(links), None)
    name = link.name if link and link.name else _fullest(scene, root)
    mentions = []
    for found, _, form, own in members:
        _, start, end = page.offsets(found.span[0], with_dot(page, scene.forms, found.span[1]))
        evidence = found.evidence
        if link and link.name and "on your list" not in evidence:
            evidence = ("on your list" if own and own.name else "refers to a name on your list", *evidence)
        details = (
            (link.id, link.candidates, bool(link.name) or link.distance < Distance.CORE) if link else ("", (), False)
        )
        mentions.append(Mention(start, end, "COMPANY", found.confidence, form, evidence, name, *details))
    return mentions


def _fullest(scene: Scene, company: _Company) -> str:
    """The name as the document writes it, or as the model's list does if the document only inflects it."""
    page = scene.page
    plain = [member for member in company.members if not _is_inflected(scene, member.found, *member.core)]
    texts = [tidy(page.written(each.found.span[0], with_dot(page, scene.forms, each.found.span[1]))) for each in plain]
    if texts:
        return min(texts, key=lambda text: (len(text), text.isupper(), text.islower()))
    first = company.members[0]
    return f"{scene.automaton.spellings[first.found.entry]} {first.form}".strip()


def _is_inflected(scene: Scene, found: Found, start: int, end: int) -> bool:
    if found.entry < 0:
        return False
    page = scene.page
    keys = tuple([word.key for word in page.words[start:end] if not word.flags & Flag.SILENT])
    spelling = scene.automaton.spellings[found.entry]
    return spelling != page.written(start, end) and keys != page.lexicon.vocabulary.keys(spelling)
