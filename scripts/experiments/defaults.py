"""Whether any of the papers' other methods finds companies better than the bundled German recipe, and at what cost."""

import time
from collections.abc import Iterator
from dataclasses import replace

from spacy_companyner.evaluation.scores import predict, score
from spacy_companyner.text.mention import COMPANY
from spacy_companyner.training.fitting import fit

from ..configs import bundled_knowledge, bundled_recipe
from .data import Corpora, size, split
from .tables import Cell, Table, rates

_ADDITIONS = ("conjunctions.v1", "mutual_information.v1", "derived_lists.v1", "georgiev.v1")


def run(corpora: Corpora) -> Iterator[Table]:
    training, test = split(corpora.german_news(), 3)
    knowledge, bundled = bundled_knowledge("de"), bundled_recipe("de")
    base = replace(bundled, folds=1)
    recipes = {"The bundled recipe": base}
    recipes |= {f"+ `{name}`": replace(base, features=(*base.features, name)) for name in _ADDITIONS}
    recipes["`maxent.v1`"] = replace(base, tagger="maxent.v1", settings={})
    recipes["`maxent.v1` in two stages"] = replace(base, tagger="maxent.v1", settings={"two_stages": True})
    recipes["`hmm.v1`"] = replace(base, features=(), tagger="hmm.v1", settings={})
    rows: list[list[Cell]] = []
    seconds = []
    for name, recipe in recipes.items():
        model = fit(training, knowledge, recipe)
        began = time.process_time()
        found = predict(model, test)
        seconds.append(time.process_time() - began)
        rows.append([name, *rates(score(test, found)), seconds[-1] / seconds[0]])
    note = f"Training: {size(training, [COMPANY])}. Test: {size(test, [COMPANY])}."
    yield Table("defaults", ["Recipe", "P", "R", "F1", "Time to tag, as a ratio"], rows, note)
