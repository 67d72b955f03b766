"""Putting what happened on members' timelines."""

from collections.abc import Collection, Iterable
from typing import Any

from accountability.core.crews import can_be_told, crews, left_behind
from accountability.core.entry import Entry
from accountability.core.facts import Facts
from accountability.core.happenings import Happening, LeftBehind, Searching
from accountability.core.incident import Incident, Member
from accountability.core.scope import Assignment
from accountability.core.stints import may_lapse
from accountability.core.timeline import Mark

NO_ENTRY = 0  # nothing undoes it


def mark(incident: Incident, ids: Iterable[str], entry: Entry, what: Happening | None = None) -> None:
    add(
        incident, [incident.members[id] for id in ids], Mark(entry.at, entry.seq, entry.event if what is None else what)
    )


def add(incident: Incident, members: Iterable[Member], new: Mark) -> None:
    for member in members:
        member.timeline.add(new)
        incident.touched[member] = None


def tell_everyone(incident: Incident, new: Mark) -> None:
    """Those who have left too: a late sighting or an undo may bring them back."""
    incident.common.add(new)
    add(incident, incident.everyone(), new)


def note_those_left(incident: Incident, entry: Entry, ids: Collection[str], to: Assignment | None) -> None:
    """Rule 12: sending these members elsewhere, or off the scene, must not hide someone whom their crew has left."""
    going = {member for id in ids if (member := incident.members[id]).now.stints}
    for crew in crews(incident) if going else ():
        if going.isdisjoint(crew.out):
            continue
        for member, alert_at in left_behind(incident, crew, several=bool(to and not to.clear)).items():
            is_due, is_told, where = alert_at <= entry.at, can_be_told(member.now), member.now.where
            if to and to.clear:
                is_left = is_due and is_told
            elif to and where and to.is_at(where):
                is_left = is_due
            else:  # with no tag to say otherwise, a member is taken to go with the company
                is_left = is_due or is_told or member not in going
            if is_left:
                mark(incident, [member.id], entry, LeftBehind(alert_at))


def follow_through(incident: Incident, entry: Entry) -> None:
    """Brings the indexes up to date, and with them rule 7's search, whose end may leave the rescuers owed in turn."""
    while True:
        _index_the_touched(incident)
        on = bool(incident.sought or incident.standing_maydays())
        if on == incident.common.now.scene.searching:
            return
        at = max(entry.at, incident.common.marks[-1].at if incident.common.marks else 0) if on else entry.t
        tell_everyone(incident, Mark(at, NO_ENTRY if on else entry.seq, Searching(on)))


def _index_the_touched(incident: Incident) -> None:
    touched, incident.touched = incident.touched, {}
    for member in touched:
        f = member.now
        _keep(incident.sought, member, None, _is_sought(f))
        _keep(incident.lapsing, member, None, may_lapse(f))
        _keep(incident.due, member, f.due_at, f.due_at is not None)


def _keep(index: dict[Member, Any], member: Member, value: object, belongs: bool) -> None:
    if belongs:
        index[member] = value
    else:
        index.pop(member, None)


def _is_sought(f: Facts) -> bool:
    if not (f.role and f.owed):
        return False
    if f.searched_for or "miscount" in f.flags or not (f.assignment and f.assignment.rescue):
        return bool(f.flags or f.ordered_out)
    if "reentry" in f.flags:
        return False  # a rescue crew does not license itself by going in
    return "late" in f.flags or bool(f.ordered_out and f.stint and not f.stint.rescue)
