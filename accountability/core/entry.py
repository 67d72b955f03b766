"""One line of the journal, and its JSON form."""

from dataclasses import dataclass
from functools import cache
from typing import Any, Self

from pydantic import TypeAdapter, ValidationError

from accountability.core.commands import name_faults
from accountability.core.events import EVENTS, JOURNAL_FORMAT, Event
from accountability.errors import ParboardError

FIRST_MARKED_FORMAT = 3  # from this one on every entry gives its format, since a journal may outlast an upgrade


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
    # One tap may make several entries. The first holds the command, and the others hold the first one's number.
    command: dict[str, Any] | None = None
    part_of: int | None = None
    sender: str | None = None
    format: int = JOURNAL_FORMAT

    def __deepcopy__(self, _: object) -> Self:
        return self

    @property
    def tap(self) -> int:
        """The number by which the tap is undone."""
        return self.part_of or self.seq

    @property
    def at(self) -> float:
        """From when it counts."""
        return self.t if self.made_at is None else self.made_at

    def to_json(self) -> dict[str, Any]:
        name = self.event.name_in_journal
        fields = _adapter(name).dump_python(self.event, mode="json")
        of_the_tap = {
            "made_at": self.made_at,
            "despite": list(self.despite) or None,
            "command": self.command,
            "part_of": self.part_of,
            "sender": self.sender,
            "format": self.format if self.format >= FIRST_MARKED_FORMAT else None,
        }
        given = {key: value for key, value in of_the_tap.items() if value is not None}
        return {"seq": self.seq, "t": self.t, "by": self.by, "event": name, **given, **fields}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Self:
        name = data.get("event")
        if name not in EVENTS or data.get("format", JOURNAL_FORMAT) > JOURNAL_FORMAT:
            raise UnreadableEntry(
                f"Entry {data.get('seq')} ({name}) was written by a newer Parboard; upgrade to read it."
            )
        try:
            return cls(
                seq=data["seq"],
                t=data["t"],
                by=data["by"],
                event=_adapter(name).validate_python(data),
                made_at=data.get("made_at"),
                despite=tuple(data.get("despite", ())),
                command=data.get("command"),
                part_of=data.get("part_of"),
                sender=data.get("sender"),
                format=data.get("format", FIRST_MARKED_FORMAT - 1),
            )
        except ValidationError as error:
            raise UnreadableEntry(f"Entry {data['seq']} ({name}) is damaged: {name_faults(error)}") from None
