"""Small invented rosters, and short ways to read and import them."""

import io

import pytest

from accountability.errors import ParboardError
from accountability.roster.reading.reader import read_roster
from accountability.roster.reading.result import Choices

UUID = "7b1d3f60-52c4-4e8a-b0d9-6a41c7e2f953"
HEADINGS = ["ID", "Name", "Rank", "Unit", "Tag"]
ROWS = [
    ["0011", "Imani Vasquez", "Captain", "E1", f"ibeacon:{UUID}:1:11"],
    ["0012", "Tomás Peña", "Engineer", "E1", "mac:c2:00:00:00:00:12"],
    ["0013", "Caleb D'Amato", "Firefighter", "E1", "epc:e2801170000002000000a013"],
    ["0021", "Zoë van der Berg", "Lieutenant", "L2", f"ibeacon:{UUID}:1:21"],
    ["0022", "Caleb D'Amato", "Firefighter", "L2", ""],
    ["0031", "Wen Adeyemi", "Battalion Chief", "BC1", "mac:c2:00:00:00:00:31"],
]
ROLES = ["officer", "driver", "firefighter", "officer", "firefighter", "chief"]
MEMBERS = [
    {"id": number, "name": name, "unit": unit, "role": role, "tags": [tag] if tag else []}
    for (number, name, _, unit, tag), role in zip(ROWS, ROLES, strict=True)
]
CLEAN = "".join(",".join(row) + "\n" for row in [HEADINGS, *ROWS])


def sheet(headings, *rows):
    """Members 1, 2 and so on, with these further cells."""
    return f"id,name,{headings}\n" + "".join(f"{n},Ann Li{'a' * n},{row}\n" for n, row in enumerate(rows, 1))


def reading(data, **choices):
    return read_roster(data.encode() if isinstance(data, str) else data, Choices(**choices))


def members(data, **choices):
    return reading(data, **choices).to_json()["members"]


def column(field, data, **choices):
    return [member.get(field) for member in members(data, **choices)]


def refusal(data, **choices):
    with pytest.raises(ParboardError) as refused:
        reading(data, **choices)
    return str(refused.value)


def workbook(*sheets, adjust=None):
    """Each sheet is a name and its rows. `adjust` may alter the openpyxl workbook before it is saved."""
    from openpyxl import Workbook

    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets:
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if adjust:
        adjust(book)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def load(data, **scope):
    from accountability.roster.importing.apply import import_reading
    from accountability.roster.importing.plan import Scope

    return import_reading(reading(data), Scope(**scope))


def crew(unit):
    from accountability.roster.directory import RosterDirectory

    found = RosterDirectory().crew(unit)
    return [person.id for person in found.members] if found else []


def member(number):
    from accountability.roster.models import Member

    return Member.objects.get(number=number)


@pytest.fixture
def set_clock(monkeypatch, settings):
    """`set_clock("2026-05-11 09:00")` sets the wall clock, in Chicago, and returns that moment."""
    from datetime import UTC, datetime

    from django.utils import timezone

    settings.TIME_ZONE = "America/Chicago"

    def set_to(text):
        moment = timezone.make_aware(datetime.fromisoformat(text))
        monkeypatch.setattr(timezone, "now", lambda: moment.astimezone(UTC))
        return moment

    return set_to
