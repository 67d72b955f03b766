"""The PAR report. For a PAR that an order opened, it is also the withdrawal or evacuation worksheet."""

from collections.abc import Iterable
from math import inf

from accountability.records.pdf.layout import ALARM, PLAIN, QUIET, STRONG, UNDONE, Cell, Paper
from accountability.records.pdf.printing import finish, start
from accountability.records.record import Record
from accountability.records.record.lines import Line
from accountability.records.record.maydays import MaydayRecord
from accountability.records.record.pars import MemberResult, ParRecord
from accountability.records.record.person import Together
from accountability.records.times import duration, in_full

KEY = (
    "Confirmed: a person answered for the member. Seen: only a tag placed the member outside. "
    "Waiting: no answer yet. Unaccounted: no answer in time, reported missing, in a mayday, or went back in. "
    "Places and ages are as they stood at the end."
)


def par_report(record: Record, number: int | None = None) -> bytes:
    """Every PAR, or only the one with this number."""
    paper, incident, word = start(record), record.incident, record.policy.words.par
    paper.boxes(("Incident", incident.name, 1), ("Address", incident.address or "not given", 1))
    closed = record.times.full(record.times.end_t) if incident.closed else "still open"
    paper.boxes(("Procedure", record.policy.title, 2), ("Opened", record.times.full(0), 1), ("Closed", closed, 1))
    chosen = [par for par in record.pars if number in (None, par.number)]
    if len(chosen) > 1:
        _summary(paper, record)
    if not chosen:
        paper.paragraph(f"No {word} was taken at this incident.", STRONG)
    if number is None:
        _maydays(paper, record, par_number=None)
        _checklists(paper, record, par_number=None)
    for par in chosen:
        _par(paper, record, par)
    if number is None:
        _topics(paper, record, -inf, inf)
        _stints(paper, record, "Time in the hazard zone", record.crews)
        _stints(paper, record, "Time indoors, clear of the hazard zone", record.crews_indoors)
    else:
        later = (par.opened.t for par in record.pars if par.number > number)
        _topics(paper, record, chosen[0].opened.t, next(later, inf))
    amendments(paper, record)
    paper.sign()
    return finish(paper, f"{word[:24]} report", record)


def _summary(paper: Paper, record: Record) -> None:
    paper.heading("Summary")
    rows = (
        [par.title, record.times.short(par.opened.t), par.scope, duration(par.duration_s), _outcome(par), par.tally]
        for par in record.pars
    )
    paper.table({record.policy.words.par: 5, "Opened": 3, "Covering": 3, "Took": 3, "Outcome": 3, "Members": 5}, rows)


def _outcome(par: ParRecord) -> Cell:
    return par.outcome.capitalize(), STRONG if par.outcome == "complete" else ALARM


def _par(paper: Paper, record: Record, par: ParRecord) -> None:
    times = record.times
    paper.heading(par.title, size=13, keep=240)
    paper.boxes(("Opened", times.full(par.opened.t), 1), ("Entered by", par.opened.by, 1), ("Covering", par.scope, 2))
    if order := par.order:
        paper.boxes(
            ("Order given by", par.given_by, 1),
            ("Crews to leave the structure", "yes" if order.leave else "no", 1),
            ("Report to", order.report_to or "not named", 1),
            ("Most at risk", ", ".join(order.at_risk) or "not named", 1),
        )
    paper.boxes(
        ("Ended", times.full(par.ended.t) if par.ended else "not yet", 1),
        ("Ended by", par.ended.by if par.ended else "nobody yet", 1),
        ("Took", duration(par.duration_s) or "still open", 1),
        ("Everyone seen or confirmed after", duration(par.filled_s) or "not reached", 1),
    )
    paper.boxes(("Outcome", _outcome(par), 1), ("Members", par.tally, 1), ("Reason", par.reason or "none given", 2))
    for caveat in par.caveats:
        paper.boxes(("Caution", (caveat, ALARM), 1))

    paper.heading("Members, with those not accounted for first")
    columns = {"Name and id": 4.8, "Unit": 1.7, record.policy.words.division: 3.6, "Status": 3, "Place": 2.1}
    paper.table({**columns, "Evidence": 5.8, "At": 2.2, "Seen by tag": 2.2}, (_member(record, m) for m in par.members))
    paper.paragraph(KEY, QUIET)
    _reports(paper, record, par)
    _outages(paper, record, par)
    _maydays(paper, record, par.number)
    _checklists(paper, record, par.number)
    if par.horn_unit:
        paper.paragraph(f"Apparatus chosen to sound the horn: {par.horn_unit}")
    if par.afterwards:
        paper.heading("Afterwards")
        _lines(paper, record, par.afterwards)


def _member(record: Record, member: MemberResult) -> list[Cell]:
    r, short = member.result, record.times.short
    name = r.name if ":" in r.id else f"{r.name} ({r.id})"  # a stranger's id is a whole tag
    style = ALARM if member.flagged else PLAIN if member.accounted else STRONG
    where: list[Cell] = [r.unit or "", member.location, (r.status, style), r.place]
    return [(name, style), *where, member.evidence, short(r.at), short(member.seen_at)]


