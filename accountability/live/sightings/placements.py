"""Since when each receiver has stood where it is. What it heard somewhere else must not count here."""

from accountability.core.entry import Entry
from accountability.core.events import ReceiverPlaced, ReceiverRemoved

SET_DOWN_S = 30.0  # a receiver is set down at its door some time before anyone taps it in


class Placements:
    def __init__(self) -> None:
        self.since: dict[str, float] = {}  # the placed receivers alone
        self._last: dict[str, tuple[str, str]] = {}

    def note(self, entry: Entry) -> None:
        event = entry.event
        if isinstance(event, ReceiverRemoved):
            self.since.pop(event.id, None)
        elif isinstance(event, ReceiverPlaced):
            if event.id not in self._last:
                self.since[event.id] = entry.t - SET_DOWN_S
            elif event.id not in self.since or self._last[event.id] != (event.role, event.post):
                self.since[event.id] = entry.t
            self._last[event.id] = (event.role, event.post)
