"""Packs a sample of the project's own text, without its labels, for `companyner train` to rehearse."""

from itertools import accumulate
from zlib import crc32

import typer

from spacy_companyner.formats.labelled.markup import read_markup_files
from spacy_companyner.models.rehearsal import KIND, rehearsal_path
from spacy_companyner.storage import pack

from .corpora import ASSETS

_CHARACTERS = 400_000


def main(languages: list[str]) -> None:
    for lang in languages:
        documents = read_markup_files(ASSETS / lang / "text")
        shuffled = sorted((document.text for document in documents), key=lambda text: crc32(text.encode()))
        texts = [text for text, end in zip(shuffled, accumulate(map(len, shuffled)), strict=True) if end <= _CHARACTERS]
        rehearsal_path(lang).write_bytes(pack(KIND, {"texts": texts}))
        print(f"{rehearsal_path(lang)}: {len(texts)} documents")


if __name__ == "__main__":
    typer.run(main)
