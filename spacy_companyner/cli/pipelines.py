"""The pipelines of a run over documents: one, or under `--lang auto` one for each language."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..errors import CompanyNerError
from . import common

if TYPE_CHECKING:
    from spacy.language import Language

AUTO = "auto"
LangOrAuto = Annotated[
    str | None,
    typer.Option("--lang", metavar="CODE", help="The language: de, en, pl, bg, or auto for each document's own."),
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
    ) -> None:
        """Whatever is wrong with the model or the list shows here, before any output is touched."""
        self._load = load
        self.lang = (lang or "").lower()
        if self.lang != AUTO:
            nlp = load(lang, model)
            common.add_companies(nlp, companies, options)
            self[""], self.lang = _warmed(nlp), str(nlp.lang)
            return
        if model:
            raise CompanyNerError("--lang auto uses the bundled models, and --model has one language. Leave one out.")
        from ..runner.languages import detector

        detector()
        self._lists = [(path, common.read_list(common.list_path(path), "", options)) for path in companies or ()]

    def __missing__(self, lang: str) -> "Language":
        nlp = self._load(lang, None)
        for path, entries in self._lists:
            common.report_list(f"{path} ({lang})", nlp.get_pipe("company_ner").add_companies(entries))  # type: ignore[attr-defined]
        self[lang] = _warmed(nlp)
        return nlp


def _warmed(nlp: "Language") -> "Language":
    """With its model loaded, once for all workers."""
    from ..runner.mentions import mentions_in

    mentions_in(nlp, ["."])
    return nlp
