"""The duty day, which runs from one shift change to the next, and the shift that works it."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from django.utils import timezone

from accountability.roster.models import Rota
from accountability.roster.spelling.duty import is_every_day


@dataclass(frozen=True)
class DutyDay:
    day: date
    start: datetime
    end: datetime
    shift: str  # empty when none is set
    cycle: tuple[str, ...]

    def works(self, shift: str) -> bool:
        """Those outside the rotation, such as day staff and volunteers, are always listed."""
        if not self.shift or shift == self.shift:
            return True
        if shift in self.cycle:
            return False
        # A rotation that lacks today's shift does not say which other shifts take turns with it.
        return self.shift in self.cycle or is_every_day(shift)

    def span(self, start: time | None, end: time | None, now: datetime | None = None) -> tuple[datetime, datetime]:
        """Clock times within this duty day: 02:00 is in its night, and the end is the first after the start.

        With no start, the span begins `now`, or else with the day.
        """
        since = timezone.localtime(now or self.start) if start is None else _next(start, self.start, inclusive=True)
        return since, self.end if end is None else _next(end, since, inclusive=False)


def duty_day(at: datetime | None = None, rota: Rota | None = None) -> DutyDay:
    rota = rota or Rota.current()
    now = timezone.localtime(at)
    day = now.date() - timedelta(days=now.time() < rota.change_time)
    cycle = rota.shifts
    shift = cycle[(day - rota.first_day).days % len(cycle)] if cycle and rota.first_day else ""
    if rota.chosen_day == day and rota.chosen_shift:
        shift = rota.chosen_shift
    start = datetime.combine(day, rota.change_time, now.tzinfo)
    return DutyDay(day, start, start + timedelta(days=1), shift, cycle)


def moment_in(day: date | None) -> datetime:
    """Now, if that is the duty day under way or none is given; otherwise the start of that day."""
    rota, now = Rota.current(), timezone.now()
    if day is None or day == duty_day(now, rota).day:
        return now
    return timezone.make_aware(datetime.combine(day, rota.change_time))


def _next(clock: time, after: datetime, *, inclusive: bool) -> datetime:
    moment = datetime.combine(after.date(), clock, after.tzinfo)
    return moment if moment > after or (inclusive and moment == after) else moment + timedelta(days=1)
