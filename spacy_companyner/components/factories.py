"""The factories behind the entry points. `docs/api.md` describes their options."""

from typing import TypeVar

from spacy.language import Language

from .. import __version__, papers  # noqa: F401  (a config may name the papers' taggers and features)
from ..formats.lists import knowledge  # noqa: F401  (registers the function that training configs name)
from ..rules.evidence import Priming
from .base import Component
from .events import CompanyEvents
from .filter import CompanyFilter
from .gazetteer import CompanyGazetteer, Linking
from .ner import CompanyNER
from .tagger import CompanyTagger
from .writer import Output

C = TypeVar("C", bound=Component)

_OUTPUT = vars(Output())
_LINKING = Linking()._asdict()
_TAGGER = {
    "threshold": None,
    "other_names": False,
    "rules_only": False,
    "person_priming": Priming().sentences,
    "person_refresh": Priming().refresh,
}
_ASSIGNS = ["doc.ents", "doc.spans", "token.ent_type", "token.ent_iob"]
_SCORES: dict[str, float | None] = {"companies_f": 1.0, "companies_p": 0.0, "companies_r": 0.0}


@Language.factory(
    "company_ner",
    default_config=_OUTPUT | _TAGGER | _LINKING | {"alias_steps": None, "filters": None},
    assigns=_ASSIGNS,
    retokenizes=True,
    default_score_weights=_SCORES,
)
def make_ner(
    nlp: Language,
    name: str,
    label: str,
    spans_key: str | None,
    annotate_ents: bool,
    overwrite: bool,
    compounds: str,
    threshold: float | None,
    other_names: bool,
    rules_only: bool,
    person_priming: int,
    person_refresh: int,
    alias_steps: list[str] | None,
    filters: dict[str, list[str]] | None,
    link_threshold: float,
    known_companies: bool,
) -> CompanyNER:
    output, priming = (
        Output(label, spans_key, annotate_ents, overwrite, compounds),
        Priming(person_priming, person_refresh),
    )
    tagging = {"threshold": threshold, "other_names": other_names, "rules_only": rules_only, "priming": priming}
    return _joined(
        nlp,
        CompanyNER(
            str(nlp.lang), name, output, alias_steps, filters, Linking(link_threshold, known_companies), **tagging
        ),
    )


@Language.factory(
    "company_gazetteer",
    default_config=_OUTPUT | _LINKING | {"alias_steps": None},
    assigns=_ASSIGNS,
    retokenizes=True,
    default_score_weights=_SCORES,
)
def make_gazetteer(
    nlp: Language,
    name: str,
    label: str,
    spans_key: str | None,
    annotate_ents: bool,
    overwrite: bool,
    compounds: str,
    alias_steps: list[str] | None,
    link_threshold: float,
    known_companies: bool,
) -> CompanyGazetteer:
    output, linking = (
        Output(label, spans_key, annotate_ents, overwrite, compounds),
        Linking(link_threshold, known_companies),
    )
    return _joined(nlp, CompanyGazetteer(str(nlp.lang), name, output, alias_steps, linking=linking))


@Language.factory(
    "company_tagger",
    default_config=_OUTPUT | _TAGGER | _LINKING,
    assigns=_ASSIGNS,
    retokenizes=True,
    default_score_weights=_SCORES,
)
def make_tagger(
    nlp: Language,
    name: str,
    label: str,
    spans_key: str | None,
    annotate_ents: bool,
    overwrite: bool,
    compounds: str,
    threshold: float | None,
    other_names: bool,
    rules_only: bool,
    person_priming: int,
    person_refresh: int,
    link_threshold: float,
    known_companies: bool,
) -> CompanyTagger:
    output = Output(label, spans_key, annotate_ents, overwrite, compounds)
    settings = Priming(person_priming, person_refresh), Linking(link_threshold, known_companies)
    return _joined(nlp, CompanyTagger(str(nlp.lang), name, output, threshold, other_names, rules_only, *settings))


@Language.factory(
    "company_filter",
    default_config=_OUTPUT | {"filters": None},
    assigns=_ASSIGNS,
    retokenizes=True,
    default_score_weights=_SCORES,
)
def make_filter(
    nlp: Language,
    name: str,
    label: str,
    spans_key: str | None,
    annotate_ents: bool,
    overwrite: bool,
    compounds: str,
    filters: dict[str, list[str]] | None,
) -> CompanyFilter:
    return _joined(
        nlp, CompanyFilter(str(nlp.lang), name, Output(label, spans_key, annotate_ents, overwrite, compounds), filters)
    )


@Language.factory(
    "company_events", default_config={"threshold": None, "types": None}, assigns=["doc.spans", "doc._.company_events"]
)
def make_events(nlp: Language, name: str, threshold: float | None, types: list[str] | None) -> CompanyEvents:
    return _joined(nlp, CompanyEvents(str(nlp.lang), name, Output(), threshold, types))


def _joined(nlp: Language, component: C) -> C:
    """Give the component the pipeline's error handler, and name this package among the pipeline's requirements.

    Otherwise `spacy package` would pin our minor version, though later releases read what this one saves.
    """
    requirements = nlp.meta.setdefault("requirements", [])
    if not any(each.replace("-", "_").startswith("spacy_companyner") for each in requirements):
        requirements.append(f"spacy_companyner>={__version__}")
    component.set_error_handler(nlp.default_error_handler)
    return component
