"""Opens a local page in headless Chromium, for the report's tests and its picture."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager

from playwright.sync_api import Browser, sync_playwright

_NAMES = ("chromium", "chromium-browser", "google-chrome")


def chromium_path() -> str:
    """The one that the variable CHROMIUM names, or else the one on PATH."""
    setting = os.environ.get("CHROMIUM")
    path = next(filter(None, map(shutil.which, [setting] if setting else _NAMES)), None)
    if path is None:
        raise FileNotFoundError(
            "Chromium was not found. Install it (Debian: apt-get install chromium), "
            "or set CHROMIUM to the path of Chromium or Chrome."
        )
    return path


@contextmanager
def chromium() -> Iterator[Browser]:
    path = chromium_path()
    # Chromium's sandbox does not start as root.
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, chromium_sandbox=not is_root)
