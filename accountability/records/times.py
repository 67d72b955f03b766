"""An incident's times in words: local, 24-hour, and unambiguous across midnight and a clock change."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import cached_property
from zoneinfo import ZoneInfo


@dataclass(frozen=True)
class Times:
    opened_at: datetime
    zone: str
    end_t: float

    def local(self, t: float) -> datetime:
        # Added in UTC: adding to a local time would skip or repeat the hour of a clock change.
        return (self.opened_at.astimezone(UTC) + timedelta(seconds=t)).astimezone(ZoneInfo(self.zone))

    @cached_property
    def spans_days(self) -> bool:
        return self.local(0).date() != self.local(self.end_t).date()

    @cached_property
    def clocks_changed(self) -> bool:
        samples = [*range(0, int(self.end_t), 7 * 86_400), self.end_t]
        return len({self.local(t).utcoffset() for t in samples}) > 1

    def short(self, t: float | None) -> str:
        """The time of day, with the date or the zone only where this incident needs it."""
        if t is None:
            return ""
        moment = self.local(t)
        date = f"{moment:%m/%d} " if self.spans_days else ""
        return f"{date}{moment:%H:%M:%S}{f' {zone_name(moment)}' if self.clocks_changed else ''}"

    def full(self, t: float | None) -> str:
        return "" if t is None else in_full(self.local(t))

    def iso(self, t: float | None) -> str:
        return "" if t is None else self.local(t).isoformat(timespec="seconds")

    def note(self) -> str:
        first, last = _offset(self.local(0)), _offset(self.local(self.end_t))
        offsets = first if first == last else f"{first}, then {last} after the clocks changed"
        return f"Times are local and 24-hour, in {self.zone}: {offsets}."


def in_full(moment: datetime) -> str:
    return f"{moment:%Y-%m-%d %H:%M:%S} {zone_name(moment)}"


def zone_name(moment: datetime) -> str:
    """Many zones have no letters of their own, only a number such as "-03"."""
    name = moment.tzname() or ""
    return name if name.isalpha() else f"UTC{name}"


def duration(seconds: float | None) -> str:
    """With its units, so that it is never taken for a time of day."""
    if seconds is None:
        return ""
    minutes, rest = divmod(max(0, round(seconds)), 60)
    hours, minutes = divmod(minutes, 60)
    if hours:
        return f"{hours} h {minutes:02} min {rest:02} s"
    return f"{minutes} min {rest:02} s" if minutes else f"{rest} s"


def _offset(moment: datetime) -> str:
    digits = f"{moment:%z}"
    return f"{zone_name(moment)} (UTC{digits[:3]}:{digits[3:5]})"
