"""What a model knows before it is trained, and how that is matched in a batch."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..names.legal_forms import LegalForms
from ..released_names import keeps_released_names
from ..storage import Parts, nest, unnest
from ..text.batch import Batch
from ..text.vocabulary import Flag, Vocabulary, Word
from .automaton import Automaton, Hits
from .matches import COMPANY_LISTS, ORGANISATIONS, Matches

_NAME_BEFORE_FORM = 4


@keeps_released_names
class Knowledge:
    """All that a model knows before it is trained: a vocabulary and name lists."""

    def __init__(self, vocabulary: Vocabulary, automaton: Automaton | None = None) -> None:
        self.vocabulary = vocabulary
        self.automaton = automaton or Automaton.build(vocabulary, {})
        self.legal_forms = LegalForms(vocabulary)

    def match(self, batch: Batch, thin_out: Callable[[Batch, Hits], Hits] | None = None) -> Matches:
        forms, hits = self.legal_forms.in_batch(batch), self.automaton.search(batch)
        matches = Matches(batch, forms, thin_out(batch, hits) if thin_out else hits, self.automaton)
        return self._recased(matches) if np.count_nonzero(batch.caseless) else matches

    def to_parts(self) -> Parts:
        return nest("vocabulary", self.vocabulary.to_parts()) | nest("lists", self.automaton.to_parts())

    @classmethod
    def from_parts(cls, parts: Parts) -> "Knowledge":
        return cls(Vocabulary.from_parts(unnest("vocabulary", parts)), Automaton(unnest("lists", parts)))

    def _recased(self, matches: Matches) -> Matches:
        """Give sentences in one case their usual spelling, so that the tagger sees normal text."""
        batch, hits = matches.batch, matches.hits
        named = matches.covered_by(*COMPANY_LISTS, ORGANISATIONS, shortest=2) & ~batch.has(Flag.FUNCTION)
        named |= batch.opens_sentence
        for start in matches.forms.starting:
            for position in range(start - 1, max(start - _NAME_BEFORE_FORM, 0) - 1, -1):
                flags = batch.words[position].flags
                if flags & (Flag.FUNCTION | Flag.KEYWORD) or batch.breaks[position + 1]:
                    break
                named[position] = True
                if flags & Flag.LETTER and not flags & Flag.ORDINARY:
                    break
        types = batch.types.copy()
        for position in np.flatnonzero(batch.caseless & batch.has(Flag.LETTER)).tolist():
            word = batch.words[position]
            is_form = position in matches.forms.starting or position + 1 in matches.forms.ending
            spelling = self.legal_forms.spelling(word) if is_form else self._usual(word, named[position])
            types[position] = batch.lexicon[spelling]
        recased = replace(batch, types=types)
        is_word = batch.caseless[hits.starts] & (hits.ends - hits.starts == 1) & recased.has(Flag.LOWER)[hits.starts]
        return replace(matches, batch=recased, hits=hits.select(~is_word))

    def _usual(self, word: Word, named: bool) -> str:
        small, title, upper = word.text.lower(), word.text.capitalize(), word.text.upper()
        spellings = [title, upper] if named else [small, title, upper]
        best = max(spellings, key=self.vocabulary.frequency)
        if self.vocabulary.frequency(best):
            return best
        if word.flags & Flag.ORDINARY:
            return (
                title
                if named or self.vocabulary.profile.capitalises_nouns and not word.flags & Flag.FUNCTION
                else small
            )
        return upper if len(word.key) <= (4 if word.flags & Flag.UPPER else 3) else title
