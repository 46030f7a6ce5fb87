"""Why a candidate was taken for a company, in words for people. No logic reads them."""

from .candidates import Candidates

_CLEARER_BY = 0.1


def reasons(candidates: Candidates, row: int, known: bool, best_of_name: float) -> tuple[str, ...]:
    """`best_of_name` is the tagger's highest probability for this name in the document."""
    learned, own = candidates.learned[row], candidates.probabilities[row]
    found = []
    if candidates.forms[row]:
        found.append(f"legal form {candidates.forms[row]}")
    if known:
        found.append("known company")
    if learned and learned.here and learned.pattern != "legal_form":
        found.append(f"pattern: {learned.pattern.replace('_', ' ')}")
    if candidates.from_longer[row] > 0.5:
        found.append("short form of a longer name")
    elif learned and not learned.here or best_of_name > max(own + _CLEARER_BY, 0.5):
        found.append("clearer elsewhere in the document")
    if own > 0.5:
        found.append("spelling and context")
    return tuple(found)
