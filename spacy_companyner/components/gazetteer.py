"""`company_gazetteer`: the user's list, matched through its aliases."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np
from spacy.tokens import Doc
from tqdm import tqdm

from ..arrays import sigmoid
from ..formats.lists.name_lists import read_entries
from ..gazetteer.knowledge import Knowledge
from ..identity import trust
from ..identity.grouping import Found, group
from ..identity.linking import NOTHING_LISTED, Linker, ListMatches
from ..identity.user_list import UserList
from ..models import vocabulary_for
from ..names.aliases import DEFAULT_STEPS
from ..names.entry import Summary
from ..registry import resolve
from ..rules.blacklist import blacklisted
from ..storage import nest, pack, unnest, unpack
from ..text.batch import Batch, Reader
from ..text.vocabulary import Vocabulary
from .base import Component, Stored
from .handover import matches_to_record
from .writer import Output


class CompanyGazetteer(Component):
    """On its own it marks only the matches that need no context; a later tagger weighs the rest."""

    def __init__(
        self,
        lang: str,
        name: str,
        output: Output,
        alias_steps: Sequence[str] | None = None,
        shared_vocabulary: Callable[[], Vocabulary] | None = None,
    ) -> None:
        """`shared_vocabulary` is for an owner that saves the vocabulary itself."""
        super().__init__(lang, name, output, alias_steps=alias_steps)
        self._steps = DEFAULT_STEPS if alias_steps is None else alias_steps
        for step in self._steps:
            resolve("alias", step)
        self._shared_vocabulary = shared_vocabulary
        self._linker: Linker | None = None
        self._reading: tuple[Reader, Knowledge] | None = None

    def add_companies(self, companies: Any, **options: Any) -> Summary:
        """Add a file, a data frame, names, or `{"name", "id", "aliases"}` dicts. They count at once.

        The options are `name_column`, `id_column`, `alias_columns`, `encoding` and `sheet`.
        """
        rows = tqdm(
            read_entries(companies, lang=self.lang, **options), unit=" names", delay=2, leave=False, disable=None
        )
        with self._lock:
            register, summary = (self._linker.register if self._linker else self._empty_register()).extended(rows)
            self._use(register)
        return summary

    def initialize(
        self, get_examples: Callable[[], Iterable[Any]] | None = None, *, nlp: Any = None, companies: Any = None
    ) -> None:
        """Replace the list with `companies`, or else keep it."""
        if companies is not None:
            self._use(self._empty_register().extended(read_entries(companies, lang=self.lang))[0])
        elif (
            self._linker
            and self._shared_vocabulary
            and self._linker.register.vocabulary is not self._shared_vocabulary()
        ):
            self._use(self._empty_register().extended(self._linker.register)[0])

    def match(self, batch: Batch) -> ListMatches:
        return self._linker.match(batch) if self._linker else NOTHING_LISTED

    def _annotate(self, docs: Sequence[Doc]) -> list[Doc]:
        if not self._linker:
            return [self._output.write(doc, []) for doc in docs]
        vocabulary = self._linker.register.vocabulary
        reader, knowledge = self._reading = self._reading or (Reader(vocabulary), Knowledge(vocabulary))
        batch = reader.read([doc.text for doc in docs])
        listed, matches = self.match(batch), knowledge.match(batch)
        sure = [span for span, odds in listed.boosts.items() if odds >= trust.SURE]
        blocked = blacklisted(matches, *np.array(sure, int).reshape(-1, 2).T)
        found = [
            Found(span, round(float(sigmoid(listed.boosts[span] - trust.SURE + 1)), 4), ("on your list",))
            for span, is_blocked in zip(sure, blocked, strict=True)
            if not is_blocked
        ]
        records = matches_to_record(batch, listed.boosts, self._linker.all_links(batch, listed))
        return [
            self._output.write(doc, own, **record)
            for doc, own, record in zip(docs, group(matches, found, listed), records, strict=True)
        ]

    def _empty_register(self) -> UserList:
        return UserList(
            self._shared_vocabulary() if self._shared_vocabulary else vocabulary_for(self.lang), self._steps
        )

    def _use(self, register: UserList | None) -> None:
        self._linker, self._reading = Linker(register) if register else None, None

    def _stored(self) -> dict[str, Stored]:
        return {"companies": Stored(self._save, self._restore)}

    def _save(self) -> bytes:
        parts = nest("register", self._linker.register.to_parts()) if self._linker else {}
        if self._linker and not self._shared_vocabulary:
            parts |= nest("vocabulary", self._linker.register.vocabulary.to_parts())
        return pack("company list", parts, compress=False)

    def _restore(self, data: bytes) -> None:
        parts = unpack("company list", data)
        if not parts:
            return self._use(None)
        vocabulary = (
            self._shared_vocabulary() if self._shared_vocabulary else Vocabulary.from_parts(unnest("vocabulary", parts))
        )
        self._use(UserList(vocabulary, parts["register/steps"], unnest("register", parts)))
