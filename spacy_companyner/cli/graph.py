"""`companyner graph`: companies as nodes, and their co-mentions or their ties as edges."""

from enum import StrEnum
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from ..errors import CompanyNerError
from ..formats.documents.document import DocumentOptions
from ..formats.files.messages import choices
from ..formats.files.saving import check_output
from . import common
from .corpus import Corpus, DateField, IdField, Inputs, Jobs, TextField, TitleField, UrlField, leading_language
from .events import EventOptions, Events, EventTypes
from .news import News, SeenFile, Since
from .pipelines import CorrectionsFile, LangOrAuto, Pipelines


class Unit(StrEnum):
    SENTENCE = "sentence"
    DOCUMENT = "document"


def graph(
    inputs: Inputs,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", help="A .graphml, .gexf, .csv or .xlsx file.")
    ],
    within: Annotated[Unit, typer.Option(help="Where two companies must meet.")] = Unit.SENTENCE,
    min_count: Annotated[int, typer.Option(metavar="N", min=1, help="Leave out pairs that meet less often.")] = 1,
    lang: LangOrAuto = None,
    model: common.Model = None,
    companies: common.Companies = None,
    with_subsidiaries: common.WithSubsidiaries = False,
    threshold: common.Threshold = None,
    link_threshold: common.LinkThreshold = None,
    corrections: CorrectionsFile = None,
    only_listed: Annotated[bool, typer.Option("--only-listed", help="Keep only the companies on your list.")] = False,
    events: Events = False,
    event_types: EventTypes = None,
    since: Since = None,
    seen: SeenFile = None,
    jobs: Jobs = 1,
    text_field: TextField = None,
    id_field: IdField = None,
    title_field: TitleField = None,
    date_field: DateField = None,
    url_field: UrlField = None,
    name_column: common.NameColumn = None,
    id_column: common.IdColumn = None,
    alias_columns: common.AliasColumns = None,
    encoding: common.Encoding = None,
    sheet: common.Sheet = None,
) -> None:
    """Write a graph of the companies that are mentioned together, or with --events of their ties."""
    from ..corpus.co_mentions import MOST_COMPANIES, co_mentions
    from ..corpus.companies import rank
    from ..corpus.passages import Collection
    from ..corpus.statements import event_counts, ties
    from ..formats.outputs.graphs import GRAPH_SUFFIXES, library_for, write_graph, write_ties
    from ..lang import profile_for
    from ..text.vocabulary import Vocabulary

    event_options = EventOptions(events, event_types)
    keep = common.narrowing(only_listed, with_subsidiaries)
    if only_listed and not (companies or model):
        raise CompanyNerError("--only-listed needs a list. Give one with --companies.")
    if event_options.wanted and within is Unit.DOCUMENT:
        raise CompanyNerError("A tie is stated in one sentence, so --events cannot go with --within document.")
    options = DocumentOptions(text_field, id_field, encoding, sheet, title_field, date_field, url_field)
    corpus = Corpus(inputs, options, companies, [output], news=News(since, seen), corrections=corrections)
    check_output(output, GRAPH_SUFFIXES)
    library_for(output)
    list_options = common.ListOptions(name_column, id_column, alias_columns, encoding, sheet)
    load = event_options.loading(
        partial(common.load_pipeline, threshold=threshold, link_threshold=link_threshold), lang
    )
    corpus.seeks_events = event_options.wanted
    pipelines = Pipelines(load, lang, model, companies, list_options, corrections)
    results, lang = leading_language(corpus.results(pipelines, jobs), pipelines.lang)
    collection = Collection(Vocabulary(profile_for(lang)))
    for result in results:
        collection.add(keep(result))
    if not collection.documents:
        return corpus.finish()  # Says why. An earlier graph is not replaced by an empty one.
    ranking = rank(collection)
    if event_options.wanted:
        edges = [tie for tie in ties(collection, ranking) if tie.sentences >= min_count]
        cuts = write_ties(output, ranking.companies, edges, event_counts(collection, ranking))
        common.say(*cuts, f"Companies: {len(ranking.companies):,}. Ties: {len(edges):,}. The graph is in {output}.")
        return corpus.finish()
    pairs, crowded = co_mentions(collection, ranking, whole_documents=within is Unit.DOCUMENT)
    pairs = [pair for pair in pairs if pair.together >= min_count]
    cuts = write_graph(output, collection, ranking.companies, pairs)
    if crowded:
        common.say(f"No edges from a {within} with over {MOST_COMPANIES} companies: {choices(crowded)}.")
    common.say(*cuts, f"Companies: {len(ranking.companies):,}. Pairs: {len(pairs):,}. The graph is in {output}.")
    corpus.finish()
