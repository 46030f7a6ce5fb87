"""Texts to search, from files of any kind. A new document format joins `reading.py`."""
