"""Marcińczuk's way to complete a gazetteer: collect its names' inflected forms from raw text."""

from collections import defaultdict
from collections.abc import Iterable

from ..gazetteer.automaton import Automaton
from ..text.batch import Reader, in_batches
from ..text.vocabulary import Flag, Vocabulary
from ..text.words import tidy


def harvest_forms(names: Iterable[str], texts: Iterable[str], vocabulary: Vocabulary) -> dict[str, list[str]]:
    """For each name, the forms in the texts that share its stems and are not listed themselves.

    The language's endings stand in for the paper's guesser of lemmas. A form counts only where it is capitalised,
    and an ordinary word not at the start of a sentence, where every word is.
    """
    automaton = Automaton.build(vocabulary, {"names": [[name] for name in names]})
    forms = defaultdict(set)
    for batch in map(Reader(vocabulary).read, in_batches(texts, len)):
        hits = automaton.search(batch)
        telling = batch.has(Flag.CAPITAL) & ~batch.caseless & ~(batch.opens_sentence & batch.has(Flag.ORDINARY))
        hits = hits.select(hits.stemmed & telling[hits.starts])
        for start, end, entry in zip(hits.starts.tolist(), hits.ends.tolist(), hits.entries.tolist(), strict=True):
            forms[automaton.spellings[entry]].add(tidy(batch.written(start, end)))
    return {name: sorted(found) for name, found in sorted(forms.items())}
