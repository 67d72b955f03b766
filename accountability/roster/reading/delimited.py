"""CSV, TSV and their relatives."""

import csv
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from accountability.roster.reading.headings import field_of
from accountability.roster.reading.limits import MOST_LINES, UnreadableFile, check_rows
from accountability.roster.reading.table import Table
from accountability.roster.spelling.text import tidy

_SEPARATORS = ",\t;|"
_END = "\x04"  # read as a last line: an unclosed quote swallows it


def read_delimited(text: str) -> Table:
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").replace("\0", "").rstrip("\x1a")
    if text.count("\n") > MOST_LINES:
        check_rows(MOST_LINES)
    lines = [line + "\n" for line in text.split("\n")]
    declared = re.fullmatch(r'"?sep=(.)"?[,;\t ]*\n', lines[0], re.IGNORECASE)
    if declared and declared[1] not in '" ':
        lines[0], separator = "\n", declared[1]
    else:
        lines = _unwrapped(lines)
        sample = list(islice((line for line in lines if line.strip(_SEPARATORS + " \n")), 100))
        separator = max(_SEPARATORS, key=lambda separator: _fit(sample, separator))
    records = []
    for number, cells in _records(lines, separator):
        if any(cells):
            records.append((number, cells))
            check_rows(len(records) - 1)
    table = Table(separator=separator)
    for number, cells in records:
        table.add(number, cells)
    table.cut_short = len(records) > 1 and not text.endswith("\n") and len(records[-1][1]) < len(records[-2][1])
    return table


def _fit(sample: list[str], separator: str) -> tuple[int, int]:
    """The most headings that one row yields, and then how many rows are split alike."""
    with suppress(csv.Error):
        rows = [cells for cells in csv.reader(sample, delimiter=separator, skipinitialspace=True) if len(cells) > 1]
        widths = [len(cells) for cells in rows]
        headings = max((sum(bool(field_of(cell)) for cell in cells[:300]) for cells in rows), default=0)
        return headings if headings > 1 else 0, max((widths.count(width) for width in widths), default=0)
    return 0, 0


def _unwrapped(lines: list[str]) -> list[str]:
    """Excel puts each line in one cell when it expects another separator, and saves it in quotes."""
    filled = [line for line in lines[:100] if line.strip()]
    if filled and all(re.fullmatch(r'"(?:[^"]|"")*+"\n', line) for line in filled):
        return [line[1:-2].replace('""', '"') + "\n" if line.startswith('"') else line for line in lines]
    return lines


def _records(lines: list[str], separator: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader([*lines, _END], delimiter=separator, skipinitialspace=True)
    number = line = widest = 0
    try:
        for number, cells in enumerate(reader, 1):
            first, line = line, reader.line_num
            if line > len(lines) and cells == [_END]:
                return
            if line - first > 1 and (line > len(lines) or _holds_rows(cells, separator, widest)):
                raise _unclosed(number, lines[first])
            widest = max(widest, len(cells))
            yield number, cells
    except csv.Error:
        raise UnreadableFile(
            f"row {number + 1} has a cell that is far too long, or a quote that is never closed"
        ) from None


def _holds_rows(cells: list[str], separator: str, width: int) -> bool:
    """Two stray quotes make one cell of all the rows between them, and those people would be lost."""
    return any("\n" in cell and cell.count(separator) >= max(width - 1, 2) for cell in cells) and width > 1


def _unclosed(number: int, line: str) -> UnreadableFile:
    return UnreadableFile(f'row {number} opens a quote (") that is not closed on that row: {tidy(line[:100])}')
