"""Find company names in text, as a spaCy component. `method.py` shows how, and `docs/api.md` is the reference."""

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

from .errors import CompanyNerError
from .released_names import MovedModules

if TYPE_CHECKING:
    from .components.ner import CompanyNER
    from .detection.model import Recipe
    from .features.base import Group, TextFeature, WordFeature
    from .names.aliases import Step
    from .taggers.base import TaggedSpans, Tagger
    from .text.mention import Mention

__version__ = "0.2.0"
__all__ = [
    "CompanyNER", "CompanyNerError", "Group", "Mention", "Recipe", "Step", "TaggedSpans", "Tagger", "TextFeature",
    "WordFeature",
]  # fmt: skip

_HOMES = ("text.mention", "names.aliases", "features.base", "taggers.base", "detection.model", "components.ner")

sys.meta_path.append(MovedModules())


def __getattr__(name: str) -> Any:
    """The exports are imported when first asked for, since they bring spaCy with them."""
    for home in _HOMES if name in __all__ else ():
        if hasattr(module := import_module(f".{home}", __name__), name):
            return getattr(module, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
