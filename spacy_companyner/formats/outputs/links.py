"""Where a document can be opened."""

import re
from pathlib import Path

from ...corpus.passages import Source

# A `file:` address with a host would make Windows log in to that host.
_SAFE = re.compile(r"(https?://[^\s/\\]|file:///(?![/\\]|%2f|%5c))[^\x00-\x1f\x7f\ud800-\udfff]*", re.IGNORECASE)


def link_to(source: Source) -> str:
    """Its address, or else its file. An address comes from the document, so only the web and local files count."""
    if _SAFE.fullmatch(source.url):
        return source.url
    return Path(source.file).absolute().as_uri() if source.file else ""
