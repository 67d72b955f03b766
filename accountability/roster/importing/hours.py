"""Partial shifts in a file, as changes to the riding list."""

from datetime import datetime, time, timedelta
from typing import NamedTuple

from django.utils import timezone

from accountability.roster.models import Rota
from accountability.roster.reading.result import Hours
from accountability.roster.shifts import duty_day

WHOLE_SHIFT = timedelta(hours=23)  # the day on which the clocks go forward


class RidingSpell(NamedTuple):
    unit: str  # empty: off
    seat: str
    start: datetime
    end: datetime

    def __str__(self) -> str:
        return f"{self.unit} {timezone.localtime(self.start):%d %b %H:%M} to {timezone.localtime(self.end):%H:%M}"


def spells_of(hours: list[Hours], unit: str, seat: str, rota: Rota, now: datetime) -> list[RidingSpell]:
    """Off for the day, and then on for each span. Those already over are left out."""
    worked = [RidingSpell(each.unit or unit, each.seat or seat, *_span(each, rota, now)) for each in hours]
    if not unit or (len(worked) == 1 and worked[0].end - worked[0].start >= WHOLE_SHIFT):
        return []
    days = dict.fromkeys(duty_day(spell.start, rota) for spell in worked)
    return [spell for spell in [*(RidingSpell("", "", day.start, day.end) for day in days), *worked] if spell.end > now]


def _span(hours: Hours, rota: Rota, now: datetime) -> tuple[datetime, datetime]:
    start, end = (_aware(moment) if isinstance(moment, datetime) else moment for moment in (hours.start, hours.end))
    dated = start if isinstance(start, datetime) else end - timedelta(seconds=1) if isinstance(end, datetime) else now
    since, until = duty_day(dated, rota).span(_clock(start), _clock(end))
    return start if isinstance(start, datetime) else since, end if isinstance(end, datetime) else until


def _aware(moment: datetime) -> datetime:
    return timezone.localtime(moment) if moment.tzinfo else timezone.make_aware(moment)


def _clock(moment: datetime | time | None) -> time | None:
    return moment.time() if isinstance(moment, datetime) else moment
