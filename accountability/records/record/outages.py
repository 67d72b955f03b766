"""The spans in which a placed receiver was not known to be working."""

from dataclasses import dataclass

from accountability.core import events
from accountability.core.entry import Entry
from accountability.core.incident import Incident


@dataclass
class Outage:
    receiver: str
    role: str
    post: str
    since: float
    until: float | None = None
    ending: str = "still down"

    @property
    def duration_s(self) -> float | None:
        return None if self.until is None else self.until - self.since


class Outages:
    def __init__(self) -> None:
        self.all: list[Outage] = []
        self._standing: dict[str, Outage] = {}

    def before(self, incident: Incident, entry: Entry) -> None:
        match event := entry.event:
            case events.ReceiverHealthChanged(ok=False):
                if event.id not in self._standing:  # or else only the cause has changed
                    self._begin(incident.receivers[event.id], event.at)
            case events.ReceiverHealthChanged():
                self._end(event.id, event.at, "working again")
            case events.ReceiverRemoved():
                self._end(event.id, entry.t, "removed")
            case events.ReceiverPlaced() if event.id in self._standing:
                self._end(event.id, entry.t, "moved")
                self._begin(event, entry.t)
            case events.Closed():
                for receiver in list(self._standing):
                    self._end(receiver, entry.t, "down at the close")

    def _begin(self, placed: events.ReceiverPlaced, at: float) -> None:
        self._standing[placed.id] = Outage(placed.id, placed.role.replace("_", " "), placed.post, at)
        self.all.append(self._standing[placed.id])

    def _end(self, receiver: str, at: float, ending: str) -> None:
        if outage := self._standing.pop(receiver, None):
            outage.until, outage.ending = max(at, outage.since), ending
