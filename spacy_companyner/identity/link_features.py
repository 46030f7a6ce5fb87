"""What the linker knows about a name in a text and one entry of the list."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..names.comparison import Change, Fit
from ..names.plain_names import PlainName, form_relation
from ..weights import Features, present
from .commonness import Commonness
from .directory import EntryName, Role
from .known import Meaning, group_words

LINK_THRESHOLD = 0.6
"""A wrong id is worse than none, so an answer must be clearly likelier than all others together."""
_USUAL_LIST = 1000
_SHORTEST_LIST = 60
"""In training."""
_NEGLIGIBLE = 50
"""A rival that is so many times less likely hardly counts."""
_ONE_WORDS_SAY = 0.5
"""Less than a whole feature, so that training holds a word's weight back the harder."""
_OWN_WEIGHT_FROM = 4
"""A word that is this common gets a weight of its own: the press drops `Industries`, but not `Finance`."""


class Question(NamedTuple):
    """The text's side, which is the same for every entry."""

    name: PlainName
    is_ordinary: bool
    list_size: int
    meanings: Sequence[Meaning] = ()
    """The known companies that have the name, the likeliest first."""
    odds: Mapping[int, float] = {}
    """For each one's record, its odds against a company that nobody knows."""
    unlisted: Sequence[int] = ()
    """The records of those that are not on the list, unless a likelier one that owns them is."""

    @property
    def meant(self) -> int | None:
        """The likeliest record, unless it has a rival. The daughters that borrow a name are none."""
        if not self.meanings:
            return None
        best, *others = self.meanings
        own, rivals = self.odds[best.record], sum(self.odds[each.record] for each in others if not each.daughter)
        return best.record if best.daughter or own >= LINK_THRESHOLD * (own + rivals) else None

    def with_odds(self, odds: Mapping[int, float]) -> "Question":
        return self._replace(meanings=sorted(self.meanings, key=lambda each: -odds[each.record]), odds=odds)


class Pairing(NamedTuple):
    """The entry's side."""

    name: EntryName
    fit: Fit | None
    """None if only a record or a symbol connects the two."""
    record: int | None
    has_lei: bool
    at_home: bool | None
    """Whether it is from a country of the text's language, if that is known."""
    symbol_in_text: bool
    form_at_home: bool | None
    """Whether such a country has its legal form, if it has one."""
    from_its_country: bool | None
    """Whether its country, or else its legal form, is that of the known company that the name means."""
    is_bare: bool
    """Whether the list gives just the text's name, with no legal form or code that would say which company it is."""


def meaning_features(question: Question, meaning: Meaning) -> Features:
    """For which known company a name means, whatever is on the list."""
    doubts = [*meaning.doubts, *["daughter abroad"] * (meaning.daughter and meaning.abroad)]
    return present("bias", *doubts, f"ordinary {question.is_ordinary}", f"{_letters(question)} letters")


def link_features(question: Question, pairing: Pairing, commonness: Commonness) -> Features:
    shape = shape_of(pairing.fit)
    own = next((meaning for meaning in question.meanings if meaning.record == pairing.record), None)
    # A meaning's name has passed that test already, and may itself end like a form: `Talbau Company S.A.`
    form = form_relation(question.name.form, pairing.name.plain.form)
    form = "kindred" if own and form == "other" else form
    features = present("bias", shape, f"form {form}", f"{shape}, form {form}", f"as {pairing.name.role.name}")
    features |= {"symbol in the text": pairing.symbol_in_text, f"at home {pairing.at_home}": 1.0}
    if pairing.is_bare:
        features = present(f"bare, as {pairing.name.role.name}", f"bare, known {bool(question.meanings)}")
        return features | {"bare, crowding": _crowding(question, _USUAL_LIST)}
    if own:
        return features | _its_meaning(question, own)
    features |= _another_meaning(question, pairing, shape, form) if question.meanings else _no_meaning(pairing, shape)
    if pairing.at_home is None:
        features |= present(f"form at home {pairing.form_at_home}", f"{shape}, form at home {pairing.form_at_home}")
    if fit := pairing.fit:
        features |= _shared(question, pairing, fit, shape, commonness) | _changes(question, fit, shape, commonness)
        features |= _unshared(question, pairing, fit, commonness)
    return features


def shape_of(fit: Fit | None) -> str:
    if fit is None:
        return "no fit"
    if (
        len(fit.changes) == 1
        and fit.changes[0][0] in (Change.INITIALS, Change.LOOSE_INITIALS)
        and len(fit.shared) < 3
        and not fit.lacks
    ):
        return "initials"
    return "longer" if fit.extra else "inner" if fit.lacks_before else "leading" if fit.lacks_after else "same"


