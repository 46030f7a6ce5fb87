"""What every tagger must pass, and what the HMM and the maximum entropy tagger add."""

import pickle
from functools import cache
from itertools import cycle, product

import pytest
import spacy
from spacy.training import Example

from spacy_companyner.components.examples import reference_from
from spacy_companyner.detection.model import Recipe
from spacy_companyner.errors import CompanyNerError
from spacy_companyner.evaluation.scores import predict
from spacy_companyner.formats.labelled.markup import parse_markup
from spacy_companyner.formats.lists.knowledge import read_knowledge
from spacy_companyner.gazetteer.automaton import Automaton
from spacy_companyner.gazetteer.knowledge import Knowledge
from spacy_companyner.training.fitting import fit

_PREFIX = "companyner.tagger."
RECIPES = {
    name.removeprefix(_PREFIX): {"tagger": name} for name in spacy.registry.misc.get_all() if name.startswith(_PREFIX)
} | {
    "maxent in two stages": {"tagger": "maxent.v1", "settings": {"two_stages": True}},
    "hmm on lemmas": {"tagger": "hmm.v1", "settings": {"lemmas": True, "rescoring": "none", "readings": 1}},
}
COINED = ["".join(parts) for parts in product(["Tal", "Nor", "Ves", "Kro", "Lum"], ["bau", "tek", "dax", "mex"])]
GERMAN = [
    parse_markup(f"Die [{name} GmbH|C] wächst weiter. Das sagte [{person}|P] am Montag. [Ein {name}|I] fehlt noch.")
    for name, person in zip(COINED, cycle(["Anna Berger", "Jan Huber", "Eva Klein"]))
]
TEXTS = ["Die Zorvex GmbH wächst weiter.", "", "Das sagte Jan Berger am Montag.", " ", "Die Miltek GmbH wächst."]
EXPECTED = [["Zorvex GmbH"], [], [], [], ["Miltek GmbH"]]


@cache
def trained(name):
    nlp = spacy.blank("de")
    examples = [Example(nlp.make_doc(each.text), reference_from(each, nlp)) for each in GERMAN]
    nlp.add_pipe("company_ner").initialize(lambda: examples, knowledge=read_knowledge("de"), recipe=RECIPES[name])
    return nlp


def from_disk(nlp, folder):
    nlp.to_disk(folder)
    return spacy.load(folder).pipe(TEXTS)


def from_bytes(nlp, folder):
    return spacy.util.load_model_from_config(nlp.config).from_bytes(nlp.to_bytes()).pipe(TEXTS)


ROUTES = {
    "disk": from_disk,
    "bytes": from_bytes,
    "pickle": lambda nlp, folder: pickle.loads(pickle.dumps(nlp)).pipe(TEXTS),
    "two processes": lambda nlp, folder: nlp.pipe(TEXTS, n_process=2, batch_size=2),
    "one at a time": lambda nlp, folder: map(nlp, TEXTS),
}


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize("name", RECIPES)
def test_every_tagger_gives_the_same_results_by_every_route(name, route, tmp_path):
    nlp = trained(name)
    direct, routed = list(nlp.pipe(TEXTS)), list(ROUTES[route](nlp, tmp_path))
    assert [[ent.text for ent in doc.ents] for doc in routed] == EXPECTED
    assert [ent._.confidence for doc in routed for ent in doc.ents] == pytest.approx(
        [ent._.confidence for doc in direct for ent in doc.ents], abs=1e-3
    )


def names(documents, knowledge, text, tagger, target, **settings):
    model = fit(documents, knowledge, Recipe(("words.v1", "shapes.v1"), tagger, settings, target, folds=1))
    (found,) = predict(model, [parse_markup(text)], other_names=True)
    return {text[each.start : each.end]: each.label for each in found}


@pytest.mark.parametrize("two_stages", [False, True])
def test_maxent_tells_labels_apart(two_stages):
    text = "Die Zorvex GmbH wächst weiter. Das sagte Jan Berger am Montag."
    found = names(GERMAN, read_knowledge("de"), text, "maxent.v1", "COMPANY", two_stages=two_stages)
    assert found == {"Zorvex GmbH": "COMPANY", "Jan Berger": "PERSON"}


