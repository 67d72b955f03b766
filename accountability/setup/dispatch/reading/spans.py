"""Stretches of a page's text. A field is always such a stretch, so it is spelt as the page spells it."""

import re
from collections.abc import Iterable
from typing import NamedTuple

# What divides the parts of a page that has no labels.
_DIVIDER = re.compile(r"[\n;|*~\[\]()<>=]| {2,}|//|(?: \.){2,}|\.{2,}|-{2,}|(?<!\d):|:(?!\d)")
_EDGES = " \n,.:;-/@#&'\""


class Span(NamedTuple):
    start: int
    end: int

    def of(self, text: str) -> str:
        return text[self.start : self.end]

    def find_all(self, pattern: re.Pattern[str], text: str) -> list["Span"]:
        return [Span(*found.span()) for found in pattern.finditer(text, *self)]


def whole(text: str) -> Span:
    return Span(0, len(text))


def blank_out(text: str, spans: Iterable[Span | None]) -> str:
    """Puts line ends in place of these spans, so that every other span keeps its position."""
    letters = list(text)
    for start, end in filter(None, spans):
        letters[start:end] = "\n" * (end - start)
    return "".join(letters)


def trimmed(text: str, span: Span) -> Span:
    start = span.end - len(span.of(text).lstrip(_EDGES))
    return Span(start, start + len(span.of(text).strip(_EDGES)))


def parts(text: str, within: Span | None = None, divider: re.Pattern[str] = _DIVIDER) -> list[Span]:
    start, end = within = within or whole(text)
    found = []
    for cut in [*within.find_all(divider, text), Span(end, end)]:
        found.append(trimmed(text, Span(start, cut.start)))
        start = cut.end
    return [part for part in found if part.start < part.end]


def agreed(text: str, spans: list[Span]) -> Span | None:
    """The last of these spans, if they all say the same. The first may be in a subject line."""
    return spans[-1] if len({tuple(span.of(text).casefold().split()) for span in spans}) == 1 else None
