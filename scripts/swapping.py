"""Copies of the training text with other names in it, so that a model must read context and shape."""

import random
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from os.path import commonprefix
from pathlib import Path
from typing import NamedTuple

import spacy
import typer
from spacy.tokens import DocBin

from spacy_companyner.components.examples import labelled_from, reference_from
from spacy_companyner.formats.labelled.markup import parse_markup
from spacy_companyner.formats.lists.knowledge import read_knowledge
from spacy_companyner.names.name import Speller
from spacy_companyner.text.mention import COMPANY, LOCATION, ORG, PERSON, PRODUCT, Labelled, Marked
from spacy_companyner.text.vocabulary import Flag, Vocabulary, Word
from spacy_companyner.text.words import split

from .corpora import ASSETS

SHARES = {COMPANY: 0.9, PERSON: 0.3, LOCATION: 0.15, ORG: 0.25, PRODUCT: 0.3}
"""How many of a copy's names change. Were it only the companies, every unknown word would seem one."""
WHOLE = {COMPANY: 0.5, PRODUCT: 0.15}
"""How many of those are replaced whole. The rest change one word, and keep their grammar."""
_SCARCE_GENRES, _MORE_COPIES = ("headlines", "contracts", "payments", "lists", "tenders", "filings", "emails"), 3
"""No public corpus has these genres, so one copy would drown among the news."""
_LISTS = {"companies": (COMPANY, 60), "places": (LOCATION, 15), "products": (PRODUCT, 15), "organisations": (ORG, 15)}
_FOREIGN = 0.4
"""How many of the changed persons also lose the first name by which a list would know them."""
_COMMON = Flag.ORDINARY | Flag.PLACE_ADJECTIVE | Flag.INITIAL | Flag.TRADE | Flag.GROUP | Flag.INSTITUTION
_LONGEST_ACRONYM = 4


class Swap(NamedTuple):
    """What a word becomes throughout one document."""

    word: str
    name: str = ""
    """If given, it stands for all of a company's name, up to the legal form."""
    label: str = COMPANY


class Swapper:
    """`companies` and `places` are the names to put in. Persons and products get the companies' first words."""

    def __init__(self, vocabulary: Vocabulary, companies: Sequence[str], places: Sequence[str], declines: bool) -> None:
        self._speller, self._declines = Speller(vocabulary), declines
        self._companies = companies
        self._heads = self._by_shape(split(name)[1] for name in companies)
        self._places = self._by_shape(places)

    def copies(self, documents: Sequence[Labelled], seed: int = 0) -> Iterator[Labelled]:
        """A copy of each document in which a name changes."""
        self._known = {each.text[span.start : span.end] for each in documents for span in each.spans}
        for document in documents:
            swaps = self._choose(document, random.Random(f"{seed} {document.text}"))
            names = [self._renamed(document.text[start:end], label, swaps) for start, end, label in document.spans]
            if (copy := with_names(document, names)).text != document.text:
                yield copy._replace(source=f"{document.source}-swapped")

    def _choose(self, document: Labelled, chance: random.Random) -> dict[str, Swap | None]:
        """Companies choose first, so that a founder and a product follow their firm."""
        swaps: dict[str, Swap | None] = {}
        for start, end, label in _defined_pairs(document):
            if head := self._head(document.text[start:end], label):
                swaps[self._family(head)] = None
        for start, end, label in sorted(document.spans, key=lambda span: span.label != COMPANY):
            head = self._head(document.text[start:end], label)
            # An unknown word in small letters is nearly always a common one, and a copy must not teach otherwise.
            if head and not head.flags & Flag.LOWER and self._family(head) not in swaps:
                changes = chance.random() < SHARES.get(label, 0)
                swaps[self._family(head)] = self._draw(head, label, chance) if changes else None
                first = self._speller.word(split(document.text[start:end])[1])
                if changes and label == PERSON and first.flags & Flag.FIRST_NAME and chance.random() < _FOREIGN:
                    swaps.setdefault(self._family(first), self._draw(first, label, chance))
        return swaps

    def _head(self, name: str, label: str) -> Word | None:
        """The word that tells a name from others of its kind."""
        words = [word for word in self._speller.name(name).words if word.flags & Flag.LETTER]
        forms = self._speller.legal_forms.in_name(words)
        words = words[: forms[0].start] or words[forms[0].end :] if forms else words
        telling = [
            word for word in words if not word.flags & _COMMON and (word.flags & Flag.CAPITAL or label == COMPANY)
        ]
        if label == COMPANY:
            telling += [word for word in words if not word.flags & (Flag.FUNCTION | Flag.GROUP | Flag.INITIAL)]
        elif label == ORG:
            telling = [word for word in telling if not word.flags & Flag.PLACE]
        return telling[-1 if label == PERSON else 0] if telling else None

    def _draw(self, head: Word, label: str, chance: random.Random) -> Swap | None:
        stock = self._places if label == LOCATION else self._heads
        fitting = stock.get(self._shape(head))
        if chance.random() < WHOLE.get(label, 0):
            name = chance.choice(self._companies)
            first = self._speller.word(split(name)[1])
            return Swap(name if first.flags & _COMMON else first.text, name, label)
        return Swap(chance.choice(fitting)) if fitting else None

    def _renamed(self, name: str, label: str, swaps: dict[str, Swap | None]) -> str:
        pieces, words = split(name), self._speller.name(name).words
        head = self._head(name, label)
        swap = swaps.get(self._family(head)) if head else None
        if head and swap and swap.name and label == swap.label:
            forms = self._speller.legal_forms.in_name(words)
            core = [i for i, word in enumerate(words[: forms[0].start if forms else None]) if word.flags & Flag.LETTER]
            if core and not any(word.flags & Flag.QUOTE for word in words[core[0] : core[-1]]):
                new = swap.name if len(core) > 1 or forms or len(swap.name.split()) < 3 else swap.word
                pieces[2 * core[0] + 1 : 2 * core[-1] + 2] = [self._fitted(new, head, whole=True)]
                return "".join(pieces)
        for i, word in enumerate(words):
            swap = swaps.get(self._family(word))
            if swap and (word == head or not word.flags & _COMMON):
                pieces[2 * i + 1] = self._fitted(swap.word, word, whole=bool(swap.name))
        return "".join(pieces)

    def _fitted(self, new: str, old: Word, whole: bool) -> str:
        """The new name with the old word's ending and case."""
        if self._declines and not whole and not _is_acronym(old):
            # The stems end alike, so `Biedronce` makes `Polance` of `Polanka`.
            kept = len(commonprefix([old.key, old.stem]))
            new = new[: len(self._speller.word(new).stem) - len(old.stem) + kept] + old.text[kept:].lower()
        elif self._declines and new[-1] in "bdfklmnprstwxz" and " " not in new:
            new += next((ending for ending in ("u", "em", "owi") if old.key == old.stem + ending), "")
        elif self._is_genitive(old) and not new.endswith("s"):
            new += "s"
        if old.flags & Flag.UPPER and not _is_acronym(old):
            return new.upper()
        return new.lower() if old.flags & Flag.LOWER else new

    def _family(self, word: Word) -> str:
        return word.stem if self._declines else word.key[: -1 if self._is_genitive(word) else None]

    def _is_genitive(self, word: Word) -> bool:
        ending = self._speller.vocabulary.profile.genitive
        return bool(ending) and word.text.endswith(ending) and word.text.removesuffix(ending) in self._known

    def _shape(self, word: Word) -> tuple[bool, bool, str]:
        """Words of one shape can stand for each other."""
        acronym = _is_acronym(word)
        return acronym, _is_cyrillic(word.text), word.stem[-2:] * (self._declines and not acronym)

    def _by_shape(self, texts: Iterable[str]) -> dict[tuple[bool, bool, str], list[str]]:
        words = defaultdict(list)
        for word in map(self._speller.word, dict.fromkeys(texts)):
            if word.flags & Flag.CAPITAL and not word.flags & _COMMON and word.text.isalpha():
                words[self._shape(word)].append(word.text)
        return words


