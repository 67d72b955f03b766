"""Times and tones for the record's templates."""

from django import template

from accountability.records.times import Times, duration, in_full
from accountability.storage.journal.models import Incident

register = template.Library()
register.filter(duration)
register.filter(in_full)

_TONES = {
    "success": ("confirmed", "complete", "resolved"),
    "warning": ("waiting", "open", "replaced", "door"),
    "error": ("unaccounted", "incomplete", "still standing"),
}


@register.filter
def at(t: float | None, times: Times) -> str:
    return times.short(t)


@register.filter
def in_full_at(t: float | None, times: Times) -> str:
    return times.full(t)


@register.filter
def opened(incident: Incident) -> str:
    return in_full(incident.wall_time(0))


@register.filter
def lasted(incident: Incident) -> str:
    return duration((incident.closed_at - incident.opened_at).total_seconds()) if incident.closed_at else ""


@register.filter
def tone(state: str) -> str:
    return next((name for name, states in _TONES.items() if state in states), "")
