"""The bundled parts that all languages share: the known companies, and the weights for a list."""

from functools import cache
from pathlib import Path

from ..detection.list_evidence import ListWeights
from ..identity.commonness import Commonness
from ..identity.known import KnownCompanies
from ..identity.linking import Linker, LinkWeights
from ..identity.user_list import UserList
from ..storage import unnest, unpack

KNOWN, KNOWN_PATH = "known companies", Path(__file__).parent / "known.companies"
WEIGHTS, WEIGHTS_PATH = "linking weights", Path(__file__).parent / "linking.weights"


@cache
def known_companies() -> KnownCompanies:
    return KnownCompanies(unpack(KNOWN, KNOWN_PATH.read_bytes()))


@cache
def linking_weights() -> LinkWeights:
    parts = unpack(WEIGHTS, WEIGHTS_PATH.read_bytes())
    commonness = Commonness(unnest("commonness", parts))
    return LinkWeights(ListWeights(**parts["list"]), parts["link"], parts["meaning"], parts["subject"], commonness)


def linker_for(user_list: UserList, lang: str) -> Linker:
    return Linker(user_list, linking_weights(), lang)
