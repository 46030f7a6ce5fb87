"""A floor under each bundled model, on the project's own text. Most of that is training text, so the figure says
that the parts fit together, not how good the model is."""

from pathlib import Path

import pytest

from spacy_companyner.evaluation.scores import predict, score
from spacy_companyner.formats.labelled.markup import read_markup_files
from spacy_companyner.models import bundled

ASSETS = Path(__file__).parent.parent / "assets"


@pytest.mark.parametrize(("lang", "floor"), [("de", 90), ("en", 84), ("pl", 87), ("bg", 87)])
def test_f1(lang, floor):
    documents = list(read_markup_files(ASSETS / lang / "text"))[::5]
    assert score(documents, predict(bundled(lang), documents)).f1 >= floor
