"""Writes a register's name as an export would, or as a text would. Each function gives None where it does not apply."""

from collections.abc import Callable
from random import Random
from typing import NamedTuple

from anyascii import anyascii

from spacy_companyner.names.plain_names import PlainNames

_SHORT = {
    "international": "Intl", "holdings": "Hldgs", "services": "Svcs", "management": "Mgmt", "manufacturing": "Mfg",
    "investments": "Invts", "gesellschaft": "Ges.", "deutschland": "Dtl.", "verwaltungs": "Verw.",
}  # fmt: skip
_STATUS = {
    "DE": [" i.L.", " in Liquidation", " i. Ins.", " (in Insolvenz)"],
    "PL": [" W LIKWIDACJI", " w upadłości", " W RESTRUKTURYZACJI"],
    "": [" (IN LIQUIDATION)", " - in administration", " **DO NOT USE**"],
}
_PLACES = {
    "DE": [", Kassel", " Filiale Bremen", " (Ulm)", " - Zweigniederlassung Süd", " Passau"],
    "PL": [", Radom", " ODDZIAŁ W POZNANIU", " z siedzibą w Opolu"],
    "": [", Leeds", " - Dublin Branch", " (Glasgow)"],
}
_CYRILLIC = str.maketrans(
    dict(zip("abvgdezijklmnoprstufhcwqy", "абвгдезижклмнопрстуфхкукй", strict=True)) | {"x": "кс"}
)


class Split(NamedTuple):
    """A name before its legal form, and the rest."""

    bare: str
    form: str
    country: str

    @classmethod
    def of(cls, name: str, country: str) -> "Split":
        words, reader = name.split(), PlainNames.of()
        whole = reader.read(name)
        cuts = (cut for cut in range(1, len(words)) if reader.read(" ".join(words[:cut])).key == whole.key)
        cut = next(cuts, len(words)) if whole.form else len(words)
        return cls(" ".join(words[:cut]).rstrip(","), " ".join(words[cut:]), country)

    def with_name(self, bare: str) -> str:
        return f"{bare} {self.form}".strip()

    @property
    def whole(self) -> str:
        return self.with_name(self.bare)


Spoiler = Callable[[Split, Random], str | None]


def _appended(choices: dict[str, list[str]]) -> Spoiler:
    return lambda name, chance: name.whole + chance.choice(choices.get(name.country, choices[""]))


def _article(name: Split, chance: Random) -> str:
    return chance.choice(["The {}", "{} (The)", "{}, The"]).format(name.whole)


def _cut_off(name: Split, chance: Random) -> str | None:
    width = chance.choice([30, 35, 40])
    return name.whole[:width].strip() if len(name.whole) > width else None


def _two_names(name: Split, chance: Random) -> str:
    return chance.choice(
        ["{} d/b/a Quick Corner", "{} t/a Brightly", "{} (vormals Nordwerk GmbH)", "Ostwerk Ltd formerly {}"]
    ).format(name.whole)


def _shortened(name: Split, chance: Random) -> str | None:
    words = name.bare.split()
    places = [i for i, word in enumerate(words) if i and len(word) > 7 and word.isalpha()]
    if not places:
        return None
    word = words[i := chance.choice(places)]
    consonants = word[0] + "".join(letter for letter in word[1:-1] if letter.lower() not in "aeiou")[:3] + word[-1]
    words[i] = _SHORT.get(word.lower()) or chance.choice([word[: chance.randint(3, 6)], word[:5] + ".", consonants])
    return name.with_name(" ".join(words))


def _surname_first(name: Split, chance: Random) -> str | None:
    words = name.bare.split()
    return name.with_name(" ".join(words[::-1])) if len(words) == 2 and name.bare.replace(" ", "").isalpha() else None


def _leading_form(name: Split, chance: Random) -> str | None:
    if name.country == "PL":
        return (
            chance.choice(["P.P.H.U. ", "PHU ", "PRZEDSIĘBIORSTWO HANDLOWO-USŁUGOWE ", "FIRMA HANDLOWA "]) + name.whole
        )
    return f"{name.form} {name.bare}" if name.form == "GmbH" else None


def _joined(name: Split, chance: Random) -> str | None:
    first, *rest = name.bare.replace("-", " ").split()
    return name.with_name(" ".join([first + rest[0], *rest[1:]])) if rest and (first + rest[0]).isalpha() else None


def _misspelt(name: Split, chance: Random) -> str | None:
    bare = name.bare
    places = [i for i in range(1, len(bare) - 1) if bare[max(i - 3, 0) : i + 3].isalpha() and len(bare) > 5]
    if not places:
        return None
    i = chance.choice(places)
    slips = [
        bare[:i] + bare[i + 1 :],
        bare[: i + 1] + bare[i:],
        bare[:i] + bare[i + 1] + bare[i] + bare[i + 2 :],
        bare[:i] + chance.choice("eanr") + bare[i + 1 :],
    ]
    return name.with_name(chance.choice(slips))


def _other_script(name: Split, chance: Random) -> str:
    other = (
        anyascii(name.bare).replace("'", "a")
        if any(letter > "Ѐ" for letter in name.bare)
        else name.bare.lower().translate(_CYRILLIC).title()
    )
    return name.with_name(other)


def _leading_words(name: Split, chance: Random) -> str | None:
    words = name.bare.split()
    return " ".join(words[: chance.randint(1, min(len(words) - 1, 3))]).rstrip(" &+-,") if len(words) > 1 else None


def _clipped(name: Split, chance: Random) -> str | None:
    """As headlines do: `Talbau Pharma`."""
    first, second, *_ = *name.bare.split(), "", ""
    return f"{first} {second[: chance.randint(4, 6)]}" if len(second) > 8 and second.isalpha() else None


def _initials(name: Split, chance: Random) -> str | None:
    words = PlainNames.of().read(name.bare).words
    return "".join(word[0] for word in words).upper() if 2 < len(words) < 6 else None


def inflected(name: str, lang: str, chance: Random) -> str:
    """Now and then with an ending, in the roughest way."""
    if not name[-1:].islower() or chance.random() > (0.3 if lang == "pl" else 0.06):
        return name
    if lang == "pl":
        return name[:-1] + "y" if name[-1] == "a" else name + chance.choice(["u", "em"]) * (name[-1] not in "eiouy")
    first, *rest = name.split()
    if lang == "bg" or lang == "de" and rest and first.endswith(("sche", "te")):
        return " ".join([first + ("n" if lang == "de" else "та" * first.endswith("а")), *rest])
    return name.removesuffix("s") if name[-1] == "s" and lang == "en" else name + "s"


ON_A_LIST: dict[str, Spoiler] = {
    "article": _article,
    "state tag": lambda name, chance: name.whole + chance.choice([" /DE/", "/NY", " /NEW/"]),
    "share class": lambda name, chance: (
        name.whole + chance.choice([" - Common Stock", " Class B Ordinary Shares", " Inhaber-Aktien o.N."])
    ),
    "status": _appended(_STATUS),
    "town or branch": _appended(_PLACES),
    "cut off": _cut_off,
    "two names": _two_names,
    "shortened words": _shortened,
    "surname first": _surname_first,
    "leading form or prefix": _leading_form,
}
IN_A_TEXT: dict[str, Spoiler] = {
    "joined words": _joined,
    "typing error": _misspelt,
    "shortened in the text": _shortened,
    "other script": _other_script,
    "leading words": _leading_words,
    "clipped words": _clipped,
    "initials": _initials,
}
