"""Builds a model's knowledge from the list files and word tables that a training config names."""

import json
from collections.abc import Iterable, Iterator
from glob import glob
from pathlib import Path

from ...errors import CompanyNerError
from ...gazetteer.automaton import Automaton
from ...gazetteer.knowledge import Knowledge
from ...lang import load_profile, profile_for
from ...registry import register
from ...text.vocabulary import Table, Vocabulary


@register("knowledge", "v1")
def read_knowledge(
    language: str,
    lists: dict[str, list[str]] | None = None,
    classes: dict[str, list[str]] | None = None,
    tables: str | None = None,
) -> Knowledge:
    """`language` is a bundled language's code, or a folder with a `language.toml`.

    `lists` and `classes` give file patterns for each name list and each word class; a pattern that
    starts with `?` may match nothing. `tables` is a folder of JSON word tables.
    """
    is_code = language.isalpha() and len(language) <= 3 and not (Path(language) / "language.toml").exists()
    profile = profile_for(language) if is_code else load_profile(Path(language))
    known: dict[str, Table] = {}
    for pattern in _files([f"{tables}/*.json"] if tables else []):
        known[pattern.stem] = json.loads(pattern.read_text(encoding="utf-8"))
    stemming = Vocabulary(profile, known)
    for name, patterns in (classes or {}).items():
        known[f"class:{name}"] = dict.fromkeys(_class_keys(stemming, name, _lines(patterns)), "")
    vocabulary = Vocabulary(profile, known)
    return Knowledge(
        vocabulary, Automaton.build(vocabulary, {name: _lines(patterns) for name, patterns in (lists or {}).items()})
    )


def _class_keys(vocabulary: Vocabulary, word_class: str, lines: Iterable[list[str]]) -> Iterator[str]:
    """One-word entries, by stem where the language inflects them."""
    for text in (name for line in lines for name in line):
        keys = vocabulary.keys(text)
        if len(keys) == 1 and len(keys[0]) > 2:
            declined = vocabulary.profile.inflects_names or word_class.endswith("adjective") and text.islower()
            yield vocabulary.stem(keys[0]) + "~" if declined and len(keys[0]) > 3 else keys[0]


def _files(patterns: Iterable[str]) -> Iterator[Path]:
    for pattern in patterns:
        found = sorted(glob(pattern.removeprefix("?")))
        if not found and not pattern.startswith("?"):
            raise CompanyNerError(
                f"No file matches {pattern}. Check the path in the config, and that the lists are built."
            )
        yield from map(Path, found)


def _lines(patterns: Iterable[str]) -> Iterator[list[str]]:
    for file in _files(patterns):
        for line in file.read_text(encoding="utf-8-sig").splitlines():
            if names := [name.strip() for name in line.split("|") if name.strip()]:
                yield names
