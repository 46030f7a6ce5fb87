"""Named groups of features, chosen in a config. Importing the modules registers them."""

from . import association, conjunctions, derived, document, lists, morphology, predicates, words  # noqa: F401
