"""One member's air, work and rest, all reckoned from their stints. Air is only ever an estimate."""

from itertools import pairwise
from math import inf
from typing import Literal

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
    breathed_s, rate = inside_s(f, at, was.read_at, on_air=True), was.psi_per_s
    if breathed_s >= SHORTEST_SPAN_S and what.psi < was.psi:
        rate = max((was.psi - what.psi) / breathed_s, SLOWEST_SHARE * usual)
    f.cylinders = (*f.cylinders[:-1], Cylinder(was.fresh_at, at, what.psi, rate))


def enter_rehab(f: Facts, at: float, policy: Policy) -> None:
    where = f.assignment
    if f.rest_since is None and f.place == "outside" and where and policy.places.is_rehab(where.division):
        f.rest_since = at


def leave_rehab(f: Facts, at: float, policy: Policy) -> None:
    if f.rest_since is not None and _has_rested(f, at, policy):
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


def is_on_air(f: Facts) -> bool:
    stint = f.stint
    return stint is not None and (stint.sent is None or stint.sent.on_air)


def alarm_at(f: Facts, now: float, air: Air) -> float | None:
    """When the low-air alarm is likely to sound, for a member who is on air."""
    return round(now + _air_left_s(f, now, air), 3) if air.enabled and is_on_air(f) else None


def cylinders_used(f: Facts, now: float, since: float = -inf) -> int:
    changes = [since, *(cylinder.fresh_at for cylinder in f.cylinders if cylinder.fresh_at > since), now]
    return sum(inside_s(f, until, start, on_air=True) > 0 for start, until in pairwise(changes))


def worked_s(f: Facts, now: float) -> float:
    return inside_s(f, now, -inf if f.rested_at is None else f.rested_at)


def rest(f: Facts, now: float, policy: Policy) -> Rest | None:
    """None for a member who needs no rest and has had none."""
    if not policy.rest.enabled or not f.stints:
        return None
    if not (worked := worked_s(f, now)) or _has_rested(f, now, policy):
        return None if f.stint else "ready"
    if f.rest_since is not None:
        return "resting"
    since, current = -inf if f.rested_at is None else f.rested_at, _cylinder(f, policy.air)
    half_used = inside_s(f, now, current.fresh_at, on_air=True) and _air_left_s(f, now, policy.air) > policy.air.amber_s
    spent = cylinders_used(f, now, since) - bool(half_used)
    return "due" if worked >= policy.rest.work_s or spent >= policy.rest.cylinders else None


def _has_rested(f: Facts, now: float, policy: Policy) -> bool:
    return f.rest_since is not None and now - f.rest_since >= policy.rest.rehab_s


def _usual_psi_per_s(air: Air) -> float:
    return air.rate_l_min / 60 * air.full_psi / air.cylinder_l


def _cylinder(f: Facts, air: Air) -> Cylinder:
    return f.cylinders[-1] if f.cylinders else Cylinder(-inf, -inf, air.full_psi, _usual_psi_per_s(air))


def _change_cylinder(f: Facts, at: float, air: Air) -> None:
    f.cylinders += (Cylinder(at, at, air.full_psi, _usual_psi_per_s(air)),)


def _air_left_s(f: Facts, now: float, air: Air) -> float:
    cylinder = _cylinder(f, air)
    return (cylinder.psi - air.alarm_psi) / cylinder.psi_per_s - inside_s(f, now, cylinder.read_at, on_air=True)
