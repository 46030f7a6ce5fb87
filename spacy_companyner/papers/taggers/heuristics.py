"""What the HMM is told besides its training text: gazetteers, and rules in two tiers of precision."""

import re
import tomllib
from collections.abc import Mapping, Sequence
from pathlib import Path

from ... import lang
from ...errors import CompanyNerError
from ...gazetteer.matches import COMPANY_LISTS, ORGANISATIONS, PLACES, PRODUCTS, Matches
from ...names.spans import longest_first
from ...rules.evidence import DocumentEvidence
from ...text.mention import COMPANY, LOCATION, ORG, PRODUCT
from .states import Name

SURE, LIKELY = "sure", "likely"
Rules = Mapping[str, Sequence[str]]
"""For each tier, regular expressions whose groups are named after labels."""

_LISTS = {
    COMPANY: COMPANY_LISTS, LOCATION: (PLACES,), ORG: (ORGANISATIONS,), PRODUCT: (PRODUCTS,),
    "FIRST_NAME": ("first_names",), "SURNAME": ("surnames",), "CITY": ("cities",), "COUNTRY": ("countries",),
    "ROAD": ("roads",),
}  # fmt: skip


def listed_names(matches: Matches, labels: Sequence[str], stems: bool) -> set[Name]:
    """Every match in a list that belongs to a label, or that is named just like it."""
    found = set()
    for number, label in enumerate(labels):
        hits = matches.listed_in(label, *_LISTS.get(label, ()))
        hits = hits.select(~hits.stemmed | stems)
        found |= {Name(start, end, number) for start, end in zip(hits.starts.tolist(), hits.ends.tolist(), strict=True)}
    return found


def read_rules(source: str) -> Rules:
    """From a bundled language's code, or the path of a TOML file like `lang/pl/heuristics.toml`."""
    bundled = Path(lang.__file__).parent / source / "heuristics.toml"
    try:
        data = tomllib.loads((bundled if bundled.is_file() else Path(source)).read_text(encoding="utf-8-sig"))
        parts = data.pop("parts", {})
        if not data or data.keys() - {SURE, LIKELY} or not all(isinstance(rules, list) for rules in data.values()):
            raise ValueError(f"it must have the lists `{SURE}` or `{LIKELY}`, and may have a table `parts`")
        return {tier: [re.compile(_expanded(rule, parts)).pattern for rule in rules] for tier, rules in data.items()}
    except (OSError, ValueError, TypeError, AttributeError, re.error) as error:
        raise CompanyNerError(
            f"Cannot read the heuristics {source!r}: {error}. Give `pl`, or a TOML file as in docs/papers.md."
        ) from error


def ruled_names(evidence: DocumentEvidence, labels: Sequence[str], rules: Rules, tier: str) -> list[Name]:
    """The matches of one tier, the language's company patterns among them. Earlier rules win an overlap."""
    batch = evidence.batch
    found: dict[tuple[int, int], str] = {}
    if COMPANY in labels:
        found = {span: COMPANY for span, how in evidence.companies.items() if how.here and how.sure == (tier == SURE)}
    for rule in rules.get(tier, ()):
        for document, text in enumerate(batch.texts):
            for match in re.finditer(rule, text):
                for group, name in match.groupdict().items():
                    if name and (label := group.rstrip("0123456789")) in labels:
                        found.setdefault(batch.covering(document, *match.span(group)), label)
    whole = [(start, end) for start, end in found if start < end and not any(batch.breaks[start + 1 : end])]
    return [Name(*span, labels.index(found[span])) for span in longest_first(whole)]


def _expanded(rule: str, parts: Mapping[str, str]) -> str:
    """A part may use the parts above it."""
    for name, part in reversed(list(parts.items())):
        rule = rule.replace(f"<<{name}>>", f"(?:{part})")
    if unknown := re.search(r"<<\w+>>", rule):
        raise ValueError(f"{unknown[0]} is not among its parts")
    return rule
