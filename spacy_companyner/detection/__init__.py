"""Says which spans are companies: candidates, their rescoring, overrides and selection."""
