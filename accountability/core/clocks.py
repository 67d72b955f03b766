"""One member's air, work and rest, all reckoned from their stints. Air is only ever an estimate."""

from itertools import pairwise
from math import inf
from typing import Literal, NamedTuple

from accountability.core import events
from accountability.core.facts import Cylinder, Facts
from policies.schema import Air, Policy

SHORTEST_SPAN_S = 60  # two readings closer than this give no rate
SLOWEST_SHARE = 0.5  # of the policy's rate: a crew that has been resting may be about to work

Rest = Literal["due", "resting", "ready"]


def apply(f: Facts, what: events.AirRead | events.CylindersChanged, at: float, policy: Policy) -> None:
    if isinstance(what, events.CylindersChanged):
        _change_cylinder(f, at, policy.air)
        return
    was, usual = _cylinder(f, policy.air), _usual_psi_per_s(policy.air)
    (since, from_psi), rate, rated = was.rated, was.psi_per_s, (at, what.psi)
    breathed_s = inside_s(f, at, since, on_air=True)
    if what.psi < was.psi and breathed_s >= SHORTEST_SPAN_S:
        rate = max((from_psi - what.psi) / breathed_s, SLOWEST_SHARE * usual)
    elif what.psi > was.psi:
        rate = usual  # another cylinder, or the last reading was a slip
    elif breathed_s and since > was.fresh_at:
        rated = was.rated  # or a run of close readings would never give a rate
    f.cylinders = (*f.cylinders[:-1], Cylinder(was.fresh_at, at, what.psi, rate, rated))


def enter_rehab(f: Facts, at: float, policy: Policy) -> None:
    where = f.assignment
    if f.rest_since is None and f.place == "outside" and where and policy.places.is_rehab(where.division):
        f.rest_since = at


def leave_rehab(f: Facts, at: float, policy: Policy) -> None:
    if f.rest_since is not None and at - f.rest_since >= policy.rest.rehab_s:
        f.rested_at = at
        # Nobody sits out a whole rehab and goes back on the same cylinder, unless its gauge was read meanwhile.
        if _cylinder(f, policy.air).read_at < f.rest_since:
            _change_cylinder(f, at, policy.air)
    f.rest_since = None


def inside_s(f: Facts, until: float, since: float = -inf, on_air: bool = False) -> float:
    return sum(
        max(0.0, min(until, inf if stint.ended_at is None else stint.ended_at) - max(since, stint.began_at))
        for stint in f.stints
        if not on_air or stint.sent is None or stint.sent.on_air
    )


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
    air, rules, stint, cylinder = policy.air, policy.rest, f.stint, _cylinder(f, policy.air)
    on_air = stint is not None and (stint.sent is None or stint.sent.on_air)
    at = max(cylinder.read_at, f.stints[-1].ended_at or f.stints[-1].began_at)
    left_s = (cylinder.psi - air.alarm_psi) / cylinder.psi_per_s - inside_s(f, at, cylinder.read_at, on_air=True)
    alarm_at = round(at + left_s, 3) if on_air and air.enabled else None
    if not rules.enabled:
        return Clocks(on_air, alarm_at, cylinders_used(f, inf), inf, inf, inf)

    def after(seconds: float, running: bool) -> float:
        return -inf if seconds <= 0 else at + seconds if running else inf

    since = -inf if f.rested_at is None else f.rested_at
    worked_s = inside_s(f, at, since)
    overworked_at = after(rules.work_s - worked_s, stint is not None)
    # The cylinder in use counts as spent once it turns amber.
    to_go = rules.cylinders - cylinders_used(f, cylinder.fresh_at, since)
    spent_at = -inf if to_go <= 0 else after(left_s - air.amber_s, on_air) if to_go == 1 else inf
    ready_at = inf if stint else -inf if not worked_s else inf if f.rest_since is None else f.rest_since + rules.rehab_s
    return Clocks(on_air, alarm_at, cylinders_used(f, inf), overworked_at, min(overworked_at, spent_at), ready_at)


def cylinders_used(f: Facts, until: float, since: float = -inf) -> int:
    changes = [since, *(cylinder.fresh_at for cylinder in f.cylinders if since < cylinder.fresh_at < until), until]
    return sum(inside_s(f, end, start, on_air=True) > 0 for start, end in pairwise(changes))


def _usual_psi_per_s(air: Air) -> float:
    return air.rate_l_min / 60 * air.full_psi / air.cylinder_l


def _cylinder(f: Facts, air: Air) -> Cylinder:
    return f.cylinders[-1] if f.cylinders else _full(-inf, air)


def _change_cylinder(f: Facts, at: float, air: Air) -> None:
    f.cylinders += (_full(at, air),)


def _full(at: float, air: Air) -> Cylinder:
    return Cylinder(at, at, air.full_psi, _usual_psi_per_s(air), (at, air.full_psi))
