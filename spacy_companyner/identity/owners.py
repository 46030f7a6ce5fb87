"""The nearest listed owner of a company that has no id on the list itself."""

from .link_features import Question
from .linking import Linker


def owner_id(linker: Linker, question: Question, number: int | None, record: int | None) -> str:
    """`number` is the company's row without an id, and `record` its record, where it has them."""
    user_list, known = linker.user_list, linker.known
    if not len(user_list):
        return ""
    owners = list(user_list.owners(number)) if number is not None else []
    if known and record is not None:
        owners += [each for owner in known.owners(record) for each in linker.entries_of(owner)]
    elif known and not question.meanings and (namesake := _named_after(linker, question)) is not None:
        owners += [each for owner in (namesake, *known.owners(namesake)) for each in linker.entries_of(owner)]
    return next((user_list[each].id for each in owners if user_list[each].id and not user_list[each].superseded), "")


def _named_after(linker: Linker, question: Question) -> int | None:
    """The known company whose name begins this one, as in `Siemens Bahntechnik`. Anyone may begin with a word."""
    for length in range(len(question.name.written) - 1, 0, -1):
        beginning = linker.question(" ".join(question.name.written[:length]))
        if len(beginning.meanings) == 1 and not beginning.is_ordinary and len(beginning.name.key) > 2:
            meaning = beginning.meanings[0]
            return None if meaning.changed or meaning.former else meaning.record
    return None
