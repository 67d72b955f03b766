"""What the incident knows for each of a policy's placeholders, in words that can be said on the radio."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from accountability.core.describe import last_known
from accountability.core.facts import NOT_OUT
from accountability.core.incident import Incident, Mayday, Member, same_name
from accountability.core.scope import Order, divisions_of
from policies.schema import MaydayField
from policies.wording import CARD, written

MOST_NAMED = 6
UNNAMED_INCIDENT = re.compile(r"Incident at \d\d:\d\d")  # the board's name for one that was opened with none
ASKS_WHERE = re.compile(r"\b(location|where|position)\b", re.IGNORECASE)

Known = dict[str, str | None]


class Subject(NamedTuple):
    """What a checklist is about."""

    order: Order | None
    members: list[Member]
    mayday: Mayday | None = None


def values(incident: Incident, subject: Subject, now: float) -> Known:
    named = incident.policy.missing.name_on_radio
    known = _of_incident(incident, subject, now) | _of_members(subject.members, named)
    if mayday := subject.mayday:
        entries = card(incident, mayday, now)
        for field in incident.policy.mayday.fields:
            if not named and ("{name}" in field.fill or "{missing}" in field.fill):
                entries[field.label] = ""
            elif (name := field.fill.strip("{}")) in ("name", "unit", "assignment") and not known[name]:
                known[name] = entries[field.label]  # all that is known of an unidentified caller
        known |= {f"{CARD}{label}": entry for label, entry in entries.items()}
        known["card"] = ". ".join(f"{label}: {entry}" for label, entry in entries.items() if entry)
        known["declared_by"] = mayday.by
        known["missing"] = ", ".join(filter(None, (known["name"], known["unit"], _location(incident, mayday))))
        known["location"] = _location(incident, mayday)
    return known


def card(incident: Incident, mayday: Mayday, now: float) -> dict[str, str]:
    """LUNAR, or the policy's own format: what was entered, or else what is known. The caller's location leads."""
    member = mayday.member
    known = _of_incident(incident, Subject(incident.order, []), now) | {"declared_by": mayday.by}
    if member:
        known |= _of_members([member], named=True) | {"location": last_known(member, now)}
    entries = {
        field.label: _entered(mayday, field) or written(field.fill, known) for field in incident.policy.mayday.fields
    }
    return dict([called]) | entries if (called := _called_from(incident, mayday)) else entries


def location_given(incident: Incident, mayday: Mayday) -> str | None:
    said = called[1] if (called := _called_from(incident, mayday)) else None
    if said and mayday.division and mayday.division.casefold() not in said.casefold():
        return f"{mayday.division}, {said}"
    return said or mayday.division


def _of_incident(incident: Incident, subject: Subject, now: float) -> Known:
    order, minutes = subject.order, int((now - (incident.first_arrival_at or 0)) // 60)
    name = None if UNNAMED_INCIDENT.fullmatch(incident.name) else incident.name
    scopes = (order.scope,) if order else incident.par.scopes if incident.par else ()
    return {
        "incident": name,
        "address": incident.address or name,
        "commander": incident.commander,
        "elapsed": f"{minutes} minute{'s' * (minutes > 1)}" if minutes else None,
        "mode": incident.strategy,
        "plan": incident.plan,
        "hazard": incident.last_hazard,
        "reporter": incident.hazard_reporter,
        "apparatus": incident.horn_unit or _unit_with_a_driver_outside(incident),
        "divisions": _listed(divisions_of(scopes) or ()),
        "order": order.kind.name if order else None,
        "ordered_by": order.given.given_by if order else None,
        "report_to": incident.report_to(order) if order else None,
        "at_risk": _listed(order.given.at_risk) if order else None,
    }


def _of_members(members: list[Member], named: bool) -> Known:
    listed = members[:MOST_NAMED]
    more = [f"{len(members) - len(listed)} more"] if len(members) > len(listed) else []

    def who(member: Member) -> str:
        return ", ".join(filter(None, (member.name if named else "a member", member.unit, _last_place(member))))

    nameless = ["a member" if len(members) == 1 else f"{len(members)} members"] if members else []
    return {
        "name": _listed([*(member.name for member in listed), *more] if named else nameless),
        "unit": _listed(member.unit for member in listed),
        "assignment": _listed(member.now.task for member in listed),
        "location": "; ".join(dict.fromkeys(filter(None, map(_last_place, listed)))),
        "missing": "; ".join([*map(who, listed), *(f"and {rest}" for rest in more)]),
    }


def _last_place(member: Member) -> str:
    f = member.now
    # The last place inside stands until someone vouches for the way out.
    sent = f.stints[-1].sent if f.stints and not member.standing.answer else None
    where, tag = sent or f.where, f.newest_tag
    return ", ".join(filter(None, (where and where.location, tag and f"last heard at {tag.post}")))


def _location(incident: Incident, mayday: Mayday) -> str:
    """The caller knows better than the board, which adds only where the member was sent."""
    if not (given := location_given(incident, mayday)):
        return _last_place(mayday.member) if mayday.member else ""
    f = mayday.member.now if mayday.member else None
    said, where = given.rstrip("."), f and (f.assignment if mayday.division else f.where)
    return (
        f"{said}, assigned to {where.location}" if where and where.location.casefold() not in said.casefold() else said
    )


def _called_from(incident: Incident, mayday: Mayday) -> tuple[str, str] | None:
    """The card's entry for where the caller is, as its label and what was entered."""
    fields = incident.policy.mayday.fields
    asked = [field for field in fields if "{location}" in field.fill or ASKS_WHERE.search(field.label)]
    asked += [MaydayField(label=label) for label in mayday.details if ASKS_WHERE.search(label)]
    return next(((field.label, said) for field in asked if (said := _entered(mayday, field))), None)


def _entered(mayday: Mayday, field: MaydayField) -> str | None:
    return mayday.details.get(same_name(field.label, reversed(mayday.details)) or "")


def _unit_with_a_driver_outside(incident: Incident) -> str | None:
    drivers = (m for m in incident.members.values() if m.role == "driver" and m.unit)
    return next((m.unit for m in drivers if m.now.place not in NOT_OUT and not m.standing.unaccounted), None)


def _listed(names: Iterable[str | None]) -> str:
    *first, last = list(dict.fromkeys(filter(None, names))) or [""]
    return f"{', '.join(first)} and {last}" if first else last
