"""Scores ids on texts labelled with them: precision, recall, former names, owners, and calibration.

Each JSONL file's name begins with its language, and its list is the CSV beside it. A record has `text`, `ignore`
(spans) and `links`, each with `start`, `end`, `id`, `also` (equally right ids), `parent` and `how`.
"""

import json
from collections import Counter
from pathlib import Path
from typing import Annotated, Any

import numpy as np
import spacy
import typer
from spacy.language import Language
from spacy.tokens import Span

_APART = ("former", "owner")
_BINS = 10


def main(
    labelled: list[Path],
    known: Annotated[bool, typer.Option(help="Use the known companies.")] = True,
    register: Annotated[Path | None, typer.Option(help="A saved list, to use in place of each file's own.")] = None,
) -> None:
    given: list[tuple[float, bool]] = []
    for path in labelled:
        nlp = spacy.blank(path.name[:2])
        ner: Any = nlp.add_pipe("company_ner", config={"known_companies": known})
        if register:
            ner.from_disk(register, exclude=["model"])
        else:
            ner.add_companies(path.with_suffix(".csv"))
        ids, wanted, found = _score(
            nlp, [json.loads(line) for line in path.read_text(encoding="utf-8").splitlines()], bool(register)
        )
        recall = found["name"] / wanted["name"]
        apart = ", ".join(f"{kind} {found[kind]} of {wanted[kind]}" for kind in _APART)
        print(f"{path.stem}: {_verdict(ids)}, R {100 * recall:.1f}; {apart}")
        given += ids
    print(f"all {len(given):,} ids: {_verdict(given)}")


def _verdict(ids: list[tuple[float, bool]]) -> str:
    return f"calibration error {_calibration_error(ids):.3f}, P {100 * np.mean([right for _, right in ids]):.1f}"


def _score(
    nlp: Language, records: list[dict[str, Any]], all_listed: bool
) -> tuple[list[tuple[float, bool]], Counter[str], Counter[str]]:
    """Each id's confidence and whether it is right; and the links of each kind, wanted and found."""
    ids, wanted, found = [], Counter[str](), Counter[str]()
    for record, doc in zip(records, nlp.pipe(record["text"] for record in records), strict=True):
        for link in (each for each in record["links"] if each["id"] or each["parent"]):
            kind = "owner" if not link["id"] else "former" if link["how"] == "former" else "name"
            here = [ent for ent in doc.ents if _overlaps(ent, link["start"], link["end"])]
            wanted[kind] += 1
            found[kind] += any(
                ent.kb_id_ in (link["id"], *link["also"]) if link["id"] else ent._.parent_id == link["parent"]
                for ent in here
            )
        ids += [
            (ent._.link_confidence, right)
            for ent in doc.ents
            if ent.kb_id_ and (right := _is_right(ent, record, all_listed)) is not None
        ]
    return ids, wanted, found


def _is_right(ent: Span, record: dict[str, Any], all_listed: bool) -> bool | None:
    """None where the labels do not say. With a whole register, that is so for each company that has no id in them."""
    links = [link for link in record["links"] if _overlaps(ent, link["start"], link["end"])]
    if any(link["id"] and ent.kb_id_ in (link["id"], *link["also"]) for link in links):
        return True
    is_open = any(not link["id"] and (all_listed or ent.kb_id_ in (link["parent"], *link["also"])) for link in links)
    return None if is_open or any(_overlaps(ent, *span) for span in record["ignore"]) else False


def _overlaps(ent: Span, start: int, end: int) -> bool:
    return ent.start_char < end and start < ent.end_char


def _calibration_error(ids: list[tuple[float, bool]]) -> float:
    confidences, right = np.array(ids, float).T
    bins = np.minimum(confidences * _BINS, _BINS - 1).astype(int)
    return float(np.abs(np.bincount(bins, confidences - right)).sum() / len(ids))


if __name__ == "__main__":
    typer.run(main)