def with_names(document: Labelled, names: Sequence[str]) -> Labelled:
    """The document with these names in the place of its marked ones."""
    text, spans, done = "", [], 0
    for (start, end, label), name in zip(document.spans, names, strict=True):
        text += document.text[done:start]
        spans.append(Marked(len(text), len(text) + len(name), label))
        text, done = text + name, end
    return Labelled(text + document.text[done:], tuple(spans), document.source)


def _defined_pairs(document: Labelled) -> Iterator[Marked]:
    """A name and its acronym in brackets stay, or the one would no longer abbreviate the other."""
    for long, short in zip(document.spans, document.spans[1:], strict=False):
        if document.text[long.end : short.start].strip(' "“„') == "(" and document.text[slice(*short[:2])].isupper():
            yield from (long, short)


def _is_cyrillic(text: str) -> bool:
    return "\u0400" <= text[0] < "\u0500"


def _is_acronym(word: Word) -> bool:
    return bool(word.flags & Flag.UPPER) and len(word.text) <= _LONGEST_ACRONYM


def name_lists(lang: str) -> Iterator[Labelled]:
    """Listed names of one kind, one a line. The corpora have little alone on a line but signatures."""
    chance = random.Random(0)
    for folder, (label, count) in _LISTS.items():
        files = sorted((ASSETS / lang / folder).glob("*.txt"))
        lines = (line for file in files for line in file.read_text(encoding="utf-8").splitlines())
        names = [name for line in lines if (name := min(line.split("|"), key=len).strip())]
        for _ in range(count if names else 0):
            chosen = chance.choices(names, k=chance.randint(3, 8))
            yield parse_markup("\n".join(f"[{name}|{label}]" for name in chosen), "written-names")


def with_copies(lang: str, corpus: Path, documents: list[Labelled]) -> list[Labelled]:
    """The documents and their copies, with the tables and names that `build_lists` left in the corpus folder."""
    companies, places = (
        (corpus / "lists" / f"{name}.txt").read_text(encoding="utf-8").splitlines() for name in ("stock", "villages")
    )
    swapper = Swapper(read_knowledge(lang, tables=str(corpus / "tables")).vocabulary, companies, places, lang == "pl")
    scarce = [each for each in documents if each.source.rpartition("-")[2] in _SCARCE_GENRES]
    rounds = [documents] + [scarce] * _MORE_COPIES
    copies = [copy for seed, chosen in enumerate(rounds) for copy in swapper.copies(chosen, seed)]
    return [*documents, *copies, *name_lists(lang)]


def main(lang: str, corpus: Path) -> None:
    """Reads `train.spacy` in the corpus folder, and writes it with its copies to `swapped.spacy`."""
    nlp = spacy.blank(lang)
    documents = list(map(labelled_from, DocBin().from_disk(corpus / "train.spacy").get_docs(nlp.vocab)))
    docs = DocBin(["ORTH", "ENT_IOB", "ENT_TYPE"], store_user_data=True)
    for document in with_copies(lang, corpus, documents):
        docs.add(reference_from(document, nlp))
    docs.to_disk(corpus / "swapped.spacy")
    print(f"{corpus / 'swapped.spacy'}: {len(docs)} documents")


if __name__ == "__main__":
    typer.run(main)
