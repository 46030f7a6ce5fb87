"""Labelled corpora to train on or to score against. A new format joins `corpora.py`."""
