"""A sentence cut into phrases by its word classes, in place of a parse.

The outline has one symbol for each noun phrase and for each word that gives the sentence its structure. Adverbs, dates
and sums drop out with their prepositions. The outline between two words is much like their path in a parse tree.
"""

from bisect import bisect_left, bisect_right

from ..overheads import lazy
from .lexicon import ARTICLES, COMPANY, NAME, NOUN, NUMBER, PAUSE, PLAIN, PREPOSITIONS, STOP
from .sentence import Sentence

EDGE, THING = "|", "n"
_DETERMINERS = frozenset({"the", "its", "his", "der", "den", "des"})
_HEADS = frozenset({COMPANY, "firm", "analyst", "boss", "staff", "stock", "state", "part", "goods"})
_CIRCUMSTANCES = frozenset({NUMBER, "money", "percent", "time"})
_GENITIVE = "des"
_PARTICIPLES = frozenset({"past_ending", "ing_ending", "plural_ending"})
_ADVERBS = frozenset({"adverb", "adverb_ending"})
NOMINAL = _DETERMINERS | _HEADS | _CIRCUMSTANCES | {NAME, NOUN, PLAIN, "rival", "new", "former", "adjective_ending"}
NOUN_PHRASES = _HEADS | {THING, NAME, "it", "he"}
VERBS = frozenset({"be", "become", "have", "will", "may", "said", "verb", "verb_ending", "past_ending"})
_EITHER = "verb_or_noun"
_BEFORE_VERBS = frozenset({COMPANY, PAUSE, "to", "will", "may", "not", "it", "he", "which", "that", "firm", "and"})
_AFTER_NOUNS = frozenset({"of", "be", "have", "will", "may", "verb", "past_ending", PAUSE, STOP, EDGE})
OPENERS = frozenset({EDGE, STOP, PAUSE, "when", "that", "which", "as"})
"""A noun phrase after one of these is mostly a subject."""
_OBJECT_REACH = 4
"""In phrases, as in `B bought half of the company`."""
_LONGEST_DESCRIPTION = 4
"""In words, as in `the big Danish shipping company`."""
_OPEN_CLAUSES = frozenset({PAUSE, STOP, "when", "that", "which", "said"})


