"""Tells people why a name in a text was found and linked, or not."""

from collections.abc import Iterator

from .arrays import sigmoid
from .gazetteer.name_kinds import Kind
from .identity.identifying import Identified
from .identity.link_features import Pairing
from .identity.linking import Linker
from .method import Outcome, Setup
from .names.spans import with_dot
from .text.batch import Range
from .text.mention import COMPANY, Mention
from .text.words import tidy

KINDS = {
    Kind.WITH_FORM: "with its legal form",
    Kind.PHRASE: "a distinctive phrase",
    Kind.COINED: "a distinctive word",
    Kind.PLAIN_PHRASE: "a phrase of common words",
    Kind.STANDS_OUT: "an ordinary word that is rare, or has a capital that only names have",
    Kind.ORDINARY: "an ordinary word",
    Kind.PERSONAL: "a person's name",
    Kind.PLACE: "a place",
    Kind.TOO_SHORT: "too short",
}
_MOST_ENTRIES = 3


def explain(outcome: Outcome, setup: Setup) -> str:
    """For the outcome of one text."""
    matches = outcome.candidates.evidence.matches
    mentions = {mention.start: mention for mention in outcome.mentions[0] if mention.label == COMPANY}
    names = {member.detected.span: each for each in outcome.identified.get(0, ()) for member in each.name.members}
    threshold = setup.model.recipe.threshold if setup.threshold is None else setup.threshold
    lines = []
    for row, span in enumerate(outcome.candidates.spans):
        _, start, end = matches.batch.offsets(span[0], with_dot(matches.batch, matches.forms, span[1]))
        mention = mentions.get(start) if span in names else None
        probability = float(sigmoid(outcome.odds[-1][row]))
        verdict = "a company" if mention else _why_not(outcome, span, span in names, probability, threshold)
        details = [*_scores(outcome, row, setup)]
        if mention and setup.linker:
            details += [
                f"evidence: {', '.join(mention.evidence)}",
                *_link(mention, names[span], setup.linker, setup, outcome),
            ]
        lines += [
            f"{tidy(matches.batch.written(*span))} [{start}:{end}] {probability:.2f}: {verdict}",
            *(f"  {each}" for each in details),
        ]
    missing = "Other words were no candidates: the tagger saw no company in them, and they match no list."
    return "\n".join([*lines, missing])


def _why_not(outcome: Outcome, span: Range, selected: bool, probability: float, threshold: float) -> str:
    if selected:
        return "dropped by a filter or a correction"
    if probability < threshold:
        return f"below the threshold of {threshold:.2f}"
    taken = (member.detected.span for each in outcome.identified.get(0, ()) for member in each.name.members)
    rival = next((other for other in taken if other[0] < span[1] and span[0] < other[1]), None)
    return (
        f"gave way to {tidy(outcome.candidates.evidence.batch.written(*rival))}" if rival else "part of a longer name"
    )


def _scores(outcome: Outcome, row: int, setup: Setup) -> Iterator[str]:
    history = [float(sigmoid(odds[row])) for odds in outcome.odds]
    yield f"the tagger gave {outcome.candidates.probabilities[row]:.2f}, and with the whole document {history[0]:.2f}"
    for override, before, after in zip(setup.overrides, history, history[1:], strict=False):
        if round(before, 2) != round(after, 2):
            yield f"{override.name} ({override.reason}): {after:.2f}"
    if match := outcome.listed.get(outcome.candidates.spans[row]):
        yield f"matches your list as {KINDS[match.kind]}: {history[-1]:.2f}"


def _link(mention: Mention, own: Identified, linker: Linker, setup: Setup, outcome: Outcome) -> Iterator[str]:
    if own.head is not own.name:
        yield f"stands for {tidy(outcome.candidates.evidence.batch.written(*own.head.members[0].detected.span))}"
    if linker.known and (meanings := own.link.question.meanings):
        yield f"we know it as {'; or '.join(linker.known[each.record].name for each in meanings[:_MOST_ENTRIES])}"
    for probability, number, pairing, by_name in own.link.options[:_MOST_ENTRIES]:
        entry = linker.user_list[number]
        is_meant = any(meaning.record == pairing.record for meaning in own.link.question.meanings)
        how = "the company that we know by this name" if is_meant else _differences(pairing)
        if by_name is not None and round(by_name, 2) != round(probability, 2):
            how += f"; it was {by_name:.2f} before the document's sectors and countries were weighed"
        yield f"{probability:.2f} for {entry.name}{f' [{entry.id}]' * bool(entry.id)}: {how}"
    if mention.link_confidence:
        yield f"linked to {mention.company}"
    elif own.link.options:
        yield f"not linked: no entry reaches {setup.link_threshold:.2f}"
    elif len(linker.user_list):
        yield "not linked: no entry is near it"
    if mention.parent_id:
        yield f"its owner is listed: {mention.parent_id}"


def _differences(pairing: Pairing) -> str:
    if (fit := pairing.fit) is None:
        return "by its ticker"
    parts = [f"{word} is {change}" for change, word in fit.changes]
    parts += [f"the text lacks {' '.join(fit.lacks)}"] * bool(fit.lacks) + [
        f"the text adds {' '.join(fit.extra)}"
    ] * bool(fit.extra)
    form = f" with the form {pairing.name.plain.form}" * bool(pairing.name.plain.form)
    return f"{'; '.join(parts) or 'the same words'} (its {pairing.name.role}{form})"
