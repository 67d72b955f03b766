"""Runs a story against a real scene, and judges what the board shows by where everyone really is."""

import heapq
from collections import Counter, deque
from dataclasses import dataclass, field
from inspect import signature
from itertools import count
from random import Random

from accountability.core.errors import Malformed, Refused
from accountability.scene import Scene
from accountability.simulation.person import Person, Tag
from policies.loader import load_policy
from tests.fires import ground

STEP_S = 0.5
WITH_A_REFERENCE = {"proven": True} if "proven" in signature(Scene.cover).parameters else {}  # 0.1.0 knew of none
CORRECTIONS = ("place", "confirm", "tag_lost", "dismiss")


@dataclass(eq=False)
class Firefighter:
    id: str
    role: str
    tag: str | None
    body: Person
    rescuer: bool = False
    sent: bool = False  # the officer has entered an assignment to the hazard zone
    trapped: bool = False


@dataclass
class Verdict:
    shown_safe: list[str] = field(default_factory=list)
    completed_over: list[str] = field(default_factory=list)
    refused: list[str] = field(default_factory=list)  # though everyone was out and had answered
    alerts: Counter = field(default_factory=Counter)
    commands: Counter = field(default_factory=Counter)

    @property
    def corrections(self):
        return sum(self.commands[do] for do in CORRECTIONS)


