"""Sentences, companies merged across documents, their co-mentions and the graph files."""

import csv
import errno

import networkx
import pytest
from marked_results import collect

from spacy_companyner.corpus.co_mentions import MOST_COMPANIES, co_mentions
from spacy_companyner.corpus.companies import rank
from spacy_companyner.errors import CompanyNerError
from spacy_companyner.formats.files.saving import replacing
from spacy_companyner.formats.outputs.graphs import write_graph

SENTENCES = {
    "only those with a company": ("Es regnet. [Talbau] wächst. Es schneit.", ["Talbau wächst."]),
    "a headline": ("[Talbau] wächst\n\nUnd [Orvex] auch.", ["Talbau wächst", "Und Orvex auch."]),
    "no cut inside a name": ("Bei [Hurra! Reisen] wird gestreikt.", ["Bei Hurra! Reisen wird gestreikt."]),
    "leading space": ("  \n[Talbau]", ["Talbau"]),
    "no company": ("Es regnet.", []),
}


@pytest.mark.parametrize("marked, expected", SENTENCES.values(), ids=SENTENCES)
def test_sentences(marked, expected):
    passages = collect(marked).passages
    assert [passage.text for passage in passages] == expected
    assert all(text[each.start : each.end] == each.company for _, text, mentions in passages for each in mentions)


# Each case: the language, one mention a document, and the companies with their numbers of documents.
MERGES = {
    "one id, two names": ("de", "[Talbau|Talbau AG|1] [TB|Talbau Nord AG|1] [Talbau AG||1]", {"Talbau AG 1": 3}),
    "one name, two ids": ("de", "[Talbau||1] [Talbau||2] [Talbau]", {"Talbau 1": 1, "Talbau 2": 1, "Talbau": 1}),
    "no mention gains an id": ("de", "[Talbau AG||1] [TALBAU] [Talbau AG]", {"Talbau AG 1": 1, "Talbau AG": 2}),
    "another form does not": ("de", "[Talbau AG||1] [Talbau GmbH]", {"Talbau AG 1": 1, "Talbau GmbH": 1}),
    "an ambiguous name does not": ("de", "[Talbau AG||1] [Talbau||1,2]", {"Talbau AG 1": 1, "Talbau": 1}),
    "a list without ids": ("de", "[Talbau AG||-] [Talbau AG||-] [Talbau]", {"Talbau AG": 2, "Talbau": 1}),
    "case and accents": ("de", "[Müller Bau] [MUELLER BAU] [Müller-Bau] [Müller Bau]", {"Müller Bau": 4}),
    "spaces": ("de", "[TalBau] [Tal Bau] [TalBau]", {"TalBau": 3}),
    "a form spelled out": ("de", "[Talbau AG] [Talbau Aktiengesellschaft] [Talbau]", {"Talbau AG": 3}),
    "two forms": ("de", "[Orvex AG] [Orvex KG] [Orvex]", {"Orvex AG": 1, "Orvex KG": 1, "Orvex": 1}),
    "genitive": ("de", "[Talbaus] [Talbau AG]", {"Talbau AG": 2}),
    "a commoner name is no genitive": ("de", "[Orvis] [Orvis] [Orvi]", {"Orvis": 2, "Orvi": 1}),
    "nor is an acronym": ("de", "[TBS] [TB]", {"TBS": 1, "TB": 1}),
    "German is not stemmed": ("de", "[Berger Bau] [Bergen Bau]", {"Berger Bau": 1, "Bergen Bau": 1}),
    "a declined adjective": ("de", "[Deutschen Talbau] [Deutsche Talbau]", {"Deutsche Talbau": 2}),
    "a group": ("de", "[Orvex] [Orvex-Konzern] [Orvex] [Orvex Holding]", {"Orvex": 3, "Orvex Holding": 1}),
    "Polish cases": ("pl", "[Stalbudu] [Stalbud] [Stalbudem]", {"Stalbud": 3}),
    "an English comma": ("en", "[Orvex, Inc.] [Orvex Inc.] [Orvex Inc.]", {"Orvex Inc.": 3}),
    "a short name twice explained": ("de", "[TBN|Talbau Nord] [TBN|Talbau Nord] [TBN]", {"Talbau Nord": 3}),
    "once is not enough": ("de", "[TBN|Talbau Nord] [TBN]", {"Talbau Nord": 1, "TBN": 1}),
    "nor is a disputed one": (
        "de",
        "[TB|Talbau] [TB|Talbau] [TB|Torbank] [TB|Torbank] [TB]",
        {"Talbau": 2, "Torbank": 2, "TB": 1},
    ),
    "only its list adds to a listed one": ("de", "[TB|Talbau|1] [TB|Talbau|1] [TB]", {"Talbau 1": 2, "TB": 1}),
    "no language": ("", "[Orvex Ltd] [ORVEX] [Orvex Ltd]", {"Orvex Ltd": 3}),
}


