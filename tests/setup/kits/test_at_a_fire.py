"""Kits at work, from a node's batches to the board."""

import pytest

from accountability.live import service
from accountability.setup.kits.editing import save_kit
from accountability.setup.kits.models import Kit
from accountability.setup.kits.placing import place_kit
from accountability.storage.journal import clock
from tests.support import rosters

OFFICER, DRIVER, CHIEF = (rosters.ROWS[n][-1] for n in (0, 1, 5))


class Fire:
    def __init__(self, incident, node, pass_time):
        self.id, self.node, self.pass_time = incident.id, node, pass_time

    def do(self, command, **fields):
        service.submit(self.id, {"do": command, **fields}, "Test")

    def hear(self, seconds, levels, tags=(OFFICER,), **report):
        self.pass_time(seconds)
        now = clock.now()
        times = [now - n / 4 for n in reversed(range(4 * seconds))]
        heard = [[id, tag, dbm, at] for at in times for id, dbm in levels.items() for tag in tags]
        self.node.report(heard, since=now - seconds, **report)

    def member(self, id="0011"):
        return next(member for member in service.read_board(self.id)["members"] if member["id"] == id)


@pytest.fixture
def fire(incident, node, pass_time):
    rosters.load(rosters.CLEAN)
    return Fire(incident, node, pass_time)


def test_a_member_deep_inside_stays_there_while_the_outside_receiver_is_down(fire):
    for id, role in (("a-in", "inside"), ("a-out", "outside")):
        fire.do("receiver", id=id, role=role, post="Side A", calibration={"version": 2, "gain_db": 2})
    fire.do("arrive", unit="E1")
    fire.hear(6, {"a-in": -58, "a-out": -88})
    fire.hear(22, {"a-in": -80})
    fire.do("mayday", member="0011")
    fire.hear(15, {"a-in": -80}, down=["a-out"])
    assert fire.member()["place"] == "inside"
    assert "doorway" not in fire.member()["last_known"]


def test_one_receiver_gives_arrivals_and_a_place_to_report(fire):
    kit = Kit()
    save_kit(kit, "First kit", True, [("post", "command_post", "")])
    assert place_kit(kit, fire.id, "Test").warnings == []

    def at_the_post(*tags):
        fire.hear(6, {"post": -55}, tags, receivers=["post"])

    at_the_post(OFFICER, DRIVER)
    assert fire.member()["proposal"] == "arrived"
    fire.do("arrive", unit="E1")
    assert (fire.member()["unit"], fire.member()["proposal"]) == ("E1", None)
    assert service.read_board(fire.id)["alerts"] == []

    fire.do("arrive", unit="BC1")
    fire.do("order", kind="evacuation")
    at_the_post(CHIEF)
    assert fire.member("0031")["status"] == "seen"
