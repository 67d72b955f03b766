"""The way in: bytes to a Reading."""

from accountability.roster.reading.decoding import decode
from accountability.roster.reading.delimited import read_delimited
from accountability.roster.reading.limits import UnreadableFile, check_size
from accountability.roster.reading.markup import is_markup, read_markup
from accountability.roster.reading.people import People
from accountability.roster.reading.records import is_records, read_records
from accountability.roster.reading.result import Choices, Place, Reading, Remark, RosterRefused
from accountability.roster.reading.sheet import Sheet
from accountability.roster.reading.table import Table
from accountability.roster.reading.workbook import is_workbook, read_workbook
from accountability.roster.spelling.text import quoted, words

_OTHER_FILES = {b"%PDF": "a PDF", b"{\\rtf": "a text document", b"\x89PNG": "a picture", b"\xff\xd8\xff": "a picture"}


def read_roster(data: bytes, choices: Choices | None = None) -> Reading:
    """Raises UnreadableFile or RosterRefused unless every row is understood."""
    reading = examine(data, choices or Choices())
    if reading.problems:
        raise RosterRefused(reading.problems)
    return reading


def examine(data: bytes, choices: Choices) -> Reading:
    """As far as the file can be read, with its problems listed. Raises UnreadableFile if it is no table at all."""
    reading = Reading()
    tables = [table for table in _tables(data, choices, reading) if table.rows]
    if not tables:
        raise UnreadableFile("the file is empty")
    reading.sheets = [table.sheet for table in tables if table.sheet]
    if choices.sheet:
        tables = [table for table in tables if words(table.sheet) == words(choices.sheet)]
        if not tables:
            listed = ", ".join(map(quoted, reading.sheets)) or "none"
            raise UnreadableFile(f"the file has no sheet named {quoted(choices.sheet)}; it has {listed}")
    _read_sheets(tables, choices, reading)
    if not (reading.problems or reading.members or reading.tags or reading.companies):
        reading.problems.append(Remark(Place(tables[0].rows[-1].number), "the file ends here, and lists no members"))
    return reading


def _tables(data: bytes, choices: Choices, reading: Reading) -> list[Table]:
    check_size(len(data))
    if is_workbook(data):
        return read_workbook(data)
    if other := next((what for start, what in _OTHER_FILES.items() if data.startswith(start)), None):
        raise UnreadableFile(f"the file is {other}: save the roster as CSV or as an Excel workbook")
    text, guessed = decode(data, choices.encoding)
    if guessed:
        reading.note(guessed)
    if is_records(text):
        return [read_records(text)]
    return read_markup(text) if is_markup(text) else [read_delimited(text)]


def _read_sheets(tables: list[Table], choices: Choices, reading: Reading) -> None:
    people = People(reading, choices)
    sheets = [(table, Sheet(table, table.sheet if tables[1:] else "", choices, people)) for table in tables]
    shown = [(table, sheet) for table, sheet in sheets if not table.hidden] or sheets
    chosen = [sheet for _, sheet in shown if sheet.is_roster] or [shown[0][1]]
    for table, sheet in sheets:
        if sheet in chosen:
            sheet.read()
        else:
            why = "is hidden" if table.hidden else "has no headings for an id and a name"
            place = Place(table.rows[0].number, table.sheet)
            reading.skipped.append(Remark(place, f"the whole sheet ({len(table.rows):,} rows), which {why}"))
    people.finish()
    order = {table.sheet: at for at, table in enumerate(tables)}
    reading.problems.sort(key=lambda problem: (order.get(problem.place.sheet, 0), problem.place.row))
