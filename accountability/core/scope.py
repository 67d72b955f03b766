"""Assignments, orders and PARs, and whom they take in."""

from dataclasses import dataclass
from typing import NamedTuple, Self

from accountability.core import events
from policies.schema import OrderKind, Zone

MAIN_BUILDING = "Main building"
IN_THE_BUILDING = ("hazard", "indoors")
AT_THE_PUMP = "At the apparatus", "Pump"  # the place and task of a driver who stays behind
# What a place is called when only its zone was given.
ZONE_NAMES: dict[Zone, str] = {"hazard": "Inside", "indoors": "Indoors", "outside": "Outside", "away": "En route"}


class Assignment(NamedTuple):
    division: str
    task: str
    at: float
    zone: Zone
    rescue: bool = False
    building: str | None = None
    on_air: bool = True  # in the hazard zone
    rest: bool = False
    since_s: float = 0  # how long the crew had been there already
    pump: bool = False
    by_number: bool = False
    way: events.Way | None = None
    alias: str | None = None

    @classmethod
    def of(cls, given: events.Assigned, at: float) -> Self:
        return cls(at=at, **{name: getattr(given, name) for name in cls._fields if name != "at"})

    @property
    def clear(self) -> bool:
        """Whether it is out of the building."""
        return self.zone not in IN_THE_BUILDING

    @property
    def location(self) -> str:
        return f"{self.building}, {self.division}" if self.building else self.division

    @property
    def work(self) -> str:
        return f"{self.location}: {self.task}" if self.task else self.location

    @property
    def place(self) -> tuple[str | None, str, Zone]:
        """The same for two crews that are at one place."""
        return self.building, self.alias or self.division.casefold(), self.zone

    def moved(self, division: str, zone: Zone, at: float) -> Self:
        """The same work, at a place from which the crew has been heard."""
        return self._replace(division=division, zone=zone, at=at, since_s=0, rest=False, way="indoors", alias=None)


class Scope(NamedTuple):
    """None is all of them."""

    divisions: tuple[str, ...] | None = None
    building: str | None = None
    aliases: tuple[str, ...] = ()

    def covers(self, where: Assignment | None) -> bool:
        if where is None:
            return self.divisions is None and self.building in (None, MAIN_BUILDING)
        if self.building not in (None, where.building or MAIN_BUILDING, where.division):
            return False
        if self.divisions is None or where.alias in self.aliases:
            return True
        return any(where.division.casefold() == name.casefold() for name in self.divisions)


EVERYONE = Scope()


def divisions_of(scopes: tuple[Scope, ...]) -> tuple[str, ...] | None:
    """What to call them together. None is everyone."""
    names = (name for scope in scopes for name in scope.divisions or [scope.building or ""])
    return None if EVERYONE in scopes else tuple(dict.fromkeys(names))


@dataclass(frozen=True, eq=False)
class Order:
    given: events.OrderGiven
    kind: OrderKind
    at: float
    scope: Scope

    def __deepcopy__(self, _: object) -> Self:
        return self

    @property
    def is_evacuation(self) -> bool:
        return self.kind.scope == "everyone" and self.kind.leave == "always"

    def closes(self, place: Assignment) -> bool:
        """Rule 7: whether crews have been withdrawn from there."""
        return self.given.closes and not place.clear and self.scope.covers(place)


@dataclass(frozen=True, eq=False)
class Par:
    number: int
    opened_at: float
    scopes: tuple[Scope, ...]
    order: Order | None  # None for a routine PAR
    calling_order: tuple[str, ...] = ()
    ended: events.ParEnded | None = None
    ended_at: float | None = None

    def __deepcopy__(self, _: object) -> Self:
        return self
