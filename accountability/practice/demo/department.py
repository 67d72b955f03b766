"""Fills the throwaway home with what a department would have set up beforehand."""

from importlib.resources import files

from accountability.access.roles import Role
from accountability.access.tokens import create_token
from accountability.core.directory import Person
from accountability.practice.demo.cast import Company, cast
from accountability.practice.demo.house import RECEIVERS
from accountability.roster.importing.apply import import_reading
from accountability.roster.importing.plan import Scope
from accountability.roster.reading.reader import read_roster
from accountability.roster.reading.result import Reading
from accountability.setup.kits.models import Kit, KitReceiver
from policies.schema import Policy

MUTUAL_AID = Company("E9", (), "Roof", "Ventilation", unnamed=3, agency="Example Township")


def set_up() -> dict[str, str]:
    """Gives each node's token, by the node's name."""
    import_reading(_roster(), Scope())
    kit = Kit.objects.create(name="Simulated kit", usual=True)
    for receiver, station in RECEIVERS.items():
        KitReceiver.objects.create(kit=kit, receiver=receiver, role=station.role, post=station.post)
    return {node: create_token(node, Role.NODE)[1] for node in dict.fromkeys(s.node for s in RECEIVERS.values())}


def invented_companies() -> dict[str, list[Person]]:
    found: dict[str, list[Person]] = {}
    for member in _roster().to_json()["members"]:
        found.setdefault(member["unit"], []).append(Person.model_validate(member))
    return found


def on_scene(policy: Policy) -> list[Company]:
    """With a neighbour's crew, which has no tags."""
    return [*cast(invented_companies(), policy), MUTUAL_AID]


def _roster() -> Reading:
    return read_roster(files("accountability.practice.demo").joinpath("roster.csv").read_bytes())
