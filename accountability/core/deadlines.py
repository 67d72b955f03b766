"""What follows from time passing, with no command and no sighting."""

from collections.abc import Mapping
from math import inf

from accountability.core import events, stints
from accountability.core.incident import Incident


def next_deadline(incident: Incident, now: float) -> events.TimeRanOut | None:
    """The earliest time to answer that has run out by `now`."""
    if not incident.pars:
        return None
    due = [(at, m) for m in incident.members.values() if (at := m.now.due_at) is not None and at <= now]
    if not due:
        return None
    first = min(at for at, _ in due)
    return events.TimeRanOut(first, tuple(m.id for at, m in due if at == first and not m.now.accounted))


def next_lapse(incident: Incident, now: float, loud_at: Mapping[str, float]) -> events.TagFellSilent | None:
    """Rule 11. `loud_at` is when each tag was last loud outside."""
    for member in incident.lapsing:
        f = member.now
        heard = (loud_at.get(tag, -inf) for tag in member.tags if tag not in f.lost)
        if now - max((f.stints[-1].ended_at or 0, *heard)) >= stints.LAPSE_S:
            return events.TagFellSilent(member.id)
    return None
