"""The pipelines of a run over documents: one, or under `--lang auto` one for each language."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..errors import CompanyNerError
from ..names.entry import Entry, Skipped
from . import common

if TYPE_CHECKING:
    from spacy.language import Language

AUTO = "auto"
LangOrAuto = Annotated[
    str | None,
    typer.Option("--lang", metavar="CODE", help="The language: de, en, pl, bg, or auto for each document's own."),
]
CorrectionsFile = Annotated[
    Path | None, typer.Option("--corrections", metavar="FILE", help="Your corrections, as the report saves them.")
]


class Pipelines(dict[str, "Language"]):
    """By a document's `lang`, which is empty unless it was detected. A language is loaded when it first comes up."""

    def __init__(
        self,
        load: Callable[[str | None, str | None], "Language"],
        lang: str | None,
        model: str | None,
        companies: Sequence[Path] | None,
        options: common.ListOptions,
        corrections: Path | None = None,
        own_columns: bool = False,
    ) -> None:
        """Whatever is wrong with the model or the list shows here, before any output is touched."""
        from ..formats.lists.corrections import read_corrections

        self._load = load
        self.lang = (lang or "").lower()
        self._corrections_file = corrections
        self.corrections = read_corrections(corrections, self.lang) if corrections else []
        """With those that were saved in `model`."""
        self.unknown_ids: list[Skipped] = []
        if self.lang == AUTO:
            if model:
                raise CompanyNerError(
                    "--lang auto uses the bundled models, and --model has one language. Leave one out."
                )
            from ..runner.languages import detector

            detector()
            self._lists = _read_lists(companies, "", options, own_columns)
            self.entries: Sequence[Entry] = [entry for _, entries in self._lists for entry in entries]
            return
        nlp = load(lang, model)
        self.lang = str(nlp.lang)
        if own_columns:  # A compiled list does not keep them, so the rows are held here.
            self._lists = _read_lists(companies, self.lang, options, own_columns)
            self.entries = [*_compiled_list(nlp), *(entry for _, entries in self._lists for entry in entries)]
            self._add_lists(nlp)
        else:
            common.add_companies(nlp, companies, options)
            self.entries = _compiled_list(nlp)
        self._add_corrections(nlp)
        self[""] = _warmed(nlp)

    def __missing__(self, lang: str) -> "Language":
        nlp = self._load(lang, None)
        self._add_lists(nlp, f" ({lang})")
        self._add_corrections(nlp)
        self[lang] = _warmed(nlp)
        return nlp

    def _add_lists(self, nlp: "Language", tag: str = "") -> None:
        for path, entries in self._lists:
            counts, *doubtful = str(common.list_taker(nlp).add_companies(entries)).splitlines()
            # The skipped rows were reported when the list was read, and are not among these entries.
            common.say(f"{path}{tag}: {counts.rpartition(', ')[0]}", *doubtful)

    def _add_corrections(self, nlp: "Language") -> None:
        ner = common.pipe_with(nlp, "add_corrections")
        if self._corrections_file:
            if ner is None:
                raise CompanyNerError("The pipeline takes no corrections. Use one with company_ner.")
            summary = ner.add_corrections(self.corrections)
            if not self:  # Every language has the same list, so once is enough.
                common.report_list(str(self._corrections_file), summary)
                self.unknown_ids = summary.skipped
        self.corrections = ner.corrections.all if ner else []


def _read_lists(
    paths: Sequence[Path] | None, lang: str, options: common.ListOptions, own_columns: bool
) -> list[tuple[Path, list[Entry]]]:
    return [(path, common.read_list(common.list_path(path), lang, options, own_columns)) for path in paths or ()]


def _compiled_list(nlp: "Language") -> Sequence[Entry]:
    taker = common.pipe_with(nlp, "add_companies")
    return getattr(taker, "gazetteer", taker).user_list if taker else ()


def _warmed(nlp: "Language") -> "Language":
    """With its model loaded, once for all workers."""
    from ..runner.mentions import mentions_in

    mentions_in(nlp, ["."])
    return nlp
