"""The text of a web page, and of HTML in a mail or a text file."""

import codecs
import re
import warnings
from collections.abc import Iterator, Mapping
from copy import deepcopy
from typing import Any, NamedTuple

from ...errors import CompanyNerError
from ..files.messages import parsing, require
from .document import RAISED_DIGITS

_CHARSET = re.compile(rb"<meta[^>]+charset\s*=\s*[\"']?([\w-]+)", re.IGNORECASE)
_BLOCK_END = re.compile(r"</(?:p|div|td|li|h[1-6]|font|body|html)>|<br ?/?>", re.IGNORECASE)
_PAGE = re.compile(r"(<html\b.*?(?:</html>|\Z))", re.IGNORECASE | re.DOTALL)
_PAGE_END = re.compile(r"</(?:body|html)\s*>", re.IGNORECASE)
# EDGAR wraps a filing's pages in tags of its own, and its pictures in uuencode.
_WRAPPING = re.compile(r"^begin \d{3} .*\n(?:[ -`]*\n)*+(?:end$)?|</?[A-Z][A-Z-]*>", re.MULTILINE)

_UNSEEN = {"title", "script", "style", "noscript", "template"}
_BLOCKS = {
    *("p", "div", "br", "hr", "pre", "blockquote", "address", "center", "h1", "h2", "h3", "h4", "h5", "h6"),
    *("ul", "ol", "li", "dl", "dt", "dd", "table", "caption", "tr", "td", "th", "figcaption", "option"),
    *("main", "article", "section", "header", "footer", "aside", "nav"),
}
_DEEPEST_TREE = 250
"""libxml2 stops building a tree at 256 levels, without a word."""
_SHORTEST_ARTICLE = 300

_ONLY_LINKS = "count(.//a) > 1 and not(.//text()[normalize-space()][not(ancestor::a)])"
_LINK_LISTS = f"//*[self::div or self::ul or self::ol or self::dl or self::table][{_ONLY_LINKS}]"
_NAVIGATION = "//nav | //footer | //*[@role='navigation']"
_IN_CONTENT = (
    "not(ancestor::header or ancestor::aside) and (ancestor::main or ancestor::article or ancestor::*[@role='main']"
    " or ancestor-or-self::*[position() <= 2]/preceding-sibling::*[1][self::p or self::h1 or self::h2 or self::h3])"
)
_MENU_NAME = re.compile(r"nav|menu|breadcrumb|footer|sidebar|share|social|pagina|related|\btags", re.IGNORECASE)


class Page(NamedTuple):
    text: str
    title: str


def declared_encoding(start: bytes) -> str | None:
    declared = _CHARSET.search(start)
    return code_page(declared[1].decode()) if declared else None


def code_page(declared: str) -> str | None:
    """What a page or a mail means by its charset. Unicode shows by itself, and is often declared wrongly."""
    try:
        b"text".decode(declared, "ignore")
    except (LookupError, ValueError):
        return None
    name = codecs.lookup(declared).name
    # Browsers read Latin-1 as the Windows code page, and pages count on that.
    return None if name.startswith(("utf", "ascii")) else "cp1252" if name == "iso8859-1" else name


def read_page(name: str, markup: str) -> Page:
    """The article without menus, footers and readers' comments."""
    everything = _shown(name, markup)
    text = everything.text if everything.deepest > _DEEPEST_TREE else _article(name, markup) or everything.text
    if not text:
        raise CompanyNerError(f"{name} has no text. If a script fills the page, save it from a browser as text.")
    return Page(text, everything.title)


def visible_text(name: str, markup: str) -> str:
    """All that a browser would show, a line for each block."""
    return _shown(name, markup).text


def holds_html(text: str) -> bool:
    """Prose may speak of one tag."""
    return len(_BLOCK_END.findall(text)) > 1 or text.lstrip().startswith("<") and bool(_BLOCK_END.search(text))


def without_html(name: str, text: str) -> str:
    """A text file with HTML in it. What stands between its pages keeps its lines."""
    parts = (visible_text(name, part) if holds_html(part) else _WRAPPING.sub("", part) for part in _PAGE.split(text))
    return "\n\n".join(filter(None, map(str.strip, parts)))


