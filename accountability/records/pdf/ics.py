"""A check-in list with the fields of ICS 211, and an activity log with those of ICS 214.

What the journal does not know is left blank, for a pen.
"""

from accountability.records.pdf.layout import QUIET, Cell
from accountability.records.pdf.par_report import amendments, worded
from accountability.records.pdf.printing import finish, start
from accountability.records.record import Record
from accountability.records.record.people import CheckIn
from accountability.records.record.person import Person
from accountability.records.record.spans import in_words

CHECK_IN_COLUMNS = {
    "5. State": 3.2, "5. Agency": 5.6, "5. Category": 4.8, "5. Kind": 3.4, "5. Type": 3.2,
    "5. Resource Name or Identifier": 5.4, "5. ST or TF": 2.7, "6. Order Request #": 4.2, "7. Date/Time Check-In": 6.6,
    "8. Leader's Name": 7.4, "9. Total Number of Personnel": 5.3, "10. Incident Contact Information": 6.4,
    "11. Home Unit or Agency": 5.6, "12. Departure Point, Date and Time": 5.4, "13. Method of Travel": 4.2,
    "14. Incident Assignment": 7, "15. Other Qualifications": 7.2, "16. Data Provided to Resources Unit": 5.4,
}  # fmt: skip


def check_in_list(record: Record) -> bytes:
    paper, incident, times = start(record, landscape=True), record.incident, record.times
    paper.boxes(
        ("1. Incident Name", _incident_name(record), 4),
        ("2. Incident Number", incident.number, 1.5),
        ("3. Check-In Location", "Incident command post (ICP)", 4),
        ("4. Start Date/Time", times.full(0), 2),
    )
    paper.heading("Check-In Information")
    paper.table(CHECK_IN_COLUMNS, (_check_in(record, check_in) for check_in in record.check_ins), size=6.5)
    paper.paragraph("Blank fields are not kept by Parboard. The assignment is the first one given.", QUIET)
    paper.heading(f"Remarks: personnel ({len(record.present)})")
    columns = {"Unit": 1.9, "Name": 5, "Id": 2.2, "Role": 3, "On scene": 5.6, "Released": 5.6}
    columns |= {"In the hazard zone": 3.6, "Indoors": 2.9, "Rests on": 3.1, "Cylinders": 2.3, "Remark": 5}
    paper.table(columns, (_person(record, person) for person in record.present), size=7.5)
    amendments(paper, record)
    paper.sign("17. Prepared by")
    return finish(paper, "Incident Check-In List (ICS 211)", record)


def _incident_name(record: Record) -> str:
    return ", ".join(filter(None, [record.incident.name, record.incident.address]))


def _check_in(record: Record, c: CheckIn) -> list[Cell]:
    agency, when = c.agency or "", record.times.full(c.t)
    return [
        "",
        agency,
        "",
        "",
        "",
        c.unit,
        "",
        "",
        when,
        c.leader,
        str(c.count),
        "",
        agency,
        "",
        "",
        c.assignment,
        "",
        "",
    ]


def _person(record: Record, p: Person) -> list[Cell]:
    full = record.times.full
    cylinders = "" if p.cylinders is None or not p.stints else str(p.cylinders)
    inside = [p.hazard_zone or "none recorded", p.indoors, in_words(p.rests_on), cylinders]
    remark = "; ".join(filter(None, [p.notes, str(p.exposure or "")]))
    return [p.units, p.name, p.id, p.role, full(p.on_scene_at), full(p.released_at), *inside, remark]


def activity_log(record: Record, unit: str | None = None, with_tags: bool = False) -> bytes:
    """The whole incident's log, or one company's, which always has its members' passages."""
    paper, times = start(record), record.times
    paper.boxes(
        ("1. Incident Name", _incident_name(record), 2),
        ("2. Operational Period: From", times.full(0), 1),
        ("To", times.full(times.end_t), 1),
    )
    crew = [person for person in record.present if unit is None or unit in person.companies]
    agency = next((person.agency for person in crew if person.came_with == unit), None)
    home = f"{agency} ({unit})" if unit and agency else unit or ""
    paper.boxes(
        ("3. Name", unit or "Accountability", 2),
        ("4. ICS Position", "Company" if unit else "Accountability officer", 1),
        ("5. Home Agency (and Unit)", home, 1),
    )
    paper.heading("6. Resources Assigned")
    paper.table({"Name": 2, "ICS Position": 1, "Home Agency (and Unit)": 1}, ([p.name, p.role, _home(p)] for p in crew))
    paper.heading("7. Activity Log")
    lines = [line for line in record.lines if (unit in line.units if unit else with_tags or line.is_notable)]
    rows = ([times.full(line.at), worded(record, line), line.by] for line in sorted(lines, key=lambda line: line.at))
    paper.table({"Date/Time": 5.2, "Notable Activities": 15, "Entered by": 4}, rows)
    amendments(paper, record)
    paper.sign("8. Prepared by")
    return finish(paper, "Activity Log (ICS 214)", record)


def _home(person: Person) -> str:
    return f"{person.agency} ({person.units})" if person.agency else person.units
