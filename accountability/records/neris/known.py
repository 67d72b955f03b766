"""What the board itself knows of the things that NERIS asks."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from accountability.records.neris import terms
from accountability.records.record import Record
from accountability.records.record.maydays import MaydayRecord


class UnitResponse(NamedTuple):
    unit: str
    agency: str | None
    staffing: int
    on_scene: float | None
    unit_clear: float | None
    canceled_enroute: float | None


@dataclass(frozen=True)
class Known:
    units: list[UnitResponse]
    tactics: dict[str, float]
    maydays: list[MaydayRecord]


def known(record: Record) -> Known:
    maydays = [mayday for mayday in record.maydays if mayday.state != "undone" and not mayday.false_alarm]
    return Known(_units(record), _tactics(record), maydays)


def address_in_parts(address: str) -> dict[str, str]:
    """A first guess, which a person confirms. Whatever follows a comma is left out."""
    first, *others = re.split(r"\s*(?:[&@]|(?<!\d)/|/(?!\d)| and )\s*", address.partition(",")[0], flags=re.IGNORECASE)
    said = first.replace(".", "").split()
    parts = {"cross_street": others[0]} if others else {}
    if said[1:] and re.fullmatch(r"\d{1,6}[A-Za-z]?", said[0]):
        parts["number"] = said.pop(0)
    if said[2:] and said[-1].lower() in terms.DIRECTIONS:
        parts["street_postfix_direction"] = terms.DIRECTIONS[said.pop().lower()]
    if said[1:] and said[-1].lower() in terms.STREET_TYPES:
        parts["street_postfix"] = terms.STREET_TYPES[said.pop().lower()]
    if said[1:] and said[0].lower() in terms.DIRECTIONS:
        parts["street_prefix_direction"] = terms.DIRECTIONS[said.pop(0).lower()]
    return {**parts, "street": " ".join(said)}


def _units(record: Record) -> list[UnitResponse]:
    """A unit's staffing is those who came with it. It is clear when the last who is then in it leaves."""
    end_t = record.times.end_t if record.incident.closed else None
    found = []
    for unit in dict.fromkeys(person.came_with for person in record.people if person.came_with):
        crew = [person for person in record.people if person.came_with == unit]
        on_scene = min((person.on_scene_at for person in crew if person.on_scene_at is not None), default=None)
        last = [person for person in record.people if person.unit == unit] or crew
        # The close clears a unit that came. Of one that never did, it says nothing.
        unreleased = None if on_scene is None else end_t
        left = [unreleased if person.released_at is None else person.released_at for person in last]
        gone = None if None in left else max(at for at in left if at is not None)
        ending = (gone, None) if on_scene is not None else (None, gone)
        staffing = sum(person.on_scene_at is not None for person in crew) or len(crew)
        found.append(UnitResponse(unit, crew[0].agency, staffing, on_scene, *ending))
    return _with_first_arrival(found, record.first_arrival_at)


def _with_first_arrival(units: list[UnitResponse], at: float | None) -> list[UnitResponse]:
    """The officer may say that the first unit was on scene before the board was opened."""
    first = min(
        (each for each in units if each.on_scene is not None), key=lambda each: each.on_scene or 0, default=None
    )
    if at is None or first is None or at > (first.on_scene or 0):
        return units
    return [each._replace(on_scene=at) if each is first else each for each in units]


def _tactics(record: Record) -> dict[str, float]:
    """A benchmark may be reached on each floor. NERIS has water from the first, and a search complete at the last."""
    found: dict[str, float] = {}
    for name, at in sorted(record.benchmarks, key=lambda reached: reached[1]):
        tactic = terms.TACTIC_OF_BENCHMARK.get(name, name)
        if tactic in terms.TACTICS and (tactic not in found or tactic.endswith("_complete")):
            found[tactic] = at
    return found
