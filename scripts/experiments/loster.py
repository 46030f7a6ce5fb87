"""Loster et al., table 2: company lists by plain name, alias and stem, alone and within the CRF."""

from collections.abc import Iterable, Iterator, Sequence

from spacy_companyner.evaluation.scores import score
from spacy_companyner.formats.files.messages import require
from spacy_companyner.gazetteer.automaton import Automaton
from spacy_companyner.gazetteer.knowledge import Knowledge
from spacy_companyner.lang import Profile
from spacy_companyner.names.aliases import Aliaser
from spacy_companyner.names.name import Speller
from spacy_companyner.names.spans import longest_first
from spacy_companyner.text.mention import COMPANY, IGNORE, Labelled, Mention
from spacy_companyner.text.vocabulary import Vocabulary

from ..configs import bundled_knowledge
from ..corpora import ASSETS
from ..fetch import fetch
from ..open_lists import gleif_files
from ..records import read_records
from .data import Corpora, only, size, split
from .running import by_document, memories, tag, train
from .tables import Cell, Table, rates

_STEPS = ("legal_form.v1", "special_characters.v1", "case.v1", "country.v1")
_CRF = {"c1": 0.0, "c2": 0.5, "max_iterations": 40}
_PAPER = {
    "GL.DE": (2.3, 82.7), "GL.DE + alias": (31.0, 83.3), "GL.DE + alias + stem": (27.9, 83.4),
    "DBP": (51.5, 84.4), "DBP + alias": (48.3, 84.5), "DBP + alias + stem": (38.2, 84.5),
    "ALL": (31.3, 83.4), "ALL + alias": (31.4, 83.4), "ALL + alias + stem": (14.6, 83.3),
    "Perfect": (89.9, 95.6), "Perfect + stem": (89.9, 95.6),
}  # fmt: skip


def run(corpora: Corpora) -> Iterator[Table]:
    documents = only([COMPANY, IGNORE], corpora.german_news())
    training, test = split(documents, 2)
    bundled = bundled_knowledge("de").vocabulary
    stemming = Vocabulary(bundled.profile, {"countries": bundled.tables["countries"]})
    exact = Vocabulary(Profile(bundled.profile.data | {"endings": ""}))

    def with_crf(knowledge: Knowledge) -> tuple[float, float, float]:
        model = train(training, knowledge, ["loster.v1", "lists.v1"], "crf.v1", **_CRF)
        return rates(score(test, tag(model, test)))

    rows: list[list[Cell]] = [["No list", None, None, None, None, *with_crf(Knowledge(exact)), 80.7]]
    for name, entries in _dictionaries(corpora, documents, stemming):
        vocabulary = stemming if name.endswith("stem") else exact
        knowledge = Knowledge(vocabulary, Automaton.build(vocabulary, {"dictionary": [[each] for each in entries]}))
        alone, within = _PAPER.get(name, (None, None))
        rows.append([name, *rates(score(test, _matches(test, knowledge))), alone, *with_crf(knowledge), within])
    columns = ["List", "Alone P", "R", "F1", "Paper", "In the CRF P", "R", "F1", "Paper"]
    yield Table("loster", columns, rows, f"Training: {size(training, [COMPANY])}. Test: {size(test, [COMPANY])}.")


def _dictionaries(
    corpora: Corpora, documents: Sequence[Labelled], vocabulary: Vocabulary
) -> Iterator[tuple[str, list[str]]]:
    aliaser = Aliaser(Speller(vocabulary), _STEPS)
    stems = {word.stem for each in documents for word in aliaser.speller.name(each.text).words}
    lists: dict[str, tuple[set[str], set[str]]] = {}
    for title, names in _sources(corpora).items():
        plain, aliases = lists[title] = set(), set()
        for name in names[:: round(1 / corpora.share)]:
            for alias in aliaser.expand(aliaser.speller.name(name)):
                # A name with a word that the corpus lacks can match nowhere, and would only take time.
                if all(word.stem in stems for word in alias.name.words):
                    (aliases if alias.distance else plain).add(alias.name.text)
    lists["ALL"] = _union(each[0] for each in lists.values()), _union(each[1] for each in lists.values())
    for title, (plain, aliases) in lists.items():
        yield title, sorted(plain)
        yield from ((f"{title} + {variant}", sorted(plain | aliases)) for variant in ("alias", "alias + stem"))
    perfect = sorted({each.text[start:end] for each in only([COMPANY], documents) for start, end, _ in each.spans})
    yield from (("Perfect", perfect), ("Perfect + stem", perfect))


def _union(sets: Iterable[set[str]]) -> set[str]:
    return set().union(*sets)


def _sources(corpora: Corpora) -> dict[str, list[str]]:
    parquet = require("pyarrow.parquet", "parquet", "Reading GLEIF")
    german = [("Entity.LegalAddress.Country", "==", "DE")]
    own = (file.read_text(encoding="utf-8") for file in sorted(ASSETS.glob("de/companies/*.txt")))
    return {
        "GL.DE": parquet.read_table(gleif_files(), columns=["Entity.LegalName"], filters=german)[0].to_pylist(),
        "DBP": fetch("dbpedia", corpora.mirror)[0].read_text(encoding="utf-8").splitlines(),
        "Ours": [name for text in own for line in text.splitlines() for name in line.split("|")]
        + [name for each in read_records() if each.country in ("DE", "AT", "CH") for name in each.aliases],
    }


def _matches(documents: Sequence[Labelled], knowledge: Knowledge) -> list[list[Mention]]:
    """From left to right, always the longest."""
    mentions = []
    for evidence in memories(documents, knowledge):
        hits = evidence.matches.hits
        spans = sorted(zip(hits.starts.tolist(), hits.ends.tolist(), strict=True), key=lambda span: (span[0], -span[1]))
        mentions += by_document(evidence.batch, [(*span, COMPANY) for span in longest_first(spans)])
    return mentions
