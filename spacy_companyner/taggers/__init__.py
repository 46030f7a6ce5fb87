"""Sequence taggers behind one protocol. Importing the modules registers them."""

from . import crf, rules  # noqa: F401
