"""A page with the legal forms and the listed names in it: what rules and features look at."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Array, ranges
from ..storage import Parts, nest, unnest
from ..text.page import Page
from ..text.vocabulary import Flag, Vocabulary, Word
from .automaton import Automaton, Hits
from .legal_forms import LegalForms, PageForms

# The lists that rules read. Any other is only a feature.
COMPANIES, ORGANISATIONS, PRODUCTS, PLACES, SURNAMES = "companies", "organisations", "products", "places", "surnames"
COMPANY_LISTS = (COMPANIES, "open_companies", "brands")

_NAME_BEFORE_FORM = 4


@dataclass(frozen=True)
class Scene:
    page: Page
    forms: PageForms
    hits: Hits
    automaton: Automaton

    def listed_in(self, *lists: str) -> Hits:
        return self.hits.select(self.hits.lists & self.automaton.bit(*lists) != 0)

    def covered_by(self, *lists: str, shortest: int = 1) -> Array:
        """Whether each word is part of a name in one of the lists."""
        hits = self.listed_in(*lists)
        hits = hits.select(hits.ends - hits.starts >= shortest)
        covered = np.zeros(len(self.page), bool)
        covered[ranges(hits.starts, hits.ends - hits.starts)] = True
        return covered

    def hits_at(self, starts: Array, ends: Array) -> Hits:
        """The hit that is just each span, an exact match before a stem. Where there is none, it is in no list."""
        codes, rows = self._hit_index
        found = codes.searchsorted(starts << 32 | ends, "right") - 1
        rows = np.where(codes[found] == starts << 32 | ends, rows[found], -1)
        entries, stemmed, lists = map(np.append, self.hits[2:], (-1, False, 0))
        return Hits(starts, ends, entries[rows], stemmed[rows], lists[rows])

    @cached_property
    def _hit_index(self) -> tuple[Array, Array]:
        codes = self.hits.starts << 32 | self.hits.ends
        rows = np.argsort(codes, kind="stable")
        return np.append(-1, codes[rows]), np.append(-1, rows)


class Knowledge:
    """All that a model knows before it is trained: a vocabulary and name lists."""

    def __init__(self, vocabulary: Vocabulary, automaton: Automaton | None = None) -> None:
        self.vocabulary = vocabulary
        self.automaton = automaton or Automaton.build(vocabulary, {})
        self.legal_forms = LegalForms(vocabulary)

    def survey(self, page: Page, thin_out: Callable[[Page, Hits], Hits] | None = None) -> Scene:
        forms, hits = self.legal_forms.in_page(page), self.automaton.search(page)
        scene = Scene(page, forms, thin_out(page, hits) if thin_out else hits, self.automaton)
        return self._recased(scene) if page.caseless.any() else scene

    def to_parts(self) -> Parts:
        return nest("vocabulary", self.vocabulary.to_parts()) | nest("lists", self.automaton.to_parts())

    @classmethod
    def from_parts(cls, parts: Parts) -> "Knowledge":
        return cls(Vocabulary.from_parts(unnest("vocabulary", parts)), Automaton(unnest("lists", parts)))

    def _recased(self, scene: Scene) -> Scene:
        """Give sentences in one case their usual spelling, so that the tagger sees normal text."""
        page, hits = scene.page, scene.hits
        named = scene.covered_by(*COMPANY_LISTS, ORGANISATIONS, shortest=2) & ~page.has(Flag.FUNCTION)
        named |= page.opens_sentence
        for start in scene.forms.starting:
            for position in range(start - 1, max(start - _NAME_BEFORE_FORM, 0) - 1, -1):
                flags = page.words[position].flags
                if flags & (Flag.FUNCTION | Flag.KEYWORD) or page.breaks[position + 1]:
                    break
                named[position] = True
                if flags & Flag.LETTER and not flags & Flag.ORDINARY:
                    break
        types = page.types.copy()
        for position in np.flatnonzero(page.caseless & page.has(Flag.LETTER)).tolist():
            word = page.words[position]
            is_form = position in scene.forms.starting or position + 1 in scene.forms.ending
            spelling = self.legal_forms.spelling(word) if is_form else self._usual(word, named[position])
            types[position] = page.lexicon[spelling]
        recased = replace(page, types=types)
        is_word = page.caseless[hits.starts] & (hits.ends - hits.starts == 1) & recased.has(Flag.LOWER)[hits.starts]
        return replace(scene, page=recased, hits=hits.select(~is_word))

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
