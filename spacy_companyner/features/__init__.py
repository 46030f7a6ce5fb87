"""Named groups of features, chosen in a config. Importing the modules registers them."""

from . import document, lists, topics, words  # noqa: F401
