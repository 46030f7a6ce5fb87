"""The persons, places, products and other organisations that the tagger found on its way."""

from collections.abc import Iterator, Sequence

from ..text.mention import Mention
from .candidates import Candidates
from .selection import Detected


def other_names(candidates: Candidates, companies: Sequence[Detected]) -> Iterator[tuple[int, Mention]]:
    """Each with the number of its document. None overlaps a company."""
    taken = {position for each in companies for position in range(*each.span)}
    likely = candidates.tagged.select(candidates.tagged.probabilities > 0.5)
    for start, end, label, probability in sorted(zip(*(column.tolist() for column in likely), strict=True)):
        if label != candidates.target and taken.isdisjoint(range(start, end)):
            document, first, last = candidates.evidence.batch.offsets(start, end)
            yield document, Mention(first, last, candidates.labels[label], round(probability, 4))
