"""What a column's heading says that it holds."""

import re
from functools import lru_cache

from accountability.roster.spelling.text import phrases, words

# field: what it is called when a person chooses it
FIELDS = {
    "id": "Member id",
    "name": "Name",
    "surname_first": "Name, last name first",
    "first": "First name",
    "middle": "Middle name",
    "last": "Last name",
    "suffix": "Name suffix",
    "rank": "Rank",
    "role": "Role",
    "qualification": "Qualification: interior, exterior or junior",
    "interior": "Interior (yes or no)",
    "exterior": "Exterior only (yes or no)",
    "junior": "Junior (yes or no)",
    "unit": "Company",
    "seat": "Seat",
    "shift": "Shift",
    "agency": "Agency",
    "working": "On duty (yes or no)",
    "off": "Off duty (yes or no)",
    "status": "Duty status or work code",
    "start": "Start time",
    "end": "End time",
    "notes": "Notes (read only for “off duty”)",
    "tag": "Tag of any kind",
    "mac": "Bluetooth address",
    "epc": "RFID EPC",
    "badge": "Badge or card that a reader reads",
    "uuid": "iBeacon UUID",
    "major": "iBeacon major",
    "minor": "iBeacon minor",
    "namespace": "Eddystone namespace",
    "instance": "Eddystone instance",
    "eddystone": "Eddystone namespace and instance",
    "altbeacon": "AltBeacon id",
    "label": "Label on the tag",
    "ignore": "Not read",
}
TAG_FIELDS = ("tag", "mac", "epc", "badge", "eddystone", "altbeacon")  # a file may have several columns of each

# Where a file has several columns for one field, those before a "|" beat those after it.
_HEADINGS = {
    "id": """employee id, emp id, empl id, member id, personnel id, person id, staff id, firefighter id, ff id,
        RscEmployeeIDCh, RscMasterEmployeeIDCh, employee code | id, id id | payroll id, RscPayrollIDCh, user id,
        agency personnel id, accountability id, roster id | badge id, badge, shield, shield id | radio id, num""",
    "name": """name, names, full name, member name, employee name, emp name, firefighter name, staff name, person name,
        personnel name, display name, name first last, first last, first and last name, RscMasterNameCh
        | member, members, employee, person, personnel, staff, firefighter, resource""",
    "surname_first": "last first, name last first, last name first name, name last first mi, last first mi",
    "first": """first name, first, given name, given names, given, forename, fname, name first, RscMasterFNameCh,
        employee first name, member first name | preferred name""",
    "last": """last name, last, surname, family name, lname, name last, RscMasterLNameCh, employee last name,
        member last name""",
    "suffix": "suffix, name suffix",
    "rank": """rank, rank title, title rank, rank position, position rank, rank role, rank name, current rank,
        rank code, PosJobAbrvCh | job title, title, job, JobAbrvCh, RscJobAbrvCh, classification, job class | grade""",
    "role": "role, parboard role",
    "qualification": """qualification, qual, fireground qualification, interior exterior, int ext, interior status,
        service level | qualifications, quals, firefighter type, ff type, member type, membership type, class, type,
        level, category, certification, certifications, certs, restrictions""",
    "interior": """interior, interior qualified, interior certified, interior firefighter, interior ff, scba qualified,
        scba certified, ba wearer, ba qualified""",
    "exterior": "exterior only, exterior, exterior firefighter, exterior ff",
    "junior": "junior, junior member, junior firefighter, explorer, cadet, under 18",
    "seat": "seat, riding position, seat assignment, riding seat | position, pos, position title, position name",
    "unit": """assigned unit, riding unit, unit assignment, assigned apparatus, assigned company, current unit,
        PUnitAbrvCh | unit, unit id, unit name, unit code, company, company id, company name, co, apparatus, app,
        apparatus id, apparatus name, rig, company unit, unit company, apparatus unit, unit apparatus, UnitAbrvCh
        | assignment, assigned to, riding, vehicle, truck, crew, call sign, home unit, home company""",
    "shift": "shift, platoon, shift name, ShiftAbrvCh, shift platoon | tour",
    "agency": "agency, agency name | fire department, department, dept, department name, organization, organisation",
    "working": """working, is working, on duty, is on duty, on duty today, working today, on shift, present, duty,
        available, WstatIsWorkingGm | active, is active""",
    "off": "off duty, off, is off, absent, on leave, unavailable | inactive",
    "status": """duty status, work status, work code, WstatAbrvCh, staffing status, availability, attendance
        | status, pay code, work type | employment status, member status, employee status""",
    "start": "start time, time in, on at, StaffingStartDt | shift start, ShiftStartDt, start, from, begin",
    "end": "end time, time out, off at, StaffingEndDt | shift end, ShiftEndDt, end, to, until",
    "notes": "notes, note, comments, comment, remarks",
    "uuid": "uuid, proximity uuid, ibeacon uuid, beacon uuid, tag uuid, ble uuid",
    "major": "major, major id, major value, ibeacon major, beacon major, tag major",
    "minor": "minor, minor id, minor value, ibeacon minor, beacon minor, tag minor",
    "namespace": "namespace, namespace id, eddystone namespace",
    "instance": "instance, instance id, eddystone instance",
    "label": "tag label, label",
}
# A tag column's heading is any mix of these words; the first kind named is the column's.
_TAG_WORDS = {
    "mac": "mac, bdaddr",
    "epc": "epc",
    "eddystone": "eddystone",
    "altbeacon": "altbeacon",
    "badge": "prox, fob, card, nfc",
    "tag": "tag, beacon, ibeacon, ble, bluetooth, bt, rfid, uhf",
}
_BESIDE_TAG_WORDS = """id, s, es, address, addr, hex, uid, code, identifier, helmet, coat, scba, radio, gear, primary,
    secondary, second, backup, accountability, device, badge, key, access, personal, assigned, par, seat"""
_NUMBER = re.compile(r"(number|num|no|nbr|nr)$")


def _key(heading: str) -> str:
    """ "Badge #", "badge_no" and "BadgeNumber" are one heading."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading).replace("#", " no ")
    return _NUMBER.sub("id", words(spaced)).replace(" ", "")


_KNOWN = {
    _key(heading): (field, tier)
    for field, tiers in _HEADINGS.items()
    for tier, listed in enumerate(tiers.split("|"))
    for heading in phrases(listed)
}
_KIND_WORDS = "|".join(f"(?P<{kind}>{'|'.join(phrases(listed))})" for kind, listed in _TAG_WORDS.items())
_TAG_HEADING = re.compile(rf"(?:{_KIND_WORDS}|{'|'.join(phrases(_BESIDE_TAG_WORDS))}){{1,5}}[\dab]?")
_ROW_COUNTERS = {"#", "no", "no.", "nr"}


@lru_cache(maxsize=4096)
def field_of(heading: str) -> tuple[str, int] | None:
    """The field, and how weak a claim this heading has to it."""
    if not 0 < len(heading) <= 60:
        return None
    if heading.strip().lower() in _ROW_COUNTERS:
        return "id", 9
    for text in (heading, re.sub(r"\(.*\)|\[.*\]", "", heading)):
        if found := _KNOWN.get(_key(text)) or _tag_field(text):
            return found
    return None


def _tag_field(heading: str) -> tuple[str, int] | None:
    match = _TAG_HEADING.fullmatch(_key(heading))
    kinds = [kind for kind in _TAG_WORDS if match and match[kind]]
    if not match or not kinds:
        return None
    return ("badge" if "badge" in match[0] and kinds == ["tag"] else kinds[0]), 0
