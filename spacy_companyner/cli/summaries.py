"""The outputs for people, the report and the workbook. Both are written from one digest of the whole run."""

import shutil
from collections.abc import Callable, Iterator
from datetime import datetime
from typing import TYPE_CHECKING

import typer

from .. import __version__
from ..text.mention import Result
from .common import say
from .corpus import Corpus, leading_language
from .outputs import Temporaries, is_summary
from .pipelines import Pipelines

if TYPE_CHECKING:
    from ..corpus.digest import Run


class Summaries:
    def __init__(self, files: Temporaries, pipelines: Pipelines) -> None:
        self._files = {output: file for output, file in files.items() if is_summary(output)}
        self._pipelines = pipelines

    def taking(self, results: Iterator[Result], keep: Callable[[Result], Result]) -> Iterator[Result]:
        """What `keep` leaves of the results. The digest sees the rest too, for the names to confirm."""
        from ..corpus.digest import Digest

        results, lang = leading_language(results, self._pipelines.lang)
        self._digest = Digest(lang, self._pipelines.entries)
        for result in results:
            kept = keep(result)
            if self._files:
                self._digest.add(kept, result.mentions)
            yield kept

    def write(self, corpus: Corpus, context: typer.Context) -> None:
        from ..formats.outputs.report import write_report
        from ..formats.outputs.workbook import write_workbook

        self._digest.run = self._run(corpus, context)
        for output, file in self._files.items():
            if corpus.has_nothing_new and output.is_file():
                # Under --seen, running a week's command twice would otherwise cost that week's results.
                say(f"Nothing is new, so {output} stays as it was.")
                shutil.copy2(output, file)
            elif output.suffix.lower() == ".html":
                write_report(self._digest, file)
            else:
                for cut in write_workbook(self._digest, file, output):
                    say(f"{output}: {cut}")

    def _run(self, corpus: Corpus, context: typer.Context) -> "Run":
        from ..corpus.digest import Run

        digest = self._digest
        facts = [("Made by", f"spacy_companyner {__version__}"), *_arguments(context)]
        facts.append(("Result", ", ".join(corpus.counts())))
        if dates := sorted(source.date for source in digest.collection.sources if source.date):
            facts.append(("Dates of the mentions", f"{dates[0]} to {dates[-1]}"))
        if self._files and digest.entries:
            mentioned = len(set(digest.places) - {None})
            facts.append(("Mentioned", f"{mentioned:,} of {mentioned + len(digest.unmentioned):,} on your list"))
        skipped = [(where, why) for where, why in (*self._pipelines.unknown_ids, *corpus.skipped)]
        made = datetime.now().astimezone().strftime("%Y-%m-%d %H:%M %Z")
        return Run(made, facts, corpus.unreadable, skipped, corpus.news.undated, self._pipelines.corrections)


def _arguments(context: typer.Context) -> Iterator[tuple[str, str]]:
    """Those that differ from their defaults, and bear on the results."""
    for parameter in context.command.params:
        value = context.params.get(parameter.name or "")
        if value not in (None, (), [], parameter.default) and parameter.name not in ("output", "resume", "jobs"):
            label = parameter.opts[0] if parameter.opts[0].startswith("-") else "Documents from"
            values = value if isinstance(value, list | tuple) else ["yes" if value is True else value]
            yield label, ", ".join(map(str, values))
