"""Flows headings, form boxes and tables over pages. Lengths are in points.

fpdf2's own tables refuse a row taller than a page, and are too slow for a large incident on a server that is also live.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

from accountability.records.pdf.font import BOLD, REGULAR, printable, width_em

LETTER = (612.0, 792.0)
MARGIN, TOP, BOTTOM = 36.0, 62.0, 66.0
PAD, LEADING = 3.0, 1.32
BODY, SMALL = 8.5, 7.0

Ink = Literal["black", "grey", "red"]


class Text(NamedTuple):
    x: float
    y: float  # the baseline
    text: str
    size: float
    weight: int
    ink: Ink


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float
    shaded: bool


class Style(NamedTuple):
    size: float = BODY
    weight: int = REGULAR
    ink: Ink = "black"


PLAIN, LABEL, QUIET = Style(), Style(SMALL, BOLD), Style(SMALL, ink="grey")
STRONG, ALARM, UNDONE = Style(weight=BOLD), Style(weight=BOLD, ink="red"), Style(ink="grey")

Styled = tuple[str, Style]
Cell = str | Styled


class Paper:
    def __init__(self, landscape: bool = False) -> None:
        self.width, self.height = LETTER[::-1] if landscape else LETTER
        self.pages: list[list[Text | Box]] = []
        self.inner = self.width - 2 * MARGIN
        self.new_page()

    def new_page(self) -> None:
        self.pages.append([])
        self.y = TOP

    def heading(self, text: str, size: float = 10, keep: float = 90) -> None:
        """`keep` is the room that it needs below, so as never to be stranded at the foot of a page."""
        self._keep(keep)
        self.y += (size - 4) * (self.y > TOP)
        self.paragraph(text, Style(size, BOLD))

    def paragraph(self, text: str, style: Style = PLAIN) -> None:
        for line in wrap(text, self.inner, style):
            self._keep(style.size * LEADING)
            self.pages[-1].append(Text(MARGIN, self.y + style.size, line, *style))
            self.y += style.size * LEADING
        self.y += PAD

    def boxes(self, *fields: tuple[str, Cell, float]) -> None:
        """One row of a form: each field's label, value and share of the width. An empty one is for a pen."""
        widths = self._widths([share for _, _, share in fields])
        cells = [
            _lines((label, LABEL), width) + (_lines(value, width) or [("", Style(12))])
            for (label, value, _), width in zip(fields, widths, strict=True)
        ]
        self._row(cells, widths)

    def table(self, columns: dict[str, float], rows: Iterable[Sequence[Cell]], size: float = BODY) -> None:
        """`columns` gives each heading its share of the width. The headings repeat on every page."""
        widths = self._widths(list(columns.values()))
        head = [_lines((name, Style(min(SMALL, size), BOLD)), w) for name, w in zip(columns, widths, strict=True)]
        self._keep(_height(head) + 40)
        self._draw(head, widths, shaded=True)
        for row in rows:
            styled = ((cell, PLAIN) if isinstance(cell, str) else cell for cell in row)
            cells = [_lines((t, s._replace(size=size)), w) for (t, s), w in zip(styled, widths, strict=True)]
            self._row(cells, widths, head)
        self.y += PAD

    def sign(self, label: str = "Prepared by") -> None:
        self.y += PAD
        self.boxes((f"{label}: Name", "", 3), ("Position/Title", "", 2), ("Signature", "", 3), ("Date/Time", "", 2))

    def _widths(self, shares: list[float]) -> list[float]:
        return [self.inner * share / sum(shares) for share in shares]

    def _room(self) -> float:
        return self.height - BOTTOM - self.y

    def _keep(self, height: float) -> None:
        if height > self._room() and self.y > TOP:
            self.new_page()

    def _row(self, cells: list[list[Styled]], widths: list[float], head: list[list[Styled]] | None = None) -> None:
        """A row moves whole to the next page, and is split only if it is very tall."""
        while _height(cells) > self._room():
            if _height(cells) > self.height / 3 and self._room() > 40:
                fit = int((self._room() - 2 * PAD) / (BODY * LEADING))
                self._draw([lines[:fit] for lines in cells], widths)
                cells = [lines[fit:] for lines in cells]
            self.new_page()
            if head:
                self._draw(head, widths, shaded=True)
        self._draw(cells, widths)

    def _draw(self, cells: list[list[Styled]], widths: list[float], shaded: bool = False) -> None:
        x, height = MARGIN, _height(cells)
        for lines, width in zip(cells, widths, strict=True):
            self.pages[-1].append(Box(x, self.y, width, height, shaded))
            y = self.y + PAD
            for text, style in lines:
                self.pages[-1].append(Text(x + PAD, y + style.size, text, *style))
                y += style.size * LEADING
            x += width
        self.y += height


def _lines(cell: Cell, width: float) -> list[Styled]:
    text, style = (cell, PLAIN) if isinstance(cell, str) else cell
    return [(line, style) for line in wrap(text, width - 2 * PAD, style)]


def _height(cells: list[list[Styled]]) -> float:
    return 2 * PAD + LEADING * max(BODY, *(sum(style.size for _, style in lines) for lines in cells))


def wrap(text: str, width: float, style: Style) -> list[str]:
    room, space = width / style.size, width_em(" ", style.weight)
    lines: list[str] = []
    used = room
    for word in printable(text).split():
        for piece in _pieces(word, room, style.weight):
            length = width_em(piece, style.weight)
            if used + space + length <= room:
                lines[-1] += f" {piece}"
                used += space + length
            else:
                lines.append(piece)
                used = length
    return lines


def _pieces(word: str, room: float, weight: int) -> Iterator[str]:
    """A word wider than its column, such as a tag's id, is broken. A mark has no width, so stays with its letter."""
    start, used = 0, 0.0
    if width_em(word, weight) > room:
        for index, char in enumerate(word):
            length = width_em(char, weight)
            if length and used + length > room and index > start:
                yield word[start:index]
                start, used = index, 0
            used += length
    yield word[start:]
