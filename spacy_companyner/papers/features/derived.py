"""Kitoogo's lists, derived from the training text, and a word's behaviour in other domains."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from ...features.base import HERE, NEAR, Column, Feature, Group, Lesson, TextFeature, WordFeature, text_column
from ...gazetteer.knowledge import Knowledge
from ...registry import register
from ...rules.evidence import DocumentEvidence
from ...text.vocabulary import Flag, Table, Word

_FREQUENT_IN = 5
_USEFUL_COUNT = 4
_USEFUL_SHARE = 0.25


@register("features", "derived_lists.v1")
def derived_lists() -> Group:
    """Frequent and rare words, the words and pairs before names, and words that end or join names."""

    def features(knowledge: Knowledge) -> list[Feature]:
        roles, pairs = (knowledge.vocabulary.tables.get(name, {}) for name in ("derived words", "derived pairs"))

        def after_pair(evidence: DocumentEvidence) -> Column:
            batch = evidence.batch
            values = [""] * len(batch)
            for i in np.flatnonzero(batch.has(Flag.CAPITAL) & ~batch.opens_sentence).tolist():
                if not batch.breaks[i - 1]:
                    values[i] = pairs.get(f"{batch.words[i - 2].key} {batch.words[i - 1].key}", "")
            return text_column(values)

        return [
            WordFeature("derived", NEAR, lambda word: roles.get(word.key, "rare").split(",")),
            TextFeature("after pair", HERE, after_pair),
        ]

    return Group(features, _learn_lists)


def _learn_lists(lessons: Sequence[Lesson]) -> dict[str, Table]:
    documents: Counter[str] = Counter()
    totals: Counter[str] = Counter()
    uses: Counter[tuple[str, str]] = Counter()
    for lesson in lessons:
        batch = lesson.evidence.batch
        keys = [word.key for word in batch.words]
        documents.update(key for _, key in set(zip(batch.documents.tolist(), keys, strict=True)))
        totals.update(keys)
        totals.update(map(" ".join, zip(keys, keys[1:], strict=False)))
        uses.update(_uses(batch.words, lesson.tags.tolist()))
    roles = defaultdict(list, {key: ["frequent"] for key, count in documents.items() if count > _FREQUENT_IN and key})
    for (phrase, role), count in sorted(uses.items()):
        share = _USEFUL_SHARE / 10 if role.startswith("joins") else _USEFUL_SHARE
        if phrase.strip() and count >= _USEFUL_COUNT and count >= share * totals[phrase]:
            roles[phrase].append(role)
    return {
        "derived words": {phrase: ",".join(found) for phrase, found in roles.items() if " " not in phrase},
        "derived pairs": {phrase: found[0] for phrase, found in roles.items() if " " in phrase},
    }


def _uses(words: list[Word], tags: list[str]) -> Iterator[tuple[str, str]]:
    for i, (tag, following) in enumerate(zip(tags, [*tags[1:], "O"], strict=False)):
        label = tag[2:]
        if tag.startswith("B-") and i > 1:
            yield words[i - 1].key, f"before {label}"
            yield f"{words[i - 2].key} {words[i - 1].key}", f"before {label}"
        elif tag.startswith("I-") and following != tag:
            yield words[i].key, f"ends {label}"
        elif tag.startswith("I-") and words[i].flags & Flag.LOWER:
            yield words[i].key, f"joins {label}"


@register("features", "other_domains.v1")
def other_domains() -> Group:
    """In how many of the training domains a word is mostly capitalised in mid-sentence."""

    def learn(lessons: Sequence[Lesson]) -> dict[str, Table]:
        balance: dict[str, Counter[str]] = defaultdict(Counter)
        for lesson in lessons:
            batch = lesson.evidence.batch
            for i in np.flatnonzero(batch.has(Flag.LETTER) & ~batch.opens_sentence).tolist():
                word = batch.words[i]
                balance[word.key][lesson.sources[batch.documents[i]]] += 1 if word.flags & Flag.CAPITAL else -1
        # A word seen in one domain only would just tell the tagger that it is training text.
        shares = {
            key: np.mean([count > 0 for count in counts.values()]) for key, counts in balance.items() if len(counts) > 1
        }
        return {"other domains": {key: f"{share * 2:.0f}" for key, share in shares.items()}}

    def features(knowledge: Knowledge) -> list[Feature]:
        table = knowledge.vocabulary.tables.get("other domains", {})
        return [
            WordFeature(
                "other domains", NEAR, lambda word: (table.get(word.key, "unseen"),) * bool(word.flags & Flag.CAPITAL)
            )
        ]

    return Group(features, learn)
