"""Assignments, orders and PARs, and whom they take in."""

from dataclasses import dataclass, field
from typing import NamedTuple

from accountability.core import events
from policies.places import spelling
from policies.schema import OrderKind

MAIN_BUILDING = "Main building"
AT_THE_PUMP = "At the apparatus", "Pump"  # the place and task of a driver who stays behind


class Assignment(NamedTuple):
    division: str
    task: str
    at: float
    clear: bool  # of the hazard zone
    rescue: bool = False
    building: str | None = None
    on_air: bool = True

    @property
    def location(self) -> str:
        return f"{self.building}, {self.division}" if self.building else self.division

    def is_at(self, other: "Assignment") -> bool:
        return (self.building, spelling(self.division)) == (other.building, spelling(other.division))


class Scope(NamedTuple):
    """None is all of them."""

    divisions: tuple[str, ...] | None = None
    building: str | None = None

    def covers(self, where: Assignment | None) -> bool:
        if where is None:
            return self.divisions is None and self.building in (None, MAIN_BUILDING)
        in_building = self.building in (None, where.building or MAIN_BUILDING, where.division)
        return in_building and (self.divisions is None or spelling(where.division) in map(spelling, self.divisions))


EVERYONE = Scope()


def divisions_of(scopes: tuple[Scope, ...]) -> tuple[str, ...] | None:
    """What to call them together. None is everyone."""
    names = (name for scope in scopes for name in scope.divisions or [scope.building or ""])
    return None if EVERYONE in scopes else tuple(dict.fromkeys(names))


@dataclass(eq=False)
class Order:
    given: events.OrderGiven
    kind: OrderKind
    at: float
    scope: Scope
    report_to: str | None

    @property
    def is_evacuation(self) -> bool:
        return self.kind.scope == "everyone" and self.kind.leave == "always"


@dataclass(eq=False)
class Par:
    number: int
    opened_at: float
    scopes: tuple[Scope, ...]
    order: Order | None  # None for a routine PAR
    calling_order: list[str] = field(default_factory=list)
    ended: events.ParEnded | None = None
    ended_at: float | None = None
