"""A fifth language from outside the package, with data and a config alone, as `docs/languages.md` shows."""

import shutil
from pathlib import Path

import pytest
import spacy
from marking import marked, pipeline
from spacy.cli.train import train
from spacy.training import Example

from spacy_companyner.errors import CompanyNerError
from spacy_companyner.lang import load_profile

EXAMPLE = Path(__file__).parent.parent / "docs/dutch"


def test_dutch(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(EXAMPLE, tmp_path / "dutch"))
    train("config.cfg", tmp_path / "trained")
    monkeypatch.chdir(tmp_path)
    shutil.rmtree(tmp_path / "dutch")
    nlp = spacy.load(tmp_path / "trained/model-last")
    doc = nlp("Gisteren heeft Zandvliet Kabels V.O.F. een order van Heineken gekregen.")
    assert marked(doc) == "Gisteren heeft [Zandvliet Kabels V.O.F.] een order van [Heineken] gekregen."
    assert doc.ents[0]._.legal_form == "V.O.F."
    nlp.get_pipe("company_ner").add_companies([{"name": "Torvia Staal B.V.", "id": "1"}])
    assert [ent.kb_id_ for ent in nlp("De omzet van Torvia Staal groeit.").ents] == ["1"]


def test_an_unknown_key_in_language_data(tmp_path):
    (tmp_path / "language.toml").write_text('legal_form = ["BV"]')
    with pytest.raises(CompanyNerError, match="unknown keys.*legal_forms"):
        load_profile(tmp_path)


def test_training_data_with_no_company():
    nlp = pipeline()
    example = Example.from_dict(nlp.make_doc("Peter schläft."), {"entities": [(0, 5, "PERSON")]})
    with pytest.raises(CompanyNerError, match="no COMPANY mention.*PERSON"):
        nlp.initialize(lambda: [example])