def _letters(question: Question) -> int:
    return min(len(question.name.key), 6)


def _crowding(question: Question, shortest_list: int) -> float:
    return math.log10(max(question.list_size, shortest_list) / _USUAL_LIST)


def _sort_of(pairing: Pairing) -> str:
    return "known" if pairing.record is not None else "with an LEI" if pairing.has_lei else "unknown"


def _no_meaning(pairing: Pairing, shape: str) -> Features:
    return present(f"no meaning, entry {_sort_of(pairing)}", f"no meaning, entry {_sort_of(pairing)}, {shape}")


def _its_meaning(question: Question, own: Meaning) -> Features:
    odds, unlisted = question.odds[own.record], sum(question.odds[record] for record in question.unlisted)
    features = present("its meaning", *(f"its meaning, {doubt}" for doubt in own.doubts))
    return features | {"its odds": math.log(odds), "unlisted rivals": math.log1p(_NEGLIGIBLE * unlisted / odds)}


def _another_meaning(question: Question, pairing: Pairing, shape: str, form: str) -> Features:
    """A group has many companies of one name, and a list may hold another than the record does."""
    best, fit = question.meanings[0], pairing.fit
    parts = [f"entry {_sort_of(pairing)}", shape, f"{shape}, form {form}", *best.doubts]
    parts += [f"beyond doubt, {shape}"] * (not (best.changed or best.former or best.unusual))
    if fit and pairing.record is None and not (fit.changes or fit.extra):
        lacks = "group words" if fit.lacks and group_words().issuperset(fit.lacks) else min(len(fit.lacks), 2)
        parts += [f"lacks {lacks}, from its country {pairing.from_its_country}"]
    return present(*(f"another meaning, {part}" for part in parts))


def _shared(question: Question, pairing: Pairing, fit: Fit, shape: str, commonness: Commonness) -> Features:
    """A match of one common word is chance; of one rare word, or of several, hardly."""
    count = min(len(fit.shared), 3)
    rarest = min(map(commonness.of, fit.shared))
    # A short list makes chance less likely. But a known name is no chance, and a common word turns up in any text.
    is_rare = not (question.meanings or question.is_ordinary or pairing.record is not None)
    crowding = _crowding(question, _SHORTEST_LIST if is_rare else _USUAL_LIST)
    parts = f"{count} shared", f"{_letters(question)} letters", f"ordinary {question.is_ordinary}"
    features = present(*(f"{shape}, {part}" for part in parts))
    features |= {f"{shape}, {count} shared, commonness": rarest, f"{shape}, {count} shared, crowding": crowding}
    return features | {f"{shape}, with form {bool(question.name.form)}, crowding": crowding}


def _changes(question: Question, fit: Fit, shape: str, commonness: Commonness) -> Features:
    """A misspelt word that other names have too is rather another word."""
    features: Features = {"changes": len(fit.changes)}
    for change, word in fit.changes:
        features |= present(change.name, f"{change.name}, {shape}", f"{change.name}, {min(len(fit.shared), 3)} shared")
        features |= present(f"{change.name}, {min(len(word), 8) // 2} pairs of letters")
        if change not in (Change.SHORTENED, Change.CUT_OFF, Change.CONTINUED):
            features[f"{change.name}, commonness"] = commonness.of(word)
    return features


def _unshared(question: Question, pairing: Pairing, fit: Fit, commonness: Commonness) -> Features:
    features: Features = {}
    for side, words in (
        ("before", fit.lacks_before),
        ("after", fit.lacks_after),
        ("tail", fit.lacks_tail),
        ("extra", fit.extra),
    ):
        for word in words:
            level = commonness.of(word)
            sort = "group" if word in group_words() else "number" if word.isdigit() else f"level {level}"
            features[f"{side} {sort}"] = features.get(f"{side} {sort}", 0) + 1
            if level >= _OWN_WEIGHT_FROM:
                features[f"{side} word {word}"] = _ONE_WORDS_SAY
    if fit.lacks_after or fit.lacks_before:
        role = pairing.name.role
        features |= present(f"short for a {pairing.name.plain.form}" if role is Role.NAME else f"short for {role.name}")
        features["short, with a form"] = bool(question.name.form)
    return features | present(f"lacks {min(len(fit.lacks_tail), 3)} words of the tail")
