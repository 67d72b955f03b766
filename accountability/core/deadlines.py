"""What follows from time passing, with no command and no sighting."""

from collections.abc import Mapping
from math import inf

from accountability.core import events
from accountability.core.incident import Incident
from accountability.core.rules.tags import LAPSE_S


def next_deadline(incident: Incident, now: float) -> events.TimeRanOut | None:
    """The earliest time to answer that has run out by `now`."""
    if (first := min(incident.due.values(), default=inf)) > now:
        return None
    late = (m.id for m in incident.members.values() if incident.due.get(m) == first and not m.standing.accounted)
    return events.TimeRanOut(first, tuple(late))


def next_lapse(incident: Incident, now: float, loud_at: Mapping[str, float]) -> events.TagFellSilent | None:
    """Rule 11. `loud_at` is when each tag was last loud outside."""
    for member in incident.lapsing:
        f = member.now
        heard = (loud_at.get(tag, -inf) for tag in member.tags if tag not in f.lost)
        if now - max((f.stints[-1].ended_at or 0, *heard)) >= LAPSE_S:
            return events.TagFellSilent(member.id)
    return None
