from random import Random

import typer

from spacy_companyner.models import languages
from spacy_companyner.models.linking import WEIGHTS, WEIGHTS_PATH
from spacy_companyner.storage import nest, pack

from ..fetch import GITHUB
from ..records import read_records
from .fitting import fit
from .link_cases import link_cases
from .list_cases import labelled_text, list_cases
from .register import Register


def main(mirror: str = GITHUB, seed: int = 0) -> None:
    """Run it after the models are bundled: the weights for a match build on their odds."""
    register, records = Register(), list(read_records())
    commonness = register.commonness()
    link = fit(list(link_cases(register, records, commonness, Random(seed))))
    pairs = [
        pair
        for lang in languages()
        for pair in list_cases(lang, labelled_text(lang, mirror), register, records, Random(seed))
    ]
    alone, with_model = (fit([case for case in cases if case]) for cases in zip(*pairs, strict=True))
    parts = {"link": link, "list": {"alone": alone, "with_model": with_model}}
    WEIGHTS_PATH.write_bytes(pack(WEIGHTS, parts | nest("commonness", commonness.parts)))


if __name__ == "__main__":
    typer.run(main)
