"""What loading a list costs with the automaton and with the index, by the number of phrases."""

from functools import partial

import pyarrow.parquet

from scripts.open_lists import gleif_files
from spacy_companyner.detection.model import Model
from spacy_companyner.gazetteer import aho_corasick
from spacy_companyner.gazetteer.index import PhraseIndex
from spacy_companyner.gazetteer.phrases import Phrases
from spacy_companyner.identity.user_list import UserList
from spacy_companyner.models import bundled_path, vocabulary_for
from spacy_companyner.names.entry import Entry

from .common import seconds


def main() -> None:
    names = pyarrow.parquet.read_table(gleif_files()[0])["Entity.LegalName"].to_pylist()
    model = seconds(lambda: Model.from_bytes(bundled_path("de").read_bytes()))
    aho_corasick.MOST_PHRASES = 10**9
    print("    names   phrases  automaton  index  (as shares of the time to load the German model)")
    for size in (1_000, 10_000, 30_000, 100_000):
        parts = UserList(vocabulary_for("de")).extended(map(Entry, names[:size]))[0].matcher.to_parts()
        both = parts, PhraseIndex.of([Phrases(**parts)]).to_parts()
        automaton, index = (seconds(partial(aho_corasick.matcher_from, each)) / model for each in both)
        print(f"{size:9,} {len(parts['lengths']):9,} {automaton:10.2f} {index:6.2f}")


if __name__ == "__main__":
    main()
