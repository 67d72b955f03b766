"""The board: the incident as it stands at one moment."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from typing import get_args

from accountability.core import events, par
from accountability.core.crews import Crew
from accountability.core.describe import last_known
from accountability.core.facts import NOT_OUT, Facts
from accountability.core.incident import Incident, Mayday, Member
from accountability.core.scope import IN_THE_BUILDING, Order, Par, divisions_of
from accountability.view import board_types as shape
from accountability.view import lanes, watch
from accountability.view.alerts import alerts
from accountability.view.checklists import checklists, mayday_fields
from accountability.view.crew_rows import crew_row, drawn_crews
from accountability.view.members import DrawnMember, drawn_members, member_rows
from accountability.view.radio_wording import location_given
from accountability.view.tag_news import TagNews
from policies.schema import Policy


def board(incident: Incident, now: float, news: TagNews, history: str) -> shape.Board:
    drawn = drawn_members(incident)
    members, units = member_rows(incident, drawn.values(), now, news), _units(incident, drawn)
    crews = drawn_crews(incident, drawn)
    at_work, sounding = [each.crew for each in crews], incident.sounding
    zones, call = Counter([member["zone"] for member in members]), incident.call
    return {
        "seq": incident.seq,
        "history": history,
        "t": now,
        "started_at": incident.first_arrival_at or 0,
        "name": incident.name,
        "address": incident.address,
        "closed": incident.closed,
        "policy": incident.common.derived(_policy),
        "commander": incident.commander,
        "posts": {post: member.id for post, member in incident.posts.items() if not member.left},
        "strategy": incident.strategy,
        "defensive": incident.is_defensive,
        "plan": incident.plan,
        "earlier_rules": incident.format == 1,
        "call": {"call_number": call.call_number, "nature": call.nature, "address": call.address} if call else None,
        "called_at": incident.called_at,
        "rescue_declared": incident.rescue is not None,
        "order": _order(incident, incident.order, incident.orders) if incident.order else None,
        "orders": [_order(incident, order, (order,)) for order in incident.orders],
        "par": _par(incident, incident.par, members, units) if incident.par else None,
        "par_due_at": par.routine_due_at(incident),
        "members": members,
        "units": units,
        "crews": [crew_row(incident, crew, now) for crew in crews],
        "lanes": lanes.lanes(incident),
        "in_hazard_zone": zones["hazard"],
        "in_building": zones["hazard"] + zones["indoors"],
        "needs": [{"id": id, "what": need.what, "who": need.who, "at": need.at} for id, need in incident.needs.items()],
        "victims": incident.victims,
        "away": [
            {"id": m.id, "name": m.name, "unit": m.unit, "to": m.left.event.to, "at": m.left.t}
            for m in incident.gone
            if m.left and isinstance(m.left.event, events.Transported)
        ],
        "buildings": incident.buildings(),
        "benchmarks": lanes.benchmarks(incident),
        "notes": watch.span_of_control(incident),
        "divisions": lanes.divisions(incident, members),
        "receivers": [
            {
                "id": r.id,
                "role": r.role,
                "post": r.post,
                "ok": r.id not in incident.down_since,
                "calibrated": bool(r.calibration),
                "proven": r.id not in news.unproven,
                "beacon": incident.missed_beacons.get(r.id) if r.id in incident.down_since else None,
            }
            for r in incident.receivers.values()
        ],
        "alerts": alerts(incident, drawn, crews, now, news),
        "maydays": [_mayday(incident, mayday, at_work, now) for mayday in incident.standing_maydays()],
        "checklists": checklists(incident, now),
        "horn_unit": incident.horn_unit,
        "sounding": {"signal": sounding[0], "started_at": sounding[1]} if sounding else None,
        "log": _log(incident),
    }


def _log(incident: Incident) -> list[shape.LogLine]:
    return [
        {"entry": entry.seq, "t": entry.t, "by": entry.by, "text": text, "undoable": undoable and not incident.closed}
        for entry, text, undoable in reversed(incident.log)
    ]


def _policy(_: Facts, policy: Policy) -> shape.PolicyView:
    shown = {"name", "summary", "scope", "leave", "given_by", "horn", "place"}
    return {
        "name": policy.name,
        "title": policy.title,
        "words": policy.words.model_dump(),
        "evidence": policy.par.evidence,
        "mayday_format": policy.mayday.format,
        "name_on_radio": policy.missing.name_on_radio,
        "divisions": list(policy.places.divisions),
        "lanes": lanes.usual_lanes(policy),
        "interior": list(filter(policy.places.is_interior, policy.places.divisions)),
        "clear": [place for place in policy.places.divisions if policy.places.zone_of(place) not in IN_THE_BUILDING],
        "air": policy.air.model_dump(),
        "rest": policy.rest.model_dump(),
        "count": policy.par.count,
        "position": policy.par.position,
        "status": policy.par.status,
        "routine_from": policy.par.routine_from,
        "tasks": list(policy.places.tasks),
        "modes": list(policy.places.modes),
        "defensive_modes": list(filter(policy.places.is_defensive, policy.places.modes)),
        "orders": [
            {"kind": name, **kind.model_dump(mode="json", include=shown)} for name, kind in policy.orders.items()
        ],
        "signals": {name: signal.as_timed() for name, signal in policy.signals.items()},
    }


def _listed(divisions: tuple[str, ...] | None) -> list[str] | None:
    return None if divisions is None else list(divisions)


def _order(incident: Incident, order: Order, together: tuple[Order, ...]) -> shape.OrderView:
    horn = incident.policy.signals[order.kind.horn] if order.kind.horn else None
    return {
        "kind": order.given.kind,
        "name": order.kind.name,
        "signal_s": horn.length_s if horn else None,
        "given_at": order.at,
        "divisions": _listed(divisions_of(tuple(each.scope for each in together))),
        "at_risk": list(order.given.at_risk),
        "report_to": incident.report_to(order),
        "leave": any(each.given.leave for each in together),
        "equipment": order.kind.equipment,
        "needs_mode": any(each.kind.reentry.needs_mode for each in together),
        "needs_plan": any(each.kind.reentry.needs_plan for each in together),
        "asks_plan": any(each.kind.reentry.plan != "no" for each in together),
        "building": order.scope.building,
        "holds_exterior": any(each.kind.holds_exterior for each in together),
    }


def _par(incident: Incident, latest: Par, rows: list[shape.MemberRow], units: list[shape.UnitRow]) -> shape.ParView:
    members, rules = [row for row in rows if row["status"]], incident.policy.par
    called = {member["unit"] for member in members}
    counts = Counter([member["status"] for member in members])
    filled = counts["seen"] + counts["confirmed"] == len(members)
    urgent = latest.order or (members and all(incident.members[row["id"]].now.ordered_out for row in members))
    return {
        "number": latest.number,
        "state": latest.ended.state if latest.ended else "filled" if filled else "open",
        "units": [unit["unit"] for unit in units if unit["unit"] in called],
        "routine": latest.order is None,
        "divisions": _listed(divisions_of(latest.scopes)),
        "opened_at": latest.opened_at,
        "due_at": latest.opened_at + (rules.egress_s if urgent else rules.routine_answer_s),
        "ended_at": latest.ended_at,
        "reason": latest.ended.reason if latest.ended else None,
        "total": len(members),
        "counts": {status: counts[status] for status in get_args(events.Status)},
        "blocked": par.why_not_complete(incident),
    }


def _units(incident: Incident, members: Mapping[Member, DrawnMember]) -> list[shape.UnitRow]:
    riding, assigned_at = defaultdict(list), defaultdict(list)
    for member, drawn in members.items():
        riding[member.unit].append(member.id)
        if (at := drawn.row["assigned_at"]) is not None:
            assigned_at[member.unit].append(at)
    miscounted = {member.unit for member in incident.sought}
    rows: dict[str, shape.UnitRow] = {
        name: {
            "unit": name,
            "agency": incident.units[name].agency,
            "members": riding[name],
            "arrived_at": incident.units[name].arrived_at,
            "assigned_at": max(assigned_at[name]) if name in assigned_at else None,
            "position": None,
            "status": None,
            "reported_at": None,
            "outside_at": None,
            "miscount": _miscount(incident.crew(name)) if name in miscounted else None,
        }
        for name in dict.fromkeys([*(incident.par.calling_order if incident.par else ()), *incident.units])
        if name in riding
    }
    for entry in incident.reports:
        match said := entry.event:
            case events.Reported(of="unit") if row := rows.get(said.subject):
                row["position"], row["status"] = said.position or row["position"], said.status or row["status"]
                row["reported_at"] = entry.t
            case events.UnitReportedOutside() if row := rows.get(said.unit):
                row["position"], row["outside_at"] = said.position or row["position"], entry.t
    return list(rows.values())


def _miscount(company: list[Member]) -> shape.WrongCount | None:
    wrong = par.miscounts(company).get(company[0].unit or "")
    if wrong is None:
        return None
    members = [member.id for member in company if par.miscount_of(member) == wrong]
    return {"count": wrong.counted, "expected": wrong.expected, "members": members}


def _mayday(incident: Incident, mayday: Mayday, at_work: list[Crew], now: float) -> shape.MaydayView:
    member = mayday.member
    went_in_with = next(([*crew.inside, *crew.out] for crew in at_work if member in crew.inside), [])
    crew = dict.fromkeys([*(incident.crew(member.unit) if member and member.unit else []), *went_in_with])
    return {
        "id": mayday.id,
        "member": member.id if member else None,
        "declared_at": mayday.declared_at,
        "location": location_given(incident, mayday),
        "division": mayday.division,
        "progress": [{"what": what, "at": at} for what, at in mayday.progress],
        "fields": mayday_fields(incident, mayday, now),
        "crewmates": [
            {"id": mate.id, "name": mate.name, "place": mate.now.place, "last_known": last_known(mate, now)}
            for mate in sorted(crew, key=lambda mate: mate.now.place not in NOT_OUT)
            if mate is not member
        ],
        "rit": list(dict.fromkeys(mayday.rit)),
    }
