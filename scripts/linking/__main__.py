from random import Random

import typer

from spacy_companyner.models import languages
from spacy_companyner.models.linking import WEIGHTS, WEIGHTS_PATH
from spacy_companyner.storage import Parts, nest, pack

from ..fetch import GITHUB
from ..records import read_records
from .fitting import Case, fit
from .link_cases import link_weights
from .list_cases import labelled_text, list_cases
from .register import Register
from .subject_cases import subject_cases


def main(mirror: str = GITHUB, seed: int = 0) -> None:
    """Run it after the models are bundled: the weights for a match build on their odds."""
    register, records = Register(), list(read_records())
    commonness = register.commonness()
    weights = link_weights(register, records, commonness, Random(seed))
    subjects: list[Case] = []
    pairs: list[tuple[Case | None, Case]] = []
    for lang in languages():
        documents = labelled_text(lang, mirror)
        subjects += subject_cases(lang, documents, weights, Random(seed))
        pairs += list_cases(lang, documents, register, records, Random(seed))
    alone, with_model = (fit([case for case in cases if case]) for cases in zip(*pairs, strict=True))
    parts: Parts = {"link": weights.link, "meaning": weights.meaning, "subject": fit(subjects)}
    parts["list"] = {"alone": alone, "with_model": with_model}
    WEIGHTS_PATH.write_bytes(pack(WEIGHTS, parts | nest("commonness", commonness.parts)))


if __name__ == "__main__":
    typer.run(main)
