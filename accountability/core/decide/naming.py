"""Finds what a command names, or refuses it."""

from collections.abc import Iterable
from difflib import get_close_matches
from math import inf

from accountability.core.errors import Refused
from accountability.core.incident import Incident, Mayday, Member, same_name
from accountability.core.scope import MAIN_BUILDING


def find_member(incident: Incident, member_id: str, at: float = inf) -> Member:
    """On scene; or, for a tap that was made at an earlier time, released since then."""
    # A stranger's id is a tag, and tags are lower case.
    member = incident.members.get(member_id) or (incident.members.get(member_id.lower()) if ":" in member_id else None)
    # Release 0.1.0 stored badges with runs of spaces, which no command can spell.
    member = member or next(
        (
            m
            for m in incident.members.values()
            if m.id.split() == member_id.lower().split() and m.id.startswith("badge:")
        ),
        None,
    )
    member = member or next((m for m in incident.on_scene_at(at) if m.id == member_id), None)
    if member is None:
        raise Refused(f"No member with the id {member_id!r} is on scene.")
    return member


def find_crew(
    incident: Incident, unit: str | None, ids: tuple[str, ...] | None = None, at: float = inf
) -> tuple[str, list[Member]]:
    """What to call a crew, and its members: those in `ids`, or else the whole unit as it was at that time."""
    if ids is not None and not ids:
        raise Refused("members: name at least one, or leave the field out.")
    named = [find_member(incident, member_id, at) for member_id in dict.fromkeys(ids or ())]
    if unit is None:
        return " + ".join(dict.fromkeys(member.unit or member.name for member in named)), named
    units = {name for member in incident.on_scene_at(at) if (name := member.unit_at(at) or member.unit)}
    name = one_of(unit, units | {member.unit for member in incident.members.values() if member.unit}, "unit on scene")
    for member in named:
        if name not in (member.unit, member.unit_at(at)):
            raise Refused(f"{member.label} is not in {name}.")
    return name, named or incident.crew(name, at) or incident.crew(name)


def find_mayday(incident: Incident, name: str) -> Mayday:
    """By its own id, or by its member's."""
    for mayday in incident.standing_maydays():
        if name == mayday.id or name in mayday.aliases or (mayday.member and name == mayday.member.id):
            return mayday
    raise Refused(f"No {incident.policy.words.mayday.lower()} stands for {name!r}.")


def find_divisions(incident: Incident, names: tuple[str, ...] | None) -> tuple[str, ...] | None:
    """A misspelt division would call nobody, so it is refused. None, for everyone, if there are no names."""
    known = incident.divisions()
    return tuple(dict.fromkeys(one_of(name, known, "division") for name in names)) if names else None


def find_building(incident: Incident, name: str | None) -> str | None:
    """A place such as an exposure may stand for a whole building."""
    return name and one_of(name, [MAIN_BUILDING, *incident.buildings(), *incident.divisions()], "building")


def division_name(incident: Incident, division: str) -> str:
    return same_name(division, incident.divisions()) or division


def one_of(name: str, known: Iterable[str], what: str) -> str:
    choices = sorted(known)
    if found := same_name(name, choices):
        return found
    hint = "".join(f" Did you mean {near!r}?" for near in get_close_matches(name, choices, 1))
    raise Refused(f"No {what} is named {name!r}.{hint}")


def ids_of(members: Iterable[Member]) -> tuple[str, ...]:
    return tuple(member.id for member in members)