class Outline:
    def __init__(self, sentence: Sentence) -> None:
        self.sentence = sentence
        self.symbols = [*[word.symbol for word in sentence.words], EDGE, EDGE]  # -1 is then an edge too.
        self.companies = list(sentence.groups)
        self.places: list[int] = []
        """Where the head of each phrase stands among the words."""
        self.phrases: list[str] = []
        self.articles: dict[int, str] = {}
        """The class of the article before each head, which in German tells its case."""
        self._article = ""
        self._cut()
        self.phrases += EDGE, EDGE

    def between(self, start: int, end: int) -> list[str]:
        return self.phrases[bisect_left(self.places, start) : bisect_left(self.places, end)]

    def before(self, place: int) -> tuple[str, str]:
        """The two phrases before a word, the nearer first."""
        i = bisect_left(self.places, place)
        return self.phrases[i - 1], self.phrases[i - 2]

    def after(self, place: int) -> tuple[str, str]:
        """The two phrases from a word on."""
        i = bisect_left(self.places, place)
        return self.phrases[i], self.phrases[i + 1]

    @lazy
    def stand_ins(self) -> dict[int, list[int]]:
        """By the place of the company that the sentence is about, the later phrases such as `it` and `the company`."""
        phrases, places = self.phrases, self.places
        topics: list[int] = []
        found = []
        for i, phrase in enumerate(phrases):
            if phrase == COMPANY:
                comments = "analyst" in (phrases[i + 1], phrases[i - 2]) or phrases[i - 1] == "like"
                if not comments and places[i] not in self.sentence.observers:
                    topics.append(i)
            elif topics and (phrase == "it" or phrase == "firm" and self._is_definite(places[i])):
                # In `B bought the company` it is not B, and after a comma it describes a name.
                is_object = i - topics[-1] <= _OBJECT_REACH and phrases[i - 1] not in (*OPENERS, "said")
                if len(topics) > is_object and phrases[i - 1] != PAUSE:
                    found.append(i)
        return {places[topics[0]]: found} if found else {}

    def clause(self, place: int, farthest: int) -> range:
        """The words between the commas on either side."""
        start, end, symbols = place, place, self.symbols
        while start > max(0, place - farthest) and symbols[start - 1] not in (PAUSE, STOP):
            start -= 1
        while end < place + farthest and symbols[end] not in (PAUSE, STOP, EDGE):
            end += 1
        return range(start, end)

    def subjects(self, place: int, farthest: int) -> list[int]:
        """The heads of the first free noun phrase in each clause up to a word, the nearest first."""
        found, wanted, words = [], True, self.sentence.words
        for i in range(bisect_left(self.places, place - farthest), bisect_right(self.places, place)):
            if self.phrases[i] in _OPEN_CLAUSES:
                wanted = True
            elif wanted and self.phrases[i] in NOUN_PHRASES:
                governed = i > 0 and (
                    PREPOSITIONS in words[self.places[i - 1]].sets or self.phrases[i - 1] in ("like", _GENITIVE)
                )
                if not governed:
                    found.append(self.places[i])
                    wanted = False
        return found[::-1]

    def _cut(self) -> None:
        head, kind, symbols = -1, "", self.symbols
        for i, symbol in enumerate(symbols[:-1]):
            if symbol in _ADVERBS:
                continue
            if symbol == _EITHER:
                symbol = symbols[i] = "verb" if self._is_verb(i) else PLAIN
            if symbol in _PARTICIPLES and (kind in _DETERMINERS or self.sentence.words[i].hyphenated):
                symbol = PLAIN
            if kind and (symbol not in NOMINAL or symbol in _DETERMINERS or kind == COMPANY):
                self._close(head, kind)
            if symbol in _DETERMINERS:
                if symbol == _GENITIVE or symbol == "der" and kind in (THING, NAME, "firm", "boss", "staff", "stock"):
                    self._add(i, _GENITIVE)
                head, kind, self._article = i, symbol, symbol
            elif symbol in NOMINAL:
                head, kind = _grown(head, "" if kind == COMPANY else kind, i, symbol)
            else:
                kind = ""
                if symbol != EDGE:
                    self._add(i, symbol)

    def _is_definite(self, head: int) -> bool:
        start = head
        while start > max(0, head - _LONGEST_DESCRIPTION) and self.symbols[start] not in _DETERMINERS:
            start -= 1
        return bool(self.articles[head]) and ARTICLES in self.sentence.words[start].sets

    def _is_verb(self, place: int) -> bool:
        symbols = self.symbols
        before, after = symbols[place - 1 - (symbols[place - 1] in _ADVERBS)], symbols[place + 1]
        if self.sentence.words[place].hyphenated or before in _DETERMINERS:
            return False
        if before in ("will", "may") or after in _DETERMINERS or after == "it":
            return True
        return before in _BEFORE_VERBS and after not in _AFTER_NOUNS

    def _close(self, head: int, kind: str) -> None:
        if kind in NOUN_PHRASES:
            self._add(head, kind)
            self.articles[head] = self._article
        elif kind == NUMBER and self.places and PREPOSITIONS in self.sentence.words[self.places[-1]].sets:
            del self.places[-1], self.phrases[-1]
        self._article = ""

    def _add(self, place: int, phrase: str) -> None:
        self.places.append(place)
        self.phrases.append(phrase)


def _grown(head: int, kind: str, place: int, symbol: str) -> tuple[int, str]:
    """The head and kind of a noun phrase with one more word. A word of a known class outranks others."""
    if symbol in _HEADS:
        return place, symbol
    if symbol in _CIRCUMSTANCES:
        return (head, kind) if kind in NOUN_PHRASES else (place, NUMBER)
    if kind == "firm" and symbol in (NAME, NOUN):
        return place, NAME
    if kind in _HEADS:
        return head, kind
    return place, NAME if symbol == NAME else THING if symbol in (NOUN, PLAIN, "rival") else kind or symbol
