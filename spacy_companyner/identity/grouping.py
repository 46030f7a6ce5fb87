"""One company, many mentions: which of a document's names stands for which. No list has a say here."""

from collections import defaultdict
from dataclasses import dataclass, field
from enum import Enum, auto
from itertools import groupby
from typing import NamedTuple

from ..detection.selection import Detected
from ..gazetteer.matches import Matches
from ..names.same_name import Key, name_key, spelling_key, without_ending
from ..names.spans import with_dot
from ..rules.short_forms import abbreviates, bracketed, short_forms
from ..text.batch import Range
from ..text.words import tidy

_MOST_OPTIONS = 20
"""Keeps a directory of sister companies from taking quadratic time."""


class Tie(Enum):
    """Why a name stands for a fuller one."""

    DEFINED = auto()
    SAME_NAME = auto()
    SAME_LINE = auto()
    """The model's lists have both for one company."""
    SHORTENED = auto()
    BEGINS = auto()
    """It is the first word of the other, but too common a word to tell by itself."""


class Member(NamedTuple):
    detected: Detected
    core: Range


@dataclass(eq=False)
class NameGroup:
    """A document's mentions that have the same name and legal form."""

    key: Key
    form: str
    members: list[Member] = field(default_factory=list)
    line: int = -1
    """Its line in the model's company lists."""
    stands_for: "tuple[Tie, NameGroup] | None" = None

    @property
    def root(self) -> "NameGroup":
        return self.stands_for[1].root if self.stands_for else self


def group(matches: Matches, detected: list[Detected]) -> dict[int, list[NameGroup]]:
    """The names of each document that has some, each after the one that it stands for."""
    by_document = groupby(detected, lambda each: matches.batch.documents.item(each.span[0]))
    return {document: _tied(matches, _groups(matches, list(own))) for document, own in by_document}


def fullest_spelling(matches: Matches, name: NameGroup) -> str:
    """The name as the document writes it, or as the model's list does if the document only inflects it."""
    batch = matches.batch
    spans = [member.detected.span for member in name.members if not _is_inflected(matches, member)]
    texts = [tidy(batch.written(start, with_dot(batch, matches.forms, end))) for start, end in spans]
    if texts:
        return min(texts, key=lambda text: (len(text), text.isupper(), text.islower()))
    return f"{matches.automaton.spellings[name.members[0].detected.entry]} {name.form}".strip()


def _groups(matches: Matches, detected: list[Detected]) -> list[NameGroup]:
    batch, groups = matches.batch, dict[tuple[Key, str], NameGroup]()
    for each in detected:
        start, end, form = matches.forms.strip(batch, *each.span)
        key = name_key(without_ending(batch.words[start:end], batch.lexicon.vocabulary.profile))
        name = groups.setdefault((key, form), NameGroup(key, form))
        name.members.append(Member(each, (start, end)))
        if each.entry >= 0:
            name.line = matches.automaton.families.item(each.entry)
    return sorted(groups.values(), key=lambda each: (-len(each.key), not each.form, -len("".join(each.key))))


def _tied(matches: Matches, names: list[NameGroup]) -> list[NameGroup]:
    """Give each name the one fuller name that it can stand for. With two to choose from it stays apart."""
    batch = matches.batch
    fuller: dict[tuple[Tie, object], list[NameGroup]] = defaultdict(list)
    for name in names if names[1:] else ():
        for tie in Tie:
            options = fuller[tie, name.line if tie is Tie.SAME_LINE else name.key][:_MOST_OPTIONS]
            if roots := {other.root: other for other in options if _may_stand_for(name, other, tie)}:
                name.stands_for = (tie, roots.popitem()[1]) if len(roots) == 1 else None
                break
        fuller[Tie.SAME_NAME, name.key].append(name)
        if name.line >= 0:
            fuller[Tie.SAME_LINE, name.line].append(name)
        for key in short_forms(batch, *name.members[0].core):
            fuller[Tie.SHORTENED, key].append(name)
        if name.key[1:]:
            fuller[Tie.BEGINS, name.key[:1]].append(name)
        for span in (member.detected.span for member in name.members):
            if (short := bracketed(matches, span[1])) and abbreviates(batch, short, span):
                fuller[Tie.DEFINED, name_key(batch.words[slice(*short)])].append(name)
    return names


def _may_stand_for(short: NameGroup, long: NameGroup, tie: Tie) -> bool:
    shortened = tie in (Tie.SHORTENED, Tie.BEGINS)
    if short.form and (shortened and short.form != long.form or long.root.form not in ("", short.form)):
        return False
    # Two companies of the model's lists are two, unless the longer name only puts something in front.
    are_two = -1 != short.line != long.line != -1 and long.key[-len(short.key) :] != short.key
    return not (tie is Tie.SHORTENED and are_two)


def _is_inflected(matches: Matches, member: Member) -> bool:
    if member.detected.entry < 0:
        return False
    batch, spelling = matches.batch, matches.automaton.spellings[member.detected.entry]
    written = spelling_key(batch.words[slice(*member.core)])
    return spelling != batch.written(*member.core) and written != batch.lexicon.vocabulary.keys(spelling)
