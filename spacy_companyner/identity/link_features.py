"""What the linker knows about a name in a text and one entry of the list."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ..names.comparison import Change, Fit
from ..names.plain_names import PlainName, form_relation
from ..weights import Features, present
from .commonness import Commonness
from .directory import EntryName, Role
from .known import Meaning, group_words

_USUAL_LIST = 1000
_SHORTEST_LIST = 60
"""In training."""
_ONE_WORDS_SAY = 0.5
"""Less than a whole feature, so that training holds a word's weight back the harder."""
_OWN_WEIGHT_FROM = 4
"""A word that is this common gets a weight of its own: the press drops `Industries`, but not `Finance`."""


class Question(NamedTuple):
    """The text's side, which is the same for every entry."""

    name: PlainName
    is_ordinary: bool
    meanings: Sequence[Meaning]
    list_size: int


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


def link_features(question: Question, pairing: Pairing, commonness: Commonness) -> Features:
    shape = shape_of(pairing.fit)
    form = form_relation(question.name.form, pairing.name.plain.form)
    features = present(
        "bias",
        shape,
        f"form {form}",
        f"{shape}, form {form}",
        f"as {pairing.name.role.name}",
        f"at home {pairing.at_home}",
    )
    features |= {"symbol in the text": pairing.symbol_in_text} | _known(question, pairing, shape)
    if pairing.fit and pairing.record not in [meaning.record for meaning in question.meanings]:
        features |= _shared(question, pairing.fit, shape, commonness) | _changes(
            question, pairing.fit, shape, commonness
        )
        features |= _unshared(question, pairing, pairing.fit, commonness)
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


def _known(question: Question, pairing: Pairing, shape: str) -> Features:
    entry = "known" if pairing.record is not None else "with an LEI" if pairing.has_lei else "unknown"
    if not question.meanings:
        return present(f"no meaning, entry {entry}", f"no meaning, entry {entry}, {shape}")
    best = question.meanings[0]
    own = next((meaning for meaning in question.meanings if meaning.record == pairing.record), None)
    if own is None:
        doubts = [f"another meaning, {name}" for name, holds in zip(best._fields[:-1], best[:-1], strict=True) if holds]
        doubts += [f"another meaning, beyond doubt, {shape}"] * (not (best.changed or best.former or best.unusual))
        form = form_relation(question.name.form, pairing.name.plain.form)
        return present(
            f"another meaning, entry {entry}",
            f"another meaning, {shape}",
            f"another meaning, {shape}, form {form}",
            *doubts,
        )
    doubts = [f"its meaning, {name}" for name, holds in zip(own._fields[:-1], own[:-1], strict=True) if holds]
    rank = "only" if len(question.meanings) == 1 else "first" if own[:-1] == best[:-1] else "later"
    doubts += [f"its {rank} meaning, the best abroad"] * best.abroad
    return present("its meaning", f"its {rank} meaning", *doubts)


def _shared(question: Question, fit: Fit, shape: str, commonness: Commonness) -> Features:
    """A match of one common word is chance; of one rare word, or of several, hardly."""
    count = min(len(fit.shared), 3)
    rarest = min(map(commonness.of, fit.shared))
    letters = min(len(question.name.key), 6)
    # A short list makes chance less likely, but a known company's name is no chance.
    crowding = math.log10(max(question.list_size, _USUAL_LIST if question.meanings else _SHORTEST_LIST) / _USUAL_LIST)
    features = present(
        f"{shape}, {count} shared", f"{shape}, {letters} letters", f"{shape}, ordinary {question.is_ordinary}"
    )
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
