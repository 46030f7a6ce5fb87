"""The CRF that is fitted by gradient descent learns what CRFsuite learns, and from partly labelled text too."""

from pathlib import Path

from spacy_companyner.detection.model import Model, Recipe
from spacy_companyner.evaluation.scores import predict, score
from spacy_companyner.formats.labelled.markup import parse_markup, read_markup_files
from spacy_companyner.models import bundled
from spacy_companyner.training.fitting import deal, fit

TEXT = Path(__file__).parent.parent / "assets/de/text"


def test_it_scores_like_crfsuite_and_survives_saving():
    training = [each for number in (1, 2, 3) for each in read_markup_files(TEXT / f"news_a0{number}.txt")]
    test, knowledge = list(read_markup_files(TEXT / "news_b09.txt")), bundled("de").knowledge
    theirs = fit(training, knowledge, Recipe(folds=1))
    ours = fit(training, knowledge, Recipe(tagger="crf.v2", folds=1))
    found = predict(ours, test)
    assert score(test, found).f1 > score(test, predict(theirs, test)).f1 - 3
    assert predict(Model.from_bytes(ours.to_bytes()), test) == found


def test_a_label_that_a_source_leaves_out_is_not_unlearned():
    whole = [parse_markup(f"Um {hour} Uhr rief [Zorbel|P] die [Talbau AG|C] an.") for hour in ("eins", "zwei")]
    partly = [parse_markup(f"Um {'x' * size} Uhr rief Zorbel die [Talbau AG|C] an.", "partly") for size in range(1, 20)]

    def labels(unmarked):
        recipe = Recipe(("words.v1",), "crf.v2", {"unmarked": unmarked, "min_count": 1}, folds=1)
        model = fit(whole + partly, bundled("de").knowledge, recipe)
        return sorted(each.label for each in predict(model, partly[:1], other_names=True)[0])

    assert labels({}) == ["COMPANY"]
    assert labels({"partly": ["PERSON"]}) == ["COMPANY", "PERSON"]


def test_a_copy_with_other_names_stays_in_its_fold():
    names = ("Talbau", "Zorvatek Nord", "Orvell")
    documents = [parse_markup(f"Am {day}. kauft [{name}|C] ein.") for day in range(20) for name in names]
    folds = deal(documents, 3)
    assert len(folds) == 3
    assert sum(len({each.text.split()[1] for each in fold}) for fold in folds) == 20
