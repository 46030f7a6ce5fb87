"""A sample of each bundled model's own training text. Adapting a model rehearses it, so as not to forget."""

from pathlib import Path

from ..storage import unpack

KIND = "rehearsal text"


def rehearsal_path(lang: str) -> Path:
    return Path(__file__).parent / f"{lang}.rehearsal"


def rehearsal(lang: str) -> list[str]:
    """No texts for a language without a bundled model."""
    path = rehearsal_path(lang)
    return unpack(KIND, path.read_bytes())["texts"] if path.is_file() else []
