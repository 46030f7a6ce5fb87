"""From documents to results in input order, in one process or several."""

import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Generator, Iterable, Iterator, Mapping
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from itertools import groupby

from spacy.language import Language

from ..errors import CompanyNerError
from ..formats.documents.document import Document
from ..text.batch import in_batches
from ..text.mention import LinkedEvent, Result
from .events import events_in
from .mentions import Mentions, mentions_in

# Forked workers share the model and the list with their parent. Other systems cannot fork safely.
_START_METHOD = "fork" if sys.platform == "linux" else "spawn"
_BATCHES_AHEAD = 4
"""For each worker: enough that none waits while another is busy with a long document."""

ByLanguage = Mapping[str, Language]
"""The pipeline for each `Document.lang`. It may load one when that is first asked for."""

_Found = tuple[Mentions, tuple[LinkedEvent, ...] | None]
_worker_pipelines: ByLanguage


def find_all(nlp: Language | ByLanguage, documents: Iterable[Document], jobs: int = 1) -> Generator[Result, None, None]:
    pipelines = {"": nlp} if isinstance(nlp, Language) else nlp
    batches = in_batches(documents, lambda document: len(document.text))
    if jobs > 1:
        yield from _in_workers(pipelines, batches, jobs)
        return
    for batch in batches:
        yield from _results(batch, _search(pipelines, batch))


def _search(pipelines: ByLanguage, batch: list[Document]) -> list[_Found]:
    found = {}
    for lang in dict.fromkeys(document.lang for document in batch):
        own = [document for document in batch if document.lang == lang]
        found[lang] = iter(mentions_in(pipelines[lang], [each.text for each in own], [each.id for each in own]))
    mentions = [next(found[document.lang]) for document in batch]
    return [(own, events_in(pipelines[each.lang], each.text, own)) for each, own in zip(batch, mentions, strict=True)]


def _results(batch: list[Document], found: list[_Found]) -> Iterator[Result]:
    return (document.with_mentions(*own) for document, own in zip(batch, found, strict=True))


def _in_workers(pipelines: ByLanguage, batches: Iterable[list[Document]], jobs: int) -> Iterator[Result]:
    """A new language takes new workers, so that they share its model and list with their parent too."""
    loaded: dict[str, Language] = {}

    def languages_so_far(batch: list[Document]) -> int:
        loaded.update({document.lang: pipelines[document.lang] for document in batch})
        return len(loaded)

    for _, run in groupby(batches, languages_so_far):
        yield from _in_pool(dict(loaded), run, jobs)


def _in_pool(pipelines: ByLanguage, batches: Iterable[list[Document]], jobs: int) -> Iterator[Result]:
    """`nlp.pipe` with `n_process` would send whole `Doc` objects back, and keep their strings in every process."""
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context(_START_METHOD), _start_worker, (pipelines,))
    waiting = deque[tuple[list[Document], Future[list[_Found]]]]()

    def oldest() -> Iterator[Result]:
        batch, future = waiting.popleft()
        return _results(batch, future.result())

    try:
        for batch in batches:
            waiting.append((batch, pool.submit(_work, batch)))
            if len(waiting) >= _BATCHES_AHEAD * jobs:
                yield from oldest()
        while waiting:
            yield from oldest()
    except BrokenProcessPool as error:
        raise CompanyNerError("A worker process was killed, perhaps for lack of memory. Try fewer --jobs.") from error
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker(pipelines: ByLanguage) -> None:
    global _worker_pipelines
    _worker_pipelines = pipelines
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches all processes; the parent winds up.
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """The workers of a killed parent would wait for their next batch for ever."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _work(batch: list[Document]) -> list[_Found]:
    return _search(_worker_pipelines, batch)
