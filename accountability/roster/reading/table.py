"""A sheet of text cells, whatever kind of file it came from."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from accountability.roster.reading.limits import (
    MOST_COLUMNS,
    MOST_READ_OF_A_CELL,
    UnreadableFile,
    check_characters,
    check_rows,
)
from accountability.roster.spelling.text import tidy

# Two ways to tell a spreadsheet that a value is text.
_AS_TEXT = re.compile(r"""="(.*)"|'([-=+@'\d].*)""")
_MISREAD_UTF8 = re.compile(r"[ÃÄÅÈÂâ][^\x00-\x7f]")


class Row(NamedTuple):
    number: int  # as a spreadsheet shows it
    cells: list[str]  # up to the last that is filled
    width: int  # with the empty ones after it


@dataclass
class Table:
    sheet: str = ""
    rows: list[Row] = field(default_factory=list)  # blank rows are left out
    hidden: bool = False
    separator: str = ""
    cut_short: bool = False  # the last row has no line end, and fewer cells than the one before
    characters: int = 0

    def __post_init__(self) -> None:
        self.sheet = tidy(self.sheet)

    def add(self, number: int, cells: list[str]) -> None:
        width = next((at for at in range(len(cells), 0, -1) if cells[at - 1].strip()), 0)
        if width > MOST_COLUMNS:
            raise UnreadableFile(f"row {number} has too many columns: the limit is {MOST_COLUMNS}")
        cleaned = [_value(cell[:MOST_READ_OF_A_CELL]) if cell else "" for cell in cells[:width]]
        self.characters += sum(map(len, cleaned))
        check_characters(self.characters)
        if any(cleaned):
            self.rows.append(Row(number, cleaned, len(cells)))
            check_rows(len(self.rows) - 1)


def is_marked_as_text(cell: str) -> bool:
    return cell.startswith(("=", "'")) and bool(_AS_TEXT.fullmatch(cell))


def _value(cell: str) -> str:
    if not cell.isascii() and _MISREAD_UTF8.search(cell):
        cell = _mended(cell)
    cell = tidy(cell)
    if cell.startswith(("=", "'")) and (match := _AS_TEXT.fullmatch(cell)):
        return (match[1] or match[2] or "").strip()
    return cell


def _mended(cell: str) -> str:
    """Excel opens unmarked UTF-8 as Windows text, and then saves José as JosÃ©."""
    try:
        return b"".join(char.encode("latin-1" if char <= "\xff" else "cp1252") for char in cell).decode()
    except UnicodeError:
        return cell
