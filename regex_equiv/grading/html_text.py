"""Take the text out of the HTML in which a learning platform stores an answer."""

import re
from html.parser import HTMLParser

from ..dialects import DIALECTS
from ..errors import FileError

_BLOCKS = ("p", "div", "br", "li", "tr", "pre", "blockquote", "h1", "h2", "h3", "h4")
_INLINE = ("span", "b", "i", "u", "em", "strong", "code", "tt", "font", "sup", "sub", "img", "a")
_INVISIBLE = ("title", "style", "script")
_STRUCK_OUT = ("s", "del", "strike")
TAG = re.compile(
    rf"(?i)</(?:{'|'.join(_BLOCKS + _INLINE + _STRUCK_OUT)})>|<br ?/?>|<img |<p(?: [^<>]*)?>"
)
ENTITY = re.compile(r"&(?:#[0-9]{2,6}|#x[0-9a-fA-F]{2,5}|[a-zA-Z]{2,10});")


class _TextCollector(HTMLParser):
    def __init__(self, is_textbook: bool) -> None:
        super().__init__()
        self._is_textbook = is_textbook
        self._invisible_tag = ""
        self.title = ""
        self.parts: list[str] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = dict(attrs)
        if tag in _STRUCK_OUT or "line-through" in (attributes.get("style") or ""):
            raise FileError("a part of it is struck out")
        if tag == "img":
            # Canvas stores a formula as a picture, together with its LaTeX.
            if not (formula := attributes.get("data-equation-content")):
                raise FileError("it has a picture")
            self.parts.append(formula)
        self._invisible_tag = tag if tag in _INVISIBLE else self._invisible_tag
        self._add_boundary(tag, "^{" if tag == "sup" else "_" if tag == "sub" else "")

    def handle_endtag(self, tag: str) -> None:
        self._invisible_tag = "" if tag == self._invisible_tag else self._invisible_tag
        self._add_boundary(tag, "}" if tag == "sup" else "")

    def _add_boundary(self, tag: str, notation: str) -> None:
        if tag in _BLOCKS:
            self.parts.append("\n")
        elif self._is_textbook:
            self.parts.append(notation)

    def handle_data(self, data: str) -> None:
        if self._invisible_tag == "title":
            self.title += data
        elif not self._invisible_tag:
            self.parts.append(data.replace("\xa0", " "))


def text_of_html(html: str, dialect: str) -> str:
    """Return the visible text of `html`. Raise FileError if text cannot say what it shows."""
    collector = _TextCollector(DIALECTS[dialect].is_mathematical)
    try:
        collector.feed(html)
        collector.close()
    except AssertionError:  # This is how HTMLParser rejects a malformed declaration.
        raise FileError("it is not valid HTML") from None
    lines = list(filter(None, map(str.strip, "".join(collector.parts).splitlines())))
    # Canvas repeats the page's title as a heading.
    return "\n".join(lines[lines[:1] == [collector.title.strip()] :])
