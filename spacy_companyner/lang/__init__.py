"""Language data. Each language is a folder with a `language.toml`; `docs/languages.md` has its keys."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any

from ..errors import CompanyNerError

_HERE = Path(__file__).parent
_FILE = "language.toml"


class Profile:
    """One language's data, on top of what all languages share. Models carry their own copy."""

    def __init__(self, data: dict[str, Any]) -> None:
        self.data = data
        data = _shared() | data  # A model saved before a key was added gets what all languages share.
        self.conjunctions: list[str] = data["conjunctions"].split()
        self.endings: list[tuple[str, str]] = [rule.partition(">")[::2] for rule in data["endings"].split()]
        self.detached_endings: list[str] = data["detached_endings"].split()
        self.genitive: str = data["genitive"]
        self.shortest_stem: int = data["shortest_stem"]
        self.snowball: str = data["snowball"]
        self.inflects_names: bool = data["inflects_names"]
        self.joins_compounds: bool = data["joins_compounds"]
        self.capitalises_nouns: bool = data["capitalises_nouns"]
        self.legal_forms: list[str] = data["legal_forms"]
        self.leading_forms: list[str] = data["leading_forms"]
        self.open_forms: tuple[str, ...] = tuple(data["open_forms"])
        self.figurative_forms: list[str] = data["figurative_forms"]
        self.prefix_forms: tuple[str, ...] = tuple(data["prefix_forms"])
        self.unmistakable_forms: list[str] = data["unmistakable_forms"]
        self.surname_particles: list[str] = data["surname_particles"]
        self.patterns: dict[str, list[str]] = data["patterns"]
        self.filters: dict[str, list[str]] = data["filters"]
        self.classes: dict[str, list[str]] = {name: words.split() for name, words in data["classes"].items()}


def load_profile(folder: Path | None = None) -> Profile:
    """The profile in a folder; with none, only what all languages share."""
    shared = _shared()
    if folder is None:
        return Profile(shared)
    own = _read(folder / _FILE)
    if unknown := sorted(set(own) - set(shared)):
        raise CompanyNerError(f"{folder / _FILE} has unknown keys {unknown}. The keys are {sorted(shared)}.")
    merged = shared | own
    for key in ("legal_forms", "leading_forms"):
        merged[key] = own.get(key, []) + shared[key]
    merged["filters"] = shared["filters"] | own.get("filters", {})
    merged["classes"] = shared["classes"] | {
        name: f"{shared['classes'].get(name, '')} {words}" for name, words in own.get("classes", {}).items()
    }
    return Profile(merged)


@cache
def profile_for(lang: str) -> Profile:
    """The bundled profile of a language, or the shared one where there is none."""
    return load_profile(_HERE / lang if (_HERE / lang / _FILE).is_file() else None)


def event_data(lang: str) -> dict[str, Any]:
    """Trigger phrases and word classes. A model of events carries its own copy."""
    return _read(_HERE / lang / "events.toml")


@cache
def entry_data() -> dict[str, Any]:
    """How lists write names, whatever their language."""
    return _read(_HERE / "entries.toml")


@cache
def sector_data() -> dict[str, dict[str, str]]:
    """For each sector, the words that tell it in each language."""
    return _read(_HERE / "sectors.toml")


def bundled_profiles() -> list[Profile]:
    return [profile_for(path.parent.name) for path in sorted(_HERE.glob(f"*/{_FILE}"))]


@cache
def _shared() -> dict[str, Any]:
    return _read(_HERE / "shared.toml")


def _read(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except (OSError, ValueError) as error:
        raise CompanyNerError(f"Cannot read the language data in {path}: {error}. See docs/languages.md.") from error
