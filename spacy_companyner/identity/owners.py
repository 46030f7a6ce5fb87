"""The nearest listed owner of a company that has no id on the list itself."""

from collections import defaultdict
from collections.abc import Iterable

from .link_features import LINK_THRESHOLD, Question
from .linking import Linker


def owner_id(linker: Linker, question: Question, number: int | None, record: int | None) -> str:
    """`number` is the company's row without an id, and `record` its record, where it has them."""
    user_list, known = linker.user_list, linker.known
    if not len(user_list):
        return ""
    by_list = _first_id(linker, user_list.owners(number)) if number is not None else ""
    if by_list or not known:
        return by_list
    if record is not None:
        return _first_listed(linker, known.owners(record))
    if question.meanings:
        return _shared_owner(linker, question)
    namesake = _named_after(linker, question)
    return "" if namesake is None else _first_listed(linker, [namesake, *known.owners(namesake)])


def _first_id(linker: Linker, numbers: Iterable[int]) -> str:
    entries = map(linker.user_list.__getitem__, numbers)
    return next((entry.id for entry in entries if entry.id and not entry.superseded), "")


def _first_listed(linker: Linker, records: Iterable[int]) -> str:
    return _first_id(linker, (number for record in records for number in linker.entries_of(record)))


def _shared_owner(linker: Linker, question: Question) -> str:
    """It may be open which of a group's companies a name means, and yet clear whose they are."""
    assert linker.known
    odds: dict[str, float] = defaultdict(float)
    for record, own in question.odds.items():
        odds[_first_listed(linker, linker.known.owners(record))] += own
    return next((owner for owner in odds if odds[owner] >= LINK_THRESHOLD * sum(odds.values())), "")


def _named_after(linker: Linker, question: Question) -> int | None:
    """The known company whose name begins this one, as in `Siemens Bahntechnik`. Anyone may begin with a word."""
    for length in range(len(question.name.written) - 1, 0, -1):
        beginning = linker.question(" ".join(question.name.written[:length]))
        if beginning.meant is not None and not beginning.is_ordinary and len(beginning.name.key) > 2:
            meaning = beginning.meanings[0]
            return None if meaning.changed or meaning.former else meaning.record
    return None
