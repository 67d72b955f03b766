"""A practice fire on a department's own server: its own people and procedure, with simulated tags and receivers."""

import secrets
import threading
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import timedelta

from django.utils import timezone

from accountability.core.directory import Person
from accountability.practice.demo import department, incidents
from accountability.practice.demo.cast import MOST_A_COMPANY, cast, qualified
from accountability.practice.demo.fire import Fire
from accountability.practice.demo.situations import DEAD_PORTAL
from accountability.roster.riding import Riding
from accountability.setup.department.choices import own_packs
from accountability.storage.home import is_embedded
from accountability.storage.ingest.models import Node, Receiver, Tag
from accountability.storage.journal import clock
from accountability.storage.journal.models import Incident
from policies.loader import load_policy
from scanners.wire import Batch

PREFIX = "practice-"
NODE = "Practice fire (simulated)"
# Never a member's real tag, whose last hearing and battery a practice must leave alone.
TAG = "ibeacon:5d1c7e02-9b64-4f3a-a1e8-70c2f4b6d935:1:"
LONGEST = timedelta(hours=1)
CREW = 4


@dataclass
class Practice:
    incident: int
    fire: Fire
    lit_at: float = field(default_factory=clock.now)
    boot: str = field(default_factory=lambda: secrets.token_hex(8))
    seq: int = 0

    @property
    def node(self) -> int:
        """In place of a token's id. No token has it, so nothing outside this process can post as it."""
        return -self.incident

    def batch(self) -> Batch:
        since, now = self.fire.world.now, clock.now() - self.lit_at
        self.seq += 1
        sightings = [list(sighting) for sighting in self.fire.step(now)]
        health = {id: id not in self.fire.deaf for id in self.fire.stations}
        return Batch(
            boot=self.boot, seq=self.seq, now=now, since=min(since, now), receivers=health, sightings=sightings
        )


current: Practice | None = None
_changing = threading.RLock()


def companies() -> dict[str, list[Person]]:
    """Today's. Volunteers who belong to no company are put into crews."""
    riding = Riding()
    found = {
        each.company.unit: [rider.person for rider in each.riders] for each in riding.lists.values() if each.riders
    }
    if any(len(members) > 1 for members in found.values()):
        return found
    people = [rider.person for rider in riding.riders.values() if not rider.member.off_duty]
    return {f"Crew {n // CREW + 1}": people[n : n + CREW] for n in range(0, len(people), CREW)}


def start(situation: str, policy_name: str, all_tagged: bool) -> Practice:
    """Ends any other. Raises PolicyError."""
    global current
    policy = load_policy(policy_name, own_packs())
    found = companies()
    can_go_in = any(qualified(members[:MOST_A_COMPANY]) for members in found.values())
    tagged = _with_simulated_tags(
        found if can_go_in else department.invented_companies(), all_tagged or situation == DEAD_PORTAL
    )
    fire = Fire(situation, cast(tagged, policy), f"{PREFIX}{secrets.token_hex(2)}-")
    with _changing:
        end()
        current = Practice(incidents.open_fire(fire, "Practice fire", policy_name, practice=True).id, fire)
        return current


def end() -> None:
    global current
    with _changing:
        current = None
        _close(_open_practices())


def tidy() -> None:
    """Closes a practice that was forgotten, or that a restart cut short."""
    with _changing:
        stale = _open_practices(older_than=LONGEST)
        # Another worker may be running one.
        not_running = [id for id in _open_practices() if is_embedded() and not (current and current.incident == id)]
        orphans = filter(incidents.is_simulated, not_running)
        _close(sorted({*stale, *orphans}))


def _open_practices(older_than: timedelta = timedelta()) -> list[int]:
    still_open = Incident.objects.filter(practice=True, closed=False)
    if older_than:
        still_open = still_open.filter(opened_at__lt=timezone.now() - older_than)
    return list(still_open.values_list("id", flat=True))


def _close(practices: Sequence[int]) -> None:
    for incident in practices:
        incidents.abandon(incident)
    Receiver.objects.filter(id__startswith=PREFIX, incident=None).exclude(node__token_id__gt=0).delete()
    if Node.objects.filter(token_id__lt=0, receivers=None).delete()[0]:
        Tag.objects.filter(id__startswith=TAG).delete()


def _with_simulated_tags(found: dict[str, list[Person]], everyone: bool) -> dict[str, list[Person]]:
    numbers = {person.id: n % 65_536 for n, person in enumerate(p for members in found.values() for p in members)}

    def tagged(person: Person) -> Person:
        return person.model_copy(update={"tags": (f"{TAG}{numbers[person.id]}",) if everyone or person.tags else ()})

    return {unit: list(map(tagged, members)) for unit, members in found.items()}
