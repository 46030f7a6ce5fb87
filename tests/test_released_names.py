"""Programs written against the first release."""

from importlib import import_module

import pytest
import spacy

import spacy_companyner
from spacy_companyner import CompanyNerError
from spacy_companyner.models import bundled
from spacy_companyner.text.mention import Labelled, Marked

DOCUMENTED = [
    "errors.CompanyNerError",
    "spark.with_mentions",
    "features.association.mutual_information_table",
    "formats.knowledge.read_knowledge",
    "names.harvest.harvest_forms",
    "evaluation.selection.select_features",
    "finder.model.Recipe",
    "formats.markup.read_markup_files",
    "text.mention.Mention",
    "names.aliases.Step",
    "features.base.Group",
    "taggers.base.Tagger",
    "taggers.base.Proposals",
    "rules.memory.Memory",
    "names.scene.Knowledge",
    "names.scene.Scene",
    "text.page.Page",
]


@pytest.mark.parametrize("path", DOCUMENTED)
def test_documented_paths(path):
    module, _, name = path.rpartition(".")
    assert callable(getattr(import_module(f"spacy_companyner.{module}"), name))


def test_every_export_is_there():
    assert [getattr(spacy_companyner, name).__name__ for name in spacy_companyner.__all__] == spacy_companyner.__all__


def test_a_tagger_with_the_released_names_still_runs():
    from spacy_companyner.finder.model import Recipe

    from spacy_companyner.taggers.base import Proposals

    @spacy.registry.misc("test_first_word.v1")
    class FirstWord:
        labels = ["COMPANY"]

        @classmethod
        def fit(cls, lessons, features):
            assert lessons[0].memory.scene.page.stems(0, 1) == lessons[0].memory.page.stems(0, 1)
            return cls()

        def propose(self, memory):
            return Proposals.of([(0, 1, 0, 0.9)] if len(memory.page) else [])

    nlp = spacy.blank("de")
    documents = [Labelled("Torvia wächst.", (Marked(0, 6, "COMPANY"),))]
    nlp.add_pipe("company_ner").tagger.train(documents, recipe=Recipe((), "test_first_word.v1"))
    assert [ent.text for ent in nlp("Regen fällt.").ents] == ["Regen"]


@pytest.mark.parametrize("change", [{"weights": {"renamed": 1.0}}, {"features_version": 99}], ids=str)
def test_a_second_stage_with_unknown_features_is_refused(change):
    with pytest.raises(CompanyNerError, match="train the model again"):
        bundled("de").rescorer._replace(**{"weights": {}} | change).odds({"own": 1})
