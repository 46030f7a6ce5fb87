"""Adapting a model, and the commands `train` and `evaluate`."""

import json
import re
import sys
from pathlib import Path

import pytest
import spacy
from spacy.cli.package import package
from spacy.language import Language
from spacy.training import Example

from spacy_companyner import models
from spacy_companyner.cli import main
from spacy_companyner.components import tagger
from spacy_companyner.components.examples import reference_from
from spacy_companyner.detection.model import Recipe
from spacy_companyner.evaluation.scores import predict, score
from spacy_companyner.formats.labelled.markup import parse_markup
from spacy_companyner.formats.lists.knowledge import read_knowledge
from spacy_companyner.models.rehearsal import rehearsal
from spacy_companyner.training.adapting import adapt
from spacy_companyner.training.fitting import fit

NAMES = [
    f"{first}{second}"
    for first in ("Tal", "Nor", "Vel", "Kro", "Mir", "Zan")
    for second in ("bau", "vex", "ino", "tek")
]
NEWS = [f"Der Umsatz von [{name}|C] stieg, sagte [Anna Ott|P]. Bei [{name}|C] läuft es." for name in NAMES]
COURT = [f"Das Gericht wies die Klage gegen [{name.lower()}-{i}|C] ab." for i, name in enumerate(NAMES)]
UNSEEN_NEWS, UNSEEN_COURT = (
    "Der Umsatz von Quarvo stieg, sagte Anna Ott.",
    "Das Gericht wies die Klage gegen quarvo-77 ab.",
)


def documents(marked):
    return [parse_markup(each) for each in marked]


def found(model, text, **options):
    return [text[each.start : each.end] for each in predict(model, documents([text]), **options)[0]]


@pytest.fixture(scope="module")
def base():
    """A small stand-in for the bundled model, with a second stage."""
    others = [f"Am Montag {i} regnete es in [Ulm|L]. Das Gericht schloss. Die [Bau {i} AG|C] ruht." for i in range(20)]
    news = [f"{each} Tag {i}." for each in NEWS for i in range(5)]
    model = fit(documents(news + others), read_knowledge("de", {"companies": []}), Recipe())
    assert model.rescorer
    return model


