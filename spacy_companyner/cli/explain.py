"""`companyner explain`: why a name in a text was missed, or not linked."""

import sys
from typing import Annotated

import typer

from ..errors import CompanyNerError
from ..formats.outputs.results import printable
from . import common


def explain(
    text: Annotated[str, typer.Argument(metavar="TEXT", help="The text in quotes, or - for standard input.")],
    lang: common.Lang = None,
    companies: common.Companies = None,
    model: common.Model = None,
    threshold: common.Threshold = None,
    link_threshold: common.LinkThreshold = None,
    name_column: common.NameColumn = None,
    id_column: common.IdColumn = None,
    alias_columns: common.AliasColumns = None,
    encoding: common.Encoding = None,
    sheet: common.Sheet = None,
) -> None:
    """Tell why each name in a text was found and linked, or not."""
    nlp = common.load_pipeline(lang, model, threshold=threshold, link_threshold=link_threshold)
    ner = common.pipe_with(nlp, "explain")
    if ner is None:
        raise CompanyNerError("Only a pipeline with company_ner can explain itself. Leave out --model.")
    common.add_companies(nlp, companies, common.ListOptions(name_column, id_column, alias_columns, encoding, sheet))
    print(*map(printable, ner.explain(nlp(sys.stdin.read() if text == "-" else text)).splitlines()), sep="\n")
