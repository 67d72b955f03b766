"""The text of an HTML page, with its lines and its table cells kept apart."""

import re
from html.parser import HTMLParser

from accountability.setup.dispatch.errors import UnreadablePage


class _Text(HTMLParser):
    LINES = ("br", "p", "div", "tr", "li", "dt", "table", "h1", "h2", "h3", "h4", "hr", "pre")
    UNSEEN = ("style", "script", "title")

    def __init__(self) -> None:
        super().__init__()
        self.pieces: list[str] = []
        self._open: set[str] = set()

    def handle_starttag(self, tag: str, attrs: object) -> None:
        self._open.add(tag)
        is_in_a_cell = tag != "br" and self._open & {"td", "th"} and tag not in ("tr", "table")
        if tag in ("td", "th", "dd"):
            self.pieces.append("\t")
        elif tag in self.LINES and not (is_in_a_cell and self.pieces[-1:] == ["\t"]):
            self.pieces.append("\n")

    def handle_endtag(self, tag: str) -> None:
        self._open.discard(tag)
        if tag in ("table", "h1", "h2", "h3", "h4"):
            self.pieces.append("\n")

    def handle_data(self, data: str) -> None:
        if self._open.isdisjoint(self.UNSEEN):
            self.pieces.append(data if "pre" in self._open else re.sub(r"\s+", " ", data))


def without_markup(html: str) -> str:
    parser = _Text()
    try:
        parser.feed(html)
        parser.close()
    except AssertionError:  # which is how the parser refuses a malformed declaration
        raise UnreadablePage("The page's HTML is damaged.") from None
    return "".join(parser.pieces)