@pytest.mark.parametrize("tagger", ["maxent.v1", "hmm.v1"])
@pytest.mark.parametrize("settings", [{}, {"two_stages": True}])
def test_one_label_and_one_word_names_suffice(tagger, settings):
    documents = [parse_markup(f"Heute wächst [{name}|C] weiter.") for name in COINED]
    settings = settings if tagger == "maxent.v1" else {}
    found = names(documents, read_knowledge("de"), "Heute wächst Norlux weiter.", tagger, "COMPANY", **settings)
    assert found == {"Norlux": "COMPANY"}


POLISH = [
    parse_markup(
        f"Prezesem został [{first}|FIRST_NAME] [{last}|SURNAME]. Biuro jest w [{city}|CITY] przy ulicy [{road}|ROAD]. "
        "Wczoraj Zarząd podpisał umowę. Dziś Rada przyjęła plan."
    )
    for (first, last), city, road in zip(
        product(["Jan", "Adam", "Piotr"], ["Nowak", "Wolski", "Górski"]),
        cycle(["Opolu", "Radomiu", "Zielonej Górze"]),
        cycle(["Polnej", "Długiej"]),
    )
]
RESCORING_CASES = {
    "context alone": ("none", "Prezesem został Adam Wolny.", {"Adam": "FIRST_NAME", "Wolny": "SURNAME"}),
    "language model": ("language_model", "Biuro jest w Zielonej Górze.", {"Zielonej Górze": "CITY"}),
    "list unused": ("language_model", "Wczoraj Zarzecze przy umowę.", {}),
    "list": ("gazetteers", "Wczoraj Zarzecze przy umowę.", {"Zarzecze": "CITY"}),
    "rule unused": ("gazetteers", "Dziś 00-950 Radna przyjęła plan.", {}),
    "sure rule": ("heuristics", "Dziś 00-950 Radna przyjęła plan.", {"Radna": "CITY"}),
    "likely rule unused": ("gazetteers", "Dziś siedziba w Zarządowie podpisał umowę.", {}),
    "likely rule": ("heuristics", "Dziś siedziba w Zarządowie podpisał umowę.", {"Zarządowie": "CITY"}),
}


@pytest.mark.parametrize(("rescoring", "text", "expected"), RESCORING_CASES.values(), ids=RESCORING_CASES)
def test_each_rescoring_adds_its_knowledge(rescoring, text, expected):
    vocabulary = read_knowledge("pl").vocabulary
    knowledge = Knowledge(vocabulary, Automaton.build(vocabulary, {"cities": [["Zarzecze"]]}))
    assert names(POLISH, knowledge, text, "hmm.v1", "CITY", rescoring=rescoring, heuristics="pl") == expected


BAD_SETTINGS = {
    "another tagger's": ("maxent.v1", {"c1": 0.1}, "no setting 'c1'"),
    "zero": ("hmm.v1", {"order": 0}, "whole number above 0"),
    "text for a switch": ("maxent.v1", {"two_stages": "yes"}, "true or false"),
    "unknown rescoring": ("hmm.v1", {"rescoring": "all"}, "Choose from none"),
    "no such heuristics": ("hmm.v1", {"heuristics": "xx"}, "Cannot read the heuristics"),
}


@pytest.mark.parametrize(("tagger", "settings", "message"), BAD_SETTINGS.values(), ids=BAD_SETTINGS)
def test_bad_settings_are_explained(tagger, settings, message):
    with pytest.raises(CompanyNerError, match=message):
        fit(GERMAN, read_knowledge("de"), Recipe((), tagger, settings))


@pytest.mark.parametrize("content", ["", "sure = ['(']", "sure = 'x'", "shure = []", "sure = ['<<x>>']", "sure = [1]"])
def test_broken_heuristics_are_explained(content, tmp_path):
    (file := tmp_path / "rules.toml").write_text(content)
    with pytest.raises(CompanyNerError, match="Cannot read the heuristics"):
        fit(GERMAN, read_knowledge("de"), Recipe((), "hmm.v1", {"heuristics": str(file)}))
