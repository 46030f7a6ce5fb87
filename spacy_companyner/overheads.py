"""Two costs of Python itself that the method does without."""

import gc
from collections.abc import Callable
from typing import Any, Generic, TypeVar

T = TypeVar("T")


class CollectorPaused:
    """A batch makes many objects and no cycles. Looking for some among them took up to a tenth of the time."""

    def __enter__(self) -> None:
        self._was_running = gc.isenabled()
        gc.disable()

    def __exit__(self, *_: object) -> None:
        if self._was_running:
            gc.enable()


class lazy(Generic[T]):
    """`functools.cached_property` without the lock that it has in Python 3.11, for objects of one batch."""

    def __init__(self, compute: Callable[[Any], T]) -> None:
        self._compute, self._name, self.__doc__ = compute, compute.__name__, compute.__doc__

    def __get__(self, owner: object, _: type | None = None) -> T:
        if owner is None:
            return self  # type: ignore[return-value]
        value = owner.__dict__[self._name] = self._compute(owner)
        return value
