"""Makes each paper's main table again on public corpora. `docs/experiments.md` shows the results."""

from spacy_companyner import papers  # noqa: F401  (registers their taggers and features)
