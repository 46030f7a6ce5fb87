"""Named, versioned functions in spaCy's `misc` registry, so that a config can choose them."""

from collections.abc import Callable
from typing import Any, TypeVar

from spacy.util import registry

from .errors import CompanyNerError

T = TypeVar("T")


def register(kind: str, name: str) -> Callable[[T], T]:
    """Register a function as `companyner.<kind>.<name>`."""

    def decorate(function: T) -> T:
        registry.misc.register(f"companyner.{kind}.{name}", func=function)
        return function

    return decorate


def resolve(kind: str, name: str) -> Any:
    """The function registered as `companyner.<kind>.<name>`, or else as `name` itself."""
    prefix = f"companyner.{kind}."
    for candidate in (prefix + name, name):
        if candidate in registry.misc:
            return registry.misc.get(candidate)
    known = sorted(key.removeprefix(prefix) for key in registry.misc.get_all() if key.startswith(prefix))
    raise CompanyNerError(
        f"There is no {kind} named {name!r}. Choose from {', '.join(known)}, "
        f"or register your own with @spacy.registry.misc({name!r}) before the pipeline is built."
    )
