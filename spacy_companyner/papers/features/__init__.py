"""The papers' feature groups."""
