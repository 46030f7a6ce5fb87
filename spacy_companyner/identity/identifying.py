"""Gives each of a document's names its company: its own link, or that of the fuller name that it stands for."""

from collections.abc import Sequence
from typing import NamedTuple

from ..gazetteer.matches import Matches
from ..names.same_name import without_ending
from ..names.spans import with_dot
from ..text.batch import Batch, Range
from ..text.mention import COMPANY, Mention
from .codes import leis_of, symbols_in
from .context import in_context
from .grouping import NameGroup, Tie, fullest_spelling
from .link_features import shape_of
from .linking import Link, Linker, Option
from .owners import owner_id

_WORTH_NAMING = 0.02
_MOST_SPELLINGS = 4


class Identified(NamedTuple):
    name: NameGroup
    head: NameGroup
    """The name whose link counts: itself, or a fuller one."""
    link: Link


def identify(matches: Matches, names: Sequence[NameGroup], linker: Linker, threshold: float) -> list[Identified]:
    """`names` are one document's, each after the one that it stands for."""
    batch = matches.batch
    symbols = symbols_in(batch.texts[batch.documents.item(names[0].members[0].core[0])])
    links = in_context(batch, {name: _own_link(batch, name, linker, symbols) for name in names}, linker)
    found: dict[NameGroup, Identified] = {}
    for name, own in links.items():
        found[name] = Identified(name, name, own)
        if name.stands_for:
            tie, fuller = name.stands_for[0], found[name.stands_for[1]]
            if _follows(own, tie, fuller, linker, threshold):
                found[name] = fuller._replace(name=name)
    return list(found.values())


def mentions_of(matches: Matches, identified: Sequence[Identified], linker: Linker, threshold: float) -> list[Mention]:
    """One document's mentions, in text order."""
    batch, mentions = matches.batch, []
    companies: dict[object, Mention] = {}
    for name, head, link in identified:
        if head is name:
            company = _company(link, linker, threshold)
            namesake = companies.setdefault(
                company.known_as or head, company._replace(company=company.company or fullest_spelling(matches, head))
            )
            companies[head] = company._replace(company=company.company or namesake.company)
        company = companies[head]
        for detected, _ in name.members:
            _, start, end = batch.offsets(detected.span[0], with_dot(batch, matches.forms, detected.span[1]))
            on_list = "on your list" if head is name or detected.on_list else "refers to a name on your list"
            evidence = (on_list, *detected.reasons) if company.listed else detected.reasons or ("spelling and context",)
            mentions.append(
                company._replace(
                    start=start, end=end, confidence=detected.confidence, legal_form=name.form, evidence=evidence
                )
            )
    return sorted(mentions)


def _own_link(batch: Batch, name: NameGroup, linker: Linker, symbols: frozenset[str]) -> Link:
    spellings = list(dict.fromkeys(_spelling(batch, member.detected.span) for member in name.members))
    links = [linker.link(text, symbols) for text in spellings[:_MOST_SPELLINGS]]
    return max(links, key=lambda link: (link.probability, bool(link.question.meanings)))


def _follows(own: Link, tie: Tie, fuller: Identified, linker: Linker, threshold: float) -> bool:
    """Whether a name takes the answer of the fuller one, even if that is none."""
    is_settled = fuller.link.probability >= threshold or bool(fuller.link.question.meanings)
    if tie is Tie.SAME_NAME or tie is Tie.DEFINED and is_settled:
        return True
    if tie is Tie.SAME_LINE:
        return own.probability < threshold and not own.question.meanings
    is_listed = own.probability >= threshold and shape_of(own.options[0].pairing.fit) == "same"
    if not (is_listed or own.question.meanings):
        return tie is not Tie.BEGINS or is_settled
    if linker.known and own.question.meanings and (record := fuller.link.question.meant) is not None:
        # After `Talbau Telekom`, `Telekom` is that, though a better-known company goes by the word as well.
        best, owners = own.question.meanings[0], set(linker.known.owners(record))
        return record in own.question.odds or best.unusual and best.record not in owners
    # After `Adler Bau GmbH`, `Adler` is that firm, whoever else has the name. `Siemens` stays Siemens.
    return own.question.is_ordinary and bool(fuller.head.form) and not fuller.link.question.meanings


def _company(link: Link, linker: Linker, threshold: float) -> Mention:
    """All that a link says of a mention. The company's name is empty unless the list gives one."""
    entries, options = linker.user_list, link.options
    chosen = options[0] if options and options[0].probability >= threshold else None
    record = chosen.pairing.record if chosen else link.question.meant
    known = linker.known[record] if linker.known and record is not None else None
    entry = entries[chosen.number] if chosen else None
    is_listed = bool(options) and sum(option.probability for option in options) >= threshold
    candidates = [entries[option.number].id for option in ([chosen] if chosen else filter(_is_near, options))]
    leis = [lei for each in (entry, known) if each for lei in leis_of(each)]
    return Mention(
        0,
        0,
        COMPANY,
        company=entry.name if entry else "",
        kb_id=entry.id if entry else "",
        candidates=tuple(filter(None, candidates)),
        listed=is_listed,
        link_confidence=round(min(chosen.probability, 0.9999), 4) if chosen else 0.0,
        parent_id=""
        if entry and entry.id or is_listed and not entry
        else owner_id(linker, link.question, chosen and chosen.number, record),
        lei=leis[0] if leis else "",
        known_as=known.name if known else "",
    )


def _is_near(option: Option) -> bool:
    return option.probability >= _WORTH_NAMING or shape_of(option.pairing.fit) == "same"


def _spelling(batch: Batch, span: Range) -> str:
    """From the words and not the text, since a sentence in capitals has been given its usual case there."""
    words = without_ending(batch.words[slice(*span)], batch.lexicon.vocabulary.profile)
    return "".join([word.text if batch.glued[i] else f" {word.text}" for i, word in enumerate(words, span[0])]).strip()
