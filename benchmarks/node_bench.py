"""The bench for the node's benchmark: a real node and a real server, with a stand-in BlueZ for the radio."""

import os
import subprocess
import sys
import time
from collections import defaultdict
from pathlib import Path

import psutil

from scanners import clock
from tests.scanners.rig import ble, start_node, until, write_config
from tests.support.bluez import BlueZ, ibeacon, ibeacon_tag
from tests.support.server import Server, make_tokens

ADAPTERS = {"a-in": "hci0", "a-out": "hci1"}
TAGS = 100
STEP_S = 0.005


class Bench:
    def __init__(self, folder: Path) -> None:
        self.folder, self.bluez = folder, BlueZ()
        self.server = Server(folder / "home", make_tokens(folder / "home")).start()
        os.environ["PARBOARD_HOME"] = str(folder / "home")
        self.incident = self.server.open_incident()
        for receiver, role in zip(ADAPTERS, ("inside", "outside"), strict=True):
            self.server.command(self.incident, "receiver", id=receiver, role=role, post="Side A")
        for unit in range(TAGS // 4):
            members = [
                {"id": str(n), "name": f"Member {n}", "role": "firefighter", "tags": [ibeacon_tag(1, n)]}
                for n in range(4 * unit, 4 * unit + 4)
            ]
            self.server.command(self.incident, "arrive", unit=f"E{unit + 1}", members=members)
        self.addresses = {receiver: self.bluez.add_adapter(name) for receiver, name in ADAPTERS.items()}
        self.node: subprocess.Popen[bytes] | None = None
        self.sent: dict[tuple[str, str], list[float]] = defaultdict(list)

    def start_node(self, **keys: str) -> psutil.Process:
        self.stop_node()
        receivers = [ble(receiver, address, **keys) for receiver, address in self.addresses.items()]
        config = write_config(self.folder, self.server.url, *receivers, token=self.server.tokens["node"])
        self.node = start_node(config, env=self.bluez.env, stderr=subprocess.DEVNULL)
        self.bluez.wait_until_scanning(*ADAPTERS.values())
        return psutil.Process(self.node.pid)

    def stop_node(self) -> None:
        if self.node:
            self.node.terminate()
            self.node.wait()
            until(lambda: not any(radio.sessions for radio in self.bluez.radios.values()))
        self.node = None

    def close(self) -> None:
        if self.node:
            self.node.kill()
        self.server.close()
        self.bluez.close()

    def down(self) -> set[str]:
        alerts = self.server.board(self.incident)["alerts"]
        return {alert["subject"] for alert in alerts if alert["kind"] == "receiver_down"}

    def advertise(self, per_s: int, seconds: float) -> None:
        """Sends at a steady rate, and notes when each advert left."""
        started_at, count = clock.now(), 0
        while count < per_s * seconds:
            time.sleep(STEP_S)
            now, adverts = clock.now(), []
            for n in range(count, min(int((now - started_at) * per_s), int(per_s * seconds))):
                receiver, minor = list(ADAPTERS)[n % 2], n // 2 % TAGS
                rssi_dbm = (-55 if receiver == "a-in" else -80) + hash((n, minor)) % 9
                adverts.append((ADAPTERS[receiver], f"C0:00:00:00:01:{minor:02X}", rssi_dbm, ibeacon(1, minor)))
                self.sent[receiver, ibeacon_tag(1, minor)].append(now)
            if self.bluez.advertise_many(adverts) != len(adverts):
                sys.exit("The node stopped scanning.")
            count += len(adverts)

    def settle(self, patience_s: float = 60) -> tuple[int, int, list[float]]:
        """Adverts sent since the last call, how many the server lacks, and the rest's delays, in order."""
        sent, self.sent = self.sent, defaultdict(list)
        since, deadline = min(times[0] for times in sent.values()) - 0.001, clock.now() + patience_s
        total = sum(map(len, sent.values()))
        while True:
            time.sleep(1)
            arrived = _arrivals(since)
            delays_s = [b - a for key, times in sent.items() for a, (_, b) in zip(times, arrived[key], strict=False)]
            if len(delays_s) == total or clock.now() > deadline:
                return total, total - len(delays_s), sorted(delays_s)


def _arrivals(since: float) -> dict[tuple[str, str], list[tuple[float, float]]]:
    """When each sighting was heard and when it reached the server, both on this machine's uptime."""
    from accountability.storage.home import open_home

    open_home()
    from accountability.storage.ingest.contents import Contents
    from accountability.storage.ingest.models import StoredBatch
    from accountability.storage.journal.models import ClockMark

    mark = ClockMark.objects.get()
    ahead_s, arrived = mark.clock - mark.uptime, defaultdict(list)
    rows = StoredBatch.objects.filter(received__gte=since + ahead_s).exclude(boot="outage")
    for received, body in rows.values_list("received", "body"):
        for receiver, tag, _, at in Contents.unpack(body).sightings:
            if at >= since:
                arrived[receiver, tag].append((at, received - ahead_s))
    return defaultdict(list, {key: sorted(times) for key, times in arrived.items()})
