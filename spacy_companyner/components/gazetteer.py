"""`company_gazetteer`: the user's list, matched through its aliases."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple
from uuid import uuid4
from weakref import WeakValueDictionary

from spacy.tokens import Doc
from tqdm import tqdm

from ..detection.model import Model
from ..errors import CompanyNerError
from ..formats.files.messages import choices
from ..formats.lists.name_lists import read_entries
from ..gazetteer.knowledge import Knowledge
from ..identity.link_features import LINK_THRESHOLD
from ..identity.linking import Linker
from ..identity.user_list import UserList
from ..method import Setup, find_companies
from ..models import vocabulary_for
from ..models.linking import known_companies, linker_for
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


class Linking(NamedTuple):
    """The options that say how mentions get their ids."""

    link_threshold: float = LINK_THRESHOLD
    known_companies: bool = True

    def empty_list(self, vocabulary: Vocabulary, steps: Sequence[str] = DEFAULT_STEPS) -> UserList:
        return UserList(vocabulary, steps, known_companies() if self.known_companies else None)

    def checked(self) -> "Linking":
        if not 0 <= self.link_threshold <= 1:
            raise CompanyNerError(
                f"link_threshold is {self.link_threshold}, but must be a probability between 0 and 1."
            )
        return self


def earlier_linker(doc: Doc, output: Output, own: Linker) -> Linker:
    """The list of the gazetteer that has seen this `Doc`. If that ran in another process, the names that it found."""
    key = read_record(store_of(doc, output.spans_key)).get("list")
    if key is None or key in _linkers:
        return _linkers.get(key or "", own)
    entries = dict.fromkeys(Entry(mention.company, mention.kb_id) for mention in output.read(doc))
    return linker_for(own.user_list.extended(entries)[0], doc.lang_)


class CompanyGazetteer(Component):
    """On its own it marks only the matches that need no context; a later tagger weighs the rest."""

    def __init__(
        self,
        lang: str,
        name: str,
        output: Output,
        alias_steps: Sequence[str] | None = None,
        shared_vocabulary: Callable[[], Vocabulary] | None = None,
        linking: Linking = Linking(),  # noqa: B008
    ) -> None:
        """`shared_vocabulary` is for an owner that saves the vocabulary itself."""
        super().__init__(lang, name, output, alias_steps=alias_steps, linking=linking.checked())
        self._steps, self._linking = alias_steps, linking
        for step in alias_steps or ():
            resolve("alias", step)
        self._shared_vocabulary = shared_vocabulary
        self._linker: Linker | None = None
        self._setup: Setup | None = None
        self._key = ""

    @property
    def linker(self) -> Linker:
        return self._linker or self._use(self._empty_list())

    @property
    def user_list(self) -> UserList:
        return self.linker.user_list

    def add_companies(self, companies: Any, **options: Any) -> Summary:
        """Add a file, a data frame, names, or `{"name", "id", "aliases"}` dicts. They count at once.

        The options are `name_column`, `id_column`, `alias_columns`, `encoding` and `sheet`.
        """
        rows = read_entries(companies, lang=self.lang, **options)
        with self._lock:
            extended, summary = self.user_list.extended(tqdm(rows, unit=" names", delay=2, leave=False, disable=None))
            self._use(extended)
        return summary

    def remove_companies(self, ids: Iterable[Any]) -> int:
        """Take the rows with these ids off the list, or with these names if they have no id. Gives their number."""
        unwanted = {str(each) for each in ([ids] if isinstance(ids, str | int) else ids)}
        with self._lock:
            rows = {
                number: key
                for number, entry in enumerate(self.user_list)
                if (key := entry.id or entry.name) in unwanted
            }
            if missing := sorted(unwanted.difference(rows.values())):
                raise CompanyNerError(f"The list has no company with the id {choices(missing)}. Nothing was removed.")
            kept = (entry for number, entry in enumerate(self.user_list) if number not in rows)
            self._use(self.user_list.emptied().extended(kept)[0])
        return len(rows)

    def initialize(
        self, get_examples: Callable[[], Iterable[Any]] | None = None, *, nlp: Any = None, companies: Any = None
    ) -> None:
        """Replace the list with `companies`, or else keep it."""
        if companies is not None:
            self._use(self._empty_list().extended(read_entries(companies, lang=self.lang))[0])
        elif self._linker and self._shared_vocabulary and self.user_list.vocabulary is not self._vocabulary():
            self._use(self._empty_list(self.user_list.steps).extended(self.user_list)[0])

    def _annotate(self, docs: Sequence[Doc]) -> list[Doc]:
        if not self._has_names:
            return [self._output.write(doc, []) for doc in docs]
        if not self._setup:
            vocabulary, threshold = self.user_list.vocabulary, self._linking.link_threshold
            self._setup = Setup(
                Model.list_only(Knowledge(vocabulary)), Reader(vocabulary), self.linker, link_threshold=threshold
            )
        found = find_companies([doc.text for doc in docs], self._setup)
        return [self._output.write(doc, own, list=self._key) for doc, own in zip(docs, found, strict=True)]

    @property
    def _has_names(self) -> bool:
        return bool(self._linker and len(self.user_list))

    def _vocabulary(self) -> Vocabulary:
        return self._shared_vocabulary() if self._shared_vocabulary else vocabulary_for(self.lang)

    def _empty_list(self, steps: Sequence[str] = DEFAULT_STEPS, vocabulary: Vocabulary | None = None) -> UserList:
        """`steps` count unless the config names some."""
        return self._linking.empty_list(vocabulary or self._vocabulary(), steps if self._steps is None else self._steps)

    def _use(self, user_list: UserList) -> Linker:
        self._setup, self._key = None, uuid4().hex
        self._linker = _linkers[self._key] = linker_for(user_list, self.lang)
        return self._linker

    def _stored(self) -> dict[str, Stored]:
        return {"companies": Stored(self._save, self._restore)}

    def _save(self) -> bytes:
        parts = nest("register", self.user_list.to_parts()) if self._has_names else {}
        if parts and not self._shared_vocabulary:
            parts |= nest("vocabulary", self.user_list.vocabulary.to_parts())
        return pack("company list", parts, compress=False)

    def _restore(self, data: bytes) -> None:
        parts = unpack("company list", data)
        self._linker = None
        if saved := unnest("register", parts):
            own = unnest("vocabulary", parts)
            vocabulary = Vocabulary.from_parts(own) if own and not self._shared_vocabulary else None
            self._use(self._empty_list(saved["steps"], vocabulary).restored(saved))
