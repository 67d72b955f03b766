"""Gives any department's companies their parts at the simulated fire."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from accountability.core.directory import Person
from policies.schema import Policy

MOST_COMPANIES, MOST_A_COMPANY = 6, 8
# By how many companies can go in. The last one stands by outside.
TASKS = (
    ("Fire attack",),
    ("Fire attack", "rit"),
    ("Fire attack", "Search", "rit"),
    ("Fire attack", "Backup", "Search", "rit"),
)


class Company(NamedTuple):
    unit: str
    members: Sequence[Person]
    division: str
    task: str
    clear: bool = False
    rescue: bool = False
    unnamed: int = 0  # a mutual-aid crew is known only by its count
    agency: str | None = None

    @property
    def going_in(self) -> list[Person]:
        return [member for member in self.members if member.role != "driver"] or list(self.members)

    def commands(self) -> Iterator[dict[str, Any]]:
        who = (
            {"count": self.unnamed} if self.unnamed else {"members": [m.model_dump(mode="json") for m in self.members]}
        )
        yield {"do": "arrive", "unit": self.unit, "agency": self.agency, **who}
        where = {"division": self.division, "task": self.task, "clear": self.clear, "rescue": self.rescue}
        yield {"do": "assign", "unit": self.unit, **where}


def cast(companies: Mapping[str, Sequence[Person]], policy: Policy) -> list[Company]:
    """The attack crew comes first."""
    places = policy.places
    hazardous = [name for name in places.divisions if not places.is_clear(name)]
    ground, upstairs = [*hazardous, *(f"{policy.words.division} {floor}" for floor in (1, 2))][:2]
    yard = next((name for name in places.divisions if places.is_clear(name) and not places.is_rehab(name)), "Side A")
    crews = {unit: members[:MOST_A_COMPANY] for unit, members in companies.items() if members}
    chiefs = [unit for unit, members in crews.items() if len(members) <= 2 and members[0].role == "chief"]
    medics = [unit for unit in crews if unit not in chiefs and unit.rstrip("0123456789") in ("M", "A")]
    able = [unit for unit in crews if unit not in (*chiefs, *medics)] or list(crews)[:1]
    # A company of one goes in only if there is no other.
    going = ([unit for unit in able if len(crews[unit]) > 1] or able)[: len(TASKS)]
    parts = [
        Company(unit, crews[unit], yard, policy.words.rit, clear=True, rescue=True)
        if task == "rit"
        else Company(unit, crews[unit], upstairs if unit == going[0] else ground, task)
        for unit, task in zip(going, TASKS[len(going) - 1], strict=True)
    ]
    outside = [*((unit, "Medical") for unit in medics[:1]), *((unit, "Command") for unit in chiefs[:1])]
    outside += [(unit, "Safety" if crews[unit][0].role == "safety_officer" else "Water supply") for unit in able]
    parts += [Company(unit, crews[unit], yard, task, clear=True) for unit, task in outside if unit not in going]
    return parts[:MOST_COMPANIES]
