"""Writes companies and their co-mentions or ties as GraphML, GEXF or a table. `docs/report.md` lists the fields."""

import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from types import ModuleType
from typing import Any

from ... import __version__
from ...corpus.co_mentions import EXAMPLES, CoMention
from ...corpus.companies import Company
from ...corpus.passages import Collection
from ...corpus.statements import Tie
from ..files.messages import require
from ..files.saving import replacing
from .sheets import Sheet, Workbook
from .spreadsheets import csv_writer

GRAPH_SUFFIXES = (".graphml", ".gexf", ".csv", ".tsv", ".xlsx")

_EXAMPLE_FIELDS = [f"example_{number + 1}" for number in range(EXAMPLES)]
_EDGE_FIELDS = ["count", "documents", "score", *_EXAMPLE_FIELDS, "stories"]
_TIE_FIELDS = ["relation", "status", "count", "documents", "confidence", *_EXAMPLE_FIELDS]
"""Not `type`, which GEXF and Gephi keep for whether an edge is directed."""
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def library_for(path: Path) -> ModuleType | None:
    """networkx, unless it is a table. Call this before a long run, so that a missing extra does not waste it."""
    if path.suffix.lower() == ".xlsx":
        require("openpyxl", "xlsx", f"Writing {path}")
    return require("networkx", "graph", f"Writing {path}") if path.suffix.lower() in (".graphml", ".gexf") else None


def write_graph(
    path: Path, collection: Collection, companies: Sequence[Company], pairs: Sequence[CoMention]
) -> list[str]:
    """Tells what had to be cut, as `write_ties` does."""
    keys, networkx = _node_keys(companies), library_for(path)
    if networkx is None:
        edges = [(pair.first, pair.second, _edge(collection, pair)) for pair in pairs]
        return _write_table(path, companies, edges, _EDGE_FIELDS)
    graph = networkx.Graph(name=f"Co-mentions, by spacy_companyner {__version__}")
    graph.add_nodes_from(zip(keys, map(_node, companies), strict=True))
    for pair in pairs:
        graph.add_edge(keys[pair.first], keys[pair.second], weight=float(pair.together), **_edge(collection, pair))
    return _write_network(path, networkx, graph)


def write_ties(
    path: Path, companies: Sequence[Company], ties: Sequence[Tie], events: Sequence[Counter[str]]
) -> list[str]:
    """`events` has each company's counts by type, which become attributes of its node."""
    keys, networkx = _node_keys(companies), library_for(path)
    edges = [(tie.company, tie.other, _tie(tie)) for tie in ties]
    if networkx is None:
        return _write_table(path, companies, edges, _TIE_FIELDS)
    graph = networkx.MultiDiGraph(name=f"Ties, by spacy_companyner {__version__}")
    for key, company, counts in zip(keys, companies, events, strict=True):
        graph.add_node(key, **_node(company), **{_plain(f"events_{kind}"): count for kind, count in counts.items()})
    for number, (a, b, fields) in enumerate(edges):
        graph.add_edge(keys[a], keys[b], number, label=fields["relation"], weight=float(fields["count"]), **fields)
    return _write_network(path, networkx, graph)


def _write_network(path: Path, networkx: ModuleType, graph: Any) -> list[str]:
    with replacing(path) as temporary:
        (networkx.write_gexf if path.suffix.lower() == ".gexf" else networkx.write_graphml)(graph, temporary)
    return []


def _write_table(
    path: Path, companies: Sequence[Company], edges: Sequence[tuple[int, int, dict[str, Any]]], fields: Sequence[str]
) -> list[str]:
    keys, headings = _node_keys(companies), ["source", "target", "source_kb_id", "target_kb_id", *fields]
    rows = [[keys[a], keys[b], companies[a].id, companies[b].id, *values.values()] for a, b, values in edges]
    with replacing(path) as temporary:
        if path.suffix.lower() == ".xlsx":
            book = Workbook(path)
            book.add(Sheet("Edges", headings, lambda: rows, "the document that the example names"))
            book.save(temporary)
            return book.cuts
        with csv_writer(temporary, headings) as write:
            write(rows)
    return []


def _tie(tie: Tie) -> dict[str, Any]:
    values = [_plain(tie.type), tie.status, tie.sentences, tie.documents, tie.confidence, *map(_plain, tie.examples)]
    return dict(zip(_TIE_FIELDS, [*values, *[""] * EXAMPLES], strict=False))


def _node_keys(companies: Sequence[Company]) -> list[str]:
    """Names, which are readable in any tool. Namesakes get their id, or else their rank."""
    keys = [_plain(company.name) for company in companies]
    while repeated := {key for key, count in Counter(keys).items() if count > 1}:
        for place, company in enumerate(companies):
            if keys[place] in repeated:
                has_id = company.id and keys[place] == _plain(company.name)
                keys[place] += f" [{_plain(company.id)}]" if has_id else f" #{place + 1}"
    return keys


def _node(company: Company) -> dict[str, Any]:
    return {
        "label": _plain(company.name),
        "kb_id": _plain(company.id),
        "candidates": _plain("|".join(company.candidates)),
        "listed": company.listed,
        "documents": company.documents,
        "mentions": company.mentions,
    }


def _edge(collection: Collection, pair: CoMention) -> dict[str, Any]:
    examples = [_plain(collection.quote(*example)) for example in pair.examples]
    examples += [""] * (EXAMPLES - len(examples))
    return dict(zip(_EDGE_FIELDS, [pair.together, pair.documents, pair.score, *examples, pair.stories], strict=True))


def _plain(text: str) -> str:
    return _NOT_IN_XML.sub("\ufffd", text)
