"""What is said at a simulated fire. Each message is true when it is said, and becomes one tap if it is heard."""

from collections import defaultdict
from dataclasses import dataclass, field


@dataclass(eq=False)
class Message:
    do: str
    fields: dict = field(default_factory=dict)
    company: object = None  # whose card is tapped
    about: list = field(default_factory=list)  # the members of whom it is true
    says: str | None = None  # that they are "in" the building or "out" of it
    part: bool = False  # it is about some of the company, whom the officer picks by name
    short: bool = False  # the company knows that someone is missing
    raises: str | None = None  # the alert that it must raise for each member
    par: int | None = None  # it answers this PAR, and is not entered in another

    def __post_init__(self):
        self.stays = {member: member.stay for member in self.about}


def _of_a_crew(do, company, crew, says, raises=None, **fields):
    part = any(member not in crew and not member.trapped for member in company.members)
    return Message(do, fields, company, list(crew), says, part, raises=raises)


def arrival(company, **fields):
    if company.agency:
        fields |= {"agency": company.agency, "members": [member.entry for member in company.members]}
    return Message("arrive", {"unit": company.unit, **fields}, company)


def joining(member, on_board):
    if on_board:
        return Message("move", {"member": member.id}, member.company)
    return Message("arrive", {"members": [member.entry]}, member.company)


def assignment(company, crew, place, raises=None, **fields):
    fields = {"division": place.name, "zone": place.zone, "task": place.task, **fields}
    if place.rest:
        fields["rest"] = True
    if place.task == "RIT":
        fields["rescue"] = True
    says = "in" if place.is_in else "out" if "count" in fields else None
    return _of_a_crew("assign", company, crew, says, raises, **fields)


def deployment(company, crew, lost):
    return _of_a_crew("deploy_rit", company, crew, "in", mayday=lost.id)


def about_the_crew(do, company, **fields):
    return _of_a_crew(do, company, company.crew, None, **fields)


def release(company):
    return Message("release", {"count": len(company.members)}, company, list(company.members), "out")


def departure(member):
    """Of one member, who has gone home or to hospital."""
    fields = {"count": 1} if member.left_by == "release" else {"to": "County Hospital"}
    return by_name(member.left_by, member, "out", **fields)


def by_name(do, member, says=None, raises=None, **fields):
    return Message(do, {"member": member.id, **fields}, None, [member], says, raises=raises)


def head_counts(company, t):
    """A company's answer when it is called: a count from each place that it is at. Walkers outdoors wait to arrive."""
    if company.members[0].left_by == "release":
        return [release(company)]
    groups = defaultdict(list)
    for member in company.members:
        if member.trapped:
            continue
        if member.is_out(t):
            groups["out"].append(member)
        elif member.is_in() and not member.is_going_round():
            groups[member.last_place_in].append(member)
    return [_head_count(company, group, where == "out", t) for where, group in groups.items()]


def _head_count(company, group, is_out, t):
    place = group[0].place if is_out else group[0].last_place_in
    fields = {"count": len(group), "zone": place.zone}
    if place.zone == "away":
        fields["zone"] = "outside"  # the zone `away` is for assignments
    if group[0].has_arrived(t) and place.zone != "away":
        fields["position"] = place.name
    message = _of_a_crew("report", company, group, "out" if is_out else "in", **fields)
    message.short = not message.part and len(group) < len(company.members)
    return message
