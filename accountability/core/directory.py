"""What the core may ask of the department's roster."""

from typing import Literal, NamedTuple, Protocol

from pydantic import BaseModel, ConfigDict

from policies.schema import MemberRole as MemberRole

Qualification = Literal["interior", "exterior", "junior", "unknown"]


class Person(BaseModel):
    model_config = ConfigDict(frozen=True)

    id: str
    name: str
    role: MemberRole = "firefighter"
    tags: tuple[str, ...] = ()
    qualification: Qualification = "interior"


class Crew(NamedTuple):
    unit: str  # as the roster spells it, whatever spelling was asked for
    members: list[Person]


class Directory(Protocol):
    def crew(self, unit: str) -> Crew | None:
        """Who rides this unit now."""

    def owner(self, tag: str) -> Person | None:
        """Who carries this department tag now. For one that is issued to nobody, the id is the tag."""


class NoRoster:
    def crew(self, unit: str) -> Crew | None:
        return None

    def owner(self, tag: str) -> Person | None:
        return None
