"""Copies trained models into the package."""

import shutil
from pathlib import Path

import typer

from spacy_companyner import models


def main(langs: list[str]) -> None:
    for lang in langs:
        target = Path(models.__file__).with_name(f"{lang}.model")
        shutil.copyfile(f"training/{lang}/model-last/company_ner/model.zip", target)
        print(f"{target.name}: {target.stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    typer.run(main)