class Stage:
    """A story is a generator that yields seconds to wait, or a condition to wait for."""

    def __init__(self, seed, radio):
        self.random, self.radio, self.verdict = Random(seed), radio(seed), Verdict()
        self.scene, self.t = Scene(), 0.0
        self.entries = [self.scene.open("Simulated fire", "1 Example Lane", load_policy("general"), "Officer")]
        self.people, self.deaf, self.backlog = {}, set(), {}
        self.slowest_s = self.random.choice([2, 5, 15, 40])
        self.ordered_out = None  # those under an order to leave
        self._taps, self._stories, self._turn, self._alerts = deque(), [], count(), set()

    # People

    def company(self, unit, size, tagged_share, driver=False):
        crew = []
        for seat in range(size):
            id = f"{unit}-{seat}"
            tag = f"mac:c0:00:00:00:00:{len(self.people):02x}" if self.random.random() < tagged_share else None
            tags = [Tag(tag, self.radio.adverts_per_s)] if tag else []
            stays_on_the_rig = self.random.random() < 0.08
            body = Person(ground.near(ground.RIGS, self.random), *(() if stays_on_the_rig else tags))
            self.radio.add_person(body)
            if stays_on_the_rig:
                self.radio.add_person(Person(ground.near(ground.RIGS, self.random), *tags))
            role = "driver" if driver and seat == size - 1 else "firefighter" if seat else "officer"
            crew.append(self.people.setdefault(id, Firefighter(id, role, tag, body)))
        members = [{"id": f.id, "name": f"Member {f.id}", "role": f.role, "tags": [f.tag] * bool(f.tag)} for f in crew]
        self.tap("arrive", unit=unit, members=members)
        return crew

    def walk(self, crew, *points, gather=False):
        """In file. Gives the condition that all have arrived."""
        for place, member in enumerate(crew):
            end = ground.near(points[-1], self.random) if gather else points[-1]
            member.body.wait_until(self.t + place).go(*points[:-1], end)
        return lambda: all(member.body.free_at <= self.t for member in crew)

    def is_in(self, member):
        return ground.in_hazard_zone(member.body.feet(self.t))

    # Receivers

    def place(self, *ids):
        for id in ids:
            role, post, _ = ground.RECEIVERS[id]
            self.do("receiver", id=id, role=role, post=post, calibration=self.radio.set_down(id))

    def take_away(self, *ids):
        for id in ids:
            self.radio.remove_receiver(id)
            self.do("remove_receiver", id=id)

    # The officer

    def tap(self, do, then=None, **fields):
        """Enters it after a moment, or a long one, and never out of turn. Gives the condition that it is entered."""
        delay_s = self.random.uniform(0, self.slowest_s) if self.random.random() < 0.3 else 1
        tap = (max(self.t + delay_s, self._taps[-1][0] if self._taps else 0), do, fields, then)
        self._taps.append(tap)
        return lambda: not any(other is tap for other in self._taps)

    def do(self, do, **fields):
        """The refusal, if there is one."""
        try:
            self.entries += self.scene.command({"do": do, **fields}, self.t, "Officer")
        except Refused as why:
            return str(why)
        except Malformed:
            if "count" not in fields or do == "report":
                raise
            # Release 0.1.0 took a count only as a report.
            self.do("report", unit=fields["unit"], count=fields.pop("count"), members=fields.get("members"))
            return self.do(do, **fields)
        self.verdict.commands[do] += 1
        if do in ("complete", "close"):
            over = [m for m in self.people.values() if self._is_owed(m) and (do == "close" or m in self._leaving())]
            self.verdict.completed_over += [f"{do} at {self.t:.0f} s over {member.id}" for member in over]
        return None

    def board(self):
        return self.scene.board(self.t)

    # Time

    def start(self, story):
        heapq.heappush(self._stories, (self.t, next(self._turn), story, None))

    def run(self, story, look_every_s=None):
        self.start(story)
        while any(running is story for _, _, running, _ in self._stories):
            assert self.t < 5000, "the story is stuck"
            self._tick()
            if look_every_s and self.t % look_every_s == 0:
                self._note_alerts()
        return self.verdict

    def _tick(self):
        since, self.t = self.t, self.t + STEP_S
        heard = self.radio.step(self.t)
        for receiver in self.scene.receivers:
            ok = receiver not in self.deaf
            batch = [s for s in heard if s[0] == receiver] if ok else [], since, self.t, ok
            if receiver in self.backlog:
                self.backlog[receiver].append(batch)
            else:
                self.deliver(receiver, [batch])
        self.entries += self.scene.advance(self.t)
        while self._taps and self._taps[0][0] <= self.t:
            _, do, fields, then = self._taps.popleft()
            refusal = self.do(do, **fields)
            if then:
                then(refusal)
        self._judge()
        while self._stories and self._stories[0][0] <= self.t:
            _, _, story, condition = heapq.heappop(self._stories)
            step = next(story, StopIteration) if condition is None or condition() else condition
            if step is not StopIteration:
                wait_s, condition = (STEP_S, step) if callable(step) else (step, None)
                heapq.heappush(self._stories, (self.t + wait_s, next(self._turn), story, condition))

    def deliver(self, receiver, batches):
        for sightings, since, until, ok in batches:
            for sighting in sightings:
                self.scene.hear(*sighting)
            self.scene.cover(receiver, since, until, ok, **WITH_A_REFERENCE)

    # The truth

    def _is_owed(self, member):
        return member.sent and self.is_in(member)

    def _leaving(self):
        return self.ordered_out or ()

    def _judge(self):
        # The board's `place` and `status` are these two fields; drawing all of it twice a second would take hours.
        for id, on_board in self.scene.incident.members.items():
            member, shown = self.people.get(id), on_board.now
            if member is None or not member.sent:
                continue
            status = shown.status if member in self._leaving() else None
            safe = (
                shown.place == "outside" or status == "seen" or (status == "confirmed" and not self._licensed(member))
            )
            if safe and self.is_in(member) and not self._is_in_the_doorway(member):
                self.verdict.shown_safe.append(f"{id} is {shown.place} and {shown.status} at {self.t:.1f} s")

    def _licensed(self, member):
        """Rule 7: while anyone else is owed, a rescuer's report confirms them where they are."""
        others = (
            m.now for id, m in self.scene.incident.members.items() if not getattr(self.people.get(id), "rescuer", 0)
        )
        return member.rescuer and any(f.status in ("waiting", "unaccounted") or f.conflict for f in others)

    def _is_in_the_doorway(self, member):
        """No receiver can tell one pace from the next: within a metre of the wall, and walking."""
        point = member.body.feet(self.t)
        from_wall_m = min(point.x, point.y, ground.HOUSE.width_m - point.x, ground.HOUSE.depth_m - point.y)
        return from_wall_m < 1 and member.body.free_at > self.t

    def _note_alerts(self):
        alerts = {(alert["kind"], alert.get("group") or alert["subject"]) for alert in self.board()["alerts"]}
        self.verdict.alerts.update(kind for kind, _ in alerts - self._alerts)
        self._alerts = alerts
