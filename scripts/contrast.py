"""Real text that shows what is not a company. Nobody labelled it, so whatever might be one is left open."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from spacy_companyner.gazetteer.automaton import Automaton
from spacy_companyner.gazetteer.knowledge import Knowledge
from spacy_companyner.lang import profile_for
from spacy_companyner.text.batch import Reader, in_batches
from spacy_companyner.text.mention import IGNORE, LOCATION, PERSON, Labelled, Marked
from spacy_companyner.text.vocabulary import Vocabulary

from .open_lists import package_folder
from .passages import checksum
from .records import names_by_record

ASSETS = Path(__file__).parent.parent / "assets"
_BUSINESS = {
    "bg": re.compile(
        r"(?i:компани|фирм|концерн|корпораци|завод|банк|производ|комбинат|фабрик|предприят|марк[аи]|ТЕЦ|АЕЦ)|АД\b|ООД"
    ),
    "de": re.compile(r"(?i:unternehm|firm|hersteller|konzern|betreiber|verlag|bank|werke)|GmbH|\bAG\b"),
}
_NAMED = re.compile(r'[„"]|[a-zа-я,] [A-ZА-Я]')


def without_business(lang: str, passages: Iterable[str], most: int) -> list[str]:
    """Passages with some name in them, but with no listed company and no word that would introduce one."""
    plain = {
        each for each in passages if 40 < len(each) < 900 and _NAMED.search(each) and not _BUSINESS[lang].search(each)
    }
    files = (file for each in (lang, "en") for file in sorted(ASSETS.glob(f"{each}/companies/*.txt")))
    lines = [line.split("|") for file in files for line in file.read_text(encoding="utf-8").splitlines() if line]
    vocabulary = Vocabulary(profile_for(lang))
    knowledge = Knowledge(vocabulary, Automaton.build(vocabulary, {"companies": [*lines, *names_by_record()]}))
    reader, kept = Reader(knowledge.vocabulary), []
    for chunk in in_batches(sorted(plain, key=checksum)[:most], len):
        matches = knowledge.match(reader.read(chunk))
        listed = set(matches.batch.documents[matches.hits.starts[~matches.hits.stemmed]].tolist())
        kept += [passage for number, passage in enumerate(chunk) if number not in listed]
    return kept


def taught(passages: list[str], pipeline: str, source: str) -> Iterator[Labelled]:
    """With the persons and places that a spaCy pipeline finds. Its organisations may be companies."""
    import spacy

    labels = {"PER": PERSON, "LOC": LOCATION, "ORG": IGNORE}
    nlp = spacy.load(next(package_folder(pipeline).glob("*/config.cfg")).parent, enable=["ner"])
    for doc in nlp.pipe(passages):
        spans = (Marked(ent.start_char, ent.end_char, labels[ent.label_]) for ent in doc.ents if ent.label_ in labels)
        yield Labelled(doc.text, tuple(spans), source)
