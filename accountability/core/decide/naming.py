"""Finds what a command names, or refuses it."""

from collections.abc import Iterable
from difflib import get_close_matches

from accountability.core.errors import Refused
from accountability.core.incident import Incident, Mayday, Member, same_name
from accountability.core.scope import MAIN_BUILDING


def find_member(incident: Incident, member_id: str) -> Member:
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
    if member is None:
        raise Refused(f"No member with the id {member_id!r} is on scene.")
    return member


def find_crew(incident: Incident, unit: str, ids: tuple[str, ...] | None = None) -> tuple[str, list[Member]]:
    """The unit's own spelling, and its members: all of them, or those in `ids`."""
    name = one_of(unit, {member.unit for member in incident.members.values() if member.unit}, "unit on scene")
    if ids is None:
        return name, incident.crew(name)
    if not ids:
        raise Refused("members: name at least one, or leave the field out.")
    part = [find_member(incident, member_id) for member_id in dict.fromkeys(ids)]
    for member in part:
        if member.unit != name:
            raise Refused(f"{member.label} is not in {name}.")
    return name, part


def find_mayday(incident: Incident, name: str) -> Mayday:
    """By its own id, or by its member's."""
    for mayday in incident.standing_maydays():
        if name == mayday.id or (mayday.member and name == mayday.member.id):
            return mayday
    raise Refused(f"No {incident.policy.words.mayday.lower()} stands for {name!r}.")


def find_divisions(incident: Incident, names: tuple[str, ...] | None) -> tuple[str, ...] | None:
    """A misspelt division would call nobody, so it is refused. None, for everyone, if there are no names."""
    known = incident.divisions()
    return tuple(dict.fromkeys(one_of(name, known, "division") for name in names)) if names else None


def find_building(incident: Incident, name: str | None) -> str | None:
    """A place such as an exposure may stand for a whole building."""
    return name and one_of(name, [MAIN_BUILDING, *incident.buildings(), *incident.divisions()], "building")


def one_of(name: str, known: Iterable[str], what: str) -> str:
    choices = sorted(known)
    if found := same_name(name, choices):
        return found
    hint = "".join(f" Did you mean {near!r}?" for near in get_close_matches(name, choices, 1))
    raise Refused(f"No {what} is named {name!r}.{hint}")


def ids_of(members: Iterable[Member]) -> tuple[str, ...]:
    return tuple(member.id for member in members)
