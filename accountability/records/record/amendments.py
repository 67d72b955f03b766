"""What was added to the record after the close. Where two amendments speak of one thing, the later holds."""

import re
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from accountability.core import events
from accountability.storage.journal.store import Stored


class Who(NamedTuple):
    """A member as the board listed them. The id alone will not do, since two agencies may have used it in turn."""

    id: str
    name: str


class Naming(NamedTuple):
    name: str
    id: str = ""
    agency: str = ""


class Exposure(NamedTuple):
    exposed: bool = False
    decontaminated: bool = False

    def __str__(self) -> str:
        return f"{'' if self.exposed else 'not '}exposed, {'' if self.decontaminated else 'not '}decontaminated"


class Amendment(NamedTuple):
    seq: int
    wall: datetime
    by: str
    text: str
    hash: str


def named(who: Who, naming: Naming) -> events.Amended:
    """With an empty name, this takes back an earlier naming."""
    return events.Amended("name", who.id, {"listed_as": who.name, **naming._asdict()})


def exposure_ticked(who: Who, exposure: Exposure) -> events.Amended:
    return events.Amended("exposure", who.id, {"listed_as": who.name, **exposure._asdict()})


def noted(text: str, who: Who | None) -> events.Amended:
    if who is None:
        return events.Amended("note", None, {"text": text})
    return events.Amended("note", who.id, {"listed_as": who.name, "text": text})


def address_corrected(address: str) -> events.Amended:
    return events.Amended("address", None, {"address": address})


def neris_answered(answers: dict[str, str]) -> events.Amended:
    return events.Amended("neris", None, dict(answers))


@dataclass
class Amendments:
    all: list[Amendment] = field(default_factory=list)
    names: dict[Who, Naming] = field(default_factory=dict)
    exposures: dict[Who, Exposure] = field(default_factory=dict)
    notes: dict[Who, list[str]] = field(default_factory=dict)
    neris: dict[str, str] = field(default_factory=dict)

    def add(self, stored: Stored, event: events.Amended) -> None:
        self.all.append(Amendment(stored.entry.seq, stored.wall, stored.entry.by, self._take(event), stored.hash))

    def with_names(self, text: str) -> str:
        """Keeps the words that were recorded, and puts each name that was given later beside them."""
        if not self.names:
            return text
        later = {who.name: naming.name for who, naming in self.names.items()}
        listed = "|".join(map(re.escape, later))
        return re.sub(rf"(?<!\w)(?:{listed})(?!\w)", lambda found: f"{found[0]} [{later[found[0]]}]", text)

    def _take(self, event: events.Amended) -> str:
        """Gives the amendment in words."""
        said = {name: str(value) for name, value in event.fields.items()}
        who = Who(event.member or "", said.get("listed_as", ""))
        name = self.names[who].name if who in self.names else who.name
        match event.what:
            case "name" if said["name"]:
                self.names[who] = naming = Naming(said["name"], said["id"], said["agency"])
                details = filter(None, [naming.name, naming.id and f"id {naming.id}", naming.agency])
                return f"{who.name} is {', '.join(details)}"
            case "name":
                self.names.pop(who, None)
                return f"{who.name} is not {name} after all"
            case "exposure":
                self.exposures[who] = Exposure(*(bool(event.fields[tick]) for tick in Exposure._fields))
                return f"{name}: {self.exposures[who]}"
            case "note" if event.member:
                self.notes.setdefault(who, []).append(said["text"])
                return f"Note on {name}: {said['text']}"
            case "note":
                return f"Note: {said['text']}"
            case "address":
                return f"The address is corrected to {said['address']}"
            case "neris":
                self.neris = said
                return "The NERIS sheet's questions are answered"
        return f"{event.what}: {said}"  # from a later release
