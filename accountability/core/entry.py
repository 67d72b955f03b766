"""One line of the journal, and its JSON form."""

from dataclasses import dataclass
from functools import cache
from typing import Any, Self

from pydantic import TypeAdapter, ValidationError

from accountability.core.commands import name_faults
from accountability.core.events import EVENTS, JOURNAL_FORMAT, Event
from accountability.errors import ParboardError


class UnreadableEntry(ParboardError):
    """The entry is damaged, or a newer Parboard wrote it."""


@cache
def _adapter(name: str) -> TypeAdapter[Event]:
    return TypeAdapter(EVENTS[name])


@dataclass(frozen=True, slots=True)
class Entry:
    seq: int
    t: float  # seconds since the incident opened
    by: str
    event: Event
    made_at: float | None = None  # of a command that reached the server late
    despite: tuple[str, ...] = ()  # the doubts that stood when it was given

    @property
    def at(self) -> float:
        """From when it counts."""
        return self.t if self.made_at is None else self.made_at

    def to_json(self) -> dict[str, Any]:
        name = self.event.name_in_journal
        fields = _adapter(name).dump_python(self.event, mode="json")
        if self.made_at is not None:
            fields["made_at"] = self.made_at
        if self.despite:
            fields["despite"] = list(self.despite)
        return {"seq": self.seq, "t": self.t, "by": self.by, "event": name, **fields}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Self:
        name = data.get("event")
        if name not in EVENTS or data.get("format", JOURNAL_FORMAT) > JOURNAL_FORMAT:
            raise UnreadableEntry(
                f"Entry {data.get('seq')} ({name}) was written by a newer Parboard; upgrade to read it."
            )
        try:
            event = _adapter(name).validate_python(data)
            return cls(data["seq"], data["t"], data["by"], event, data.get("made_at"), tuple(data.get("despite", ())))
        except ValidationError as error:
            raise UnreadableEntry(f"Entry {data['seq']} ({name}) is damaged: {name_faults(error)}") from None