def _article(name: str, markup: str) -> str:
    with warnings.catch_warnings(action="ignore"):  # Its downloader, which is not used, misses an optional package.
        trafilatura = require("trafilatura", "html", f"Reading {name}")
    markup = _PAGE_END.sub("", markup)  # libxml2 would leave out what follows them.
    if "<html" not in markup[:10_000].lower():
        markup = f"<html><body>{markup}"
    with parsing(name, "HTML", "trafilatura"):
        page = trafilatura.load_html(markup)
        if page is None:
            return ""
        link_lists = _drop_menus(page)
        for raised in page.iter("sup"):
            raised.text = raised.text and raised.text.translate(RAISED_DIGITS)
        article = trafilatura.extract(deepcopy(page), include_comments=False) or ""
        # For a short page trafilatura falls back on a reading that breaks the line at every tag, even inside a name.
        if len(article) < _SHORTEST_ARTICLE:
            return _text_of(name, page)
        headings = page.xpath("//h1 | //header//h2")
        return "\n".join([*_left_out(name, headings, article), article, *_left_out(name, link_lists, article)])


def _drop_menus(page: Any) -> list[Any]:
    """Gives the lists of links that are content. They lose their links, or trafilatura would take them for menus."""
    for element in page.xpath(_NAVIGATION):
        element.drop_tree()
    content, inner = [], set()
    for block in page.xpath(_LINK_LISTS):
        if block in inner:
            continue
        inner.update(block.iterdescendants())
        names = " ".join(block.xpath("@class | @id | parent::div/@class | parent::div/@id"))
        if block.xpath(_IN_CONTENT) and not _MENU_NAME.search(names):
            content.append(block)
            for link in block.xpath(".//a"):
                link.tag = "p" if link.getparent().tag == "div" else "span"
        elif not block.xpath(".//h1"):
            block.drop_tree()
    return content


def _left_out(name: str, elements: list[Any], article: str) -> Iterator[str]:
    flat = " ".join(article.split())
    lines = dict.fromkeys(line for element in elements for line in _text_of(name, element).split("\n"))
    return (line for line in lines if line not in flat)


def _text_of(name: str, element: Any) -> str:
    from lxml.html import tostring

    return visible_text(name, tostring(element, encoding="unicode", with_tail=False))


def _shown(name: str, markup: str) -> "_Screen":
    etree = require("lxml.etree", "html", f"Reading the HTML in {name}")
    screen = _Screen()
    with parsing(name, "HTML", "lxml"):
        parser = etree.HTMLParser(target=screen, encoding="utf-8", huge_tree=True)
        etree.fromstring(f"<html>{markup}".encode(errors="replace"), parser)
    return screen


class _Screen:
    """Takes the parser's events and builds no tree, so no depth of unclosed tags is too much for it."""

    def __init__(self) -> None:
        self.text = self.title = ""
        self.deepest = 0
        self._depth = 0
        self._open = dict.fromkeys([*_UNSEEN, "pre", "sup"], 0)
        self._pieces: list[str] = []

    def start(self, tag: str, attributes: Mapping[str, str]) -> None:
        self._step(tag, 1)
        self.deepest = max(self.deepest, self._depth)

    def end(self, tag: str) -> None:
        self._step(tag, -1)

    def data(self, text: str) -> None:
        if self._open["title"] and not self._pieces:
            self.title += text
        elif not any(map(self._open.get, _UNSEEN)) and (self._pieces or text.strip()):
            text = text.translate(RAISED_DIGITS) if self._open["sup"] else text
            self._pieces.append(text.replace("\n", "\u2029") if self._open["pre"] else text)

    def close(self) -> None:
        lines = "".join(self._pieces).split("\u2029")
        self.text = "\n".join(" ".join(line.split()) for line in lines if line.strip())

    def _step(self, tag: str, step: int) -> None:
        self._depth += step
        if tag in self._open:
            self._open[tag] += step
        if tag in _BLOCKS and self._pieces:
            self._pieces.append("\u2029")
