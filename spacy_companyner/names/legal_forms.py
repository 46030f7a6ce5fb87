"""Legal forms: finding them in a name or a text, however they are spelled and chained."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Array, shifted
from ..text.batch import Batch
from ..text.sentences import Gap
from ..text.vocabulary import Flag, Vocabulary, Word

_END = ""
_WHOLE, _FIRST, _SECOND = 1, 2, 4
_SPOKEN = Flag.LETTER | Flag.DIGIT
_SPELLED_OUT = 5
_LONGEST_CHAIN = 24


class Form(NamedTuple):
    """A legal form, or a chain of them, by its word positions and its usual spelling."""

    start: int
    end: int
    name: str
    is_open: bool
    """Whether more of the name and a last form may follow, as after `GmbH & Co`."""


class BatchForms(NamedTuple):
    """A batch's legal forms: those after a name by start and by end, those before one by start."""

    starting: dict[int, Form]
    ending: dict[int, Form]
    leading: dict[int, Form]

    def after(self, batch: Batch, end: int) -> Form | None:
        """The form that follows the name ending at `end`, past a closing quote or a comma."""
        for position in range(end, min(end + 3, len(batch.words))):
            if position in self.starting:
                return self.starting[position]
            if not _is_filler(batch.words[position]):
                break
        return None

    def strip(self, batch: Batch, start: int, end: int) -> tuple[int, int, str]:
        """A mention's range without its legal form, and that form's name."""
        form = self.ending.get(end) or self.ending.get(end - 1) if self.ending else None
        if form and form.start > start and (form.end == end or batch.words[end - 1].text == "."):
            end = form.start
            while end - 1 > start and _is_filler(batch.words[end - 1]):
                end -= 1
        elif (form := self.leading.get(start)) and form.end < end:
            start = form.end
        else:
            return start, end, ""
        while start + 1 < end and batch.words[start].flags & Flag.SILENT:
            start += 1
        return start, end, form.name


