"""How well names from a list are found and linked: register names, spoiled ones, and inflected Polish ones."""

import random
from collections import Counter, defaultdict
from pathlib import Path
from typing import Any

import pyarrow.parquet
import spacy
import typer
from spacy.language import Language

from scripts.fetch import GITHUB, fetch
from scripts.linking.register import Register
from scripts.linking.spoiling import IN_A_TEXT, ON_A_LIST, Split
from scripts.open_lists import gleif_files
from spacy_companyner.formats.labelled.tagged_tokens import to_labelled
from spacy_companyner.models import vocabulary_for
from spacy_companyner.models.linking import known_companies
from spacy_companyner.names.aliases import Aliaser
from spacy_companyner.names.name import Speller

_SENTENCES = (
    "Den Zuschlag erhielt {} aus dem Nachbarkreis.",
    "{} hat für das vergangene Jahr einen Verlust gemeldet.",
    "Wie am Montag bekannt wurde, verhandelt {} mit mehreren Banken.",
    "Die Rechnung von {} ist seit drei Wochen offen.",
    "Seit dem Frühjahr arbeitet sie bei {} in der Buchhaltung.",
    "Das Gericht wies die Klage gegen {} ab.",
    "Zu den Gläubigern gehört auch {}, wie aus den Akten hervorgeht.",
    "Wir haben den Vertrag mit {} zum Jahresende gekündigt.",
    "Ob {} das Angebot annimmt, ist offen.",
    "Größter Kunde ist weiterhin {}.",
)
_COUNTRIES = {
    "DE": ("de", _SENTENCES),
    "PL": (
        "pl",
        ("Umowę podpisała w piątek firma {}.", "Wczoraj {} ogłosiła zwolnienia.", "Dostawcą jest {} z Mazowsza."),
    ),
    "GB": (
        "en",
        ("The contract went to {} in March.", "{} reported a loss for the year.", "A creditor, {}, has sued."),
    ),
}
app = typer.Typer()


@app.command()
def german(names: int = 1000, seed: int = 0, whole_register: bool = False, errors: bool = False) -> None:
    """Random register names, in full and without the legal form. The list is the sample, or all German names."""
    table = pyarrow.parquet.read_table(gleif_files(), filters=[("Entity.LegalAddress.Country", "==", "DE")])
    rows = [
        {"name": name, "id": lei}
        for name, lei in zip(table["Entity.LegalName"].to_pylist(), table["LEI"].to_pylist(), strict=True)
    ]
    chance = random.Random(seed)
    sample = chance.sample(rows, names)
    nlp = _pipeline("de", rows if whole_register else sample)
    aliaser = Aliaser(Speller(vocabulary_for("de")), ["legal_form.v1"])
    for title, shorten in (("in full", False), ("without the legal form", True)):
        counts: Counter[str] = Counter()
        for row in sample:
            name = (
                aliaser.expand(aliaser.speller.name(row["name"]))[-1].name.text
                if shorten
                else " ".join(row["name"].split())
            )
            sentence = chance.choice(_SENTENCES)
            ents = nlp(sentence.format(name)).ents
            found = [ent for ent in ents if _bare(ent.text) == _bare(name)]
            counts.update(
                found=len(found),
                ids=sum(bool(ent.kb_id_) for ent in ents),
                right=sum(ent.kb_id_ == row["id"] for ent in ents),
            )
            if errors and (not found or any(ent.kb_id_ not in ("", row["id"]) for ent in ents)):
                print(f"  {name!r}: {[(ent.text, ent.id_) for ent in ents]}")
        print(f"{title}: {counts['found'] / names:.1%} found; {counts['right']} of {counts['ids']} ids are right")


@app.command()
def spoiled(names: int = 1000, seed: int = 1, errors: bool = False) -> None:
    """Small German, Polish and British companies, each spoiled in one way, on the list or in the text. No clubs."""
    register, chance = Register(), random.Random(seed)
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for country, (lang, sentences) in _COUNTRIES.items():
        trials = [_trial(register, country, chance) for _ in range(-(-names // len(_COUNTRIES)))]
        nlp = _pipeline(lang, [{"name": listed, "id": lei} for _, lei, listed, _ in trials])
        for way, lei, listed, written in trials:
            ids = [ent.kb_id_ for ent in nlp(chance.choice(sentences).format(written)).ents if ent.kb_id_]
            for row in (way, "all"):
                counts[row].update(names=1, linked=lei in ids, ids=len(ids), right=ids.count(lei))
            if errors and ids != [lei]:
                print(f"  {way}: {written!r} for {listed!r}{', WRONG' * bool(set(ids) - {lei})}")
    for way, count in counts.items():
        print(f"{way}: {count['linked']} of {count['names']} link; {count['right']} of {count['ids']} ids are right")


def _trial(register: Register, country: str, chance: random.Random) -> tuple[str, str, str, str]:
    """The way, the id, and the name as listed and as written."""
    way, spoil = chance.choice([*ON_A_LIST.items(), *IN_A_TEXT.items()])
    if way == "leading form or prefix" and country == "GB":
        return _trial(register, country, chance)
    while True:
        entry = register.draw(chance, [country])
        name = Split.of(entry.name, country)
        cased = (
            name._replace(bare=name.bare.title(), form=name.form.lower() if country == "PL" else name.form.title())
            if entry.name.isupper()
            else name
        )
        is_small = known_companies().resolve(known_companies().describe(entry)) is None
        if (
            name.form
            and "e.V." not in entry.name
            and is_small
            and (changed := spoil(name if way in ON_A_LIST else cased, chance))
        ):
            written = chance.choice([cased.whole, cased.bare])
            return (way, entry.id, changed, written) if way in ON_A_LIST else (way, entry.id, entry.name, changed)


@app.command()
def polish(mirror: str = GITHUB, errors: bool = False) -> None:
    """KPWr's inflected company names, with all its base forms as the list."""
    rows = [
        line.split("\t")
        for file in fetch("polem", mirror)
        for line in Path(file).read_text(encoding="utf-8").splitlines()
    ]
    pairs = [(row[0].strip(), _spaced(row[1])) for row in rows if row[5] == "nam_org_company"]
    nlp = _pipeline("pl", [{"name": base, "id": base.lower()} for base in sorted({base for base, _ in pairs})])
    inflected = [(base, form) for base, form in pairs if _bare(base).lower() != _bare(form).lower()]
    for title, chosen in (("all names", pairs), ("those that differ from their base form", inflected)):
        right = 0
        for base, form in chosen:
            ents = nlp(f"Wczoraj pisano o tym, że {form} to ważny temat.").ents
            right += (linked := any(ent.kb_id_ == base.lower() for ent in ents))
            if errors and not linked and chosen is inflected:
                print(f"  {form!r} ({base}): {[(ent.text, ent.kb_id_) for ent in ents]}")
        print(f"{title}: {right} of {len(chosen)} link to the right entry ({right / len(chosen):.1%})")


def _pipeline(lang: str, companies: list[dict[str, str]]) -> Language:
    nlp = spacy.blank(lang)
    ner: Any = nlp.add_pipe("company_ner")
    ner.add_companies(companies)
    return nlp


def _spaced(tokens: str) -> str:
    """The file's own column of spaces is often wrong."""
    return to_labelled([[(token, "O") for token in tokens.split()]], lambda label, name: None, "").text


def _bare(name: str) -> str:
    return name.strip(" .\"'„“”")


if __name__ == "__main__":
    app()
