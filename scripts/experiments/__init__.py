"""Makes each paper's main table again on public corpora. `docs/experiments.md` shows the results."""
