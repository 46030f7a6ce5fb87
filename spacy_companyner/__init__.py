"""Find company names in text, as a spaCy component. `docs/api.md` lists the public surface."""

__version__ = "0.1.0"
