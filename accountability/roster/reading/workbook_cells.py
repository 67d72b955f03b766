"""Reads a workbook from standard input, and writes its cells as JSON text, as the spreadsheet shows them."""

import io
import json
import re
import sys
import zipfile
from contextlib import suppress
from datetime import date, time, timedelta
from typing import Any

from python_calamine import CalamineError, CalamineSheet, PasswordError, SheetTypeEnum, SheetVisibleEnum, load_workbook

from accountability.roster.reading.limits import MOST_ROWS, UnreadableFile, check_rows
from accountability.roster.reading.workbook import DAMAGED

MOST_MEMORY_BYTES = 1_500_000_000
Cells = dict[int, list[str]]  # by row, counting from 0


def read_sheets(data: bytes) -> list[dict[str, Any]]:
    needs_second_look = _survey(data)
    book = load_workbook(io.BytesIO(data))
    listed = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    sheets = {each.name: book.get_sheet_by_name(each.name) for each in listed}
    cells = {name: _cells(sheet) for name, sheet in sheets.items()}
    if needs_second_look:
        _add_formats_and_errors(data, cells)
    for name, sheet in sheets.items():
        _fill_merged(cells[name], sheet)
    return [
        {"name": each.name, "hidden": each.visible != SheetVisibleEnum.Visible, "rows": _numbered(cells[each.name])}
        for each in listed
    ]


def _numbered(cells: Cells) -> list[tuple[int, list[str]]]:
    return [(at + 1, cells[at]) for at in sorted(cells)]


def _survey(data: bytes) -> bool:
    """Refuses too many rows before any is parsed, and says whether any cell is an error or padded with zeros."""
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
    return found


def _cells(sheet: CalamineSheet) -> Cells:
    cells = {}
    for at, values in enumerate(sheet.to_python(skip_empty_area=False) if sheet.start else []):
        if values.count("") < len(values):
            cells[at] = [value if isinstance(value, str) else _shown(value) for value in values]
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


def _fill_merged(cells: Cells, sheet: CalamineSheet) -> None:
    """A cell merged down its column holds for each row that it covers."""
    for (top, left), (bottom, right) in sheet.merged_cell_ranges or []:
        if left == right and left < len(cells.get(top, [])):
            for at in range(top + 1, min(bottom, top + MOST_ROWS) + 1):
                if at in cells:
                    _put(cells, at, left, cells[top][left])


def _put(cells: Cells, at: int, column: int, text: str) -> None:
    row = cells.setdefault(at, [])
    row += [""] * (column + 1 - len(row))
    row[column] = text


def main() -> None:
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (MOST_MEMORY_BYTES, MOST_MEMORY_BYTES))
    answer: dict[str, Any]
    try:
        answer = {"sheets": read_sheets(sys.stdin.buffer.read())}
    except UnreadableFile as error:
        answer = {"refused": str(error)}
    except PasswordError:
        answer = {"refused": "the workbook is protected by a password: save a copy without one"}
    except (CalamineError, zipfile.BadZipFile) as error:
        stray = "a sheet is too large: delete any stray cell far to the right of the table or below it"
        answer = {"refused": stray if "limit exceeded" in str(error) else DAMAGED}
    sys.stdout.write(json.dumps(answer))


if __name__ == "__main__":
    main()
