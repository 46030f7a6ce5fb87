"""The report's size, and the browser's processor time for it, at 1,000 and at 10,000 documents.

python -m benchmarks.report CORPUS LANG. A corpus with fewer documents is repeated.
"""

import sys
from collections.abc import Callable
from itertools import cycle, islice
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import Browser

from scripts.browser import chromium
from spacy_companyner.cli.common import ListOptions, load_pipeline
from spacy_companyner.cli.corpus import Corpus
from spacy_companyner.cli.pipelines import Pipelines
from spacy_companyner.corpus.digest import Digest
from spacy_companyner.formats.documents.document import DocumentOptions
from spacy_companyner.formats.outputs.report import write_report

SIZES = (1_000, 10_000)


def browser_seconds(browser: Browser, path: Path) -> dict[str, float]:
    """Processor time, since the clock would count the machine's other work too."""
    page = browser.new_page()
    session = page.context.new_cdp_session(page)
    session.send("Performance.enable", {"timeDomain": "threadTicks"})
    steps: dict[str, Callable[[], object]] = {
        "open": lambda: page.goto(path.as_uri()),
        "search": lambda: page.fill("#search", "a"),
        "show a company": lambda: page.click("#ranking .row"),
    }
    seconds: dict[str, float] = {}
    for name, step in steps.items():
        step()
        page.evaluate("new Promise(requestAnimationFrame)")
        metrics = session.send("Performance.getMetrics")["metrics"]
        so_far = next(metric["value"] for metric in metrics if metric["name"] == "TaskDuration")
        seconds[name] = so_far - sum(seconds.values())
    return seconds


def main(corpus: str, lang: str) -> None:
    pipelines = Pipelines(load_pipeline, lang, None, None, ListOptions())
    results = list(islice(Corpus([Path(corpus)], DocumentOptions()).results(pipelines), max(SIZES)))
    with TemporaryDirectory() as folder, chromium() as browser:
        for size in SIZES:
            digest, path = Digest(lang), Path(folder) / f"{size}.html"
            for result in islice(cycle(results), size):
                digest.add(result)
            write_report(digest, path)
            times = ", ".join(f"{name} {seconds:.2f} s" for name, seconds in browser_seconds(browser, path).items())
            print(f"{size:,} documents: {path.stat().st_size / 1e6:.1f} MB, {times}")


if __name__ == "__main__":
    main(*sys.argv[1:])
