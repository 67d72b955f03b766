"""Finding the row of headings among titles, and again wherever it is repeated."""

from itertools import zip_longest

from accountability.roster.reading.headings import BEACON_FIELDS, NAME_FIELDS, field_of
from accountability.roster.reading.result import Choices
from accountability.roster.reading.table import Row
from accountability.roster.spelling.text import words
from accountability.roster.spelling.units import is_known_unit

ROWS_SEARCHED = 200


def fields_in(row: Row, choices: Choices) -> list[str]:
    named = (choices.columns.get(words(cell)) or (field_of(cell) or ("",))[0] for cell in row.cells if cell)
    return [field for field in named if field]


def is_header(row: Row, choices: Choices) -> bool:
    if any(cell.isdecimal() for cell in row.cells[:2]):
        return False
    fields = fields_in(row, choices)
    if len(fields) < 2 or any(is_known_unit(cell) or cell.count(":") > 1 for cell in row.cells):
        return False
    if "id" in fields:
        return not NAME_FIELDS.isdisjoint(fields) or not set(BEACON_FIELDS).isdisjoint(fields)
    return not NAME_FIELDS.isdisjoint(fields) and len(fields) > max(1, len(row.cells) / 2)


def is_further_header(row: Row, choices: Choices) -> bool:
    """Among members the proof must be stronger: a Firefighter from ID is not a row of headings."""
    return is_header(row, choices) and len(fields_in(row, choices)) * 2 > sum(map(bool, row.cells))


def find_header(rows: list[Row], choices: Choices) -> tuple[Row, int, int]:
    """The headings, or the best try at them, and the indexes at which they start and the data starts."""
    if choices.header_row == 0:
        width = max(len(row.cells) for row in rows)
        return Row(0, [""] * width, max(row.width for row in rows)), 0, 0
    if choices.header_row:
        at = next((at for at, row in enumerate(rows) if row.number >= choices.header_row), len(rows) - 1)
        return rows[at], at, at + 1
    top = rows[:ROWS_SEARCHED]
    known = [len(set(fields_in(row, choices))) for row in top]
    sure = [at for at, row in enumerate(top) if is_header(row, choices)]
    if sure:
        # A line such as "Name: B shift, ID: 7" above the table is not its header.
        at = sure[1] if sure[1:] and sure[1] - sure[0] <= 3 and _is_outdone(top, known, *sure[:2]) else sure[0]
    elif max(known) > 1:
        at = known.index(max(known))
    else:
        widest = max(len(row.cells) for row in top)
        at = next(
            at for at, row in enumerate(top) if sum(map(bool, row.cells)) * 2 > widest or len(row.cells) == widest
        )
    if at + 1 < len(rows) and _is_lower_half(rows[at + 1], rows[at], choices):
        return _overlaid(rows[at], rows[at + 1]), at, at + 2
    if at and not all(rows[at].cells[: len(rows[at - 1].cells)]) and len(fields_in(rows[at - 1], choices)) > 1:
        return _overlaid(rows[at - 1], rows[at]), at - 1, at + 1
    return rows[at], at, at + 1


def _is_outdone(rows: list[Row], known: list[int], first: int, second: int) -> bool:
    between = rows[first + 1 : second]
    return known[second] > known[first] and all(rows[second].cells) and all(len(row.cells) < 3 for row in between)


def _is_lower_half(row: Row, upper: Row, choices: Choices) -> bool:
    """ "First" and "Last" under "Name", say."""
    filled = sum(map(bool, row.cells))
    return row.number == upper.number + 1 and row.cells != upper.cells and len(fields_in(row, choices)) == filled > 1


def _overlaid(upper: Row, lower: Row) -> Row:
    cells = [below or above for above, below in zip_longest(upper.cells, lower.cells, fillvalue="")]
    return Row(lower.number, cells, max(upper.width, lower.width))
