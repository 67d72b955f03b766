"""Putting what happened on members' timelines."""

from collections.abc import Collection, Iterable
from typing import Any

from accountability.core.crews import can_be_told, crews, left_behind
from accountability.core.entry import Entry
from accountability.core.happenings import Happening, LeftBehind, Searching
from accountability.core.incident import Incident, Member
from accountability.core.rules.rescue import is_sought
from accountability.core.rules.stints import may_lapse
from accountability.core.scope import Assignment
from accountability.core.timeline import Mark


def mark(incident: Incident, ids: Iterable[str], entry: Entry, what: Happening | None = None) -> None:
    add(incident, incident.named(ids), Mark(entry.at, entry.seq, entry.event if what is None else what))


def add(incident: Incident, members: Iterable[Member], new: Mark) -> None:
    for member in members:
        member.timeline.add(new)
        incident.touched[member] = None


def tell_everyone(incident: Incident, new: Mark) -> None:
    """Those who have left too: late evidence may bring them back."""
    incident.common.add(new)
    add(incident, incident.everyone(), new)


def note_those_left(incident: Incident, entry: Entry, ids: Collection[str], to: Assignment | None) -> None:
    """Rule 12: sending these members elsewhere, or off the scene, must not hide someone whom their crew has left."""
    going = {member for member in incident.named(ids) if member.now.stints}
    if all(member.now.stint for member in going):
        return
    for crew in crews(incident):
        if going.isdisjoint(crew.out):
            continue
        for member, alert_at in left_behind(incident, crew, several=bool(to and not to.clear)).items():
            if _stays_behind(member, to, is_overdue=alert_at <= entry.at, is_sent_too=member in going):
                mark(incident, [member.id], entry, LeftBehind(alert_at))


def _stays_behind(member: Member, to: Assignment | None, is_overdue: bool, is_sent_too: bool) -> bool:
    f = member.now
    if to and to.clear:
        return is_overdue and can_be_told(f)
    if to and f.where and to.place == f.where.place:
        return is_overdue
    # With no tag to say otherwise, a member is taken to go with the company.
    return is_overdue or can_be_told(f) or not is_sent_too


def follow_through(incident: Incident, entry: Entry) -> None:
    """Brings the indexes up to date, and with them rule 7's search, whose end may leave the rescuers owed in turn."""
    while True:
        _index_the_touched(incident)
        on = _is_rescuing_civilians(incident) or bool(incident.sought or incident.standing_maydays())
        if on == incident.common.now.scene.searching:
            return
        last_change_at = incident.common.marks[-1].at if incident.common.marks else 0
        tell_everyone(incident, Mark(max(entry.at if on else entry.t, last_change_at), entry.seq, Searching(on)))


def _is_rescuing_civilians(incident: Incident) -> bool:
    """A later evacuation ends a declared rescue's licence, and no PAR of those ordered out is completed under it."""
    if incident.rescue is None or not incident.rescue.admits_rescuers:
        return False
    if any(order.is_evacuation and order.at >= incident.rescue_declared_at for order in incident.orders):
        return False
    return not (incident.open_par and any(order.given.leave for order in incident.orders))


def _index_the_touched(incident: Incident) -> None:
    touched, incident.touched = incident.touched, {}
    for member in touched:
        f = member.now
        due_at = f.due_at
        _keep(incident.sought, member, None, is_sought(f))
        _keep(incident.lapsing, member, None, may_lapse(f))
        _keep(incident.due, member, due_at, due_at is not None)


def _keep(index: dict[Member, Any], member: Member, value: object, belongs: bool) -> None:
    if belongs:
        index[member] = value
    else:
        index.pop(member, None)
