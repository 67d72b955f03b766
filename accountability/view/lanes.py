"""The places on the board, and what has been reached at each."""

from accountability.core import events
from accountability.core.incident import Incident, Lane
from accountability.core.scope import IN_THE_BUILDING, Assignment
from accountability.view import board_types as shape
from policies.schema import Policy


def usual_lanes(policy: Policy) -> list[shape.UsualLane]:
    places = policy.places
    return [
        {"division": place, "zone": places.zone_of(place), "rest": places.is_for_rest(place)}
        for place in places.divisions
    ]


def lanes(incident: Incident) -> list[shape.LaneRow]:
    is_for_rest = {Lane(usual["division"], usual["zone"]): usual["rest"] for usual in usual_lanes(incident.policy)}
    for lane, rest in incident.lanes.items():
        is_for_rest[lane] = rest or is_for_rest.get(lane, False)
    reached = _reached(incident)
    return [_lane(incident, lane, rest, reached.get(lane.division, {})) for lane, rest in is_for_rest.items()]


def _lane(incident: Incident, lane: Lane, rest: bool, reached: dict[str, shape.BenchmarkRow]) -> shape.LaneRow:
    supervisor = incident.supervisors.get(lane.division)
    there = Assignment(lane.division, "", 0, lane.zone, building=lane.building)
    return {
        "division": lane.division,
        "zone": lane.zone,
        "building": lane.building,
        "rest": rest,
        "supervisor": supervisor.id if supervisor and not supervisor.left else None,
        "benchmarks": list(reached.values()),
        "withdrawn": any(order.closes(there) for order in incident.orders),
    }


def benchmarks(incident: Incident) -> list[shape.BenchmarkRow]:
    """For the fire as a whole. One that was reached at a single place is on that place's lanes."""
    reached = _reached(incident).get(None, {})
    return [
        reached.get(name) or {"name": name, "label": each.label, "at": None}
        for name, each in incident.policy.benchmarks.items()
    ]


def _reached(incident: Incident) -> dict[str | None, dict[str, shape.BenchmarkRow]]:
    by_place: dict[str | None, dict[str, shape.BenchmarkRow]] = {}
    for entry in incident.benchmarks:
        if isinstance(event := entry.event, events.BenchmarkReached):
            row: shape.BenchmarkRow = {"name": event.name, "label": event.label, "at": entry.at}
            by_place.setdefault(event.division, {}).setdefault(event.name, row)
    return by_place


def divisions(incident: Incident, members: list[shape.MemberRow]) -> list[shape.DivisionRow]:
    """Each place that has a crew or a supervisor, whatever its zones."""
    in_use = {member["division"] for member in members}
    names = in_use | incident.supervisors.keys()
    inside = {lane.division for lane in incident.lanes if lane.zone in IN_THE_BUILDING}
    inside |= {name for name in incident.supervisors.keys() - in_use if _starts_inside(incident.policy, name)}
    reports = {
        entry.event.subject: (entry.event.status, entry.t)
        for entry in incident.reports
        if isinstance(entry.event, events.Reported) and entry.event.of == "division"
    }
    rows: list[shape.DivisionRow] = []
    for name in filter(names.__contains__, incident.divisions()):
        supervisor, (status, at) = incident.supervisors.get(name), reports.get(name, (None, None))
        rows.append(
            {
                "name": name,
                "interior": incident.policy.places.is_interior(name),
                "clear": name not in inside,
                "supervisor": supervisor.name if supervisor and not supervisor.left else None,
                "status": status,
                "reported_at": at,
            }
        )
    return rows


def _starts_inside(policy: Policy, place: str) -> bool:
    return policy.places.zone_of(place) in IN_THE_BUILDING
