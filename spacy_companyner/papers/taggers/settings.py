"""Checks the `settings` of a recipe against what its tagger takes."""

from collections.abc import Mapping
from typing import Any, TypeVar

from ...errors import CompanyNerError

T = TypeVar("T")


def checked(defaults: T, settings: Mapping[str, Any], tagger: str) -> T:
    """The defaults, a dataclass, with the settings in their place. Every number must be positive."""
    known = vars(defaults)
    for name, value in settings.items():
        if name not in known:
            raise CompanyNerError(
                f"The tagger {tagger} has no setting {name!r}. Its settings are {', '.join(known)}; "
                "remove the others from the recipe."
            )
        kind = type(known[name])
        fits = type(value) is kind or kind is float and type(value) is int
        if not fits or kind in (int, float) and value <= 0:
            wanted = {bool: "true or false", int: "a whole number above 0", float: "a number above 0"}.get(kind, "text")
            raise CompanyNerError(f"The setting {name} of the tagger {tagger} is {value!r}, but must be {wanted}.")
    return type(defaults)(**known | dict(settings))
