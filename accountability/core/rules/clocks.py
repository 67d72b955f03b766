"""One member's air, work and rest, all reckoned from their stints. Air is only ever an estimate."""

from itertools import pairwise
from math import inf
from typing import Literal, NamedTuple

from accountability.core.facts import Cylinder, Facts
from policies.schema import Air, Policy

SHORTEST_SPAN_S = 60  # two readings closer than this give no rate
SLOWEST_SHARE = 0.5  # of the policy's rate: a crew that has been resting may be about to work

Rest = Literal["due", "resting", "ready"]


def read_gauge(f: Facts, psi: float, at: float, air: Air) -> None:
    """A reading corrects the pressure, and with the one before it the rate."""
    was, usual = _cylinder(f, air), _usual_psi_per_s(air)
    (since, from_psi), rate, rated = was.rated, was.psi_per_s, (at, psi)
    breathed_s = inside_s(f, at, since, on_air=True)
    if psi < was.psi and breathed_s >= SHORTEST_SPAN_S:
        rate = max((from_psi - psi) / breathed_s, SLOWEST_SHARE * usual)
    elif psi > was.psi:
        rate = usual  # another cylinder, or the last reading was a slip
    elif breathed_s and since > was.fresh_at:
        rated = was.rated  # or a run of close readings would never give a rate
    f.cylinders = (*f.cylinders[:-1], Cylinder(was.fresh_at, at, psi, rate, rated))


def change_cylinder(f: Facts, at: float, air: Air) -> None:
    f.cylinders += (_full(at, air),)


def enter_rehab(f: Facts, at: float) -> None:
    """Rest begins once the member has got to where they were sent to rest, whether outside or indoors."""
    to = f.assignment
    if to is None or not to.rest:
        return
    is_resting_indoors = f.stint is not None and f.stint.sent == to
    if f.place == "outside" or is_resting_indoors:
        began_at = at - to.since_s if at == to.at else at
        f.rest_since = began_at if f.rest_since is None else min(began_at, f.rest_since)


def leave_rehab(f: Facts, at: float, policy: Policy) -> None:
    if f.rest_since is not None and at - f.rest_since >= policy.rest.rehab_s:
        f.rested_at = at
        # Nobody sits out a whole rehab and goes back on the same cylinder, unless its gauge was read meanwhile.
        if _cylinder(f, policy.air).read_at < f.rest_since:
            change_cylinder(f, at, policy.air)
    f.rest_since = None


def inside_s(f: Facts, until: float, since: float = -inf, on_air: bool = False) -> float:
    """Time in the hazard zone between two moments. A stint's head start may overlap the stint before it."""
    total_s = 0.0
    for stint in reversed(f.stints):
        if stint.on_air if on_air else stint.zone == "hazard":
            began_at = stint.began_at - stint.head_start_s
            ended_at = until if stint.ended_at is None else min(until, stint.ended_at)
            total_s += max(0.0, ended_at - max(since, began_at))
            until = min(until, began_at)
    return total_s


class Clocks(NamedTuple):
    """Each is a moment, so they hold until the facts change. Infinity is never."""

    on_air: bool
    alarm_at: float | None  # of low air, for a member who is on air
    cylinders: int  # used so far
    overworked_at: float
    rehab_due_at: float
    ready_at: float

    def rest(self, now: float) -> Rest | None:
        """None for a member who needs no rest and has had none."""
        if now >= self.ready_at:
            return "ready"
        return "resting" if self.ready_at < inf else "due" if now >= self.rehab_due_at else None


def reckon(f: Facts, policy: Policy) -> Clocks:
    if not f.stints:
        return Clocks(False, None, 0, inf, inf, inf)
    air, cylinder = policy.air, _cylinder(f, policy.air)
    on_air = f.stint is not None and f.stint.on_air
    at = max(cylinder.read_at, f.stints[-1].ended_at or f.stints[-1].began_at)  # the last change
    left_s = (cylinder.psi - air.alarm_psi) / cylinder.psi_per_s - inside_s(f, at, cylinder.read_at, on_air=True)
    alarm_at = round(at + left_s, 3) if on_air and air.enabled else None
    if not policy.rest.enabled:
        return Clocks(on_air, alarm_at, cylinders_used(f, inf), inf, inf, inf)

    rested_at = -inf if f.rested_at is None else f.rested_at
    worked_s = inside_s(f, at, rested_at)
    overworked_at = _after(at, policy.rest.work_s - worked_s, f.in_hazard_zone)
    to_go = policy.rest.cylinders - cylinders_used(f, cylinder.fresh_at, rested_at)
    spent_at = -inf if to_go <= 0 else inf
    if to_go == 1:  # the cylinder in use counts as spent once it turns amber
        spent_at = _after(at, left_s - air.amber_s, on_air)
    rehab_due_at = min(overworked_at, spent_at)
    return Clocks(on_air, alarm_at, cylinders_used(f, inf), overworked_at, rehab_due_at, _ready_at(f, worked_s, policy))


def _after(at: float, seconds: float, is_running: bool) -> float:
    if seconds <= 0:
        return -inf
    return at + seconds if is_running else inf


def _ready_at(f: Facts, worked_s: float, policy: Policy) -> float:
    if f.in_hazard_zone:
        return inf
    if not worked_s:
        return -inf
    return inf if f.rest_since is None else f.rest_since + policy.rest.rehab_s


def cylinders_used(f: Facts, until: float, since: float = -inf) -> int:
    changes = [since, *(cylinder.fresh_at for cylinder in f.cylinders if since < cylinder.fresh_at < until), until]
    return sum(inside_s(f, end, start, on_air=True) > 0 for start, end in pairwise(changes))


def _usual_psi_per_s(air: Air) -> float:
    return air.rate_l_min / 60 * air.full_psi / air.cylinder_l


def _cylinder(f: Facts, air: Air) -> Cylinder:
    return f.cylinders[-1] if f.cylinders else _full(-inf, air)


def _full(at: float, air: Air) -> Cylinder:
    return Cylinder(at, at, air.full_psi, _usual_psi_per_s(air), (at, air.full_psi))
