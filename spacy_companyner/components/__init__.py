"""Thin adapters between spaCy and the layers below. Only this package writes to a `Doc`."""
