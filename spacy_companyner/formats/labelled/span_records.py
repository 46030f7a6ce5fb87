"""JSON records of a text and its spans: our own, and the exports of Prodigy, Doccano and Label Studio."""

import json
import re
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate
from typing import Any, NamedTuple

from ...names.entry import Skipped
from ...text.mention import Marked
from .unchecked import Fault, Read, Unchecked, cuts_a_word

_SPAN_KEYS = ("spans", "entities", "label", "labels", "annotations")
_JSON_MIN_KEYS = {"text", "id", "annotator", "annotation_id", "created_at", "updated_at", "lead_time", *_SPAN_KEYS[:2]}
_BETWEEN_RECORDS = re.compile(r"[\s,]*")
_SPAN_SHAPE = '{"start": 0, "end": 6, "label": "COMPANY"}'
_CLASSIFICATION = (
    "this is the export of a classification, which labels whole texts and marks no names. "
    "Export a project that marks spans: Prodigy's ner.manual, or Label Studio's Labels"
)
_COUNTINGS: tuple[Callable[[str, int], int], ...] = (
    lambda text, i: 1 + (text[i] > "\uffff"),
    lambda text, i: not text.startswith("\r\n", i),
)
"""How wide a character is to a tool in a browser, which may count an emoji as two or CRLF as one."""


class _Span(NamedTuple):
    marked: Marked
    quoted: str | None
    """The name as the record repeats it, if it does."""


def read_span_records(name: str, content: str) -> Iterator[Read]:
    """One record a line, or an array of them."""
    try:
        records = list(_records(name, content))
        if where := _classified(records):
            yield Fault(where, _CLASSIFICATION)
            return
        for where, record in records:
            if not isinstance(record, dict):
                yield Fault(where, 'this is no record. Write {"text": "...", "spans": [...]}')
            elif isinstance(record.get("data"), dict):
                yield from _label_studio_task(where, record)
            else:
                yield _flat_record(where, record)
    except json.JSONDecodeError as error:
        why = f"it is not valid JSON ({error.msg}: column {error.colno}). Correct it or export it again"
        yield Fault(f"{name}, line {error.lineno}", why)
    except (ValueError, RecursionError) as error:
        yield Fault(name, f"it is not valid JSON ({error}). Export it again")


def _records(name: str, content: str) -> Iterator[tuple[str, Any]]:
    decoder, content = json.JSONDecoder(), content.rstrip()
    is_array = content.lstrip().startswith("[")
    if is_array:
        json.loads(content)
    position, stop = (content.index("[") + 1, len(content) - 1) if is_array else (0, len(content))
    line, counted, item = 1, 0, 0
    while (position := _BETWEEN_RECORDS.match(content, position).end()) < stop:  # type: ignore[union-attr]
        line, counted, item = line + content.count("\n", counted, position), position, item + 1
        try:
            record, position = decoder.raw_decode(content, position)
        except json.JSONDecodeError as error:
            # A record that is cut short is noticed only where the next one begins.
            at_next = content.startswith("\n{", error.pos - 1)
            raise json.JSONDecodeError(error.msg, content, error.pos - at_next) from error
        yield f"{name}, line {line}" + f", item {item}" * is_array, record


def _classified(records: Sequence[tuple[str, Any]]) -> str:
    """Where a file first shows itself as a classification. Beside marked names, a text's class does no harm."""
    objects = [(where, record) for where, record in records if isinstance(record, dict)]
    by_prodigy = (where for where, record in objects if _is_choice_in_prodigy(record))
    if where := next(by_prodigy, ""):
        return where
    if any(_holds(record, "start", "start_offset") or _has_triples(record) for _, record in objects):
        return ""
    return next((where for where, record in objects if _is_choice_in_label_studio(record)), "")


def _is_choice_in_prodigy(record: dict[str, Any]) -> bool:
    view = record.get("_view_id")
    has_class = isinstance(record.get("label"), str) or not record.keys().isdisjoint(["accept", "options", "cats"])
    return "answer" in record and (
        view in ("classification", "choice") or has_class and not view and "spans" not in record
    )


def _is_choice_in_label_studio(record: dict[str, Any]) -> bool:
    """JSON_MIN writes the class under the project's own name for it, beside the task's data."""
    if isinstance(record.get("data"), dict):
        return _holds(record.get("annotations", record.get("completions")), "choices", "taxonomy", "rating")
    return "annotation_id" in record and bool(record.keys() - _JSON_MIN_KEYS)


def _holds(value: Any, *keys: str) -> bool:
    """Whether an object at any depth has one of the keys. Tokens and a model's guesses mark nothing."""
    if isinstance(value, dict):
        inner = (each for key, each in value.items() if key not in ("tokens", "predictions"))
        return not value.keys().isdisjoint(keys) or any(_holds(each, *keys) for each in inner)
    return isinstance(value, list) and any(_holds(each, *keys) for each in value)


def _has_triples(record: dict[str, Any]) -> bool:
    return any(_parse(item) for key in _SPAN_KEYS if isinstance(record.get(key), list) for item in record[key])


