import pytest

from accountability.errors import ParboardError
from accountability.live import service
from accountability.storage.ingest import history, receivers
from accountability.storage.ingest.contents import Contents
from accountability.storage.ingest.intake import NotYourReceivers
from accountability.storage.ingest.models import Node, Receiver, StoredBatch, Tag
from accountability.storage.journal import clock
from accountability.storage.journal.models import Incident
from tests.support.posting import TAG, Door, ingest


@pytest.fixture
def door(later):
    door = Door(now=clock.now)
    later(1)
    return door


def heard_by():
    return {sighting.receiver for sighting in history.sightings(None, 0, clock.now())}


def test_a_repeat_is_stored_once_and_a_backlog_out_of_order_is_not_taken_for_one(door):
    first, second = door.batch(1), door.batch(1)
    for batch in (second, first, second, first):
        ingest(batch)
    assert list(StoredBatch.objects.order_by("id").values_list("seq", flat=True)) == [2, 1]


def test_two_nodes_may_use_the_same_boot_and_seq(door):
    ingest(door.batch(1), token_id=1)
    ingest(Door("b", clock.now).batch(boot=door.name), token_id=2)
    assert StoredBatch.objects.count() == 2


def test_one_bad_sighting_does_not_cost_the_rest(door):
    now = clock.now()
    bad = [["a-in", "phone", -60, now], ["a-in", TAG, 127, now], None, ["a-out", TAG, -60, now]]
    answer = ingest(door.batch(sightings=bad))
    assert [rejected.index for rejected in answer.rejected] == [0, 2]
    assert heard_by() == {"a-out"}


def test_a_receiver_is_the_first_nodes_until_it_is_freed(door, later):
    ingest(door.batch(), token_id=1)
    later(1)
    batch = door.batch(1)
    with pytest.raises(NotYourReceivers, match="'a-in' belongs to another node"):
        ingest(batch, token_id=2)
    assert heard_by() == set()
    assert receivers.free("a-in") and receivers.free("a-out")
    ingest(batch, token_id=2)
    assert heard_by() == {"a-in", "a-out"}


def test_a_node_cannot_speak_for_anothers_receiver_beside_its_own(door):
    ingest(door.batch(receivers={"a-in": False}), token_id=1)
    now = clock.now()
    answer = ingest(door.batch(sightings=[["a-out", TAG, -60, now], ["a-in", TAG, -60, now]]), token_id=2)
    assert [rejected.index for rejected in answer.rejected] == [1]
    assert heard_by() == {"a-out"}
    assert [cover.ok for cover in history.covers(["a-in"], 0, clock.now())] == [False]


def test_a_node_may_have_only_so_many_receivers(door):
    now = clock.now()
    answer = ingest(door.batch(receivers={}, sightings=[[f"r{n}", TAG, -60, now] for n in range(260)]))
    assert Receiver.objects.count() == receivers.MOST_A_NODE
    assert ["one too many" in rejected.why for rejected in answer.rejected] == [True] * 4


def test_nodes_receivers_and_tags_show_their_latest_word(door, later):
    ingest(door.batch())
    later(2)
    ingest(door.batch(1, batteries={TAG: 2900}, status={"version": "1.2", "backlog": 3}))
    assert (Node.objects.get().name, Node.objects.get().status["backlog"]) == ("Node 1", 3)
    assert Tag.objects.get().battery_mv == 2900
    receiver = Receiver.objects.get(id="a-in")
    assert receiver.working and receiver.rate_per_s == pytest.approx(10, abs=1)
    later(6)
    assert not receiver.working


def test_a_backlog_does_not_make_a_deaf_receiver_look_well(door, later):
    old = door.batch()
    later(10)
    ingest(door.batch(receivers={"a-in": False}))
    ingest(old | {"at": old["now"], "now": clock.now()})
    assert not Receiver.objects.get(id="a-in").ok


def test_a_receiver_that_is_heard_is_offered_until_it_is_placed(door):
    incident = service.open_incident("Fire", "", "general", "Chief").id
    ingest(door.batch(1))
    service.submit(incident, door.placings()[0], "Chief")
    assert service.read_board(incident)["offered"] == [{"id": "a-out", "node": "Node 1", "ok": True, "incident": None}]
    assert {sighting.receiver for sighting in history.incident_sightings(Incident.objects.get())} <= {"a-in"}


def test_sightings_stored_in_a_newer_format_are_refused():
    with pytest.raises(ParboardError, match="newer Parboard"):
        Contents.unpack(b"\xff")
