"""Results are the same however a pipeline is run, saved or sent, and damage gives an error."""

import io
import json
import pickle
import random
import shutil
import zipfile
from pathlib import Path

import pytest
import spacy
from marking import everything, pipeline
from spacy.tokens import DocBin

from spacy_companyner import models, storage
from spacy_companyner.errors import CompanyNerError
from spacy_companyner.formats.labelled.markup import read_markup_files
from spacy_companyner.text.batch import Reader

NAMES = [{"name": "Zirbelwind AG", "id": "1"}, {"name": "Infineon Technologies AG", "id": "2", "aliases": ["Infineon"]}]
TEXTS = [
    "Der Zirbelwind-Chef lobt die Zirbelwind AG.",
    "",
    *(each.text for each in read_markup_files(Path(__file__).parent.parent / "assets/de/text/news_a01.txt")),
]


@pytest.fixture(scope="module")
def nlp():
    return pipeline("de", NAMES)


@pytest.fixture(scope="module")
def expected(nlp):
    results = [everything(nlp(text)) for text in TEXTS]
    assert results[0][1][0]["id"] == "1" and sum(len(spans) for spans, _ in results) > 200
    return results


@pytest.fixture(scope="module")
def saved(nlp, tmp_path_factory):
    folder = tmp_path_factory.mktemp("pipeline")
    nlp.to_disk(folder)
    return folder


def results(nlp, **options):
    return [everything(doc) for doc in nlp.pipe(TEXTS, **options)]


@pytest.mark.parametrize("options", [{}, {"batch_size": 3}, {"n_process": 2, "batch_size": 4}], ids=str)
def test_batches_and_workers(nlp, expected, options):
    assert results(nlp, **options) == expected


def test_earlier_documents_and_a_full_cache_do_not_matter(expected):
    nlp = pipeline("de", NAMES)
    assert [everything(nlp(text)) for text in reversed(TEXTS)] == expected[::-1]
    tagger = nlp.get_pipe("company_ner").tagger
    tagger._reader = Reader(tagger.knowledge.vocabulary, capacity=50)
    assert results(nlp, batch_size=2) == expected


def test_disk_needs_no_bundled_model(saved, expected, monkeypatch):
    monkeypatch.setattr(models, "bundled", None)
    assert results(spacy.load(saved)) == expected


def test_bytes(nlp, expected):
    assert results(pipeline().from_bytes(nlp.to_bytes())) == expected


def test_pickle(nlp, expected):
    assert results(pickle.loads(pickle.dumps(nlp))) == expected


@pytest.mark.parametrize("store_user_data", [False, True])
def test_docbin(nlp, expected, store_user_data):
    data = DocBin(docs=nlp.pipe(TEXTS), store_user_data=store_user_data).to_bytes()
    assert [everything(doc) for doc in DocBin().from_bytes(data).get_docs(spacy.blank("de").vocab)] == expected


def test_exclude(nlp):
    other = pipeline()
    other.get_pipe("company_ner").from_bytes(nlp.get_pipe("company_ner").to_bytes(exclude=["companies"]))
    assert [ent.kb_id_ for ent in other(TEXTS[0]).ents] == ["", ""]


def test_a_gazetteer_alone_saves_all_it_needs(tmp_path, monkeypatch):
    nlp = pipeline("de", NAMES, "company_gazetteer")
    nlp.to_disk(tmp_path)
    monkeypatch.setattr(models, "bundled", None)
    assert results(spacy.load(tmp_path)) == results(nlp)


def test_saved_files_are_versioned_and_hold_no_pickle(saved):
    files = sorted((saved / "company_ner").iterdir())
    assert [file.name for file in files] == ["companies.zip", "corrections.zip", "model.zip"]
    for file in files:
        with zipfile.ZipFile(file) as archive:
            assert json.loads(archive.read("header.json"))["version"] in range(1, storage.FORMAT_VERSION + 1)
            assert {Path(name).suffix for name in archive.namelist()} <= {".json", ".npy"}


@pytest.mark.parametrize("name", ["model.zip", "companies.zip"])
@pytest.mark.parametrize("damage", ["truncated", "emptied", "flipped", "missing"])
def test_damage_gives_an_error(saved, tmp_path, name, damage):
    file = shutil.copytree(saved, tmp_path / "copy") / "company_ner" / name
    data = bytearray(file.read_bytes())
    for position in random.Random(0).sample(range(len(data)), 40):
        data[position] ^= 0xFF
    file.write_bytes({"truncated": file.read_bytes()[:-500], "flipped": data}.get(damage, b""))
    if damage == "missing":
        file.unlink()
    with pytest.raises(CompanyNerError, match="damaged"):
        spacy.load(tmp_path / "copy")


def test_a_newer_format_asks_for_an_upgrade():
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("header.json", json.dumps({"kind": "component", "version": storage.FORMAT_VERSION + 1}))
    with pytest.raises(CompanyNerError, match="newer.*Upgrade"):
        pipeline().get_pipe("company_ner").from_bytes(buffer.getvalue())
