"""Each mayday, from the call to the outcome."""

from dataclasses import dataclass, field

from accountability.core import events
from accountability.core.entry import Entry
from accountability.core.incident import Incident
from accountability.records.record.lines import Line
from accountability.view.board_types import MaydayField
from accountability.view.checklists import mayday_fields

_OF_A_MAYDAY = (
    events.MaydayDeclared | events.MaydayUpdated | events.RitDeployed | events.MaydayResolved | events.Transported
)


@dataclass
class MaydayRecord:
    par: int | None  # the latest when it was declared
    who: str = "an unidentified caller"
    fields: list[MaydayField] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    rit: set[str] = field(default_factory=set)
    false_alarms: list[Line] = field(default_factory=list)

    @property
    def declared(self) -> Line:
        return self.lines[0]

    @property
    def ended(self) -> Line | None:
        kinds = events.MaydayResolved.name_in_journal, events.Transported.name_in_journal
        resolutions = (line for line in self.lines if line.kind in kinds and not line.undone_by)
        return self.declared.undone_by or next(resolutions, None)

    @property
    def false_alarm(self) -> bool:
        return any(line is self.ended for line in self.false_alarms)

    @property
    def rit_was_sent(self) -> bool:
        return any(line.kind == events.RitDeployed.name_in_journal and not line.undone_by for line in self.lines)

    @property
    def state(self) -> str:
        return "undone" if self.declared.undone_by else "resolved" if self.ended else "still standing"

    @property
    def duration_s(self) -> float | None:
        return max(0, self.ended.at - self.declared.at) if self.ended else None


class Maydays:
    def __init__(self) -> None:
        self.by_id: dict[str, MaydayRecord] = {}

    def after(self, incident: Incident, entry: Entry, line: Line) -> None:
        event = entry.event
        if isinstance(event, events.RitRecalled):
            for record in self.by_id.values():
                if event.unit in record.rit:
                    record.rit.remove(event.unit)
                    record.lines.append(line)
        if not isinstance(event, _OF_A_MAYDAY) or not event.mayday:
            return
        mayday = incident.maydays[event.mayday]
        record = self.by_id.setdefault(mayday.id, MaydayRecord(incident.par.number if incident.par else None))
        record.lines.append(line)
        record.rit = set(mayday.rit)
        if isinstance(event, events.MaydayResolved) and event.ending == "false alarm":
            record.false_alarms.append(line)
        # What was known at the call is what an investigator wants, so only an officer's own words replace it.
        if len(record.lines) == 1 or (mayday.member and isinstance(event, events.MaydayUpdated) and event.member):
            record.fields = mayday_fields(incident, mayday, entry.t)
            record.who = mayday.member.label if mayday.member else record.who
        for shown in record.fields:
            shown["value"] = mayday.details.get(shown["label"]) or shown["value"]
