"""A workbook's cells as text, as the spreadsheet shows them."""

import io
import re
import zipfile
from datetime import date, time, timedelta

from python_calamine import CalamineError, CalamineSheet, PasswordError, SheetTypeEnum, SheetVisibleEnum, load_workbook

from accountability.roster.reading.limits import (
    DAMAGED_WORKBOOK,
    MOST_READ_OF_A_CELL,
    MOST_ROWS,
    UnreadableFile,
    check_characters,
    check_rows,
)
from accountability.roster.reading.table import Table

MOST_EMPTY_CELLS = 2_000_000  # the reader lays out every cell from the first to the last, filled or not
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]{1,3})(\d{1,7})"[^>/]*><')
Cells = dict[int, list[str]]  # by row, counting from 0


def read_tables(data: bytes) -> list[Table]:
    try:
        return _tables(data)
    except PasswordError:
        raise UnreadableFile("the workbook is protected by a password: save a copy without one") from None
    except (CalamineError, zipfile.BadZipFile) as error:
        stray = "a sheet is too large: delete any stray cell far to the right of the table or below it"
        raise UnreadableFile(stray if "limit exceeded" in str(error) else DAMAGED_WORKBOOK) from None


def _tables(data: bytes) -> list[Table]:
    needs_second_look = _survey(data)
    book = load_workbook(io.BytesIO(data))
    listed = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    cells, merged = {}, {}
    for each in listed:
        sheet = book.get_sheet_by_name(each.name)
        cells[each.name], merged[each.name] = _cells(sheet), sheet.merged_cell_ranges or []
    if needs_second_look:
        _add_formats_and_errors(data, cells)
    tables = []
    for each in listed:
        rows = cells.pop(each.name)
        _fill_merged(rows, merged[each.name])
        tables.append(Table(each.name, hidden=each.visible != SheetVisibleEnum.Visible))
        for at in sorted(rows):
            tables[-1].add(at + 1, rows.pop(at))
    check_rows(sum(len(table.rows) - 1 for table in tables))
    check_characters(sum(table.characters for table in tables))
    return tables


def _survey(data: bytes) -> bool:
    """Refuses what is too large before it is parsed, and says whether any cell is an error or padded with zeros."""
    if not data.startswith(b"PK"):
        return False
    found = False
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for name in archive.namelist():
            if name == "xl/styles.xml":
                found |= bool(re.search(rb'formatCode="00[-0\\]*"', archive.read(name)))
            elif re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
                xml = archive.read(name)
                found |= b't="e"' in xml
                if xml.count(b"</row>") > MOST_ROWS:
                    check_rows(sum(b"</v>" in row or b"</is>" in row for row in xml.split(b"</row>")) - 1)
                _refuse_stray_cell(xml)
    return found


def _refuse_stray_cell(xml: bytes) -> None:
    lowest_in, filled = {}, 0
    for cell in _FILLED_CELL.finditer(xml):
        lowest_in[cell[1].decode()], filled = int(cell[2]), filled + 1
    if not filled:
        return
    last, lowest = max(lowest_in, key=_column_number), max(lowest_in, key=lowest_in.__getitem__)
    if _column_number(last) * lowest_in[lowest] - filled > MOST_EMPTY_CELLS:
        far = lowest if lowest_in[lowest] > MOST_ROWS else last
        raise UnreadableFile(f"the stray cell {far}{lowest_in[far]} is far from the table: delete its row or column")


def _column_number(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**at for at, letter in enumerate(reversed(letters)))


def _cells(sheet: CalamineSheet) -> Cells:
    cells = {}
    for at, values in enumerate(sheet.to_python(skip_empty_area=False) if sheet.start else []):
        if values.count("") < len(values):
            cells[at] = [value[:MOST_READ_OF_A_CELL] if isinstance(value, str) else _shown(value) for value in values]
            check_rows(len(cells) - 1)
    return cells


def _shown(value: float | date | time | timedelta) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, timedelta):
        return f"{value.seconds // 3600}:{value.seconds // 60 % 60:02}"
    if not abs(value) < 1e15:  # past the 15 digits that a spreadsheet keeps
        return f"{value:.5E}"
    return str(int(value)) if value == int(value) else str(value)


def _add_formats_and_errors(data: bytes, sheets: dict[str, Cells]) -> None:
    """Calamine gives 101 for a cell that shows 0101, and nothing for #N/A. The slower openpyxl knows both."""
    from openpyxl import load_workbook as load_slowly

    for sheet in load_slowly(io.BytesIO(data), read_only=True, data_only=True).worksheets:
        sheet.reset_dimensions()  # the stated ones are often wrong
        for at, row in enumerate(sheet.iter_rows()):
            for column, cell in enumerate(row):
                if cell.data_type == "e" and cell.value:
                    _put(sheets[sheet.title], at, column, str(cell.value))
                elif cell.data_type == "n" and isinstance(cell.value, int | float):
                    shape = cell.number_format.replace("\\", "")
                    if re.fullmatch("00[-0]*", shape) and (digits := _shown(cell.value)).isdecimal():
                        _put(sheets[sheet.title], at, column, _padded(digits, shape))


def _padded(digits: str, shape: str) -> str:
    left = list(digits.zfill(shape.count("0")))
    shown = [left.pop() if mark == "0" else mark for mark in reversed(shape)]
    return "".join([*left, *reversed(shown)])


def _fill_merged(cells: Cells, ranges: list[tuple[tuple[int, int], tuple[int, int]]]) -> None:
    """A cell merged down its column holds for each row that it covers."""
    for (top, left), (bottom, right) in ranges:
        if left == right and left < len(cells.get(top, [])):
            for at in range(top + 1, min(bottom, top + MOST_ROWS) + 1):
                if at in cells:
                    _put(cells, at, left, cells[top][left])


def _put(cells: Cells, at: int, column: int, text: str) -> None:
    row = cells.setdefault(at, [])
    row += [""] * (column + 1 - len(row))
    row[column] = text
