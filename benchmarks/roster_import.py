"""Time `parboard roster import` of 5,000 invented members, as a whole command, against a target of 5 s.

usage: python benchmarks/roster_import.py
"""

import csv
import os
import sqlite3
import subprocess
import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path
from statistics import median
from threading import Event, Thread

from openpyxl import Workbook

from accountability.roster.reading.limits import MOST_ROWS

MEMBERS = 5000
TARGET_S = 5.0
RUNS = 3
UUID = "7B1D3F6052C44E8AB0D96A41C7E2F953"


def rows(first_company: int, members: int = MEMBERS) -> list[list[str]]:
    ranks = ["Captain", "Engineer", "Firefighter", "FF/PM"]
    return [["Employee ID", "Name", "Rank", "Company", "UUID", "Major", "Minor", "EPC"]] + [
        [
            f"{n:05}",
            f"Peña{n}, Zoë",
            ranks[n % 4],
            f"Engine {first_company + n // 4}",
            UUID,
            "1",
            str(n),
            f"E280{n:020X}",
        ]
        for n in range(members)
    ]


def write(path: Path, table: list[list[str]]) -> Path:
    if path.suffix == ".csv":
        with path.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(table)
    else:
        book = Workbook()
        for row in table:
            book.worksheets[0].append(row)
        book.save(path)
    return path


def timed_import(home: Path, file: Path, expected: str) -> tuple[float, float]:
    """Seconds by the clock, and of processor time."""
    command = [sys.executable, "-m", "accountability", "roster", "import", str(file)]
    started, used = time.perf_counter(), sum(os.times()[2:4])
    done = subprocess.run(command, env=os.environ | {"PARBOARD_HOME": str(home)}, capture_output=True, check=True)
    elapsed_s = time.perf_counter() - started
    if (summary := done.stdout.decode().splitlines()[-1]) != expected:
        sys.exit(f"{file.name}: expected {expected!r}, but got {summary!r}")
    return elapsed_s, sum(os.times()[2:4]) - used


def longest_wait_s(home: Path, file: Path, expected: str) -> float:
    """How long another writer, as a live incident is, had to wait for the database during the import."""
    longest_s, done = 0.0, Event()

    def knock() -> None:
        nonlocal longest_s
        with closing(sqlite3.connect(home / "parboard.sqlite3", timeout=60, isolation_level=None)) as database:
            while not done.wait(0.02):
                began = time.perf_counter()
                database.executescript("BEGIN IMMEDIATE; ROLLBACK")
                longest_s = max(longest_s, time.perf_counter() - began)

    (knocking := Thread(target=knock)).start()
    try:
        timed_import(home, file, expected)
    finally:
        done.set()
        knocking.join()
    return longest_s


def main() -> int:
    slowest_s = 0.0
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for kind in ("csv", "xlsx"):
            first, moved = write(folder / f"first.{kind}", rows(1)), write(folder / f"moved.{kind}", rows(2))
            cases = {
                "into a new home": (first, f"{MEMBERS + MEMBERS // 4:,} added."),
                "the same file again": (first, "No changes."),
                "everyone moved": (moved, f"1 added, {MEMBERS:,} changed."),
            }
            for case, (file, expected) in cases.items():
                runs = [timed_import(folder / f"{kind}-{run}", file, expected) for run in range(RUNS)]
                time_s, processor_s = map(median, zip(*runs, strict=True))
                slowest_s = max(slowest_s, time_s)
                print(f"{kind:5}{case:22}{time_s:5.2f} s ({processor_s:.2f} s of processor time)")
        largest = write(folder / "largest.csv", rows(2, MOST_ROWS))
        added = MOST_ROWS - MEMBERS
        wait_s = longest_wait_s(folder / "csv-0", largest, f"{added + added // 4:,} added.")
        print(f"{MOST_ROWS:,} members, the limit: another writer waited at most {wait_s:.2f} s")
    print(f"{MEMBERS:,} members with two tags each, median of {RUNS}; the target is under {TARGET_S:.0f} s")
    return int(slowest_s >= TARGET_S)


if __name__ == "__main__":
    sys.exit(main())
