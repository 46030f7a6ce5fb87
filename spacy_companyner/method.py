"""The whole method, from texts to mentions. The components, the command and Spark all come through here."""

from collections.abc import Sequence
from typing import NamedTuple

from .corrections import Corrector
from .detection.candidates import gather
from .detection.model import Model
from .detection.other_names import other_names
from .detection.overrides import OVERRIDES, Override, overridden
from .detection.selection import select
from .identity.grouping import group
from .identity.linking import NOTHING_LISTED, Linker
from .rules.evidence import DocumentEvidence, Priming
from .rules.filters import Filters
from .text.batch import Reader
from .text.mention import Marked, Mention


class Setup(NamedTuple):
    """What the method works with. Only the model and a reader with its vocabulary are needed."""

    model: Model
    reader: Reader
    linker: Linker | None = None
    filters: Filters | None = None
    threshold: float | None = None
    priming: Priming = Priming()
    other_names: bool = False
    overrides: Sequence[Override] = OVERRIDES
    corrector: Corrector | None = None


def find_companies(
    texts: Sequence[str], setup: Setup, tags: Sequence[Sequence[Marked]] = (), ids: Sequence[str] = ()
) -> list[list[Mention]]:
    """The mentions in each text. `tags` are parts of speech, for a model that reads them; `ids` for corrections."""
    model, recipe = setup.model, setup.model.recipe

    # Read words, and match the model's lists and the user's.
    batch = setup.reader.read(texts, tags)
    matches = model.knowledge.match(batch)
    listed = setup.linker.match(batch) if setup.linker else NOTHING_LISTED

    # Detection: which spans are companies?
    evidence = DocumentEvidence(matches, setup.priming)
    tagged = model.tagger.propose(evidence)
    candidates = gather(evidence, tagged, model.tagger.labels, recipe.target, listed.boosts, bool(model.rescorer))
    odds = overridden(candidates, model.rescore(candidates), setup.overrides if candidates.spans else ())[-1]
    detected = select(candidates, odds, listed.boosts, recipe.threshold if setup.threshold is None else setup.threshold)

    # Identity: which company is each?
    mentions = group(matches, detected, listed)
    for document, mention in other_names(candidates, detected) if setup.other_names else ():
        mentions[document].append(mention)

    # Filters come late, since a user's own may look at the id. Corrections have the last word.
    mentions = list(map(setup.filters, mentions, texts)) if setup.filters else mentions
    return list(map(setup.corrector, mentions, texts, ids or [""] * len(texts))) if setup.corrector else mentions
