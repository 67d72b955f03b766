"""The firefighters of a simulated fire, as they really are. Everyone is invented."""

from collections import deque
from dataclasses import dataclass, field
from random import Random
from typing import NamedTuple

from accountability.core.directory import Crew
from accountability.core.directory import Person as RosterEntry
from accountability.practice.simulation.person import WALK_M_S, Person, Tag
from tests.fires import ground


class Whereabouts(NamedTuple):
    """One line of a member's true history. It holds until the next."""

    since: float  # on the board's clock, so negative before the board was opened
    company: str | None
    division: str | None  # None while walking outdoors from one place to another
    zone: str


class WornTag:
    """What the radio follows: a tag that goes wherever a body does, until it is dropped."""

    def __init__(self, id, body, adverts_per_s):
        self.id, self.tags, self._body = id, (Tag(id, adverts_per_s),), body
        self.dropped = False

    def drop(self, point):
        self._body, self.dropped = Person(point), True

    def feet(self, t):
        return self._body.feet(t)

    def pose(self, t):
        return self._body.pose(t)


class Firefighter:
    def __init__(self, id, role, company, start):
        self.id, self.role, self.company = id, role, company
        self.body, self.tags = Person(start), []
        self.place = ground.ELSEWHERE  # where the member is, or is making for
        self.last_place_in = None
        self.depth_in_m = ground.depth_in_m(start)
        self.entrance, self.speed_m_s = None, WALK_M_S
        self.stay = 0  # goes up each time that the member sets out on a way that enters from outside
        self.set_out_at = self.last_out_at = 0.0
        self.trapped = self.rescuer = False
        self.left_by = None  # "release" or "transport"
        self._trail, self._ahead, self._waits_until = [], deque(), 0.0

    @property
    def entry(self):
        return {"id": self.id, "name": f"Member {self.id}", "role": self.role, "tags": [t.id for t in self.tags[:1]]}

    def is_in(self):
        return self.depth_in_m > 0

    def is_going_round(self):
        """On the way out, to go in again by another way."""
        return self.last_out_at < self.set_out_at

    def has_arrived(self, t):
        return not self._ahead and self.body.free_at <= t and not self.trapped

    def is_out(self, t):
        """Standing where an officer can count them."""
        return not self.place.is_in and self.has_arrived(t)

    def head_for(self, place, way, spot, t, after_s=0.0):
        """Turns back as far as need be, and then takes the new way."""
        self.place, self.speed_m_s, self._waits_until = place, WALK_M_S, t + after_s
        if place.is_in:
            self.last_place_in = place
        shared = 0
        while shared < min(len(way), len(self._trail)) and way[shared] == self._trail[shared]:
            shared += 1
        if place.is_in and all(ground.depth_in_m(point) <= 0 for point in way[:shared]):
            self.stay, self.set_out_at = self.stay + 1, t
        if not place.is_in and len(self._trail) <= 1:  # from one place outdoors straight to another
            self._ahead = deque([(spot, [])])
            return
        back = [(self._trail[n], self._trail[: n + 1]) for n in reversed(range(max(shared - 1, 0), len(self._trail)))]
        on = [(way[n], way[: n + 1]) for n in range(shared, len(way))]
        self._ahead = deque([*back, *on, (spot, way)])

    def leave_by(self, way):
        """Takes another way out than the way in."""
        self._trail = way

    def walk_on(self, t, step_s):
        """From `t` to the end of the step."""
        while self._ahead and self.body.free_at < t + step_s and t >= self._waits_until:
            point, self._trail = self._ahead.popleft()
            self.body.wait_until(t).go(point, speed_m_s=self.speed_m_s)
        if self.body.free_at >= t:
            self.depth_in_m = ground.depth_in_m(self.body.feet(t + step_s))
        if not self.is_in():
            self.last_out_at = t + step_s

    def whereabouts(self, t):
        company = self.company and self.company.name
        if self.is_in():
            return company, self.last_place_in.name, self.last_place_in.zone
        if self.place.zone == "away" or self.has_arrived(t):
            return company, self.place.name, self.place.zone
        return company, None, "outside"


@dataclass(eq=False)
class Company:
    unit: str
    random: Random
    agency: str | None = None
    members: list[Firefighter] = field(default_factory=list)
    pump_operator: Firefighter | None = None
    story: object = None  # what it is doing now

    @property
    def name(self):
        return f"{self.agency} {self.unit}" if self.agency else self.unit

    @property
    def crew(self):
        """Those who go where the company is sent."""
        return [member for member in self.members if member is not self.pump_operator and not member.trapped]

    @property
    def place(self):
        return (self.crew or self.members)[0].place


class Roster:
    """The department's own companies as they rode out, which is all that the board knows beforehand."""

    def __init__(self):
        self._crews, self._owners = {}, {}

    def add(self, company):
        entries = [RosterEntry(**member.entry) for member in company.members]
        self._crews[company.unit] = Crew(company.unit, entries)
        self._owners |= {tag: entry for entry in entries for tag in entry.tags}

    def crew(self, unit):
        return self._crews.get(unit)

    def owner(self, tag):
        return self._owners.get(tag)
