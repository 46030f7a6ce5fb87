"""Saves a pipeline whole or not at all, so that a full disk or Ctrl-C leaves the earlier one in place."""

import os
import shutil
import tempfile
from pathlib import Path

from spacy.language import Language

from ...errors import CompanyNerError


def check_folder(path: Path) -> None:
    """Refuse at once what would otherwise fail, or do harm, at the end of a long run."""
    target = path.resolve()
    if target.exists() and not target.is_dir():
        raise CompanyNerError(f"Cannot save to {path}: it is a file, and a model is a folder. Choose another path.")
    if Path.cwd().is_relative_to(target):
        raise CompanyNerError(f"Cannot save to {path}: the working folder is in it. Name a folder for the model alone.")
    if target.exists() and any(target.iterdir()) and not (target / "meta.json").is_file():
        raise CompanyNerError(f"Cannot save to {path}: it holds other files than a model. Name a new or empty folder.")
    parent = next(folder for folder in target.parents if folder.exists())
    if not (parent.is_dir() and os.access(parent, os.W_OK)):
        raise CompanyNerError(f"Cannot save to {path}: {parent} is no folder to write in. Choose another path.")


def save_pipeline(nlp: Language, path: Path) -> None:
    """Files that were put beside an earlier model, such as a README, stay."""
    target = path.resolve()
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".temporary-", dir=target.parent) as scratch:
            temporary, earlier = Path(scratch, "new"), Path(scratch, "earlier")
            if target.exists():
                shutil.copytree(target, temporary)
            nlp.to_disk(temporary)
            try:
                if target.exists():
                    target.rename(earlier)
                temporary.rename(target)
            finally:
                if earlier.exists() and not target.exists():
                    earlier.rename(target)
    except OSError as error:
        raise CompanyNerError(
            f"Cannot save to {path}: {error.strerror or error}. Make room or choose another path."
        ) from error