def _reports(paper: Paper, record: Record, par: ParRecord) -> None:
    if not par.reports:
        return
    paper.heading("Reports, with position and status")
    rows = []
    for report in par.reports:
        line = report.line
        position, status = report.position or "not given", (report.status or "not given") + _marks(record, line)
        texts = [record.times.short(line.at), report.subject, report.count, position, status, line.by]
        rows.append([(text, UNDONE if line.undone_by else PLAIN) for text in texts])
    paper.table({"Time": 3, "From": 3, "Head count": 3.5, "Position": 5, "Status": 6, "Entered by": 4}, rows)


def _outages(paper: Paper, record: Record, par: ParRecord) -> None:
    times = record.times
    until = par.ended.t if par.ended else times.end_t
    during = [o for o in record.outages if o.since <= until and (o.until is None or o.until > par.opened.t)]
    if during:
        paper.heading("Receivers that were down meanwhile")
        rows = (
            [o.receiver, f"{o.post} ({o.role})", times.short(o.since), times.short(o.until), o.ending] for o in during
        )
        paper.table({"Receiver": 1, "Post": 1.5, "From": 1, "To": 1, "Then": 1}, rows)


def _maydays(paper: Paper, record: Record, par_number: int | None) -> None:
    for mayday in record.maydays:
        if mayday.par == par_number:
            _mayday(paper, record, mayday)


def _mayday(paper: Paper, record: Record, mayday: MaydayRecord) -> None:
    lasted = f" after {duration(mayday.duration_s)}" if mayday.ended else ""
    paper.heading(f"{record.policy.words.mayday} for {mayday.who}: {mayday.state}{lasted}")
    for first in range(0, len(mayday.fields), 5):
        paper.boxes(*((field["label"], field["value"], 1) for field in mayday.fields[first : first + 5]))
    _lines(paper, record, mayday.lines)


def _checklists(paper: Paper, record: Record, par_number: int | None) -> None:
    for checklist in record.checklists:
        if checklist.par != par_number:
            continue
        paper.heading(f"Checklist: {checklist.title} (shown from {record.times.short(checklist.offered_t)})")
        rows: list[list[Cell]] = [
            [step.role, step.text, record.times.short(step.done.at), duration(step.after_s), step.done.by]
            if step.done
            else [step.role, step.text, (step.not_done, UNDONE), "", ""]
            for step in checklist.steps.values()
        ]
        paper.table({"Role": 2.6, "Step": 13, "Ticked": 3.1, "After": 2.6, "By": 3.4}, rows)


def _topics(paper: Paper, record: Record, since: float, until: float) -> None:
    none = []
    for _, title, lines in record.topics:
        if within := [line for line in lines if since <= line.at < until]:
            paper.heading(title)
            _lines(paper, record, within)
        else:
            none.append(title.lower())
    if none:
        paper.paragraph(f"None recorded{' meanwhile' * (since > -inf)}: {'; '.join(none)}.", QUIET)


def amendments(paper: Paper, record: Record) -> None:
    if not record.amendments.all:
        return
    paper.heading("Amendments after the close")
    rows = ([in_full(added.wall), added.text, added.by] for added in record.amendments.all)
    paper.table({"Date": 5.2, "What was added": 15, "Signed by": 4}, rows)
    paper.paragraph(f"The hash at the close was {record.hash_at_the_close}", QUIET)


def _stints(paper: Paper, record: Record, title: str, crews: list[Together]) -> None:
    if not crews:
        return
    paper.heading(title)
    short, rows = record.times.short, []
    for crew in crews:
        s = crew.stint
        when = [short(s.since), short(s.until) if s.ended_by else "", s.length]
        rows.append([crew.unit or "", ", ".join(crew.names), s.work, *when, s.basis, s.ending])
    columns = {"Unit": 1.6, "Who": 5.4, "Where and task": 4.2, "From": 2.1, "To": 2.1, "For": 2.8, "Rests on": 2.8}
    paper.table({**columns, "Ended by": 4.6}, rows, size=7.5)


def _lines(paper: Paper, record: Record, lines: Iterable[Line]) -> None:
    rows = ([record.times.short(line.at), worded(record, line), line.by] for line in lines)
    paper.table({"Time": 3, "What happened": 17.5, "Entered by": 4}, rows)


def worded(record: Record, line: Line) -> Cell:
    return line.text + _marks(record, line), UNDONE if line.undone_by else STRONG if line.grave else PLAIN


def _marks(record: Record, line: Line) -> str:
    """A mistaken tap stays in the record, marked."""
    if line.undone_by:
        return f" [UNDONE at {record.times.short(line.undone_by.t)}]"
    return f" [known at {record.times.short(line.t)}]" if line.late else ""
