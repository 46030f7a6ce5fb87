"""The knowledge and the recipe in a bundled model's config."""

from collections.abc import Collection
from typing import Any

from spacy.util import load_config

from spacy_companyner.detection.model import Recipe
from spacy_companyner.formats.lists.knowledge import read_knowledge
from spacy_companyner.gazetteer.knowledge import Knowledge


def bundled_knowledge(lang: str, lists_left_out: Collection[str] = ()) -> Knowledge:
    sources = {key: value for key, value in _section(lang)["knowledge"].items() if key != "@misc"}
    sources["lists"] = {name: files for name, files in sources["lists"].items() if name not in lists_left_out}
    return read_knowledge(**sources)


def bundled_recipe(lang: str) -> Recipe:
    return Recipe.from_config(_section(lang)["recipe"])


def _section(lang: str) -> Any:
    return load_config(f"configs/{lang}.cfg", interpolate=True)["initialize"]["components"]["company_ner"]
