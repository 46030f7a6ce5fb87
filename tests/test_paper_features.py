"""Georgiev's feature groups, the harvest of inflected forms, and the selection of groups."""

import re
from itertools import product

import pytest
from spacy.util import load_config_from_str

from spacy_companyner.detection.model import Model, Recipe
from spacy_companyner.errors import CompanyNerError
from spacy_companyner.evaluation.scores import predict, score
from spacy_companyner.formats.labelled.markup import parse_markup
from spacy_companyner.formats.lists.knowledge import read_knowledge
from spacy_companyner.gazetteer.knowledge import Knowledge
from spacy_companyner.papers.feature_selection import select_features
from spacy_companyner.papers.features.association import mutual_information_table
from spacy_companyner.papers.features.morphology import halves
from spacy_companyner.papers.harvest import harvest_forms
from spacy_companyner.text.mention import Marked
from spacy_companyner.text.vocabulary import Vocabulary
from spacy_companyner.training.fitting import fit

KNOWLEDGE = read_knowledge("en")
COINED = ["".join(parts) for parts in product(["Tal", "Nor", "Ves", "Kro"], ["bau", "tek", "dax", "mex"])]


def f1(features, train, test):
    """Of the saved and restored model."""
    model = Model.from_bytes(fit(train, KNOWLEDGE, Recipe(features, "maxent.v1", folds=1)).to_bytes())
    return score(test, predict(model, test)).f1


HALVES = {
    "spaCy's": ("PROPN|Foreign=Yes|Gender=Fem|Number=Sing", "Gender=Fem Number=Sing", "PROPN Foreign=Yes"),
    "positional": ("subst:sg:nom:f|", "sg nom f", "subst"),
    "no morphology": ("NNP|", "", "NNP"),
    "count form, kind of pronoun": ("PRON|Number=Count|PronType=Dem", "Number=Plur", "PRON"),
    "untagged": ("", "", ""),
}


@pytest.mark.parametrize(("tag", "local", "non_local"), HALVES.values(), ids=HALVES)
def test_tags_fall_into_halves(tag, local, non_local):
    assert halves(tag) == (local, non_local)


def tagged(marked, tag):
    document = parse_markup(marked)
    words = re.finditer(r"\w+", document.text)
    return document._replace(tags=tuple(Marked(*word.span(), tag if word[0] in COINED else "X|") for word in words))


@pytest.mark.parametrize(
    ("group", "company", "other"),
    [("local_morphology.v1", "NOUN|Gender=Fem", "NOUN|Gender=Masc"), ("nonlocal_morphology.v1", "PROPN|", "NOUN|")],
)
def test_morphology_decides_where_only_the_tag_differs(group, company, other):
    documents = [tagged(f"we saw [{name}|C] there", company) for name in COINED]
    documents += [tagged(f"we saw {name} there", other) for name in COINED]
    assert f1((group,), documents, documents) == 100
    assert f1((group,), documents, [each._replace(tags=()) for each in documents]) == 0


def test_conjunctions_learn_what_no_single_test_can():
    frames = ["so red [{}|C] up now", "so red {} down now", "so blue [{}|C] down now", "so blue {} up now"]
    train, test = ([parse_markup(f.format(name)) for f in frames for name in part] for part in (COINED, ["Zorvin"]))
    assert f1(("words.v1", "shapes.v1"), train, test) < 100
    assert f1(("words.v1", "shapes.v1", "conjunctions.v1"), train, test) == 100


@pytest.mark.parametrize("group", ["georgiev.v1", "name_endings.v1"])
def test_endings_carry_over_to_unseen_names(group):
    train, test = (
        [parse_markup(f"тук е {word} сега") for stem in stems for word in (f"[{stem}ов|C]", f"{stem}ът")]
        for stems in (["Петр", "Иван", "Кол", "Марк", "Дим"], ["Стан"])
    )
    assert f1((group,), train, test) == 100


def test_pairs_are_binned_by_association():
    texts = ["Hong Kong and the cat saw the dog", "the cat saw Hong Kong", "the dog left", "the end"]
    table = mutual_information_table(texts, KNOWLEDGE.vocabulary)
    assert table == {"hong kong": "0", "cat saw": "0", "the cat": "1", "the dog": "1"}


def test_a_given_table_of_pairs_outranks_the_training_text():
    documents = [parse_markup("we saw [Tal Bau|C] there"), parse_markup("we saw Red Cars there")] * 5
    recipe = Recipe(("mutual_information.v1", "shapes.v1"), "maxent.v1", folds=1)
    assert "red cars" in fit(documents, KNOWLEDGE, recipe).knowledge.vocabulary.tables["mutual_information"]
    table = {"tal bau": "0", "nor tek": "0"}
    model = fit(documents, Knowledge(Vocabulary(KNOWLEDGE.vocabulary.profile, {"mutual_information": table})), recipe)
    found = predict(model, [parse_markup("we saw Nor Tek there"), parse_markup("we saw Big Cats there")])
    assert list(map(len, found)) == [1, 0]


def test_inflected_forms_are_harvested():
    texts = ["Mieszka w Zielonej Górze, a Opole zna. Jedzie do Opola i do Radomia.", "Na zielonej górze stoi dom."]
    found = harvest_forms(["Zielona Góra", "Opole", "Kalisz"], texts, read_knowledge("pl").vocabulary)
    assert found == {"Opole": ["Opola"], "Zielona Góra": ["Zielonej Górze"]}


def test_selection_keeps_the_group_that_carries_over():
    domains = {
        "news": [parse_markup(f"we saw [{name}|C] there today") for name in COINED[:8]],
        "law": [parse_markup(f"hereby [{name}x|C] shall repay it") for name in COINED[8:]],
    }
    recipe = Recipe(("words.v1", "orthography.v1", "legal_forms.v1"), "maxent.v1", list_dropout=0.25)
    front = select_features(domains, KNOWLEDGE, recipe, population=6, generations=3)
    assert (front[-1].recipe.features[0], front[-1].f1) == ("orthography.v1", 100)
    assert all(a.cost < b.cost and a.f1 < b.f1 for a, b in zip(front, front[1:], strict=False))
    section = load_config_from_str(
        "[initialize]\n[initialize.components]\n[initialize.components.company_ner]\n" + front[-1].config
    )
    assert Recipe.from_config(section["initialize"]["components"]["company_ner"]["recipe"]) == front[-1].recipe


def test_selection_needs_two_domains():
    with pytest.raises(CompanyNerError, match="at least 2 domains"):
        select_features({"news": []}, KNOWLEDGE, Recipe())
