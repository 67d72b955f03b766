"""A node at one door, for tests of the server: it makes batches, and the test sends them."""

import itertools
import re
import time

import pytest

from accountability.live import service
from accountability.storage.journal import clock
from scanners.wire import Batch
from tests.support.server import ROOT

TAG = "mac:c0:00:00:00:00:01"
CREW = [{"id": "101", "name": "Ana Reyes", "tags": [TAG]}, {"id": "102", "name": "Bo Lund"}]
WELL_INSIDE, WELL_OUTSIDE = 1, -1
TICK_S = 1e-5  # between two readings of a held clock


class Door:
    def __init__(self, name="a", now=time.monotonic):
        self.name, self.now = name, now
        self.inside, self.outside = f"{name}-in", f"{name}-out"
        self.seq, self.since = 0, now()

    def placings(self):
        sides = {self.inside: "inside", self.outside: "outside"}
        return [{"do": "receiver", "id": id, "role": role, "post": f"Side {self.name}"} for id, role in sides.items()]

    def batch(self, depth=None, tags=(TAG,), **fields):
        """All since the last batch: ten adverts a second from each tag, at a depth from 1 (inside) to -1."""
        since, now = self.since, self.now()
        self.seq, self.since = self.seq + 1, now
        times = [] if depth is None else [n / 10 for n in range(int(since * 10) + 1, int(now * 10) + 1)]
        sightings = [
            [receiver, tag, round(-66 + 20 * sign * depth), at]
            for at in times[-100:]
            for tag in tags
            for receiver, sign in ((self.inside, 1), (self.outside, -1))
        ]
        health = {self.inside: True, self.outside: True}
        return {"boot": self.name, "seq": self.seq, "now": now, "receivers": health, "sightings": sightings, **fields}

    def set_up(self, server, **opening):
        """Open an incident on a real server, with this door and one company."""
        incident = server.open_incident(**opening)
        for command in self.placings():
            server.command(incident, **command)
        server.command(incident, "arrive", unit="E1", members=CREW)
        return incident

    def send(self, server, depth=None, role="node"):
        answer = server.post("/api/v1/sightings", self.batch(depth), role)
        assert answer.status_code == 200, answer.text
        return answer

    def walk_out(self, server):
        for depth in (0.8, 0.5, 0.2, -0.2, -0.5, -0.8):
            time.sleep(0.2)
            self.send(server, depth)


def member(board, id="101"):
    return next(row for row in board["members"] if row["id"] == id)


def alerts(board):
    return {(alert["kind"], alert["subject"]) for alert in board["alerts"]}


def ingest(batch, token_id=1):
    return service.ingest(Batch(**batch), token_id, f"Node {token_id}")


@pytest.fixture
def later(db, monkeypatch):
    """`later(30)` moves this process's steady clock on, until the test ends. A slow machine does not."""
    monkeypatch.setattr(clock, "_uptime", itertools.count(clock._uptime(), TICK_S).__next__)
    clock.resume()
    for name in ("_ahead_of_uptime", "_unbroken_since"):
        monkeypatch.setattr(clock, name, getattr(clock, name))
    return lambda seconds: clock.not_before(clock.now() + seconds)


@pytest.fixture
def door_and_incident(later):
    """In this process. Every call on `live.service` then loads the incident afresh, as after a restart."""
    door, incident = Door(now=clock.now), service.open_incident("House fire", "12 Elm Street", "general", "Chief")
    for command in [*door.placings(), {"do": "arrive", "unit": "E1", "members": CREW}]:
        service.submit(incident.id, command, "Chief")
    return door, incident.id


def quick_policy(server, egress_s):
    """Give a server's home the general policy with a short time to answer, and return its name."""
    text, count = re.subn(
        r"(?m)^egress_s = \d+", f"egress_s = {egress_s}", (ROOT / "policies/general.toml").read_text()
    )
    assert count == 1
    (server.home / "policies").mkdir(exist_ok=True)
    (server.home / "policies/quick.toml").write_text(text)
    return "quick"


def count(journal, event):
    return sum(entry["event"] == event for entry in journal)
