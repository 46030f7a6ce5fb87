import os

import pytest

from scripts.browser import chromium_path


@pytest.fixture(scope="session")
def needs_chromium():
    try:
        chromium_path()
    except FileNotFoundError as error:
        pytest.skip(str(error))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("COMPANYNER_NO_SKIPS"):
        report.outcome = "failed"
    return report
