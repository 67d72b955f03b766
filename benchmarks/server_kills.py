"""Kills the server under load at seeded moments, and has its standby take over each time.

python -m benchmarks.server_kills [KILLS]. The two computers change places: each dead server comes back, must say that
it was replaced, and then follows the other. Every fifth standby is itself killed and restarted first.
"""

import random
import sqlite3
import sys
import tempfile
import threading
import time
from contextlib import ExitStack, closing, suppress
from pathlib import Path

import httpx

from benchmarks.server_load import Ground
from tests.support.server import Server, make_tokens
from tests.support.standby import Tapper, follow, role, until_in_step

KILLS = 50
RESENT_S = 60
BATCH_S = 0.05
MEMBERS = 40


class Node(threading.Thread):
    """Posts twenty batches a second, and in each new term sends again what was acknowledged in the last minute."""

    def __init__(self, ground, servers):
        super().__init__(daemon=True)
        self.ground, self.servers, self.acknowledged, self.unsent = ground, servers, {}, []
        self.done, self.seq, self.closed_at = threading.Event(), 0, time.monotonic()
        self.start()

    def run(self):
        term, last = 1, 0.0
        while not self.done.is_set() or self.unsent:
            if not self.done.is_set() and time.monotonic() >= self.closed_at + BATCH_S:
                self.unsent.append(self.batch())
            if self.unsent and (answered := self.post(batch := self.unsent[-1])):
                self.unsent.pop()
                if answered != term:
                    term, since = answered, last - RESENT_S
                    again = {one["seq"]: one for at, one in self.acknowledged.values() if at > since}
                    self.unsent = list((again | {one["seq"]: one for one in self.unsent}).values())
                last = time.monotonic()
                self.acknowledged[batch["seq"]] = last, batch
            else:
                time.sleep(BATCH_S / 2)

    def batch(self):
        since, self.closed_at, self.seq = self.closed_at, time.monotonic(), self.seq + 1
        heard = [one for n in range(10) for one in self.ground.advert((10 * self.seq + n) % MEMBERS, since)]
        receivers = dict.fromkeys(self.ground.receivers(0), True)
        return {"boot": "b", "seq": self.seq, "at": self.closed_at, "receivers": receivers, "sightings": heard}

    def post(self, batch):
        for server in self.servers:
            with suppress(httpx.TransportError):
                answer = server.post("/api/v1/sightings", batch | {"now": time.monotonic()}, "node")
                if answer.is_success:
                    return answer.json()["term"]
        return None


def main(kills):
    chance, seconds, faults = random.Random(15), [], []
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        server = stack.enter_context(closing(Server(folder / "a", make_tokens(folder / "a")))).start()
        standby = stack.enter_context(closing(follow(server, folder / "b")))
        ground = Ground(MEMBERS, 1).set_up(server)
        incident = ground.incident
        node, tappers = Node(ground, [server, standby]), [Tapper(incident, [server, standby], name) for name in "xy"]
        for kill in range(kills):
            if kill % 5 == 4:
                standby.restart()
                time.sleep(2)  # until the server's last word of it has lapsed
            until_in_step(server)
            tappers[0].until_more(3)
            time.sleep(chance.uniform(0, 0.5))
            server.kill()
            began = time.monotonic()
            assert standby.cli("takeover").returncode == 0
            tappers[0].until_more()
            seconds.append(time.monotonic() - began)
            board = standby.board(incident)
            if not any(alert["kind"] == "gap" for alert in board["alerts"]):
                faults.append(f"kill {kill}: no gap alert")
            for alert in board["alerts"]:
                if alert["notice"] is not None:
                    standby.command(incident, "acknowledge", notice=alert["notice"])

            server.args = []
            if role(server.start()) != "replaced":
                faults.append(f"kill {kill}: the old server came back as a rival")
            server.kill()
            server.args, server.env = ["--follow", standby.url], {"PARBOARD_STANDBY_TOKEN": server.tokens["standby"]}
            server, standby = standby, server.start()
            print(f"kill {kill + 1}: taking commands after {seconds[-1]:.1f} s", flush=True)

        node.done.set(), node.join()
        for tapper in tappers:
            tapper.stop()
            if tapper.noted(server.journal(incident)) != tapper.acknowledged:
                faults.append(f"the journal does not hold each of {tapper.name}'s acknowledged taps once")
        with closing(sqlite3.connect(server.home / "parboard.sqlite3")) as database:
            stored = sorted(seq for (seq,) in database.execute("SELECT seq FROM ingest_storedbatch"))
        if stored != sorted(node.acknowledged):
            faults.append(f"{len(stored)} batches are stored, of {len(node.acknowledged)} acknowledged")
        if server.cli("verify").returncode:
            faults.append("the hash chain is broken")
    taps = sum(len(tapper.acknowledged) for tapper in tappers)
    print(
        f"{kills} kills, {taps:,} taps and {len(stored):,} batches acknowledged; {len(faults)} faults",
        *faults,
        sep="\n",
    )
    print(f"From the kill to the next tap: median {sorted(seconds)[kills // 2]:.1f} s, worst {max(seconds):.1f} s")
    return 1 if faults or max(seconds) > 10 else 0


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if sys.argv[1:] else KILLS))
