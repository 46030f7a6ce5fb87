"""E-mail: the messages of a mailbox, and the text and attachments of each."""

import re
from collections.abc import Iterator
from email import message_from_bytes
from email.errors import CloseBoundaryNotFoundDefect
from email.message import EmailMessage
from email.policy import EmailPolicy
from functools import partial
from io import BufferedReader, BytesIO
from itertools import count
from mimetypes import guess_extension
from typing import Any

from ...errors import CompanyNerError
from ..files.archives import File, Unreadable
from ..files.encodings import read_lines
from ..files.messages import parsing
from .document import Document, Item, whole
from .origins import dated
from .web_pages import code_page, declared_encoding, visible_text

LARGEST_MAIL = 100 * 2**20
MOST_PARTS = 500
DEEPEST_MAIL = 10
"""How many mails may be attached one inside the other."""

_LONGEST_HEADER = 4000
_BLOCK = 2**20
_HEADER = rb"[!-9;-~]+:.*\n(?:[ \t].*\n)*"
_OPENING = rb"From \S+ .*\d\d:\d\d.*\n"
_MAIL = re.compile(rb"(?i)(?:%b)*?(?:MIME-Version: 1|Message-ID:\s+<)" % _HEADER)
_MAILBOX = re.compile(_OPENING + _HEADER)
_NEXT_MESSAGE = re.compile(_OPENING)
_ESCAPED_FROM = re.compile(rb">+From ")
_BODIES = ("text/plain", "text/html")
_SEALED = ("multipart/encrypted", "application/pkcs7-mime", "application/x-pkcs7-mime", "application/ms-tnef")


class _Policy(EmailPolicy):
    def header_fetch_parse(self, name: str, value: str) -> Any:
        """The time to parse a header grows with the square of its length."""
        return super().header_fetch_parse(name, value[:_LONGEST_HEADER].rstrip())


def is_mail(file: File) -> bool:
    start = file.stream.peek(1)
    return file.suffix in (".eml", ".mbox") or bool(_MAILBOX.match(start) or _MAIL.match(start))


def read_mail(file: File, encoding: str | None, lang: str) -> Iterator[Item | File]:
    """A document for each message, and after it a file for each of its attachments."""
    if file.depth >= DEEPEST_MAIL:
        raise CompanyNerError(f"{file.name} lies inside {DEEPEST_MAIL} other mails, the limit. Save it on its own.")
    for name, data in _messages(file):
        try:
            yield from _Message(file._replace(name=name), encoding, lang).read(data)
        except CompanyNerError as error:
            yield Unreadable(str(error))


def _messages(file: File) -> Iterator[tuple[str, bytes]]:
    """A message is cut off just past the limit. The `mailbox` module reads neither a pipe nor an archive."""
    if not file.starts_with(b"From ") or file.suffix == ".eml":
        yield file.name, file.stream.read(LARGEST_MAIL + 1)
        return
    file.stream.readline(_BLOCK)
    numbers, message = count(1), bytearray()
    for line in iter(partial(file.stream.readline, _BLOCK), b""):
        if line.startswith(b"From ") and _NEXT_MESSAGE.match(line[:_LONGEST_HEADER]):
            yield f"{file.name}:{next(numbers)}", bytes(message)
            message.clear()
        elif len(message) <= LARGEST_MAIL:
            message += line[1:] if _ESCAPED_FROM.match(line) else line
    yield f"{file.name}:{next(numbers)}", bytes(message)