class LegalForms:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self._profile = vocabulary.profile
        self._spellings: set[str] = set()
        self._abbreviations: set[str] = set()
        self._trailing = self._trie(vocabulary, vocabulary.profile.legal_forms)
        self._leading = self._trie(vocabulary, vocabulary.profile.leading_forms)
        self._tries = (self._trailing, self._leading)
        self._second_keys = {key for trie in self._tries for node in trie.values() for key in node}

    def in_name(self, words: Sequence[Word]) -> list[Form]:
        """The forms in a name. None of them takes up all of its letters."""
        forms: list[Form] = []
        first = 0
        while first < len(words) and not words[first].flags & _SPOKEN:
            first += 1
        done = first + 1
        for position in [i for i, word in enumerate(words) if word.key in self._trailing]:
            form = position >= done and self._chain(words, position, len(words))
            if form and (_is_last(words, form) or self._is_clear(words, form) and self._is_unmistakable(words, form)):
                forms.append(form)
                done = form.end
        lead = None if forms else self._at(self._leading, words, first, len(words))
        return [lead] if lead and self._is_clear(words, lead) and not _is_last(words, lead) else forms

    def in_batch(self, batch: Batch) -> BatchForms:
        forms = BatchForms({}, {}, {})
        roles = batch.lexicon.column(self, self._roles)[batch.types[batch.spoken]]
        if not np.count_nonzero(roles & (_WHOLE | _FIRST)):
            return forms
        possible = (roles & _WHOLE != 0) | ((roles & _FIRST != 0) & (shifted(roles, 1) & _SECOND != 0))
        words, done = batch.words, 0
        for position in batch.spoken[possible].tolist():
            if position < done:
                continue
            limit = _reach(batch, position)
            form = self._chain(words, position, limit)
            if form and self._fits_text(batch, form) and _follows_name(batch, form):
                forms.starting[form.start] = forms.ending[form.end] = form
                done = form.end
            elif (form := self._at(self._leading, words, position, limit)) and self._is_clear(words, form):
                could_be_a_word = batch.caseless[position] and form.name.isascii() and len(form.name) < 3
                if form.end < limit and not could_be_a_word:
                    forms.leading[form.start] = form
        return forms

    def spelling(self, word: Word) -> str:
        """How a one-word form is usually written."""
        name = self._trailing.get(word.key, {}).get(_END, "")
        return name.strip(".") if name.strip(".").lower() == word.text.lower() else word.text.upper()

    def _trie(self, vocabulary: Vocabulary, forms: list[str]) -> dict[str, Any]:
        root: dict[str, Any] = {}
        for variants in (form.split("|") for form in forms):
            for variant in variants:
                self._spellings.add(variant.rstrip("."))
                if not variant.istitle() or "." in variant:
                    self._abbreviations.add("".join(vocabulary.keys(variant)))
                spaced = variant.replace(".", ". ")
                for keys in {vocabulary.keys(variant), vocabulary.keys(spaced), _joined(vocabulary.keys(variant))}:
                    node = root
                    for key in keys:
                        node = node.setdefault(key, {})
                    node.setdefault(_END, variants[0])
        return root

    def _roles(self, words: list[Word]) -> Array:
        roles = np.array([_SECOND * (word.key in self._second_keys) for word in words], np.int8)
        for trie in self._tries:
            for i, word in enumerate(words):
                if word.key in trie:
                    roles[i] |= _FIRST | _WHOLE * (_END in trie[word.key])
        return roles

    def _at(self, trie: dict[str, Any], words: Sequence[Word], start: int, limit: int) -> Form | None:
        node, found = trie, None
        for position in range(start, limit):
            if key := words[position].key:
                if key not in node:
                    break
                node = node[key]
                if _END in node:
                    found = Form(start, position + 1, node[_END], node[_END] in self._profile.open_forms)
        return found

    def _chain(self, words: Sequence[Word], start: int, limit: int) -> Form | None:
        chain = self._at(self._trailing, words, start, limit)
        while chain and chain.end < limit:
            last, position = words[chain.end - 1], chain.end
            # `Co., Ltd.` goes on, but after `GmbH,` or `AG.` another name begins.
            abbreviated = last.flags & Flag.ABBREVIATION or len(last.key) == 1
            between = (".", ",") if chain.name.endswith(self._profile.prefix_forms) else (".",) if abbreviated else ()
            while position < limit and words[position].text in between:
                position += 1
            if position == limit or not words[position].key:
                break
            link = self._at(self._trailing, words, position, limit)
            if not link or not (self._is_clear(words, link) or _same_case(words, chain, link)):
                break
            chain = Form(start, link.end, f"{chain.name} {link.name}", link.is_open)
        return chain

    def _is_clear(self, words: Sequence[Word], form: Form) -> bool:
        """Whether its spelling sets a form apart from words such as `ab`, `limited` or `and company`."""
        spoken = [word for word in words[form.start : form.end] if word.key]
        first = spoken[0]
        if first.key == "&":
            return bool(spoken[1].flags & Flag.CAPITAL) and (
                first.text == "&" or form.name not in self._profile.figurative_forms or len(spoken[1].key) > 2
            )
        # In capitals, `e.U.` and `eG` would be the `EU` and the `EG`.
        if (
            first.text.rstrip(".") in self._spellings
            or first.flags & Flag.UPPER
            and (len(first.text) > 2 or len(spoken) > 1)
        ):
            return True
        if len(spoken) == 1:
            if first.flags & Flag.UPPER:
                return first.text.capitalize() in self._spellings and bool(words[form.start - 1].flags & Flag.UPPER)
            if len(first.key) > 3:
                return first.key in self._abbreviations or not first.flags & Flag.ORDINARY
            return len(first.key) == 3 and bool(first.flags & Flag.LOWER) and not first.flags & Flag.ORDINARY
        return sum(len(word.key) for word in spoken) >= _SPELLED_OUT or words[form.start + 1].text == "."

    def _is_unmistakable(self, words: Sequence[Word], form: Form) -> bool:
        """Inside a name, `AS` or `SE` is more often a word or an acronym than a form."""
        first = words[form.start]
        if (first.flags | words[form.start - 1].flags) & Flag.FUNCTION and first.key != "&":
            return False
        return len(form.name) > 2 or form.name in self._profile.unmistakable_forms or "." in first.text

    def _fits_text(self, batch: Batch, form: Form) -> bool:
        first = batch.words[form.start]
        before_hyphen = form.end < len(batch) and batch.words[form.end].flags & Flag.DASH
        if before_hyphen and form.name in self._profile.prefix_forms:
            return False
        if batch.caseless[form.start]:
            if first.flags & Flag.FUNCTION and form.end == form.start + 1:
                return False
            if len(first.text) == 2 and form.end == form.start + 1:
                return not self._spellings.isdisjoint([first.text.upper(), first.text.capitalize()])
            if first.key in self._abbreviations or not first.flags & Flag.ORDINARY:
                return first.key != "&" or first.text == "&"
        return self._is_clear(batch.words, form)


