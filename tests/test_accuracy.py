"""A floor under each bundled model, on the project's own text. Most of that is training text, so the figure says
that the parts fit together, not how good the model is."""

from pathlib import Path

import pytest

from spacy_companyner.evaluation.scores import predict, score
from spacy_companyner.formats.labelled.markup import read_markup_files
from spacy_companyner.models import bundled
from spacy_companyner.text.mention import Labelled

ASSETS = Path(__file__).parent.parent / "assets"


@pytest.mark.parametrize(("lang", "floor"), [("de", 90), ("en", 84), ("pl", 87), ("bg", 87)])
def test_f1(lang, floor):
    documents = list(read_markup_files(ASSETS / lang / "text"))[::5]
    assert score(documents, predict(bundled(lang), documents)).f1 >= floor


@pytest.mark.parametrize(
    ("lang", "text", "expected"),
    [
        ("en", "He crashed a Volvo on the way home.", []),
        ("en", "A Volvo spokeswoman declined to comment.", ["Volvo"]),
        ("de", "Er stieg in seinen Nissan und fuhr davon.", []),
        ("de", "Ein Nissan-Sprecher bestätigte das.", ["Nissan"]),
    ],
)
def test_a_thing_called_by_its_makers_name_is_no_company(lang, text, expected):
    (found,) = predict(bundled(lang), [Labelled(text, ())])
    assert [text[mention.start : mention.end] for mention in found] == expected
