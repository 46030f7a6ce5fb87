"""What the model sees of a trigger and a company, in place of a parse.

A sentence's outline keeps the words that give it its structure: prepositions, verbs, commas and companies.
The outline between a company and a trigger is much like the path between them in a parse tree.
"""

from bisect import bisect_left
from collections.abc import Sequence

from .lexicon import COMPANY, NAME, NOUN, NUMBER, PAUSE, PLAIN, STOP, Trigger
from .sentence import Sentence

FARTHEST = 30
"""How many words a company may stand from its trigger. This also keeps the work linear."""
_FILLING = frozenset({NAME, NOUN, PLAIN, NUMBER, "the", "firm", "money", "percent", "time", "adverb", "adjective_ending", "adverb_ending", "rival", "new", "his"})
_DISTANCES = (0, 1, 2, 4, 7, 12, 20)
_EDGE = "|"


class Outline:
    def __init__(self, sentence: Sentence) -> None:
        self.sentence = sentence
        self.symbols = [*sentence.symbols, _EDGE, _EDGE]  # Both -1 and one past the end are then an edge.
        self._places = [i for i, symbol in enumerate(sentence.symbols) if symbol not in _FILLING]
        self._outline = [*[self.symbols[i] for i in self._places], _EDGE, _EDGE]
        self.companies = list(sentence.groups)

    def between(self, start: int, end: int) -> list[str]:
        return self._outline[bisect_left(self._places, start) : bisect_left(self._places, end)]

    def before(self, place: int) -> tuple[str, str]:
        """The two outline words before a place, the nearer first."""
        i = bisect_left(self._places, place)
        return self._outline[i - 1], self._outline[i - 2]

    def after(self, place: int) -> tuple[str, str]:
        """The two outline words from a place on."""
        i = bisect_left(self._places, place)
        return self._outline[i], self._outline[i + 1]

    def near(self, trigger: Trigger) -> list[int]:
        """The places of the companies that may take part."""
        places = self.companies
        return places[bisect_left(places, trigger.start - FARTHEST) : bisect_left(places, trigger.end + FARTHEST)]

    def clause(self, place: int) -> range:
        """The words between the commas on either side."""
        start, end, symbols = place, place, self.symbols
        while start > max(0, place - FARTHEST) and symbols[start - 1] not in (PAUSE, STOP):
            start -= 1
        while end < place + FARTHEST and symbols[end] not in (PAUSE, STOP, _EDGE):
            end += 1
        return range(start, end)


def sense_clues(outline: Outline, trigger: Trigger) -> list[str]:
    """Whether the trigger means an event here, whoever takes part."""
    words, symbols, (phrase, start, end, partner) = outline.sentence.words, outline.symbols, trigger
    clause = outline.clause(start)
    clues = [
        "bias",
        f"phrase={phrase.name}",
        f"word={words[start].key}",
        f"t-1={symbols[start - 1]}",
        f"t+1={symbols[end]}",
        f"t<={outline.before(start)[0]}",
        f"t>={outline.after(end)[0]}",
        f"word+1={words[start].key} {symbols[end]}",
        f"word-1={symbols[start - 1]} {words[start].key}",
        *{f"near={word.key}" for word in words[max(0, start - 4) : end + 4] if word.symbol in _FILLING},
        *{f"clause={symbol}" for symbol in symbols[clause.start : clause.stop]},
    ]
    if partner is not None:
        path = outline.between(end, partner) if partner > start else outline.between(partner + 1, start)
        clues += f"partner={words[partner].key}", f"to partner={partner > start} {' '.join(path[:3])}"
        clues += f"partner apart={partner not in clause}", f"partner-1={words[partner - 1].key}"
    return clues


def role_clues(outline: Outline, trigger: Trigger, place: int) -> list[str]:
    """How the company at this place stands to the trigger."""
    symbols, (phrase, start, end, partner) = outline.symbols, trigger
    first = place < start
    side = "<" if first else ">"
    gap = (place + 1, start) if first else (end, place)
    path = outline.between(*gap)
    short = _without_insertions(path)
    compound = place in outline.sentence.compounds
    left, further_left = outline.before(place)
    right, further_right = outline.after(place + 1)
    next_word = ("-" if compound else "") + symbols[place + 1]
    voice = f"{side}{_voice(outline, trigger)}"
    others = min(path.count(COMPANY), 2)
    clues = [
        side,
        voice,
        f"{side}phrase={phrase.name}",
        f"{side}distance={bisect_left(_DISTANCES, gap[1] - gap[0])}",
        f"{side}length={min(len(short), 6)}",
        f"{voice} others={others}",
        f"{side}path={_ends(path)}",
        f"{voice} short={_ends(short)}",
        f"{side}{phrase.name} short={_ends(short)}",
        f"{side}opens={' '.join(short[:1])}",
        f"{side}closes={' '.join(short[-1:])}",
        f"{side}opens2={' '.join(short[:2])}",
        f"{side}closes2={' '.join(short[-2:])}",
        f"left={left}",
        f"{voice} left={left}",
        f"{side}left={left} others={others}",
        f"{side}left2={further_left} {left}",
        f"{side}around={left} {right}",
        f"{side}right={right}",
        f"{side}right2={right} {further_right}",
        f"{side}c-1={symbols[place - 1]}",
        f"{side}c+1={next_word}",
        f"c+1={next_word}",
        f"{side}t>={outline.after(end)[0]} others={others}",
        f"{side}t<={outline.before(start)[0]} others={others}",
        f"{side}first={place == outline.companies[0]} last={place == outline.companies[-1]}",
        f"{side}opposite={outline.companies[-1] >= end if first else outline.companies[0] < start}",
        f"{side}list={len(outline.sentence.groups[place]) > 1} {left} {len(outline.companies) > 1}",
        *{f"{side}passes={symbol}" for symbol in short},
    ]
    if gap[1] - gap[0] <= 3:
        clues.append(f"{side}words={'-' * compound}{' '.join(symbols[gap[0] : gap[1]])}")
    if partner is not None:
        path = outline.between(place + 1, partner) if place < partner else outline.between(partner + 1, place)
        clues.append(f"partner {place < partner} {_ends(path)}")
    return clues


def status_clues(outline: Outline, trigger: Trigger) -> list[str]:
    words, (phrase, start, end, _) = outline.sentence.words, trigger
    clause = outline.clause(start)
    clues = ["bias", f"phrase={phrase.name}", f"word={words[start].key}", f"t-1={outline.symbols[start - 1]}"]
    for i in range(max(0, start - FARTHEST), min(len(words), end + FARTHEST)):
        if cue := words[i].cue:
            where = f"{'<' if i < start else '>'}{i in clause}"
            clues += f"{cue} {i in clause}", f"{cue} {where}", f"{cue} {where} {abs(i - start) <= 4}"
            if i in clause:
                clues.append(f"cue={words[i].key}")
    return list(dict.fromkeys(clues))


def _voice(outline: Outline, trigger: Trigger) -> str:
    clause = outline.clause(trigger.start)
    passive = outline.before(trigger.start)[0] == "be" or outline.symbols[trigger.end] == "by"
    return "passive" if passive or "become" in outline.symbols[clause.start : clause.stop] else "active"


def _without_insertions(path: list[str]) -> list[str]:
    """Leave out what stands between the first comma and the last: an apposition or a relative clause."""
    if path.count(PAUSE) < 2:
        return path
    return path[: path.index(PAUSE)] + path[len(path) - path[::-1].index(PAUSE) :]


def _ends(path: Sequence[str]) -> str:
    return " ".join(path if len(path) <= 4 else [*path[:2], "…", *path[-2:]])