def _joined(keys: tuple[str, ...]) -> tuple[str, ...]:
    """`sp. k.` is also typed `sp.k.` and `SPK`, but only short abbreviations run together."""
    return ("".join(keys),) if len(keys) > 2 and sum(map(len, keys)) <= 6 and all(map(str.isalpha, keys)) else keys


def _is_filler(word: Word) -> bool:
    return bool(word.flags & Flag.QUOTE) or word.text in (",", "®", "™")


def _is_last(words: Sequence[Word], form: Form) -> bool:
    return form.end == len(words) or not any(word.flags & _SPOKEN for word in words[form.end :])


def _same_case(words: Sequence[Word], chain: Form, link: Form) -> bool:
    """A chain typed in small letters goes on in small letters."""
    first = words[link.start]
    return words[chain.end - 1].text.islower() and not (first.flags & Flag.FUNCTION) and len(link.name) < 6


def _reach(batch: Batch, position: int) -> int:
    """How far a form may run: over stops, which it may hold, but not into a line that starts afresh."""
    limit = min(position + _LONGEST_CHAIN, len(batch))
    for i, gap in enumerate(batch.gaps[position + 1 : limit].tolist(), position + 1):
        if gap == Gap.PARAGRAPH:
            return i
        if gap == Gap.LINE and batch.breaks[i] and not {"&", "co"} & {word.key for word in batch.words[i - 2 : i + 1]}:
            return i
    return limit


def _follows_name(batch: Batch, form: Form) -> bool:
    position = form.start
    while position > 0 and batch.gaps[position] != Gap.PARAGRAPH and form.start - position < 3:
        position -= 1
        word = batch.words[position]
        if word.flags & Flag.DASH and batch.glued[position] and batch.glued[position + 1]:
            # `Theater-AG` is a school club, but `Talbau Beteiligungs-AG` and `Talbau-GmbH` are companies.
            before = batch.words[position - 2].flags * (not batch.breaks[position - 1])
            named = before & Flag.CAPITAL and not before & Flag.ORDINARY
            return bool(named) or not batch.words[position - 1].flags & Flag.ORDINARY and len(form.name) > 2
        if not (_is_filler(word) or word.text in (".", ")", "!")):
            if word.flags & Flag.FUNCTION and not (word.flags & Flag.UPPER and not batch.caseless[position]):
                return False
            unusual = word.flags & Flag.LOWER and not word.flags & Flag.ORDINARY
            unusual = unusual or word.flags & Flag.DOMAIN and batch.glued[position]
            return bool(
                word.flags & (Flag.CAPITAL | Flag.DIGIT)
                or unusual
                or batch.caseless[position]
                or batch.words[position + 1].flags & Flag.QUOTE
                or not form.name.isascii()
            )
    return False
