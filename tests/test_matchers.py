"""The automaton and the index find the same."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from marking import everything, pipeline

from spacy_companyner.gazetteer import aho_corasick
from spacy_companyner.gazetteer.index import PhraseIndex
from spacy_companyner.gazetteer.phrases import Phrases

WORDS = st.sampled_from(np.random.default_rng(0).integers(1, 2**63, 5).tolist())


@given(st.lists(st.tuples(st.lists(WORDS, min_size=1, max_size=4), st.integers(0, 4))), st.lists(WORDS, max_size=30))
def test_both_find_every_phrase_at_its_nearest_distance(aliases, text):
    rows = [(len(words), entry, distance) for entry, (words, distance) in enumerate(aliases)]
    phrases = Phrases.of([word for words, _ in aliases for word in words], rows)
    nearest = {tuple(words): distance for words, distance in sorted(aliases, key=lambda alias: -alias[1])}
    expected = sorted(
        (start, end - start, nearest[tuple(text[start:end])])
        for start in range(len(text))
        for end in range(start + 1, len(text) + 1)
        if tuple(text[start:end]) in nearest
    )
    for matcher in (aho_corasick.PhraseAutomaton(phrases), PhraseIndex.of([phrases])):
        found = matcher.scan(np.array(text, np.uint64))
        assert sorted(zip(*(column.tolist() for column in found), strict=True)) == expected


def test_a_list_that_grows_changes_its_matcher_and_not_its_results(monkeypatch):
    nlp, text = pipeline("de", ["Torvia Bau GmbH"]), "Gestern hat Torvia Bau geliefert."
    ner, before = nlp.get_pipe("company_ner"), everything(nlp(text))
    assert isinstance(ner.gazetteer.linker.user_list.matcher, aho_corasick.PhraseAutomaton)
    monkeypatch.setattr(aho_corasick, "MOST_PHRASES", 5)
    ner.add_companies(["Quintrex Anlagenbau AG"])
    ner.from_bytes(ner.to_bytes())
    assert isinstance(ner.gazetteer.linker.user_list.matcher, PhraseIndex)
    assert everything(nlp(text)) == before