class _Message:
    def __init__(self, file: File, encoding: str | None, lang: str) -> None:
        self._file, self._encoding, self._lang = file, encoding, lang
        self._parts = 0
        self._attached: list[File | Unreadable] = []
        self._names: set[str] = set()

    def read(self, data: bytes) -> Iterator[Item | File]:
        name = self._file.name
        if len(data) > LARGEST_MAIL:
            raise CompanyNerError(
                f"{name} is larger than the limit for a mail, {LARGEST_MAIL >> 20} MB. Save its attachments as files."
            )
        with parsing(name, "a mail", "email"):
            data = data.removeprefix(b"\xef\xbb\xbf").lstrip()
            message = message_from_bytes(data, policy=_Policy(message_factory=self._new_part))
            if not message.keys():
                raise CompanyNerError(f"{name} is no mail: it has no header. Save it again, or name it .txt.")
            subject = self._subject(message)
            sent = next((str(value) for key, value in message.raw_items() if key.lower() == "date"), "")
            text = "\n\n".join(filter(None, [subject, self._text(message).strip("\n")]))
        yield from dated(Document(name, text, subject), sent)
        if any(isinstance(defect, CloseBoundaryNotFoundDefect) for defect in message.defects):
            yield Unreadable(f"{name} is cut short, and is read as far as it goes. Export it again.")
        yield from self._attached

    def _new_part(self, policy: Any) -> EmailMessage:
        self._parts += 1
        if self._parts > MOST_PARTS:
            raise CompanyNerError(
                f"{self._file.name} has more parts than the limit, {MOST_PARTS}. Save its attachments as files."
            )
        return EmailMessage(policy)

    def _subject(self, message: Any) -> str:
        """Old programs write it in the body's code page, and do not say so."""
        subject = str(message.get("subject", ""))
        if "\ufffd" in subject:
            raw = next(value for key, value in message.raw_items() if key.lower() == "subject")
            charset = next(filter(None, message.get_charsets()), "")
            subject = subject if raw.isascii() else self._decoded(raw.encode("ascii", "surrogateescape"), charset)
        return " ".join(subject.split())

    def _text(self, part: Any) -> str:
        """What a mail program would show of a part. The rest is set aside as attached."""
        kind = part.get_content_type()
        if kind in _SEALED:
            why = "is encrypted or in Outlook's own wrapping. Open it in a mail program and save its content"
            self._attached.append(Unreadable(f"{self._file.name} {why}."))
        elif kind == "multipart/alternative" and part.is_multipart():
            # The plain version comes first and keeps the lines. But it may only say that the mail is in HTML.
            texts = [self._text(each) for each in part.get_payload()]
            sizes = [sum(map(str.isalpha, text)) for text in texts]
            return next((text for text, size in zip(texts, sizes, strict=True) if size >= 0.9 * max(sizes)), "")
        elif kind.startswith("multipart/") and part.is_multipart():
            return "\n\n".join(filter(str.strip, map(self._text, part.get_payload())))
        elif kind.startswith("multipart/") or kind in _BODIES and not (part.get_filename() or part.is_attachment()):
            return self._body(part)
        else:
            self._attach(part)
        return ""

    def _body(self, part: Any) -> str:
        data, is_html = part.get_payload(decode=True) or b"", part.get_content_type() == "text/html"
        text = self._decoded(data, part.get_content_charset() or is_html and declared_encoding(data) or "")
        if is_html:
            return visible_text(self._file.name, text)
        if str(part.get_param("delsp")).lower() == "yes":  # Flowed text that may be broken inside a word.
            return re.sub(r" \n(?!>)", "", text)
        return text

    def _decoded(self, data: bytes, charset: str) -> str:
        file = File(self._file.name, BufferedReader(BytesIO(data)))
        return whole(file.name, read_lines(file, code_page(charset) or self._encoding, self._lang))

    def _attach(self, part: Any) -> None:
        kind = part.get_content_type()
        if part.is_multipart():  # A forwarded mail.
            data = b"".join(
                each.as_bytes(policy=each.policy.clone(refold_source="none")) for each in part.get_payload()
            )
        else:
            data = part.get_payload(decode=True) or b""
        own = part.get_filename() or "attachment"
        if "." not in own or kind == "message/rfc822" and not own.lower().endswith(".eml"):
            own += guess_extension(kind) or ""
        names = (f"{self._file.name}/{f'{number}/' if number > 1 else ''}{own}" for number in count(1))
        name = next(name for name in names if name not in self._names)
        self._names.add(name)
        stream, charset = BufferedReader(BytesIO(data)), code_page(part.get_content_charset() or "")
        self._attached.append(
            self._file._replace(name=name, stream=stream, depth=self._file.depth + 1, encoding=charset)
        )
