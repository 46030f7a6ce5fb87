"""Rows and columns from CSV, JSON, workbooks and data frames. A new table format joins `reading.py`."""
