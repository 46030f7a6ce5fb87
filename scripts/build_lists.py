"""Builds the word tables and the name lists that do not come from `assets/`."""

import json
import shutil
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated

import spacy
import typer
from spacy.tokens import DocBin

from spacy_companyner.lang import profile_for
from spacy_companyner.text.vocabulary import Table, Vocabulary
from spacy_companyner.text.words import split

from . import open_lists, word_tables
from .corpora import ASSETS


def main(
    lang: str, corpus: Path, public: Annotated[bool, typer.Option(help="Add the open company lists.")] = False
) -> None:
    """Reads `train.spacy` in the corpus folder, and writes `lists/` and `tables/` beside it."""
    profile = profile_for(lang)
    docs = DocBin().from_disk(corpus / "train.spacy").get_docs(spacy.blank(lang).vocab)
    seen = Counter(word for doc in docs for word in split(doc.text)[1::2])
    tables: dict[str, Table] = {"usage": word_tables.usage(lang)}
    if profile.inflects_names:
        names = [file.read_text(encoding="utf-8") for file in sorted(ASSETS.glob(f"{lang}/*/*.txt"))]
        tables["lemmas"] = word_tables.lemmas(lang, Vocabulary(profile), [*names, *filter(str.istitle, seen)])
    tables["ordinary"] = word_tables.ordinary(lang, Vocabulary(profile, tables), seen)
    vocabulary = Vocabulary(profile, tables)
    tables["countries"] = word_tables.countries(lang, vocabulary)
    lines = (
        line for file in ASSETS.glob("*/companies/*.txt") for line in file.read_text(encoding="utf-8").splitlines()
    )
    companies = {name for line in lines for name in line.split("|")}
    lists: dict[str, Iterable[str]] = {
        "first_names": open_lists.person_names(lang, "first_names"),
        "surnames": open_lists.person_names(lang, "last_names"),
        "places": [*word_tables.country_names(lang), *open_lists.towns(lang, companies)],
    }
    if public:
        tables["register"] = open_lists.register_words(lang, vocabulary)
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


if __name__ == "__main__":
    typer.run(main)
