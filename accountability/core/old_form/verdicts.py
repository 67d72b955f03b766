"""Gives an event of the old form its verdict, from its words and from the incident as it stood.

`corrected` is for a new command. It applies the two corrections that docs/commands.md lists.
"""

from dataclasses import replace
from typing import Literal

from accountability.core import events
from accountability.core.events import Saying
from accountability.core.facts import Facts
from accountability.core.incident import Incident, Member, same_name
from accountability.core.old_form import words
from accountability.core.rules import flags, status
from accountability.core.rules.reports import is_called_out
from policies.places import INDOORS, names_hazard_zone, spelling

# `unsure` is a position that nobody has called clear or not.
_Said = Saying | Literal["unsure", "nothing"]


def is_clear(incident: Incident, place: str, said: bool | None = None) -> bool:
    """By the officer's word, now or before; else by the policy, or as where crews are ordered out to."""
    if said is None:
        said = incident.called_clear.get(place.casefold())
    if said is not None:
        return said
    if _is_stated_to_be_inside(incident, place):
        return False
    mustering = (incident.report_to(order) or "" for order in incident.orders if order.given.leave)
    return incident.policy.places.is_clear(place) or bool(
        same_name(place, mustering) and not _is_known(incident, place)
    )


def _is_stated_to_be_inside(incident: Incident, place: str) -> bool:
    stated = (sent for m in incident.members.values() if (sent := m.now.sent_in) and sent.alias is None)
    return any(sent.division.casefold() == place.casefold() for sent in stated)


def _is_known(incident: Incident, place: str) -> bool:
    """As a part of the hazard zone, not just as words that somebody typed."""
    in_use = (f.sent_in.division for member in incident.members.values() if (f := member.now).sent_in)
    listed = same_name(place, [*incident.policy.places.divisions, *in_use])
    return bool(listed or incident.policy.places.is_interior(place) or names_hazard_zone(place))


def is_defensive(incident: Incident, mode: str) -> bool:
    return incident.policy.places.is_defensive(mode)


def may_be_an_attack(event: events.Assigned) -> bool:
    """A stated task is not read, so any new work outside may be one."""
    if event.alias is None:
        return event.zone == "outside" and bool(event.task) and not (event.rest or event.rescue or event.pump)
    return words.is_attack(event.task)


def aliases(divisions: tuple[str, ...] | None) -> tuple[str, ...]:
    return tuple(map(spelling, divisions or ()))


def order_given(event: events.OrderGiven) -> events.OrderGiven:
    return replace(
        event, aliases=aliases(event.divisions), report_to_alias=event.report_to and spelling(event.report_to)
    )


def _way(incident: Incident, place: str) -> events.Way:
    return "indoors" if incident.policy.places.is_interior(place) or INDOORS.search(place) else "by the door"


def assigned(incident: Incident, event: events.Assigned, at: float) -> events.Assigned:
    clear = is_clear(incident, event.division, event.clear)
    return replace(
        event,
        zone="outside" if clear else "hazard",
        rest=clear and incident.policy.places.is_rehab(event.division),
        way=_way(incident, event.division),
        alias=spelling(event.division),
        ends_stints=clear,
        sayings=_of_a_count_on_the_way(incident, event, clear, at),
    )


def rit_deployed(incident: Incident, event: events.RitDeployed, at: float) -> events.RitDeployed:
    sayings = _of_a_count_on_the_way(incident, event, False, at)
    return replace(event, way=_way(incident, event.division), alias=spelling(event.division), sayings=sayings)


def _of_a_count_on_the_way(
    incident: Incident, event: events.Assigned | events.RitDeployed, clear: bool, at: float
) -> tuple[Saying, ...]:
    if event.count != len(event.members):
        return ()
    if clear:
        return _for_each(incident, event.members, "out", at)
    in_already = any(member.now.stint for member in incident.named(event.members))
    return _for_each(incident, event.members, "here" if in_already else "nothing", at)


def reported(incident: Incident, event: events.Reported, at: float, corrected: bool) -> events.Reported:
    clear = bool(event.position and is_clear(incident, event.position, event.clear))
    senses = {words.of_report(event.status, clear), None if clear else words.of_report(event.position, False)}
    said = _what_it_says(incident, event, clear, senses)
    if corrected:
        said = _corrected(event, said)
    is_right = event.count == event.expected or (event.count is None and event.of == "unit")
    return replace(
        event,
        sayings=_for_each(incident, event.members, said, at) if is_right else (),
        trouble="trouble" in senses,
        alias=event.position and spelling(event.position),
        injury=words.is_injury(event.status),
        low_air=words.is_low_air(event.status),
    )


def _what_it_says(incident: Incident, report: events.Reported, clear: bool, senses: set[words.Sense | None]) -> _Said:
    position = report.position
    if position and not clear and (report.clear is False or _is_known(incident, position)):
        return "in"
    if senses & {"leaving", "trouble"}:
        return "leaving"
    if position:
        return "out" if clear else "unsure"
    if senses & {"at work", "out"}:
        return "leaving" if "at work" in senses else "out"
    # It is one voice: where a rescuer is at work, it speaks from there for all.
    deployed = {unit for mayday in incident.standing_maydays() for unit in mayday.rit}
    inside = (member for member in incident.named(report.members) if member.now.stint)
    at_work = any(status.is_rescuer(m.now) or (m.unit in deployed and m.now.sent_in) for m in inside)
    return "here" if at_work else "nothing"


def _corrected(report: events.Reported, said: _Said) -> _Said:
    if said == "nothing" and report.status and not words.is_plain(report.status):
        return "unsure"
    from_a_side = said == "out" and report.position is not None and words.is_a_side(report.position)
    return "leaving" if from_a_side and words.puts_the_crew_in_the_hazard_zone(report.status) else said


def _for_each(incident: Incident, ids: tuple[str, ...], said: _Said, at: float) -> tuple[Saying, ...]:
    return tuple(_for_one(member.timeline.at(at), said) for member in incident.named(ids))


def _for_one(f: Facts, said: _Said) -> Saying:
    if said == "unsure":
        stayed_out = f.place == "outside" and not f.was_in_since(f.scene.evidence_from)
        return "still out" if stayed_out or status.is_seen(f) else "here"
    if said != "nothing":
        return said
    # For someone who was left behind, the count comes from wherever the company has been sent since.
    if flags.has(f, "left_behind") and f.assignment != f.where:
        return "here" if f.sent_in else "out"
    return "out" if is_called_out(f) else "here"


def resolved(incident: Incident, event: events.MaydayResolved, at: float, corrected: bool) -> events.MaydayResolved:
    event = replace(event, injury=words.is_injury(event.outcome), low_air=words.is_low_air(event.outcome))
    said = words.of_outcome(event.outcome) if event.out is None else "out" if event.out else "not out"
    mayday = incident.maydays.get(event.mayday)
    if said in ("out", "false alarm"):
        return replace(event, ending="out" if said == "out" else "false alarm")
    if mayday is None or mayday.member is None or (corrected and said == "unknown"):
        return replace(event, ending="not out")
    f = mayday.member.timeline.at(at)
    is_out = f.place == "outside" if said == "not out" else not f.tags_not_out
    return replace(event, ending="out" if is_out else "not out")


def drivers_who_stay(incident: Incident, crew: list[Member], division: str, said: bool | None) -> list[Member]:
    """A driver who is not named stays at the pump when the company goes in."""
    if is_clear(incident, division, said):
        return []
    return [member for member in crew if member.role == "driver" and not member.now.stint]
