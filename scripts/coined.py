"""The swapped-name test: a test set in which no company is known, since each has a coined first word."""

import random
from collections.abc import Container, Iterator, Sequence
from os.path import commonprefix

from spacy_companyner.text.mention import COMPANY, Labelled
from spacy_companyner.text.vocabulary import Flag, Vocabulary
from spacy_companyner.text.words import split

from .register import cyrillic
from .swapping import with_names

_ONSETS = (*"bdfgklmnprstvz", "br", "dr", "gr", "kl", "pr", "st", "tr")
_CODAS = (*"lmnrstx", "nt", "rd")
_POLISH_ENDINGS = ("owi", "em", "ie", "u")
"""Those that fit any word that ends in a consonant."""


def with_coined_names(
    documents: Sequence[Labelled], vocabulary: Vocabulary, seen: Container[str]
) -> Iterator[Labelled]:
    """A word becomes the same one throughout its document. `seen` has the keys that no coined word may have."""
    for document in documents:
        document = document._replace(spans=tuple(sorted(document.spans)))
        chance, coined, names = random.Random(document.text), {}, []
        for start, end, label in document.spans:
            pieces = split(document.text[start:end])
            words = [vocabulary.word(piece) for piece in pieces[1::2]]
            first = next((i for i, word in enumerate(words) if word.flags & Flag.LETTER), None)
            if label == COMPANY and first is not None:
                old = words[first]
                if old.stem not in coined:
                    coined[old.stem] = next(word for word in _coinages(chance) if word.lower() not in seen)
                new = coined[old.stem]
                if vocabulary.profile.detached_endings:
                    ending = old.key[len(commonprefix([old.key, old.stem])) :]
                    new += ending * (ending in _POLISH_ENDINGS)
                new = cyrillic(new) if old.text[0] >= "\u0400" else new
                pieces[2 * first + 1] = new.upper() if old.text.isupper() and len(old.text) > 4 else new
            names.append("".join(pieces))
        yield with_names(document, names)


def _coinages(chance: random.Random) -> Iterator[str]:
    while True:
        syllables = [chance.choice(_ONSETS) + chance.choice("aeiou") for _ in range(chance.choice((2, 2, 3)))]
        yield ("".join(syllables) + chance.choice(_CODAS)).capitalize()