@pytest.fixture
def run(base, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(models, "languages", lambda: ["de"])
    monkeypatch.setattr(models, "bundled", lambda lang: base)
    monkeypatch.setattr(tagger, "rehearsal", lambda lang: [each.text for each in documents(NEWS)])
    for name, marked in {"court": COURT, "news": NEWS, "few": COURT[:3]}.items():
        Path(f"{name}.txt").write_text("\n---\n".join(marked), encoding="utf-8")

    def run(command):
        with pytest.raises(SystemExit) as stop:
            main(command.split())
        return stop.value.code, *capsys.readouterr()

    return run


def entities(folder, text):
    return [(ent.text, ent.label_) for ent in spacy.load(folder)(text).ents]


def f1(output, row):
    return float(re.search(rf"^{row} .* (\S+)$", output, re.MULTILINE)[1])


def test_adapting_adds_to_what_the_model_knows(base):
    before = base.to_bytes()
    model = adapt(base, documents(COURT))
    assert (found(base, UNSEEN_COURT), found(model, UNSEEN_COURT)) == ([], ["quarvo-77"])
    assert found(model, UNSEEN_NEWS) == ["Quarvo"]
    assert base.to_bytes() == before


def test_the_threshold_falls_only_for_hard_text(base):
    erratic = [f"Am Tag {i} lag {f'[{i % 9}|C]' if i % 4 == 0 else i % 9} vor." for i in range(100)]
    easy, hard, few = (adapt(base, documents(each)).recipe.threshold for each in (NEWS, erratic, erratic[:6]))
    assert 0.35 <= hard < easy == few == base.recipe.threshold


def test_unlabelled_persons_stay_persons(base):
    model = adapt(base, documents(each.replace("[Anna Ott|P]", "Anna Ott") for each in NEWS))
    assert found(model, UNSEEN_NEWS, other_names=True) == ["Quarvo", "Anna Ott"]


@pytest.mark.parametrize(("mark", "expected"), [("[{}|I]", ["Quarvo"]), ("{}", [])], ids=["ignored", "unlabelled"])
def test_ignored_spans_teach_nothing(base, mark, expected):
    marked = [f"Der Umsatz von {mark.format(name)} stieg, sagte Anna Ott." for name in NAMES]
    assert found(adapt(base, documents(marked + COURT[:1])), UNSEEN_NEWS) == expected


def test_rehearsal_keeps_the_old_domain(base):
    sparse = documents([f"Der Umsatz von {name}n sank. Bei {name}n hilft Ruhe." for name in NAMES] + COURT[:1])
    news = documents(NEWS)
    without, rehearsed = (adapt(base, sparse, texts) for texts in ((), [each.text for each in news]))
    forgetful, steady = (
        sum(each.confidence for own in predict(model, news) for each in own) for model in (without, rehearsed)
    )
    assert forgetful < steady and score(news, predict(rehearsed, news)).f1 == 100


@pytest.mark.parametrize("lang", ["de", "en", "pl", "bg"])
def test_each_bundled_language_has_text_to_rehearse(lang):
    assert sum(map(len, rehearsal(lang))) > 100_000


@pytest.mark.parametrize(("recipe", "labels"), [(None, ["COMPANY", "LOCATION", "PERSON"]), ({}, ["COMPANY"])])
def test_initialize_adapts_unless_it_is_given_a_recipe(run, recipe, labels):
    nlp = spacy.blank("de")
    ner = nlp.add_pipe("company_ner")
    examples = [Example(nlp.make_doc(each.text), reference_from(each, nlp)) for each in documents(COURT)]
    ner.initialize(lambda: examples, recipe=recipe)
    assert [ent.text for ent in nlp(UNSEEN_COURT).ents] == ["quarvo-77"]
    assert ner.tagger.model.tagger.labels == labels


def test_train_scores_and_saves_a_pipeline_that_can_be_packaged(run):
    code, out, _ = run("train court.txt --lang de -o new/model")
    assert code == 0 and (f1(out, "before"), f1(out, "after")) == (0, 100)
    assert entities("new/model", f"{UNSEEN_NEWS} {UNSEEN_COURT}") == [("Quarvo", "COMPANY"), ("quarvo-77", "COMPANY")]
    package(Path("new/model"), Path("."), create_sdist=False)
    assert "spacy_companyner" in next(Path().glob("de_*/meta.json")).read_text().replace("-", "_")


def test_find_uses_a_trained_model(run):
    Path("ruling.txt").write_text(UNSEEN_COURT)
    run("train court.txt --lang de -o model")
    code, out, _ = run("find ruling.txt --model model")
    assert code == 0 and [each["text"] for each in json.loads(out)["mentions"]] == ["quarvo-77"]


def test_too_little_data_is_said_plainly(run):
    code, out, _ = run("train few.txt --lang de -o model")
    assert code == 0 and "Too little data to hold any out" in out and "after" not in out
    assert spacy.load("model").pipe_names == ["company_ner"]


def test_a_new_language_with_its_own_data_and_label(run):
    Path("cs").mkdir()
    Path("cs/language.toml").write_text('legal_forms = ["k.s."]')
    Path("cs/parties.txt").write_text("talbau-0\n")
    code, out, err = run("train court.txt --lang cs --label COMPANY=PARTY --target PARTY --language-data cs -o model")
    assert code == 0 and "starts from nothing" in err and "before" not in out
    assert entities("model", UNSEEN_COURT) == [("quarvo-77", "PARTY")]
    assert list(spacy.load("model").get_pipe("company_ner").tagger.knowledge.automaton.lists) == ["parties"]
    assert f1(run("evaluate court.txt --model model --label COMPANY=PARTY")[1], "PARTY") == 100


def test_a_pipeline_keeps_its_list_and_other_components(run):
    nlp = spacy.blank("de")
    nlp.add_pipe("sentencizer")
    ner = nlp.add_pipe("company_ner")
    ner.tagger.model = ner.tagger.model
    ner.add_companies([{"name": "Quarvo GmbH", "id": "7"}])
    nlp.to_disk("model")
    Path("model/README.md").write_text("mine")
    assert run("train few.txt --model model -o model")[0] == 0
    trained = spacy.load("model")
    assert [ent.kb_id_ for ent in trained("Die Quarvo GmbH klagt.").ents] == ["7"]
    assert trained.pipe_names == nlp.pipe_names and Path("model/README.md").read_text() == "mine"


@pytest.mark.parametrize("stop", [KeyboardInterrupt, OSError(28, "No space left on device")], ids=["Ctrl-C", "full"])
@pytest.mark.parametrize("step", ["writing", "swapping"])
def test_a_failed_run_leaves_the_model_as_it_was(run, monkeypatch, stop, step):
    def files():
        return {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")}

    def write(nlp, path):
        (path / "meta.json").write_text("{")
        raise stop

    def rename(path, target, original=Path.rename):
        if path.name == "new":
            raise stop
        return original(path, target)

    spacy.blank("de").to_disk("model")
    before = files()
    monkeypatch.setattr(*((Language, "to_disk", write) if step == "writing" else (Path, "rename", rename)))
    assert run("train few.txt --lang de -o model")[0] != 0
    assert files() == before


REFUSED = {
    "train odd.txt --lang de -o model": r"Unknown labels: 'UN' \(odd.txt, line 2\).*--label OLD=COMPANY",
    "train odd.txt --lang de -o model --label UM=COMPANY": "No name is labelled COMPANY.*'UN'",
    "train few.txt --lang de -o model --label UN": "OLD=NEW",
    "train few.txt --lang de -o news.txt": "it is a file",
    "train few.txt --lang de -o letters": "holds other files",
    "train few.txt --lang de -o .": "the working folder",
    "train none.txt --lang de -o model": "Cannot read none.txt",
    "train few.txt -o model": "--lang",
    "evaluate few.txt --lang de --folds 5": "there are 3",
    "evaluate few.txt --lang de --from-scratch": "takes --folds or --train-on",
    "evaluate few.txt --lang de --train-on few.txt": "also in DATA",
    "evaluate few.txt --lang de --against none": "Cannot load 'none'",
}


@pytest.mark.parametrize("command", REFUSED)
def test_bad_input(run, command):
    Path("odd.txt").write_text("[Anna|P]\n[Talbau|UN]")
    Path("letters/1").mkdir(parents=True)
    code, _, err = run(command)
    assert code == 2 and re.search(REFUSED[command], err) and not Path("model").exists()


def test_only_training_from_nothing_needs_the_extra(run, monkeypatch):
    for module in ("sklearn_crfsuite", "sklearn", "sklearn.linear_model"):
        monkeypatch.setitem(sys.modules, module, None)
    assert run("train few.txt --lang de -o model")[0] == 0
    assert 'pip install "spacy_companyner[train]"' in run("train few.txt --lang de -o model --from-scratch")[2]


def test_evaluate_by_label_list_and_kind_of_error(run):
    Path("list.txt").write_text("Talbau GmbH\n")
    report = json.loads(run("evaluate news.txt few.txt --lang de --companies list.txt --json")[1])
    assert report["labels"]["PERSON"]["exact"]["f1"] == 100
    assert (report["listed"]["mentions"], report["unlisted"]["mentions"]) == (2, 49)
    assert [(error["file"], error["document"]) for error in report["errors"]] == [("few.txt", i) for i in (1, 2, 3)]
    assert (
        "few.txt, document 2: Das Gericht wies die Klage gegen [talvex-1] ab."
        in run("evaluate few.txt --lang de --errors")[1]
    )


@pytest.mark.parametrize("options", ["--folds 2", "--folds 2 --from-scratch", "--train-on rest.txt"])
def test_evaluate_compares_training_with_the_model_before(run, options):
    Path("part.txt").write_text("\n---\n".join(COURT[::2]))
    Path("rest.txt").write_text("\n---\n".join(COURT[1::2]))
    report = json.loads(run(f"evaluate part.txt --lang de --json {options}")[1])
    assert report["labels"]["COMPANY"]["exact"]["f1"] > 80 and report["against"]["exact"]["f1"] == 0
    assert report["against"]["p"] < 0.01


def test_evaluate_against_another_model(run):
    run("train court.txt --lang de -o model")
    out = run("evaluate court.txt --model model --against bundled")[1]
    assert "24 spans only this model gets right" in out and "unlikely to be chance" in out
