"""`company_gazetteer`: the user's list, matched through its aliases."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any
from uuid import uuid4
from weakref import WeakValueDictionary

from spacy.tokens import Doc
from tqdm import tqdm

from ..detection.model import Model
from ..formats.lists.name_lists import read_entries
from ..gazetteer.knowledge import Knowledge
from ..identity.linking import Linker
from ..identity.user_list import UserList
from ..method import Setup, find_companies
from ..models import vocabulary_for
from ..names.aliases import DEFAULT_STEPS
from ..names.entry import Entry, Summary
from ..registry import resolve
from ..storage import nest, pack, unnest, unpack
from ..text.batch import Reader
from ..text.vocabulary import Vocabulary
from .base import Component, Stored
from .records import read_record, store_of
from .writer import Output

_linkers: WeakValueDictionary[str, Linker] = WeakValueDictionary()
"""A gazetteer leaves the key of its list on each `Doc`, and a later tagger finds the list here."""


def earlier_linker(doc: Doc, output: Output) -> Linker | None:
    """The list of the gazetteer that has seen this `Doc`. If that ran in another process, the names that it found."""
    key = read_record(store_of(doc, output.spans_key)).get("list")
    if key is None or key in _linkers:
        return _linkers.get(key or "")
    entries = dict.fromkeys(Entry(mention.company, mention.kb_id) for mention in output.read(doc))
    return Linker(UserList(vocabulary_for(doc.lang_)).extended(entries)[0])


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
        self._steps = alias_steps
        for step in alias_steps or ():
            resolve("alias", step)
        self._shared_vocabulary = shared_vocabulary
        self.linker: Linker | None = None
        self._setup: Setup | None = None
        self._key = ""

    def add_companies(self, companies: Any, **options: Any) -> Summary:
        """Add a file, a data frame, names, or `{"name", "id", "aliases"}` dicts. They count at once.

        The options are `name_column`, `id_column`, `alias_columns`, `encoding` and `sheet`.
        """
        rows = read_entries(companies, lang=self.lang, **options)
        with self._lock:
            present = self.linker.user_list if self.linker else self._empty_list()
            extended, summary = present.extended(tqdm(rows, unit=" names", delay=2, leave=False, disable=None))
            self._use(extended)
        return summary

    def initialize(
        self, get_examples: Callable[[], Iterable[Any]] | None = None, *, nlp: Any = None, companies: Any = None
    ) -> None:
        """Replace the list with `companies`, or else keep it."""
        if companies is not None:
            self._use(self._empty_list().extended(read_entries(companies, lang=self.lang))[0])
        elif self.linker and self._shared_vocabulary and self.linker.user_list.vocabulary is not self._vocabulary():
            self._use(self._empty_list().extended(self.linker.user_list)[0])

    def _annotate(self, docs: Sequence[Doc]) -> list[Doc]:
        if not self.linker:
            return [self._output.write(doc, []) for doc in docs]
        if not self._setup:
            vocabulary = self.linker.user_list.vocabulary
            self._setup = Setup(Model.list_only(Knowledge(vocabulary)), Reader(vocabulary), self.linker)
        found = find_companies([doc.text for doc in docs], self._setup)
        return [self._output.write(doc, own, list=self._key) for doc, own in zip(docs, found, strict=True)]

    def _vocabulary(self) -> Vocabulary:
        return self._shared_vocabulary() if self._shared_vocabulary else vocabulary_for(self.lang)

    def _empty_list(self) -> UserList:
        return UserList(self._vocabulary(), DEFAULT_STEPS if self._steps is None else self._steps)

    def _use(self, user_list: UserList | None) -> None:
        self.linker = Linker(user_list) if user_list else None
        self._setup, self._key = None, uuid4().hex
        if self.linker:
            _linkers[self._key] = self.linker

    def _stored(self) -> dict[str, Stored]:
        return {"companies": Stored(self._save, self._restore)}

    def _save(self) -> bytes:
        parts = nest("register", self.linker.user_list.to_parts()) if self.linker else {}
        if self.linker and not self._shared_vocabulary:
            parts |= nest("vocabulary", self.linker.user_list.vocabulary.to_parts())
        return pack("company list", parts, compress=False)

    def _restore(self, data: bytes) -> None:
        parts = unpack("company list", data)
        if not parts:
            return self._use(None)
        own = unnest("vocabulary", parts)
        vocabulary = Vocabulary.from_parts(own) if own and not self._shared_vocabulary else self._vocabulary()
        self._use(UserList.from_parts(vocabulary, unnest("register", parts), self._steps))
