"""Who is asking, and what their role lets them do."""

from collections.abc import Collection
from dataclasses import dataclass
from enum import StrEnum


class Role(StrEnum):
    ADMINISTRATOR = "administrator"
    COMMAND = "command"
    VIEWER = "viewer"
    CHECK_IN = "check-in"
    NODE = "node"
    STANDBY = "standby"
    DISPATCH = "dispatch"

    @property
    def label(self) -> str:
        return self.value.capitalize()

    @property
    def summary(self) -> str:
        return _SUMMARIES[self]


_SUMMARIES = {
    Role.ADMINISTRATOR: "manages everything",
    Role.COMMAND: "runs incidents",
    Role.VIEWER: "reads boards and records",
    Role.CHECK_IN: "checks people in",
    Role.NODE: "sends sightings",
    Role.STANDBY: "copies everything, to take over",
    Role.DISPATCH: "sends dispatch pages",
}
PEOPLE = (Role.ADMINISTRATOR, Role.COMMAND, Role.VIEWER, Role.CHECK_IN)
TABLET_ROLES = (Role.COMMAND, Role.VIEWER, Role.CHECK_IN)


def admitted(roles: Collection[Role]) -> frozenset[Role]:
    """An administrator may do whatever a person's role may, but never speaks as a node."""
    if any(role in PEOPLE for role in roles):
        return frozenset({*roles, Role.ADMINISTRATOR})
    return frozenset(roles)


@dataclass(frozen=True, slots=True)
class Principal:
    name: str
    role: Role
    token_id: int

    def may(self, *roles: Role) -> bool:
        return self.role in admitted(roles)