def _flat_record(where: str, record: dict[str, Any]) -> Read:
    if record.get("answer", "accept") != "accept":
        return Skipped(where, "not accepted in Prodigy")
    if record.get("_view_id") == "ner":
        return Skipped(where, "a yes-or-no answer in Prodigy, which leaves the other names unlabelled")
    text = record.get("text", record.get("data"))
    if not isinstance(text, str):
        return Fault(where, f'the record has no "text" that is a string. Its keys are {", ".join(record) or "none"}')
    # Label Studio's JSON_MIN names the spans after the project's own control.
    lists = [record.get(key) for key in _SPAN_KEYS] + [value for value in record.values() if _has_labels(value)]
    lists = [value for value in lists if isinstance(value, list)]
    if not lists and not record.keys() & {"answer", "annotation_id"}:
        return Fault(where, 'the record has no list of "spans". Write "spans": [] for a text without names')
    items: list[Any] = next(filter(None, lists), [])
    return _draft(where, text, [each for each in items if not isinstance(each, dict) or each.get("answer") != "reject"])


def _has_labels(value: Any) -> bool:
    return isinstance(value, list) and any(isinstance(each, dict) and "labels" in each for each in value)


def _label_studio_task(where: str, task: dict[str, Any]) -> Iterator[Read]:
    """Of several annotations the ground truth counts, or else the last."""
    try:
        done = [each for each in task.get("annotations", task.get("completions", [])) if not each.get("was_cancelled")]
        done.sort(key=lambda each: bool(each.get("ground_truth")))
        results = [each for each in done[-1]["result"] if each["type"].endswith("labels")] if done else []
        values = [each["value"] for each in results]
        keys = [each.get("to_name") for each in results[:1]] + ["text"]
        texts = [task["data"][key] for key in keys if key in task["data"]][:1] or list(task["data"].values())
    except (AttributeError, KeyError, TypeError):
        yield Fault(where, "this is not a task as Label Studio writes it. Export the project again as JSON")
        return
    texts = [text for text in texts if isinstance(text, str)]
    if not done:
        yield Skipped(where, "not annotated in Label Studio")
    elif len(texts) != 1:
        yield Fault(where, 'its data has no "text", nor a single string. Name the labelled field "text"')
    else:
        yield from [Skipped(where, "a second annotation of one task")] * (len(done) - 1)
        yield _draft(where, texts[0], values)


def _draft(where: str, text: str, items: Sequence[Any]) -> Unchecked | Fault:
    spans = []
    for item in items:
        if not (parsed := _parse(item)):
            return Fault(where, f"{json.dumps(item, ensure_ascii=False)[:80]} is no span. Write {_SPAN_SHAPE}")
        spans += parsed
    spans = next((each for each in _readings(text, spans) if all(_fits(text, span) for span in each)), spans)
    for (start, end, _), quoted in spans:
        if (
            quoted is not None
            and 0 <= start < end <= len(text)
            and not _fits(text, _Span(Marked(start, end, ""), quoted))
        ):
            why = f"the span {start}-{end} should be {quoted[:60]!r}, but the text has {text[start:end][:60]!r} there"
            return Fault(where, f"{why}. Correct the offsets, or export the text with its labels")
    return Unchecked(text, [(span.marked, where) for span in spans])


def _parse(item: Any) -> list[_Span]:
    """One span for each of the item's labels, and none if it is malformed."""
    quoted = None
    match item:
        case [start, end, label] | {"start_offset": start, "end_offset": end, "label": label}:
            labels = [label]
        case {"start": start, "end": end, "label": label}:
            labels, quoted = [label], item.get("text")
        case {"start": start, "end": end, "labels": [*labels]}:
            quoted = item.get("text")
        case _:
            return []
    # pandas writes whole numbers with a point once their column has a gap.
    is_whole = all(type(offset) in (int, float) and offset % 1 == 0 for offset in (start, end))
    if not (is_whole and all(type(label) in (str, int) and str(label).strip() for label in labels)):
        return []
    quoted = quoted if isinstance(quoted, str) else None
    return [_Span(Marked(int(start), int(end), str(label).strip()), quoted) for label in labels]


def _readings(text: str, spans: list[_Span]) -> Iterator[list[_Span]]:
    """The spans as they stand, and as they would be meant in each other way of counting."""
    yield spans
    for width in _COUNTINGS:
        counts = list(accumulate((width(text, i) for i in range(len(text))), initial=0))
        offset = {count: i for i, count in reversed(list(enumerate(counts)))}
        yield [
            _Span(Marked(offset.get(start, -1), offset.get(end, -1), label), quoted)
            for (start, end, label), quoted in spans
        ]


def _fits(text: str, span: _Span) -> bool:
    """Whether it is the name that the record quotes or, without a quote, whole words."""
    start, end, _ = span.marked
    if not 0 <= start < end <= len(text):
        return False
    name = text[start:end]
    if span.quoted is not None:
        # Label Studio quotes a line break as a backslash and an n.
        return name.split() in (span.quoted.split(), span.quoted.replace("\\n", " ").split())
    return name == name.strip() and not cuts_a_word(text, span.marked)
