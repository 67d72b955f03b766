"""Gives any department's companies their parts at the simulated fire."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from accountability.core.directory import Person
from policies.schema import Policy, Zone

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
    zone: Zone = "hazard"
    rescue: bool = False
    unnamed: int = 0  # a mutual-aid crew is known only by its count
    agency: str | None = None

    @property
    def going_in(self) -> list[Person]:
        """Where it goes in, or stands by to, anyone who is not qualified stays behind."""
        return list(self.members) if self.zone == "outside" and not self.rescue else qualified(self.members)

    def commands(self) -> Iterator[dict[str, Any]]:
        who = (
            {"count": self.unnamed} if self.unnamed else {"members": [m.model_dump(mode="json") for m in self.members]}
        )
        yield {"do": "arrive", "unit": self.unit, "agency": self.agency, **who}
        behind = [member for member in self.members if member not in self.going_in]
        if behind:
            yield {
                "do": "assign",
                "members": [member.id for member in behind],
                "division": "Staging",
                "zone": "outside",
            }
        going = [member.id for member in self.going_in] if behind else None
        where = {"division": self.division, "zone": self.zone, "task": self.task, "rescue": self.rescue}
        yield {"do": "assign", "unit": self.unit, "members": going, **where}


def qualified(members: Sequence[Person]) -> list[Person]:
    return [member for member in members if member.qualification == "interior"]


def cast(companies: Mapping[str, Sequence[Person]], policy: Policy) -> list[Company]:
    """The attack crew comes first. Someone must be qualified to go in."""
    places = policy.places
    hazardous = [name for name in places.divisions if places.zone_of(name) == "hazard"]
    ground, upstairs = [*hazardous, *(f"{policy.words.division} {floor}" for floor in (1, 2))][:2]
    outdoors = [name for name in places.divisions if places.zone_of(name) == "outside"]
    yard = next((name for name in outdoors if not places.is_for_rest(name)), "Side A")
    crews = {unit: members[:MOST_A_COMPANY] for unit, members in companies.items() if members}
    chiefs = [unit for unit, members in crews.items() if len(members) <= 2 and members[0].role == "chief"]
    medics = [unit for unit in crews if unit not in chiefs and unit.rstrip("0123456789") in ("M", "A")]
    companies_at_work = [unit for unit in crews if unit not in (*chiefs, *medics)]
    with_interior = [unit for unit in crews if qualified(crews[unit])]
    able = [unit for unit in with_interior if unit in companies_at_work] or with_interior[:1]
    # A company of one goes in only if there is no other.
    going = ([unit for unit in able if len(qualified(crews[unit])) > 1] or able)[: len(TASKS)]
    parts = [
        Company(unit, crews[unit], yard, policy.words.rit, "outside", rescue=True)
        if task == "rit"
        else Company(unit, crews[unit], upstairs if unit == going[0] else ground, task)
        for unit, task in zip(going, TASKS[len(going) - 1], strict=True)
    ]
    outside = [*((unit, "Medical") for unit in medics[:1]), *((unit, "Command") for unit in chiefs[:1])]
    outside += [
        (unit, "Safety" if crews[unit][0].role == "safety_officer" else "Water supply") for unit in companies_at_work
    ]
    parts += [Company(unit, crews[unit], yard, task, "outside") for unit, task in outside if unit not in going]
    return parts[:MOST_COMPANIES]
