"""From documents to results in input order, in one process or several."""

import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Generator, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool

from spacy.language import Language

from ..errors import CompanyNerError
from ..formats.documents.reading import Document
from ..text.batch import in_batches
from ..text.mention import Result
from .mentions import Mentions, mentions_in

# Forked workers share the model and the list with their parent. Other systems cannot fork safely.
_START_METHOD = "fork" if sys.platform == "linux" else "spawn"
_BATCHES_AHEAD = 4
"""For each worker: enough that none waits while another is busy with a long document."""

_worker_nlp: Language


def find_all(nlp: Language, documents: Iterable[Document], jobs: int = 1) -> Generator[Result, None, None]:
    batches = in_batches(documents, lambda document: len(document.text))
    if jobs > 1:
        yield from _in_workers(nlp, batches, jobs)
        return
    for batch in batches:
        yield from _results(batch, mentions_in(nlp, [document.text for document in batch]))


def _in_workers(nlp: Language, batches: Iterable[list[Document]], jobs: int) -> Iterator[Result]:
    """`nlp.pipe` with `n_process` would send whole `Doc` objects back, and keep their strings in every process."""
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context(_START_METHOD), _start_worker, (nlp,))
    waiting = deque[tuple[list[Document], Future[list[Mentions]]]]()

    def oldest() -> Iterator[Result]:
        batch, future = waiting.popleft()
        return _results(batch, future.result())

    try:
        for batch in batches:
            waiting.append((batch, pool.submit(_work, [document.text for document in batch])))
            if len(waiting) >= _BATCHES_AHEAD * jobs:
                yield from oldest()
        while waiting:
            yield from oldest()
    except BrokenProcessPool as error:
        raise CompanyNerError("A worker process was killed, perhaps for lack of memory. Try fewer --jobs.") from error
    finally:
        pool.shutdown(cancel_futures=True)


def _results(batch: list[Document], found: list[Mentions]) -> Iterator[Result]:
    return (Result(*document, mentions) for document, mentions in zip(batch, found, strict=True))


def _start_worker(nlp: Language) -> None:
    global _worker_nlp
    _worker_nlp = nlp
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches all processes; the parent winds up.
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """The workers of a killed parent would wait for their next batch for ever."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _work(texts: list[str]) -> list[Mentions]:
    return mentions_in(_worker_nlp, texts)
