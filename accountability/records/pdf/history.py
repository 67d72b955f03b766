"""One member's history across incidents."""

from django.utils import timezone

from accountability.records.history.member import METHOD, History, Row
from accountability.records.pdf.layout import ALARM, QUIET, STRONG, Cell, Paper
from accountability.records.pdf.printing import print_pages
from accountability.records.times import in_full

COLUMNS = {
    "Date": 2.6, "Incident, and the start of its last hash": 3.6, "Address": 4.6, "Recorded as": 4, "Task": 6,
    "Minutes in the hazard zone": 2.7, "Minutes indoors": 2.1, "Rests on": 2.9, "Cylinders": 2.2, "Remark": 5,
}  # fmt: skip
LONGEST_HEAD = 40  # characters of the name that fit beside the title


def member_history(history: History) -> bytes:
    paper = Paper(landscape=True)
    for note in history.notes():
        paper.paragraph(note, ALARM)
    paper.boxes(("Member", (history.name, STRONG), 1), ("Recorded as", "; ".join(history.recorded_as), 2))
    paper.boxes(*((label, total, 1) for label, total in history.totals.items()))
    paper.heading("Incidents, newest first")
    paper.table(COLUMNS, map(_row, history.rows), size=8)
    if history.others:
        paper.paragraph("Other records have this name or id, and are not counted here as this member's.")
    paper.paragraph(METHOD, QUIET)
    paper.sign()
    foot = ["Each date is the local one on which the incident opened."]
    foot.append(f"Printed by Parboard {in_full(timezone.localtime())}, from the incidents' journals.")
    return print_pages(paper, "History across incidents", history.name[:LONGEST_HEAD], foot)


def _row(row: Row) -> list[Cell]:
    incident, was = row.incident, row.was
    where = [row.date, f"{incident.number} {incident.head[:12]}", incident.address or incident.name]
    who = ", ".join(filter(None, [was.name, was.unit]))
    spent = [row.minutes, row.minutes_indoors, row.rests_on, row.cylinders]
    return [*where, who, "; ".join(was.tasks), *spent, row.remark]
