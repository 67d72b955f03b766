"""A receiver must prove that it hears, whatever its node says."""

import pytest

from accountability.scene import Scene
from tests.support.ground import Ground, tag

BEACON = tag("beacon")
CALIBRATION = {"version": 2, "reference": {"tag": BEACON, "level_dbm": -55, "per_s": 4}}


class Watched(Ground):
    """`passes` is what the inside receiver makes of each reading at each time, while its node says that all is well."""

    def __init__(self, reference=True):
        super().__init__()
        self.reference, self.passes = reference, lambda rssi_dbm, at: rssi_dbm
        self.do("remove_receiver", id="c-in")
        if reference:
            self.do("receiver", id="a-in", role="inside", post="Side A", calibration=CALIBRATION)
        self.arrive("E1", "a")
        self.do("order", kind="evacuation")
        self.stand("lawn", "a")
        assert self.state("a") == ("outside", "seen")

    def _deliver(self, receiver, heard, since, until, ok):
        if receiver == "a-in":
            heard = heard + [(BEACON, -55)] * self.reference
            heard = [(id, passed) for id, rssi_dbm in heard if (passed := self.passes(rssi_dbm, until))]
        super()._deliver(receiver, heard, since, until, ok)

    def is_proven(self, id):
        return next(receiver["proven"] for receiver in self.board["receivers"] if receiver["id"] == id)


def stalled(rssi_dbm, at):
    return None


def once_in_ten_seconds(rssi_dbm, at):
    return rssi_dbm if at % 10 == 0 else None


def blocked(rssi_dbm, at):
    return rssi_dbm - 15


@pytest.mark.parametrize("fault", [stalled, once_in_ten_seconds, blocked])
def test_a_receiver_that_loses_its_reference_is_down_within_seconds_and_until_it_hears_it_again(fault):
    g = Watched()
    assert (g.is_proven("a-in"), g.alerts("receiver_down"), g.member(BEACON)) == (True, [], None)
    g.passes = fault
    g.wait(4)
    for _ in range(20):
        assert g.alerts("receiver_down") == ["a-in"]
        g.wait(1)
    g.passes = lambda rssi_dbm, at: rssi_dbm
    g.wait(3)
    assert g.alerts("receiver_down") == []


def test_an_exit_in_the_first_seconds_of_a_stall_is_taken_back():
    g = Watched()
    g.stand("hall", "a")
    g.passes = stalled
    g.stand("lawn", "a", seconds=6)
    assert g.member("a")["place"] != "outside"


def test_a_restart_does_not_take_a_working_receiver_for_deaf():
    g = Watched()
    g.restart()
    g.wait(6)
    assert not [entry for entry in g.entries if getattr(entry.event, "ok", True) is False]


@pytest.mark.parametrize("fault", [stalled, once_in_ten_seconds])
def test_with_no_reference_a_member_who_goes_in_unheard_is_never_seen_without_an_alert(fault):
    g = Watched(reference=False)
    assert (g.is_proven("a-in"), g.alerts("unproven_receiver")) == (False, [])
    g.passes = fault
    g.stand("hall", "a", seconds=4)
    g.stand("unheard", "a", seconds=7)
    assert g.member("a")["status"] != "seen" or g.alerts("unproven_receiver") == ["a-in"]
    assert fault is not stalled or g.member("a")["status"] == "seen"


def test_a_node_that_watches_a_reference_itself_proves_its_receiver():
    g = Watched(reference=False)
    g.scene.cover("a-in", g.t, g.t, True, proven=True)
    assert g.is_proven("a-in")


def test_a_checkpoint_carries_the_warnings_to_a_worker_that_does_not_track_and_over_a_restart():
    g = Watched(reference=False)
    for step in range(20):
        g.scene.hear("a-out", tag("a"), -55, g.t - step / 4, 1 + step % 2)
    g.wait(1)
    other = Scene()
    for entry in g.entries:
        other.load(entry)
    other.restore_freshness(g.scene.freshness())
    assert other.board(g.t) == g.board
    g.restart()
    g.wait(10)
    assert (g.alerts("shared_tag"), g.member("a")["place"]) == (["a"], "door")


def test_a_member_who_was_sent_in_gets_no_fresh_evidence_from_a_roofs_level(ground):
    ground.arrive("L1", "a", division="Roof")
    ground.arrive("L2", "b")
    for step in range(40):
        for id in "ab":
            ground.scene.hear("a-out", tag(id), -70, step / 4)
    ground.wait(11)
    assert set(ground.scene.freshness()["newest"][0][:2]) == {tag("b"), "outside"}
    assert len(ground.scene.freshness()["newest"]) == 1
