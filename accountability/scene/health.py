"""Rule 9: which receivers are working, from what their nodes last vouched for."""

from collections.abc import Iterator
from typing import NamedTuple

from accountability.core import events
from accountability.core.incident import Incident

SILENT_S = 3.5  # three missed heartbeats; it leaves time to show within five seconds


class Report(NamedTuple):
    until: float
    ok: bool
    beacon: str | None


class Health:
    def __init__(self) -> None:
        self._latest: dict[str, Report] = {}
        self._awaited_since: dict[str, float] = {}

    def report(self, receiver: str, until: float, ok: bool, beacon: str | None) -> None:
        """`beacon` is the reference that it misses, if that alone is wrong. A backlog says nothing of the present."""
        if receiver not in self._latest or until >= self._latest[receiver].until:
            self._latest[receiver] = Report(until, ok, beacon)

    def forget(self, receiver: str) -> None:
        self._latest.pop(receiver, None)
        self._awaited_since.pop(receiver, None)

    def changes(self, incident: Incident, now: float) -> Iterator[events.ReceiverHealthChanged]:
        for receiver in incident.receivers:
            was_ok = receiver not in incident.down_since
            missed = None if was_ok else incident.missed_beacons.get(receiver)
            # One that has not reported since it was placed, or since a restart, stays as it was for a moment.
            unreported = Report(self._awaited_since.setdefault(receiver, now), was_ok, missed)
            at, ok, beacon = self._latest.get(receiver, unreported)
            if now - at > SILENT_S:
                ok, beacon = False, None
            if (ok, beacon) != (was_ok, missed):
                since = round(min(at, now), 3) if ok or was_ok else incident.down_since[receiver]
                yield events.ReceiverHealthChanged(receiver, ok, since, beacon)
