"""Finds the phrases of the user's list in a batch."""

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache, partial
from itertools import pairwise

import numpy as np

from ..arrays import Array, span_sums
from ..gazetteer.name_kinds import Kind, ListMatch, kind_of
from ..names.aliases import Closeness, Distance
from ..names.legal_forms import BatchForms
from ..names.same_name import is_form_of
from ..names.spans import longest_first, with_form
from ..text.batch import Batch, Range
from ..text.sentences import Gap
from ..text.vocabulary import Flag, Word
from .directory import CACHED
from .name_index import MOST_CANDIDATES
from .user_list import REGISTER_SIZE, UserList

_SHORTEST_RARE_NOUN = 9


class ListMatcher:
    def __init__(self, user_list: UserList) -> None:
        self._list = user_list
        self._spellings = lru_cache(CACHED)(self._look_up_spellings)
        self._is_inflection = lru_cache(CACHED)(self._check_inflection)
        self._kind_of = lru_cache(CACHED)(kind_of)

    def match(self, batch: Batch, forms: BatchForms, guess: bool = False) -> dict[Range, ListMatch]:
        """The longest matches that do not overlap, each with its legal form.

        `guess` adds the first words and the initials of entries, which only a model can tell from chance.
        """
        found: dict[Range, ListMatch] = {}
        if not (len(batch) and len(self._list)):
            return found
        widened = cache(partial(with_form, batch, forms))  # Most phrases match twice, by their keys and their stems.
        for start, end, closeness in self._phrases_in(batch, forms):
            if closeness.distance > Distance.CORE and (not guess or _is_small_letter(batch.words[start:end])):
                continue
            is_cashtag = batch.words[start].text == "$" and end == start + 2
            span = widened(start + is_cashtag, end)
            if span in found and found[span].closeness <= closeness:
                continue
            if match := self._judged(batch, forms, (start, end), span, closeness):
                found[span] = match
        order = sorted(found, key=lambda span: (span[0] - span[1], span))
        whole = [span for span in order if found[span].closeness.distance <= Distance.CORE]
        # A guess that overlaps a real alias must not hide it.
        return {span: found[span] for span in (*longest_first(order), *longest_first(whole))}

    def _judged(
        self, batch: Batch, forms: BatchForms, phrase: Range, span: Range, closeness: Closeness
    ) -> ListMatch | None:
        """`span` is the phrase with its legal form. None if the match is no evidence at all."""
        words, (start, end, form) = tuple(batch.words[slice(*phrase)]), forms.strip(batch, *span)
        # A whole register has any phrase for a name, and states and clubs too. There only a legal form tells.
        if len(self._list) > REGISTER_SIZE and not (form and batch.words[start].flags & Flag.CAPITAL):
            return None
        if closeness.stemmed and not self._is_inflection(words):
            return None
        if closeness.distance == Distance.INITIALS and not words[0].flags & Flag.UPPER:
            return None
        is_whole = closeness == (Distance.NAME, False) and self._ends_in_form(words)
        kind = Kind.WITH_FORM if form or is_whole or words[0].text == "$" else self._kind(batch, start, end)
        profile = batch.lexicon.vocabulary.profile
        if (
            kind is Kind.COINED
            and closeness.stemmed
            and self._is_ordinary(words[0].text.removesuffix(profile.genitive))
        ):
            kind = Kind.ORDINARY  # The dictionary lacks many a word's genitive.
        # A coined word's genitive can be nothing but that name. Nor can a phrase whose every word is inflected to fit.
        is_genitive = kind is Kind.COINED and closeness.stemmed and bool(profile.genitive)
        if is_genitive or kind is Kind.PLAIN_PHRASE and profile.inflects_names:
            closeness = closeness._replace(stemmed=False)
        return ListMatch(kind, closeness, len(self._list), is_genitive)

    def _phrases_in(self, batch: Batch, forms: BatchForms) -> Iterator[tuple[int, int, Closeness]]:
        """Those with a word that may be part of a name, within one paragraph."""
        spoken = batch.spoken
        # All lists share this column, or the lexicon would grow each time that one is replaced.
        owner = self._list.vocabulary, bool(self._list.aliaser.stemmer)
        hashes = batch.lexicon.column(owner, self._list.hashes)[batch.types[spoken]]
        telling = (
            batch.has(Flag.CAPITAL) | batch.has(Flag.LETTER | Flag.DIGIT) & ~batch.has(Flag.ORDINARY) | batch.caseless
        )
        telling[list(forms.starting)] = True
        paragraphs, may_stand_alone = np.cumsum(batch.gaps == Gap.PARAGRAPH), self._may_stand_alone(batch, forms)
        for stemmed, column in enumerate(hashes.T[: 1 + bool(self._list.aliaser.stemmer)]):
            firsts, lengths, distances = self._list.matcher.scan(column)
            if not len(firsts):
                continue
            starts, lasts = spoken[firsts], spoken[firsts + lengths - 1]
            kept = (paragraphs[starts] == paragraphs[lasts]) & ((lengths > 1) | may_stand_alone[starts])
            kept &= span_sums(telling, starts, lasts + 1) > 0
            crosses = batch.sentences[starts] != batch.sentences[lasts]
            for start, end, distance, crossing in np.array([starts, lasts + 1, distances, crosses]).T[kept].tolist():
                if not crossing or self._may_cross(batch.words[start:end]):
                    yield start, end, Closeness(distance, bool(stemmed))

    def _may_stand_alone(self, batch: Batch, forms: BatchForms) -> Array:
        """Nearly every word is someone's name in a whole register. There one counts only beside a legal form."""
        alone = np.full(len(batch), len(self._list) <= REGISTER_SIZE)
        for start in forms.starting:
            alone[max(start - 2, 0) : start] = True
        for form in forms.leading.values():
            alone[form.end : form.end + 2] = True
        return alone

    def _is_ordinary(self, word: str) -> bool:
        return bool(self._list.aliaser.speller.word(word).flags & Flag.ORDINARY)

    def _ends_in_form(self, words: Sequence[Word]) -> bool:
        """After small words a text's forms are passed over, but here the list vouches for the name."""
        return any(form.end == len(words) for form in self._list.aliaser.speller.legal_forms.in_name(words))

    def _may_cross(self, words: Sequence[Word]) -> bool:
        """A name may run over a line break, or over a stop that it holds itself."""
        spellings = self._spellings(tuple(words)).lower()
        return all(f"{a.text}{b.text}".lower() in spellings for a, b in pairwise(words) if b.flags & Flag.STOP)

    def _kind(self, batch: Batch, start: int, end: int) -> Kind:
        words = tuple(batch.words[start:end])
        kind = self._kind_of(words, batch.lexicon.vocabulary)
        if batch.caseless[start]:
            many = sum(bool(word.flags & Flag.LETTER and not word.flags & Flag.FUNCTION) for word in words) > 1
            return Kind.PLAIN_PHRASE if kind is Kind.ORDINARY and many else kind
        in_small_letters = words[0].flags & Flag.LOWER and (len(words) == 1 or words[0].flags & Flag.ORDINARY)
        if in_small_letters and words[0].text not in self._spellings(words):
            # The dictionary misses many small words, so the list must spell the name that way too.
            return Kind.ORDINARY
        if kind is Kind.ORDINARY and len(words) > 1:
            is_named = not batch.lexicon.vocabulary.profile.capitalises_nouns and _stands_out(batch, start)
            return Kind.PLAIN_PHRASE if is_named or batch.written(start, end) in self._spellings(words) else kind
        return Kind.STANDS_OUT if kind is Kind.ORDINARY and _stands_out(batch, start) else kind

    def _check_inflection(self, words: tuple[Word, ...]) -> bool:
        """Snowball takes `Bayern` for `Bayer`."""
        listed, profile = self._list.aliaser.speller.name(self._spellings(words)).words, self._list.vocabulary.profile
        return all(
            any(is_form_of(word, base, profile, len(words) > 1) for base in listed) for word in words if word.key
        )

    def _look_up_spellings(self, words: tuple[Word, ...]) -> str:
        """All names of the entries that have these words as a phrase."""
        user_list, names = self._list, list[str]()
        for hashes in user_list.hashes([word for word in words if word.key]).T.tolist():
            for number, _ in user_list.matcher.entries_of(hashes, MOST_CANDIDATES):
                names += [name.text for name in user_list.directory.described(number).names]
                if user_list.known and (record := user_list.record_of(number)) is not None:
                    names += [*user_list.known[record].aliases, *user_list.known[record].former]
        return " ".join(names)


def _is_small_letter(words: Sequence[Word]) -> bool:
    """The `s` of every `it's` would be a guess at `S&T AG`."""
    return len(words) == 1 and len(words[0].text) == 1 and words[0].text.islower()


def _stands_out(batch: Batch, position: int) -> bool:
    """Whether an ordinary word is a rare noun, or has a capital that no grammar, headline or contract explains."""
    vocabulary, word = batch.lexicon.vocabulary, batch.words[position]
    if not word.flags & Flag.CAPITAL:
        return False
    if vocabulary.profile.capitalises_nouns:
        return len(word.key) >= _SHORTEST_RARE_NOUN and not vocabulary.frequency(word.text.capitalize())
    if batch.breaks[position] or word.flags & (Flag.TERM | Flag.FUNCTION):
        return False
    before = not batch.breaks[position - 1] and batch.words[position - 1].flags & Flag.CAPITAL
    return not (before or not batch.breaks[position + 1] and batch.words[position + 1].flags & Flag.CAPITAL)
