"""Reads traces, truth files and calibrations, however a spreadsheet or an editor saved them."""

import codecs
import csv
import io
import json
import math
from collections.abc import Iterator
from pathlib import Path
from typing import TypeVar

from accountability.errors import ParboardError
from accountability.tracking.calibration import Calibration
from accountability.tracking.history import LATEST_S
from accountability.tracking.trace import Mark, Reading

Word = TypeVar("Word", bound=str)


class BadFile(ParboardError):
    """The message names the file, and the line where there is one."""


def read_trace(path: Path) -> list[Reading]:
    readings: list[Reading] = []
    for where, (t, tag, side, rssi) in _rows(path, ("t", "tag", "side", "rssi")):
        reading = Reading(
            _number(where, "t", t),
            _tag(where, tag),
            _word(where, "side", side, ("inside", "outside")),
            _number(where, "rssi", rssi),
        )
        if readings and reading.t < readings[-1].t:
            raise BadFile(f"{where}: t goes back from {readings[-1].t:g} to {t}; sort the trace by t")
        readings.append(reading)
    return readings


def read_truth(path: Path) -> list[Mark]:
    return [
        Mark(
            _number(where, "t", t), _tag(where, tag), _word(where, "place", place, ("inside", "outside", "door", "end"))
        )
        for where, (t, tag, place) in _rows(path, ("t", "tag", "place"))
    ]


def read_calibration(path: Path) -> Calibration:
    try:
        return Calibration.from_json(json.loads(_text(path)))
    except json.JSONDecodeError as error:
        raise BadFile(f"{path}, line {error.lineno}: this is not JSON ({error.msg})") from None
    except (ValueError, RecursionError) as error:
        raise BadFile(f"{path}: {error}") from None


def _text(path: Path) -> str:
    try:
        data = path.read_bytes()
    except OSError as error:
        raise BadFile(f"{path}: {error.strerror}") from None
    try:
        return data.decode("utf-16" if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise BadFile(f"{path}, line {line}: this is not UTF-8 text; save it as CSV UTF-8") from None


def _rows(path: Path, columns: tuple[str, ...]) -> Iterator[tuple[str, list[str]]]:
    """The wanted cells of each row, with where it is."""
    text = _text(path)
    delimiter = max(",;\t", key=text.lstrip()[:200].partition("\n")[0].count)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    header: list[str] = []
    try:
        for row in reader:
            where, cells = f"{path}, line {reader.line_num}", [cell.strip() for cell in row]
            if not any(cells):
                continue
            if not header:
                header = [cell.lower() for cell in cells]
                if wrong := [name for name in columns if header.count(name) != 1]:
                    raise BadFile(f"{where}: the header must have {', '.join(columns)}, once each; check {wrong[0]}")
                indexes = [header.index(name) for name in columns]
            elif len(cells) <= max(indexes) or any(cells[len(header) :]):
                raise BadFile(f"{where}: there are {len(cells)} cells, and the header has {len(header)}")
            else:
                yield where, [cells[index] for index in indexes]
    except csv.Error as error:
        raise BadFile(f"{path}, line {reader.line_num}: {error}") from None
    if not header:
        raise BadFile(f"{path} is empty; its first line must be {','.join(columns)}")


def _number(where: str, column: str, cell: str) -> float:
    try:
        value = float(cell.replace(",", "."))  # a decimal comma
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise BadFile(f"{where}: {column} must be a number, not {cell[:40]!r}")
    if column == "t" and abs(value) >= LATEST_S:
        raise BadFile(f"{where}: t must count seconds from the start of the recording, not {cell[:40]}")
    return value


def _word(where: str, column: str, cell: str, allowed: tuple[Word, ...]) -> Word:
    for word in allowed:
        if cell.lower() == word:
            return word
    raise BadFile(f"{where}: {column} must be {' or '.join(allowed)}, not {cell[:40]!r}")


def _tag(where: str, cell: str) -> str:
    # Any name will do, since a recording may be made anonymous, but none that a spreadsheet would run as a formula.
    if not cell[:1].isalnum() or not cell.isprintable():
        raise BadFile(f"{where}: tag must start with a letter or a digit, not {cell[:40]!r}")
    return cell.lower()
