"""A stand-in BlueZ, real bleak in a real node, a real Daphne, and Chromium."""

import threading

import pytest
from playwright.sync_api import expect

from tests.scanners.rig import ble, start_node, write_config
from tests.support.bluez import ibeacon, ibeacon_tag
from tests.support.server import until

ADAPTERS = {"a-in": "hci0", "a-out": "hci1"}
SPOTS = {"lawn": (-89, -55), "hall": (-55, -89)}
CREW = {1: "Ada Frost", 2: "Ben Osei", 3: "Cal Rivera"}
BEAT_S = 0.15


class Air(threading.Thread):
    """Keeps each member's tag advertising from where the member stands."""

    def __init__(self, bluez):
        super().__init__()
        self.bluez, self.spots, self.done, self.beats = bluez, {}, threading.Event(), 0

    def run(self):
        while not self.done.wait(BEAT_S):
            self.beats += 1
            self.bluez.advertise_many(
                [
                    (adapter, f"C0:00:00:00:00:0{minor}", rssi + self.beats % 3, ibeacon(1, minor))
                    for minor, spot in self.spots.items()
                    for adapter, rssi in zip(ADAPTERS.values(), SPOTS[spot], strict=True)
                ]
            )

    def put(self, spot, *minors):
        self.spots = dict.fromkeys(minors, spot)

    def stay(self, seconds):
        """Waits for that many seconds' worth of adverts, which a busy machine takes longer to send."""
        enough = self.beats + seconds / BEAT_S
        until(lambda: self.beats >= enough, "the adverts")


@pytest.fixture
def fire(bluez, server, tmp_path):
    """An evacuation, with a crew of three out of earshot inside and 15 s to come out."""
    for adapter in ADAPTERS.values():
        bluez.add_adapter(adapter)
    receivers = [ble(id, adapter) for id, adapter in ADAPTERS.items()]
    node = start_node(write_config(tmp_path, server.url, *receivers, token=server.tokens["node"]), env=bluez.env)
    air = Air(bluez)
    air.start()
    try:
        general = server.cli("policy", "new", "quick")
        pack = server.home / "policies" / "quick.toml"
        assert "egress_s = 120" in pack.read_text(), general
        pack.write_text(pack.read_text().replace("egress_s = 120", "egress_s = 15"))
        incident = server.open_incident(policy="quick")
        until(lambda: {receiver["id"] for receiver in server.board(incident)["offered"]} == set(ADAPTERS))
        server.command(incident, "receiver", id="a-in", role="inside", post="Side A")
        server.command(incident, "receiver", id="a-out", role="outside", post="Side A")
        members = [{"id": str(n), "name": name, "tags": [ibeacon_tag(1, n)]} for n, name in CREW.items()]
        server.command(incident, "arrive", unit="E1", members=members)
        for spot, place in (("lawn", "outside"), ("hall", "inside")):
            air.put(spot, *CREW)
            until(lambda place=place: {m["place"] for m in server.board(incident)["members"]} == {place}, place)
        server.command(incident, "assign", unit="E1", division="Division 2", task="Fire attack")
        air.put("hall")
        server.command(incident, "order", kind="evacuation")
        yield incident, air
    finally:
        air.done.set()
        air.join()
        node.terminate()
        node.wait()


def statuses(server, incident):
    return {member["id"]: member["status"] for member in server.board(incident)["members"]}


def test_the_par_fills_on_screen_and_the_missing_member_is_flagged(fire, server, open_page):
    incident, air = fire
    page = open_page(f"{server.url}/incidents/{incident}/", server.tokens["command"])
    expect(page.locator("#head")).to_contain_text("0 of 3")
    air.put("hall", 1, 2)
    air.stay(2)
    air.put("lawn", 1, 2)
    expect(page.locator("#head")).to_contain_text("2 of 3")
    attention = page.locator("#attention")
    expect(attention).to_contain_text("unaccounted", ignore_case=True)
    for words in ("Cal Rivera", "E1", "Division 2", "Side A"):
        expect(attention).to_contain_text(words)
    expect(attention).not_to_contain_text("Ada Frost")
    assert statuses(server, incident) == {"1": "seen", "2": "seen", "3": "unaccounted"}


def test_an_exit_during_which_the_server_was_killed_still_fills_the_par(fire, server):
    incident, air = fire
    air.put("hall", *CREW)
    air.stay(2)
    server.kill()
    air.put("lawn", *CREW)
    air.stay(8)
    air.put("lawn")  # gone before the server is back, so only the node's spool knows
    server.start()
    until(lambda: server.board(incident)["par"]["state"] == "filled", "the PAR to fill")
    assert set(statuses(server, incident).values()) == {"seen"}