@pytest.mark.parametrize("lang, marked, expected", MERGES.values(), ids=MERGES)
def test_merging_in_any_order(lang, marked, expected):
    documents = marked.replace("] [", "]\n[").splitlines()
    for order in (documents, documents[::-1]):
        companies = rank(collect(*order, lang=lang)).companies
        assert {f"{each.name} {each.id}".strip(): each.documents for each in companies} == expected


NEWS = (
    "[Talbau||1] kauft [Orvex]. Damit hat [Talbau||1] bei [Orvex] und [Orvex] das Sagen. Auch [Kestra] bot mit.",
    "[Orvex] beliefert [Talbau||1].",
    "[Talbau||1] wächst.",
    "Es regnet.",
)


def test_ranking():
    companies = rank(collect(*NEWS)).companies
    assert [(each.name, each.listed, each.documents, each.mentions) for each in companies] == [
        ("Talbau", True, 3, 4),
        ("Orvex", False, 2, 4),
        ("Kestra", False, 1, 1),
    ]


def test_within_sentences():
    collection = collect(*NEWS)
    [pair] = co_mentions(collection, rank(collection)).pairs
    assert pair[:5] == (0, 1, 3, 2, pytest.approx(2 * 3 / (4 + 3), abs=1e-4))
    assert [collection.quote(*each) for each in pair.examples] == [
        "Talbau kauft Orvex. [d0]",
        "Orvex beliefert Talbau. [d1]",
    ]


def test_within_documents():
    collection = collect(*NEWS)
    pairs = co_mentions(collection, rank(collection), whole_documents=True).pairs
    assert [pair[:5] for pair in pairs] == [(0, 1, 2, 2, 0.8), (1, 2, 1, 1, 0.6667), (0, 2, 1, 1, 0.5)]
    assert collection.quote(*pairs[2].examples[0]) == "Talbau kauft Orvex. … Auch Kestra bot mit. [d0]"


def test_a_directory_gives_no_pairs_and_is_reported():
    collection = collect(*NEWS, "\n\n".join(f"[Werk {number}]" for number in range(MOST_COMPANIES + 1)))
    pairs, crowded = co_mentions(collection, rank(collection), whole_documents=True)
    assert (len(pairs), crowded) == (3, ["d4"])


def write(path, *documents):
    collection = collect(*documents)
    ranking = rank(collection)
    write_graph(path, collection, ranking.companies, co_mentions(collection, ranking).pairs)
    return path


@pytest.mark.parametrize("name, read", [("g.graphml", networkx.read_graphml), ("g.GEXF", networkx.read_gexf)])
def test_xml_files(tmp_path, name, read):
    graph = read(write(tmp_path / name, *NEWS, "[<script>] & \x01 [Talbau||2]"))
    assert set(graph) == {"Talbau [1]", "Talbau [2]", "Orvex", "Kestra", "<script>"}
    node = {"label": "Talbau", "kb_id": "1", "listed": True, "documents": 3, "mentions": 4}
    assert graph.nodes["Talbau [1]"].items() >= node.items()
    edge = {"weight": 3, "count": 3, "documents": 2, "score": 0.8571, "example_1": "Talbau kauft Orvex. [d0]"}
    assert graph.edges["Talbau [1]", "Orvex"].items() >= edge.items()
    assert graph.edges["<script>", "Talbau [2]"]["example_1"] == "<script> & \ufffd Talbau [d4]"


def test_a_formula_stays_text_in_csv(tmp_path):
    with write(tmp_path / "g.csv", "[=1+1||@7] kauft [Orvex].").open(encoding="utf-8-sig") as file:
        [row] = csv.DictReader(file)
    assert list(row.values()) == ["'=1+1", "Orvex", "'@7", "", "1", "1", "1.0", "'=1+1 kauft Orvex. [d0]", "", "", "1"]


FAILURES = {
    "a full disk": (OSError(errno.ENOSPC, "No space left on device"), CompanyNerError, "g.csv: No space left"),
    "Ctrl-C": (KeyboardInterrupt(), KeyboardInterrupt, None),
}


@pytest.mark.parametrize("failure, raised, message", FAILURES.values(), ids=FAILURES)
def test_a_failed_write_leaves_the_earlier_file(tmp_path, failure, raised, message):
    path = tmp_path / "g.csv"
    path.write_text("earlier")
    with pytest.raises(raised, match=message), replacing(path) as temporary:
        temporary.write_text("half")
        raise failure
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("g.csv", "earlier")]
