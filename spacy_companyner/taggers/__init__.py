"""Sequence taggers behind one protocol. Importing the modules registers them."""

from . import crf, hmm, maxent, rules  # noqa: F401
