"""A run as a workbook to hand on: the list with its counts, the mentions, names to confirm, and what was run."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from pathlib import Path

from ...corpus.digest import Digest
from ...corpus.statements import placed
from ...events.event import FACT, TIES
from .links import link_to
from .own_columns import own_columns
from .sheets import Sheet, Text, Value, Workbook

Rows = Iterator[Sequence[Value]]

_COUNTS = ["Stories", "Documents", "Mentions", "Last date"]
_PASSIVE = {"acquires": "is acquired", "owns": "is owned", "supplies": "is supplied"}
_DOCUMENTS = "the document that the row names"


def write_workbook(digest: Digest, path: Path, name: Path) -> list[str]:
    """Writes to `path` the file that will be called `name`, and tells what had to be cut."""
    book = Workbook(name)
    if digest.entries:
        book.add(_listed(digest))
    if digest.collection.statements:
        book.add(_events(digest))
    book.add(_mentions(digest))
    if digest.entries:
        book.add(_doubts(digest))
    if others := sorted(set(range(len(digest.ranking.companies))).difference(digest.places)):
        book.add(_others(digest, others))
    book.add(_run(digest, list(book.cuts)))
    book.save(path)
    return book.cuts


def _listed(digest: Digest) -> Sheet:
    """Those in most stories first, and the unmentioned in the list's order."""
    columns, places = own_columns(digest.entries), digest.places
    news: dict[str, Sequence[Value]] = {}
    if owned := Counter(owner for each in digest.coverage for owner in each.owners.elements()):
        news["Mentions of subsidiaries"] = [owned[entry.id] for entry in digest.entries]
    if events := _events_by_place(digest):
        news["Events"] = list(map(events.get, places))

    def rows() -> Rows:
        for i in sorted(range(len(places)), key=lambda i: _order(digest, places[i])):
            entry = digest.entries[i]
            own, more = ([column[i] for column in each.values()] for each in (columns, news))
            yield [entry.name, entry.id, *own, *_counts(digest, places[i]), *more]

    return Sheet("Your list", ["Company", "Id", *columns, *_COUNTS, *news], rows, "your list")


def _events_by_place(digest: Digest) -> dict[int | None, str]:
    """As `layoffs (3); insolvency, possible (1)`, with the numbers of documents. Ties come last."""
    documents: dict[int, dict[tuple[bool, str], set[int]]] = defaultdict(lambda: defaultdict(set))
    for statement, places in placed(digest.collection, digest.ranking):
        kind, status = statement.event.type, statement.event.status
        for place, name in zip(places, (kind, _PASSIVE.get(kind, kind)), strict=True):
            if place is not None:
                label = name.replace("_", " ") + ("" if status == FACT else f", {status}")
                documents[place][kind in TIES, label].add(statement.source)
    return {
        place: "; ".join(f"{label} ({len(sources)})" for (_, label), sources in sorted(own.items()))
        for place, own in documents.items()
    }


def _others(digest: Digest, places: Sequence[int]) -> Sheet:
    def rows() -> Rows:
        for place in sorted(places, key=lambda place: _order(digest, place)):
            company = digest.ranking.companies[place]
            yield [company.name, *_counts(digest, place), "; ".join(company.spellings)]

    title = "Other companies" if digest.entries else "Companies"
    return Sheet(title, ["Company", *_COUNTS, "Written as"], rows, "the sheet of mentions")


def _order(digest: Digest, place: int | None) -> tuple[int, int]:
    return (1, 0) if place is None else (-len(digest.coverage[place].stories), place)


def _counts(digest: Digest, place: int | None) -> list[Value]:
    if place is None:
        return [0, 0, 0, None]
    company, coverage = digest.ranking.companies[place], digest.coverage[place]
    return [len(coverage.stories), company.documents, company.mentions, _day(max(coverage.days, default=""))]


def _mentions(digest: Digest) -> Sheet:
    """By company, those of the list first, and then the newest first and the repeated last."""
    collection, ranking, listed = digest.collection, digest.ranking, set(digest.places)
    marks = [(place, number, i) for number, own in enumerate(ranking.numbers) for i, place in enumerate(own)]
    marks.sort(key=lambda mark: collection.sources[collection.passages[mark[1]].source].date, reverse=True)
    marks.sort(key=lambda mark: (mark[0] not in listed, _order(digest, mark[0]), mark[1] in collection.repeated))
    links = list(map(link_to, collection.sources))

    def rows() -> Rows:
        for place, number, i in marks:
            at, text, mentions = passage = collection.passages[number]
            company, source, mention = ranking.companies[place], collection.sources[at], mentions[i]
            yield [
                company.name,
                company.id,
                _day(source.date),
                collection.written(passage, mention),
                Text(text.replace("\n", " "), focus=mention.start),
                source.title,
                Text(source.url or source.file, links[at]),
                source.id,
                mention.confidence,
                "yes" if number in collection.repeated else "",
                mention.parent_id,
            ]

    headings = [
        "Company",
        "Id",
        "Date",
        "Written as",
        "Sentence",
        "Title",
        "Link",
        "Document",
        "Confidence",
        "Repeated",
        "Owner's id",
    ]
    return Sheet("Mentions", headings, rows, _DOCUMENTS)


def _events(digest: Digest) -> Sheet:
    """The newest first."""
    sources = digest.collection.sources

    def rows() -> Rows:
        for at, text, event, _ in sorted(
            digest.collection.statements, key=lambda each: sources[each.source].date, reverse=True
        ):
            company, other = ([side.company, side.kb_id] if side else ["", ""] for side in (event.company, event.other))
            source, sentence = sources[at], Text(text.replace("\n", " "), focus=event.trigger[0] - event.sentence[0])
            origin = source.title, Text(source.url or source.file, link_to(source)), source.id
            yield [*company, event.type, *other, event.status, _day(source.date), sentence, *origin, event.confidence]

    headings = ["Company", "Id", "Event", "Other company", "Other id", "Status", "Date", "Sentence"]
    return Sheet("Events", [*headings, "Title", "Link", "Document", "Confidence"], rows, _DOCUMENTS)


def _doubts(digest: Digest) -> Sheet:
    wanted = {candidate for doubt in digest.doubts for candidate in doubt.candidates}
    names = {entry.id: entry.name for entry in digest.entries if entry.id in wanted}

    def rows() -> Rows:
        for name, candidates, documents, mentions, example in digest.doubts:
            entries = "\n".join(names.get(each, each) for each in candidates)
            yield [name, entries, "\n".join(candidates), documents, mentions, example]

    return Sheet("Names to confirm", ["Name", "May be", "Id", "Documents", "Mentions", "Example"], rows, _DOCUMENTS)


def _run(digest: Digest, cuts: Sequence[str]) -> Sheet:
    run = digest.run

    def rows() -> Rows:
        yield "Made on", run.made
        yield from run.facts
        yield from (("Cut", cut) for cut in cuts)
        yield from (("Unreadable", message) for message in run.unreadable)
        yield from (("No date, and kept", document) for document in run.undated)
        yield from (("Skipped", f"{where}: {why}") for where, why in run.skipped)

    return Sheet("Run", ["What", "Detail"], rows, "the command's messages")


def _day(text: str) -> Value:
    """Excel has no days before 1900."""
    return date.fromisoformat(text) if text >= "1900" else text
