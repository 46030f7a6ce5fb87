"""When two names are the same name. Every step that has to know asks here.

Two names are the same if they have the same `name_key`. A stem can join what is not one name (`Bayer`, `Bayern`).
One document hardly ever holds both, but a list or a corpus does, so there each word must also pass `is_form_of`.
"""

from collections.abc import Sequence

from ..lang import Profile
from ..text.vocabulary import Flag, Word

Key = tuple[str, ...]

_LONGEST_ACRONYM = 4
_SHORTEST_ADJECTIVE = 7
"""Shorter words with an adjective's ending are more often surnames."""


def spelling_key(words: Sequence[Word]) -> Key:
    """A name as it stands, but for case, accents and the marks between its words."""
    return tuple([word.key for word in words if word.key])


def name_key(words: Sequence[Word]) -> Key:
    """A name under any inflection. Leave its legal form out of the words."""
    return tuple([word.stem for word in words if word.stem])


def is_form_of(written: Word, base: Word, profile: Profile, in_phrase: bool) -> bool:
    """Whether a word of a name is the other one, or an inflection of it."""
    if written.key == base.key:
        return True
    if _is_acronym(written):
        return False
    if profile.genitive and written.key == base.key + profile.genitive:
        return True
    return written.stem == base.stem and (profile.inflects_names or in_phrase and _is_declined(written))


def corpus_key(words: Sequence[Word], profile: Profile) -> str:
    """The `name_key` as one word, with only those stems that `is_form_of` would accept. Genitives stay apart."""
    spoken = [word for word in words if word.key not in ("", ",")]
    if profile.inflects_names:
        return "".join([word.key if _is_acronym(word) else word.stem for word in spoken])
    declined = len(spoken) > 1 and spoken[0].stem != spoken[0].key and len(spoken[0].stem) >= _SHORTEST_ADJECTIVE
    return "".join((spoken[0].stem + "~", *spelling_key(spoken[1:])) if declined else spelling_key(spoken))


def without_ending(words: Sequence[Word], profile: Profile) -> Sequence[Word]:
    """A name less the mark and the ending that follow an acronym, as in `PKO-u`."""
    detached = len(words) > 2 and words[-2].flags & (Flag.DASH | Flag.QUOTE)
    return words[:-2] if detached and words[-1].text in profile.detached_endings else words


def _is_acronym(word: Word) -> bool:
    return bool(word.flags & Flag.UPPER) and len(word.key) <= _LONGEST_ACRONYM


def _is_declined(word: Word) -> bool:
    """Dictionary words are, even where names are not: `der Deutschen Talbau`."""
    return bool(word.flags & (Flag.ORDINARY | Flag.PLACE_ADJECTIVE)) or len(word.stem) >= _SHORTEST_ADJECTIVE
