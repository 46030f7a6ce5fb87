"""Imports flow one way, in the order of the table in `docs/method.md`."""

import ast
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parent.parent
PACKAGE = ROOT / "spacy_companyner"


def test_each_package_imports_only_those_before_it():
    order = re.findall(
        r"^\| `(\w+)` \|", (ROOT / "docs/method.md").read_text(encoding="utf-8").split("## The code")[1], re.M
    )
    assert set(order) == {path.parent.name for path in PACKAGE.glob("*/__init__.py")}
    upwards = []
    for path in PACKAGE.glob("*/**/*.py"):
        package, *inner = path.relative_to(PACKAGE).parts
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level == len(inner) + 1:
                names = [node.module.split(".")[0]] if node.module else [alias.name for alias in node.names]
                upwards += [(path.name, name) for name in names if name in order[order.index(package) + 1 :]]
    assert upwards == [("factories.py", "papers")]  # Only so that its parts are registered.


def test_finding_companies_imports_nothing_heavy():
    code = (
        "import sys, spacy; nlp = spacy.blank('de'); nlp.add_pipe('company_ner'); assert nlp('Die Siemens AG').ents;"
        "print(sorted({'sklearn', 'scipy', 'pandas', 'pyarrow'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout == "[]\n"
