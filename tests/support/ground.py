"""A fireground for testing the rules: a real scene, and a radio with no noise."""

import copy
import json

import pytest

from accountability.core.entry import Entry
from accountability.core.errors import Refused
from accountability.scene import Scene
from policies.loader import load_policy

STEP_S = 0.25
RECEIVERS = {
    "a-in": ("inside", "Side A"),
    "a-out": ("outside", "Side A"),
    "c-in": ("inside", "Side C"),
    "c-out": ("outside", "Side C"),
    "post": ("command_post", "Command post"),
}
SPOTS = {
    "unheard": {},
    "lawn": {"a-in": -89, "a-out": -55},
    "walking away": {"a-in": -92, "a-out": -93},
    "roof": {"a-out": -72},
    "sill": {"a-in": -61, "a-out": -61},
    "hall": {"a-in": -55, "a-out": -89},
    "back lawn": {"c-in": -89, "c-out": -55},
    "kitchen": {"c-in": -55, "c-out": -89},
    "post": {"post": -48},
}


def tag(name):
    """A tag for any short name. A member's own has the member's id for its name."""
    return "eddystone:" + "0" * 20 + ":" + name.encode().hex().rjust(12, "0")


def person(id, role="firefighter", tags=None):
    return {"id": id, "name": f"Name {id}", "role": role, "tags": [tag(id)] if tags is None else tags}


def general_with(**tables):
    """The general policy, with some settings of each table changed."""
    policy = load_policy("general")
    changed = {name: getattr(policy, name).model_copy(update=settings) for name, settings in tables.items()}
    return policy.model_copy(update=changed)


class Ground:
    def __init__(self, policy="general", directory=None):
        self.directory = directory
        self.scene = Scene(directory)
        self.t = 0.0
        self.spots = {}
        self.deaf = set()
        self.held = {}  # receiver: the batches that its node cannot deliver yet
        policy = load_policy(policy) if isinstance(policy, str) else policy
        self.entries = [self.scene.open("Test", "1 Test Street", policy, "Officer")]
        for id, (role, post) in RECEIVERS.items():
            self.do("receiver", id=id, role=role, post=post)

    def do(self, command, **fields):
        return self.give({"do": command, **fields})

    def give(self, command):
        made = self.scene.command(command, self.t, "Officer")
        self.entries += made
        return made[0].seq

    def refuses(self, why, command, **fields):
        before = self.board
        with pytest.raises(Refused, match=why):
            self.do(command, **fields)
        assert self.board == before

    def arrive(self, unit, *ids, division=None, tags=None, **assignment):
        self.do("arrive", unit=unit, members=[person(id, tags=tags) for id in ids])
        if division:
            self.do("assign", unit=unit, division=division, task="Work", **assignment)

    def untagged(self, unit, *ids, **assignment):
        self.arrive(unit, *ids, tags=[], **assignment)

    def wait(self, seconds):
        end = self.t + seconds
        while self.t < end:
            on_air = any(SPOTS[spot] for spot in self.spots.values())
            since, self.t = self.t, min(end, self.t + (STEP_S if on_air else 2))
            for receiver in RECEIVERS:
                ok = receiver not in self.deaf
                heard = [(tag(n), SPOTS[s][receiver]) for n, s in self.spots.items() if ok and receiver in SPOTS[s]]
                if receiver in self.held:
                    self.held[receiver].append((heard, since, self.t, ok))
                else:
                    self._deliver(receiver, heard, since, self.t, ok)
            self.entries += self.scene.advance(self.t)

    def stand(self, spot, *names, seconds=10):
        self.spots |= dict.fromkeys(names, spot)
        self.wait(seconds)

    def walk(self, names, *spots):
        for spot in spots:
            self.stand(spot, *names, seconds=1 if spot in ("sill", "unheard") else 10)

    def enter(self, *names, then="unheard"):
        self.walk(names, "lawn", "sill", "hall", then)

    def leave(self, *names, then="unheard"):
        self.walk(names, "hall", "sill", "lawn", then)

    def hold(self, *receivers):
        for receiver in receivers:
            self.held.setdefault(receiver, [])

    def deliver(self):
        held, self.held = self.held, {}
        for receiver, batches in held.items():
            for batch in batches:
                self._deliver(receiver, *batch)
        self.entries += self.scene.advance(self.t)

    def tap(self, receiver, badge, at=None):
        self.scene.hear(receiver, badge, -1, self.t if at is None else at)
        self.entries += self.scene.advance(self.t)

    def restart(self):
        freshness = json.dumps(self.scene.freshness())
        self.scene = Scene(self.directory)
        for entry in self.entries:
            self.scene.load(Entry.from_json(json.loads(json.dumps(entry.to_json()))))
        self.scene.restore_freshness(json.loads(freshness))

    def twin(self):
        """Restarts, and gives a second fireground that has done the same."""
        self.restart()
        twin = copy.copy(self)
        twin.entries, twin.spots, twin.held = list(self.entries), dict(self.spots), copy.deepcopy(self.held)
        twin.restart()
        return twin

    @property
    def board(self):
        return self.scene.board(self.t)

    def member(self, id):
        return next((member for member in self.board["members"] if member["id"] == id), None)

    def state(self, id):
        member = self.member(id)
        return member["place"], member["status"]

    def statuses(self):
        return {member["id"]: member["status"] for member in self.board["members"]}

    def alerts(self, kind):
        return [alert["subject"] for alert in self.board["alerts"] if alert["kind"] == kind]

    def _deliver(self, receiver, heard, since, until, ok):
        for heard_tag, rssi_dbm in heard:
            self.scene.hear(receiver, heard_tag, rssi_dbm, until)
        self.scene.cover(receiver, since, until, ok)


@pytest.fixture
def ground():
    return Ground()


@pytest.fixture
def working(ground):
    """Engine 1, of a, b and c, out of earshot on Division 2."""
    ground.arrive("E1", "a", "b", "c", division="Division 2")
    ground.enter("a", "b", "c")
    return ground


@pytest.fixture
def evacuating(working):
    working.do("order", kind="evacuation")
    return working
