"""A user's corrections, applied to the mentions of one text. They are the method's last step, and outrank the rest."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain
from typing import NamedTuple

import numpy as np

from .names.entry import Entry
from .names.name import Speller
from .names.same_name import Key, is_form_of, name_key, without_ending
from .text.layout import see_through
from .text.mention import COMPANY, Mention
from .text.vocabulary import Vocabulary, Word
from .text.words import fold, split, tidy

ACTIONS = DROP, LINK, UNLINK = "drop", "link", "unlink"
FIELDS = ("text", "action", "id", "when", "document")
REASON = "your correction"


class Correction(NamedTuple):
    text: str
    action: str
    id: str = ""
    when: str = ""
    document: str = ""
    where: str = ""
    """Its place in the source, such as `row 7`, for messages."""
    notes: tuple[tuple[str, str], ...] = ()
    """The file's other columns, so that the report can save them again."""


class _Reading:
    """A document's words as a reader sees them, with their offsets in the text as given."""

    def __init__(self, text: str, document: str, vocabulary: Vocabulary) -> None:
        self.text, self.document = text, document
        seen = see_through(text, vocabulary)
        self._pieces = split(seen.text)
        self.words = self._pieces[1::2]
        bounds = np.cumsum(list(map(len, self._pieces)))
        self.starts, self.ends = seen.given(bounds[:-1:2], bounds[1::2])

    @cached_property
    def spoken(self) -> str:
        return _spoken("".join(self._pieces))

    def name(self, mention: Mention) -> str:
        first, after = self.ends.searchsorted(mention.start, "right"), self.starts.searchsorted(mention.end)
        return "".join(self._pieces[2 * first + 1 : 2 * after])


class Corrector:
    """Corrections, bound to a language and a list. They hold names and ids only, so both can change under them."""

    def __init__(self, corrections: Iterable[Correction], vocabulary: Vocabulary, entries: Iterable[Entry]) -> None:
        self._speller = Speller(vocabulary)
        # The narrowest first, and of equals the latest: a change of mind is a new row.
        ordered = sorted(corrections, key=lambda each: (bool(each.document), bool(each.when)))[::-1]
        self._by_name: dict[Key, list[Correction]] = defaultdict(list)
        self._sought: dict[str, set[Key]] = defaultdict(set)
        """The names to look for in a text, by their first word as it must be written."""
        for correction in ordered:
            words = self._words(correction.text)
            self._by_name[name_key(words)].append(correction)
            if correction.action == LINK and words:
                for first in (words[0].text, words[0].text.upper()):
                    self._sought[first].add(_keys(correction.text))
        self._entries = _entries_for({each.id for each in ordered if each.id}, entries)
        self.unknown = {each.id for each in ordered if each.id} - self._entries.keys()
        """The ids that the list lacks."""

    def __call__(self, mentions: Sequence[Mention], text: str, document: str = "") -> list[Mention]:
        reading = _Reading(text, document, self._speller.vocabulary)
        for missed in self._occurrences(reading):
            if (chosen := self._chosen(missed, reading)) and chosen.action == LINK:
                mentions = _with(mentions, missed)
        choices = {mention: chosen for mention in mentions if (chosen := self._chosen(mention, reading))}
        if not choices:
            return list(mentions)
        choices |= _short_forms(mentions, choices, reading)
        corrected = [self._applied(choices[each], each) if each in choices else each for each in mentions]
        return [mention for mention in corrected if mention]

    def _words(self, name: str) -> Sequence[Word]:
        words = without_ending(self._speller.name(name).words, self._speller.vocabulary.profile)
        return [word for word in words if word.key]

    def _chosen(self, mention: Mention, reading: _Reading) -> Correction | None:
        """A correction may give the name as a reader sees it, or with the marks that stand inside it here."""
        if mention.label != COMPANY:
            return None
        names = dict.fromkeys([reading.name(mention), reading.text[mention.start : mention.end]])
        for each in chain.from_iterable(map(self._named, names)):
            if (
                each.document in ("", reading.document)
                and (not each.when or _spoken(each.when) in reading.spoken)
                and (each.action != UNLINK or not each.id or each.id in _ids_of(mention))
            ):
                return each
        return None

    def _named(self, name: str) -> Iterator[Correction]:
        words, profile = self._words(name), self._speller.vocabulary.profile
        for each in self._by_name.get(name_key(words), ()):
            pairs = zip(words, self._words(each.text), strict=False)
            if all(is_form_of(written, base, profile, len(words) > 1) for written, base in pairs):
                yield each

    def _occurrences(self, reading: _Reading) -> Iterator[Mention]:
        """Where a name to link stands, whether the model saw a company there or not."""
        for first, word in enumerate(reading.words if self._sought else ()):
            for keys in sorted(self._sought[word]) if word in self._sought else ():
                if (last := _last_word(reading.words, first, keys)) is not None:
                    mention = Mention(int(reading.starts[first]), int(reading.ends[last]))
                    yield mention._replace(company=tidy(reading.name(mention)))

    def _applied(self, correction: Correction, mention: Mention) -> Mention | None:
        if correction.action == DROP:
            return None
        mention = mention._replace(confidence=1.0, evidence=(REASON,))
        if correction.action == LINK and not correction.id:
            return mention
        if correction.action == LINK and (entry := self._entries.get(correction.id)):
            return mention.with_id(entry.id)._replace(company=entry.name, listed=True)
        # Not ours, or linked to a company that has left the list. A fresh record keeps nothing of the wrong link.
        name = tidy(correction.text)
        return Mention(mention.start, mention.end, COMPANY, 1.0, mention.legal_form, (REASON,), name)


