"""Builds the word tables and the name lists that do not come from `assets/`."""

import json
import re
import shutil
from collections import Counter, defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated

import spacy
import typer
from spacy.tokens import Doc, DocBin

from spacy_companyner.lang import profile_for
from spacy_companyner.text.mention import COMPANY, IGNORE, LOCATION, PERSON
from spacy_companyner.text.vocabulary import Flag, Table, Vocabulary
from spacy_companyner.text.words import split

from . import open_lists, register, word_tables, word_vectors
from .corpora import ASSETS
from .records import names_by_record, read_records


def main(
    lang: str, corpus: Path, public: Annotated[bool, typer.Option(help="Add the open company lists.")] = False
) -> None:
    """Reads `train.spacy` in the corpus folder, and writes `lists/` and `tables/` beside it."""
    profile = profile_for(lang)
    docs = list(DocBin().from_disk(corpus / "train.spacy").get_docs(spacy.blank(lang).vocab))
    seen = Counter(word for doc in docs for word in split(doc.text)[1::2])
    tables: dict[str, Table] = {"usage": word_tables.usage(lang)}
    if profile.inflects_names:
        names = [file.read_text(encoding="utf-8") for file in sorted(ASSETS.glob(f"{lang}/*/*.txt"))]
        names += ["|".join(each.aliases) for each in read_records() if each.country == lang.upper()]
        tables["lemmas"] = word_tables.lemmas(lang, Vocabulary(profile), [*names, *filter(str.istitle, seen)])
    tables["ordinary"] = word_tables.ordinary(lang, Vocabulary(profile, tables), seen)
    vocabulary = Vocabulary(profile, tables)
    tables["countries"] = word_tables.countries(lang, vocabulary)
    lines = (
        line for file in ASSETS.glob("*/companies/*.txt") for line in file.read_text(encoding="utf-8").splitlines()
    )
    companies = {name for line in lines for name in line.split("|")}.union(*names_by_record())
    lists: dict[str, Iterable[str]] = {
        "first_names": open_lists.person_names(lang, "first_names"),
        "surnames": open_lists.person_names(lang, "last_names"),
        "places": [*word_tables.country_names(lang), *open_lists.regions(lang), *open_lists.towns(lang, companies)],
        "known_companies": map("|".join, names_by_record(cyrillic=lang == "bg")),
        "villages": map(register.cyrillic if lang == "bg" else str, open_lists.villages(lang)),
        "stock": register.stock(lang, vocabulary) if public else filter(None, companies),
    }
    if public:
        tables["register"] = register.word_uses(lang, vocabulary)
        if lang in word_vectors.PIPELINES:
            words, vectors = word_vectors.read_vectors(lang)
            tables["vector_clusters"] = word_vectors.clusters(words, vectors)
            kinds = word_vectors.kinds(words, vectors, _examples(lang, docs, vocabulary))
            # That a dictionary word is no name goes without saying, and would take half the table.
            tables["kinds"] = {
                word: kind
                for word, kind in kinds.items()
                if kind != f"0 {word_vectors.NO_NAME}" or not vocabulary.word(word).flags & Flag.ORDINARY
            }
        lists |= {"open_companies": open_lists.listed_companies(vocabulary), "brands": open_lists.brands()}
    for folder in (corpus / "tables", corpus / "lists"):
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
    for name, table in tables.items():
        (corpus / "tables" / f"{name}.json").write_text(json.dumps(table, ensure_ascii=False), encoding="utf-8")
        print(f"table {name}: {len(table):,} words")
    for name, entries in lists.items():
        unique = sorted(set(entries))
        (corpus / "lists" / f"{name}.txt").write_text("\n".join(unique), encoding="utf-8")
        print(f"list {name}: {len(unique):,} names")


def _examples(lang: str, docs: list[Doc], vocabulary: Vocabulary) -> dict[str, set[str]]:
    """Words of each kind: the one-word names and surnames of the training text and the lists, and its other words."""
    labels: dict[str, Counter[str]] = defaultdict(Counter)
    for token in (token for doc in docs for token in doc if not token.is_lower):
        alone = token.ent_iob_ == "B" and not (token.i + 1 < len(token.doc) and token.nbor().ent_iob_ == "I")
        if alone or token.ent_type_ in ("", PERSON) or vocabulary.word(token.text).flags & Flag.ORDINARY:
            labels[token.text][token.ent_type_ if alone or token.ent_type_ == PERSON else ""] += 1
    examples = defaultdict(set)
    for word, counts in labels.items():
        examples[counts.most_common(1)[0][0] or word_vectors.NO_NAME].add(word)
    names = re.split(r"[|;\n]", "".join(file.read_text(encoding="utf-8") for file in ASSETS.glob("**/companies/*.txt")))
    examples[COMPANY] |= {
        name for name in names if len(name) > 2 and not vocabulary.word(name).flags & Flag.ORDINARY
    } - labels.keys()
    examples[LOCATION] |= set(open_lists.towns(lang, examples[COMPANY])) - labels.keys()
    examples.pop(IGNORE, None)
    return examples


if __name__ == "__main__":
    typer.run(main)
