"""The service in `docs/service.md`, run from the page's own code."""

import gc
import json
import weakref
from concurrent.futures import ThreadPoolExecutor
from itertools import islice

import pytest

from benchmarks.service import documented_service, fresh_words
from spacy_companyner import CompanyNerError

TEXT = "Die Torvia Bau GmbH wächst."


@pytest.fixture
def service():
    service = documented_service("de")
    service.set_list([{"name": "Torvia Bau GmbH", "id": "old"}])
    return service


def ids(service):
    return [company["id"] for company in json.loads(json.dumps(service.find(TEXT)))]


def test_the_list_is_replaced_while_requests_come_in(service):
    rows = [{"name": f"{word} AG", "id": word} for word in islice(fresh_words(), 200)]
    with ThreadPoolExecutor(3) as pool:
        answers = [pool.submit(ids, service) for _ in range(100)]
        service.set_list([*rows, {"name": "Torvia Bau GmbH", "id": "new"}])
    assert all(answer.result() in (["old"], ["new"]) for answer in answers)
    assert ids(service) == ["new"]


def test_a_bad_list_leaves_the_old_one(service, tmp_path):
    with pytest.raises(CompanyNerError):
        service.set_list(tmp_path / "missing.csv")
    assert ids(service) == ["old"]


def test_spacy_keeps_no_words(service):
    ids(service)
    before = len(service._nlp.vocab.strings)
    for word in map(str.title, islice(fresh_words(), 20)):
        assert service.find(f"Der {word}-Chef führt die {word} AG.")
    assert len(service._nlp.vocab.strings) == before


def test_a_replaced_list_is_freed(service):
    ids(service)
    old = weakref.ref(service._ner.gazetteer.user_list)
    service.set_list(["Quenby Tools AG"])
    ids(service)
    gc.collect()
    assert old() is None


@pytest.mark.parametrize("running", [True, False])
def test_a_call_leaves_the_garbage_collector_as_it_was(running):
    (gc.enable if running else gc.disable)()
    try:
        documented_service("de").find("Die Talbau AG wächst.")
        assert gc.isenabled() == running
    finally:
        gc.enable()
