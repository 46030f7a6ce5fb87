"""The bundled models. Each is read when its language is first used, and then shared."""

from functools import cache
from pathlib import Path

from ..detection.model import Model
from ..errors import CompanyNerError
from ..events.model import EventModel
from ..lang import profile_for
from ..text.vocabulary import Vocabulary

_HERE = Path(__file__).parent


@cache
def languages() -> list[str]:
    return sorted(path.stem for path in _HERE.glob("*.model"))


def bundled_path(lang: str) -> Path:
    if lang not in languages():
        raise CompanyNerError(
            f"There is no bundled company model for the language {lang!r}; there are {', '.join(languages())}. "
            f"Train one with `companyner train DATA --lang {lang} -o MODEL`, "
            "or match a list alone with company_gazetteer."
        )
    return _HERE / f"{lang}.model"


@cache
def bundled(lang: str) -> Model:
    return Model.from_bytes(bundled_path(lang).read_bytes())


def event_languages() -> list[str]:
    return sorted(path.stem for path in _HERE.glob("*.events"))


@cache
def bundled_events(lang: str) -> EventModel:
    if lang not in event_languages():
        raise CompanyNerError(
            f"There is no model of events for the language {lang!r}; there are {', '.join(event_languages())}. "
            "Leave events out for this language, or translate the text first."
        )
    return EventModel.from_bytes((_HERE / f"{lang}.events").read_bytes())


def vocabulary_for(lang: str) -> Vocabulary:
    """The bundled model's vocabulary, or one with no word tables for a language that has no model."""
    return bundled(lang).knowledge.vocabulary if lang in languages() else Vocabulary(profile_for(lang))
