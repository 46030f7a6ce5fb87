"""The written records are well formed, and the bundled file holds them."""

from scripts.known_companies import with_owners
from scripts.records import read_records
from spacy_companyner.models.linking import known_companies


def test_the_bundled_file_is_built_from_the_records():
    written = with_owners(list(read_records()))
    bundled = list(known_companies().directory.entries)[: len(written)]
    assert len(written) >= 10_000
    assert [(each.name, each.aliases, each.lei, each.parent, each.sectors) for each in bundled] == [
        (each.name, each.aliases, each.lei, each.parent, each.sectors) for each in written
    ]
