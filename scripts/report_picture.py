"""Makes docs/report.png from the sample. Run it from the project's root: python -m scripts.report_picture"""

import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from .browser import chromium

FIND = ["find", "assets/sample", "--lang", "de", "--companies", "assets/sample/companies.csv"]


def main() -> None:
    with TemporaryDirectory() as folder, chromium() as browser:
        report = Path(folder) / "report.html"
        subprocess.run([sys.executable, "-m", "spacy_companyner.cli", *FIND, "-o", report], check=True)
        page = browser.new_page(viewport={"width": 1320, "height": 800}, device_scale_factor=1.5)
        page.goto(f"{report.as_uri()}#company/id%3AK-1001")
        page.wait_for_selector("mark")
        page.screenshot(path="docs/report.png")


if __name__ == "__main__":
    main()
