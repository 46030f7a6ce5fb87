"""Import paths and attributes that earlier releases offered, pointed at today's. Nothing in the package uses them."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from operator import attrgetter
from types import ModuleType
from typing import TypeVar

T = TypeVar("T", bound=type)

_MODULES = {
    "evaluation.selection": ["papers.feature_selection"],
    "features.association": ["papers.features.association"],
    "finder": [],
    "finder.model": ["detection.model"],
    "formats.knowledge": ["formats.lists.knowledge"],
    "formats.markup": ["formats.labelled.markup"],
    "names.harvest": ["papers.harvest"],
    "names.scene": ["gazetteer.matches", "gazetteer.knowledge"],
    "rules.memory": ["rules.evidence"],
    "text.page": ["text.batch"],
}
_CLASSES = {"Batch": "Page", "DocumentEvidence": "Memory", "Matches": "Scene", "TaggedSpans": "Proposals"}
_ATTRIBUTES = {
    "DocumentEvidence": {"page": "batch", "scene": "matches"},
    "Knowledge": {"survey": "match"},
    "Lesson": {"memory": "evidence"},
    "Matches": {"page": "batch"},
}


def keeps_released_names(cls: T) -> T:
    """Give a class, and its attributes, the names that they had as well."""
    if cls.__name__ in _CLASSES:
        setattr(sys.modules[cls.__module__], _CLASSES[cls.__name__], cls)
    for old, new in _ATTRIBUTES.get(cls.__name__, {}).items():
        setattr(cls, old, property(attrgetter(new)))
    return cls


class MovedModules(MetaPathFinder, Loader):
    """Imports an old path as a module that holds the names of its successors."""

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        package, _, old = name.partition(".")
        return ModuleSpec(name, self, is_package=True) if package == __package__ and old in _MODULES else None

    def exec_module(self, module: ModuleType) -> None:
        for new in _MODULES[module.__name__.partition(".")[2]]:
            successor = vars(import_module(f".{new}", __package__))
            vars(module).update({name: value for name, value in successor.items() if not name.startswith("__")})
