"""Files in and out: name lists, corpora, documents and reports."""
