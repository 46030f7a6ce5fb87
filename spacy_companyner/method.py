"""The whole method, from texts to mentions. The components, the command and Spark all come through here."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from .arrays import Array
from .corrections import Corrector
from .detection.candidates import Candidates, gather
from .detection.list_evidence import with_list
from .detection.model import Model
from .detection.other_names import other_names
from .detection.overrides import OVERRIDES, Override, overridden
from .detection.selection import select
from .gazetteer.name_kinds import ListMatch
from .identity.grouping import group
from .identity.identifying import Identified, identify, mentions_of
from .identity.link_features import LINK_THRESHOLD
from .identity.linking import Linker
from .identity.numbered_names import with_numbers
from .identity.user_list import UserList
from .rules.evidence import DocumentEvidence, Priming
from .rules.filters import Filters
from .text.batch import Range, Reader
from .text.mention import Marked, Mention


class Setup(NamedTuple):
    """What the method works with. Only the model and a reader with its vocabulary are needed."""

    model: Model
    reader: Reader
    linker: Linker | None = None
    """Holds the user's list and the known companies."""
    filters: Filters | None = None
    threshold: float | None = None
    link_threshold: float = LINK_THRESHOLD
    priming: Priming = Priming()
    other_names: bool = False
    """Whether to give persons, places and the like as well."""
    overrides: Sequence[Override] = OVERRIDES
    corrector: Corrector | None = None


class Outcome(NamedTuple):
    """The mentions in each text, and the steps' results, from which `explanation.py` tells how they came about."""

    mentions: list[list[Mention]]
    candidates: Candidates
    listed: Mapping[Range, ListMatch]
    odds: list[Array]
    """The candidates' log-odds: the model's, then after each override, and last with the user's list."""
    identified: dict[int, list[Identified]]


def run_method(
    texts: Sequence[str], setup: Setup, tags: Sequence[Sequence[Marked]] = (), ids: Sequence[str] = ()
) -> Outcome:
    """`tags` are the texts' parts of speech, for a model that reads them, and `ids` are for corrections."""
    model = setup.model
    has_rescorer = bool(model.rescorer)  # It can refuse weak candidates, so guesses are worth gathering.
    linker = setup.linker or Linker(UserList(model.knowledge.vocabulary))
    threshold = model.recipe.threshold if setup.threshold is None else setup.threshold

    # Read the words. Match the model's own lists, and then the user's.
    batch = setup.reader.read(texts, tags)
    matches = model.knowledge.match(batch)
    on_user_list = linker.matcher.match(batch, matches.forms, guess=has_rescorer)

    # Detection: which spans are companies?
    evidence = DocumentEvidence(matches, setup.priming)
    tagged = model.tagger.propose(evidence)
    candidates = gather(evidence, tagged, model.tagger.labels, model.recipe.target, on_user_list, guess=has_rescorer)
    *earlier_odds, odds = overridden(candidates, model.rescore(candidates), setup.overrides)
    odds_with_list = with_list(candidates, odds, on_user_list, linker.weights.list, has_rescorer)
    detected = select(candidates, odds, odds_with_list, on_user_list, threshold)

    # Identity: which company is each?
    mentions: list[list[Mention]] = [[] for _ in texts]
    identified = {}
    for document, names in group(matches, with_numbers(batch, detected, linker)).items():
        identified[document] = identify(matches, names, linker, setup.link_threshold)
        mentions[document] = mentions_of(matches, identified[document], linker, setup.link_threshold)
    if setup.other_names:
        for document, mention in other_names(candidates, detected):
            mentions[document].append(mention)

    # Filters come after linking, since a user's own may look at the id. Corrections have the last word.
    if setup.filters:
        mentions = list(map(setup.filters, mentions, texts))
    if setup.corrector:
        mentions = list(map(setup.corrector, mentions, texts, ids or [""] * len(texts)))
    return Outcome(mentions, candidates, on_user_list, [*earlier_odds, odds, odds_with_list], identified)


def find_companies(texts: Sequence[str], setup: Setup, tags: Sequence[Sequence[Marked]] = ()) -> list[list[Mention]]:
    return run_method(texts, setup, tags).mentions
