"""The workflow runs offline, and fetched corpora are verified."""

import hashlib
import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from scripts.fetch import fetch
from spacy_companyner import __version__
from spacy_companyner.errors import CompanyNerError

ROOT = Path(__file__).parent.parent


def test_all_trains_scores_and_packages_a_wheel_that_loads(tmp_path):
    for folder in ("assets", "configs", "scripts"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    shutil.copy(ROOT / "project.yml", tmp_path)
    for file in sorted((tmp_path / "assets/bg/text").iterdir())[4:]:
        file.unlink()
    command = [sys.executable, "-m", "spacy", "project", "run", "all", ".", "--vars.lang", "bg"]
    subprocess.run(command, cwd=tmp_path, check=True, env=os.environ | {"PIP_NO_INDEX": "1"})
    assert json.loads((tmp_path / "metrics/bg.json").read_text())["companies_f"] > 0.6
    (wheel,) = tmp_path.glob("packages/*/dist/*.whl")
    with zipfile.ZipFile(wheel) as files:
        files.extractall(tmp_path / "site")
    metadata = next(tmp_path.glob("site/*.dist-info/METADATA")).read_text()
    assert re.findall(r"Requires-Dist: spacy.companyner ?(.*)", metadata) == [f">={__version__}"]
    code = "import spacy; print(ascii(spacy.load('bg_companies')('Приходите на Веломакс ООД растат.').ents[0].text))"
    loaded = subprocess.run(
        [sys.executable, "-c", code], cwd=tmp_path / "site", capture_output=True, text=True, check=True
    )
    assert loaded.stdout.strip() == ascii("Веломакс ООД")


@pytest.fixture
def fetching(tmp_path):
    (tmp_path / "mirror/owner").mkdir(parents=True)
    (tmp_path / "mirror/owner/file.txt").write_bytes(b"corpus")
    index = tmp_path / "corpora.tsv"
    index.write_text(f"corpus\tsha256\tpath\ntiny\t{hashlib.sha256(b'corpus').hexdigest()}\towner/file.txt\n")
    return lambda: fetch("tiny", str(tmp_path / "mirror"), tmp_path / "downloads", index)


def test_a_spoilt_download_is_replaced(fetching):
    (file,) = fetching()
    file.write_bytes(b"spoilt")
    assert fetching()[0].read_bytes() == b"corpus"


def test_a_wrong_checksum_is_refused(fetching, tmp_path):
    (tmp_path / "mirror/owner/file.txt").write_bytes(b"other")
    with pytest.raises(CompanyNerError, match="checksum"):
        fetching()
    assert not (tmp_path / "downloads").exists()


def test_a_missing_file_is_an_error(fetching, tmp_path):
    (tmp_path / "mirror/owner/file.txt").unlink()
    with pytest.raises(CompanyNerError, match="Cannot fetch"):
        fetching()
