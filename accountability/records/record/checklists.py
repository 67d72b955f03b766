"""Every checklist that the board offered, with each step's ticks. A step that nobody ticked is kept too."""

from dataclasses import dataclass, field

from accountability.core import events
from accountability.core.entry import Entry
from accountability.core.incident import Incident
from accountability.records.record.lines import Line
from accountability.view.checklists import checklists


@dataclass
class StepRecord:
    role: str
    text: str
    optional: bool
    offered_t: float
    ticks: list[Line] = field(default_factory=list)

    @property
    def done(self) -> Line | None:
        return next((tick for tick in self.ticks if not tick.undone_by), None)

    @property
    def after_s(self) -> float | None:
        return max(0, self.done.at - self.offered_t) if self.done else None

    @property
    def not_done(self) -> str:
        return "tick undone" if self.ticks else "optional" if self.optional else "not ticked"


@dataclass
class ChecklistRecord:
    title: str
    offered_t: float
    par: int | None
    steps: dict[str, StepRecord] = field(default_factory=dict)

    @property
    def done(self) -> int:
        return sum(step.done is not None for step in self.steps.values())


class Checklists:
    def __init__(self) -> None:
        self.by_id: dict[str, ChecklistRecord] = {}
        self._steps: dict[str, StepRecord] = {}

    def after(self, incident: Incident, entry: Entry, line: Line) -> None:
        event = entry.event
        if isinstance(event, events.StepTicked):
            step = self._steps.get(event.step) or self._not_offered(incident, event, entry.at)
            step.text = step.text if step.done else event.text
            step.ticks.append(line)
        if _may_bring_a_checklist(incident, event):
            self._note_offered(incident, entry.t)

    def _not_offered(self, incident: Incident, tick: events.StepTicked, at: float) -> StepRecord:
        """A step that earlier rules showed, and these would not have."""
        made = ChecklistRecord(tick.checklist, at, incident.par.number if incident.par else None)
        record = self.by_id.setdefault(tick.step.partition("/")[0], made)
        step = record.steps[tick.step] = self._steps[tick.step] = StepRecord(tick.role, tick.text, False, at)
        return step

    def _note_offered(self, incident: Incident, now: float) -> None:
        for offered in checklists(incident, now):
            par = incident.par.number if incident.par else None
            record = self.by_id.setdefault(offered["id"], ChecklistRecord(offered["title"], now, par))
            if offered["kind"] == "mayday":
                record.title = offered["title"]  # a garbled call gets its name later
            for step in offered["steps"]:
                if step["step"] not in record.steps:
                    made = StepRecord(step["role"], step["text"], step["optional"], record.offered_t)
                    record.steps[step["step"]] = self._steps[step["step"]] = made


def _may_bring_a_checklist(incident: Incident, event: events.Event) -> bool:
    """Most entries are tags, and working out the checklists for each would dominate the reading."""
    if not isinstance(event, events.TagPlaced):
        return True
    member = incident.carrier(event.tag)
    return bool(member and member.standing.unaccounted)