def _entries_for(ids: set[str], entries: Iterable[Entry]) -> dict[str, Entry]:
    """An entry without an id goes by its name."""
    found: dict[str, Entry] = {}
    for entry in entries if ids else ():
        if (entry.id or entry.name) in ids:
            found.setdefault(entry.id or entry.name, entry)
    return found


def _ids_of(mention: Mention) -> tuple[str, ...]:
    return mention.kb_id, *mention.candidates, mention.parent_id, mention.company if mention.listed else ""


def _keys(text: str) -> Key:
    return tuple(filter(None, map(fold, split(text)[1::2])))


def _spoken(text: str) -> str:
    """Whole words, without case, accents and line breaks."""
    return f" {' '.join(_keys(text))} "


def _last_word(words: Sequence[str], first: int, keys: Key) -> int | None:
    """Where a name ends, if it starts at this word."""
    spoken = ((i, key) for i in range(first, len(words)) if (key := fold(words[i])))
    found = [each for _, each in zip(keys, spoken, strict=False)]
    return found[-1][0] if tuple(key for _, key in found) == keys else None


def _with(mentions: Sequence[Mention], new: Mention) -> Sequence[Mention]:
    """A name inside a longer one stays part of that. Otherwise it takes the place of those that it overlaps."""
    if any(each.start <= new.start and new.end <= each.end and each.label == COMPANY for each in mentions):
        return mentions
    return sorted([new, *(each for each in mentions if each.end <= new.start or new.end <= each.start)])


def _short_forms(
    mentions: Sequence[Mention], choices: dict[Mention, Correction], reading: _Reading
) -> dict[Mention, Correction]:
    """`Talbau` goes the way of `Talbau Nord`, unless the document has another name that it could be short for."""
    groups: dict[tuple[str, str], dict[Mention, Key]] = defaultdict(dict)
    for mention in mentions:
        groups[mention.company, mention.kb_id][mention] = _keys(reading.name(mention))
    followers: dict[Mention, Correction] = {}
    for names in groups.values():
        longest = max(names, key=lambda each: len(names[each]))
        if longest in choices and all(keys == names[longest][: len(keys)] for keys in names.values()):
            followers |= {mention: choices[longest] for mention in names if mention not in choices}
    return followers
