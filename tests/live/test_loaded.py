import pytest

from accountability.live import service
from accountability.live.engine import Engine
from accountability.live.errors import Unavailable
from accountability.live.incidents.claims import Claims
from accountability.storage.ingest.intake import PostedBatch
from accountability.storage.journal import clock
from accountability.storage.journal.models import Incident, Line
from scanners.wire import Batch
from tests.support.posting import alerts, ingest, member

INSIDE, WAY_OUT, OUTSIDE = [1] * 12, [0.8, 0.5, 0.2, -0.2, -0.5, -0.8], [-1] * 16


def post(engine, batch):
    engine.ingest([PostedBatch(Batch(**batch), 1, "Node", clock.now())])


def events(kind):
    return Line.objects.filter(text__contains=f'"event":"{kind}"').count()


@pytest.fixture
def walk(door_and_incident, later):
    def walk(depths, send=ingest):
        for depth in depths:
            later(0.5)
            send(door_and_incident[0].batch(depth))

    return walk


def test_an_exit_is_found_though_the_incident_is_loaded_afresh_for_every_batch(door_and_incident, walk):
    _, incident = door_and_incident
    walk(INSIDE)
    assert member(service.read_board(incident))["place"] == "inside"
    service.submit(incident, {"do": "order", "kind": "evacuation"}, "Chief")
    walk(WAY_OUT + OUTSIDE)
    assert member(service.read_board(incident))["status"] == "seen"
    assert events("tag_placed") <= 4


class NoClaims(Claims):
    def of(self, incident_id):
        return None


def test_two_workers_that_share_a_nodes_batches_agree_though_only_one_tracks(door_and_incident, walk):
    _, incident = door_and_incident
    workers = [Engine(), Engine(NoClaims())]
    walk(INSIDE + WAY_OUT + OUTSIDE, lambda batch: (post(workers[batch["seq"] % 2], batch), workers[0].tick(0, [])))
    places = [member(worker.current(incident).scene.board(0))["place"] for worker in workers]
    assert places == ["outside", "outside"]
    assert events("tag_placed") <= 3


def test_a_backlog_from_before_the_order_does_not_fill_its_par(door_and_incident, walk, later):
    _, incident = door_and_incident
    backlog = []
    walk(INSIDE + WAY_OUT + OUTSIDE, backlog.append)
    later(1)
    service.submit(incident, {"do": "order", "kind": "evacuation"}, "Chief")
    for batch in backlog:
        ingest(batch | {"at": batch["now"], "now": clock.now()})
    row = member(service.read_board(incident))
    assert (row["place"], row["status"]) == ("outside", "waiting")


@pytest.mark.parametrize("late", [False, True], ids=["read again after a restart", "arriving late"])
def test_what_a_receiver_heard_inside_is_not_taken_for_the_zone_it_moved_to(door_and_incident, walk, later, late):
    door, incident = door_and_incident
    walk(INSIDE)
    backlog = []
    walk(INSIDE, backlog.append if late else ingest)
    later(0.1)
    service.submit(incident, {"do": "receiver", "id": door.inside, "role": "zone", "post": "Rehab"}, "Chief")
    for batch in backlog:
        ingest(batch | {"at": batch["now"], "now": clock.now()})
    assert member(service.read_board(incident))["place"] == "inside"


def test_the_age_of_evidence_outlives_a_restart(door_and_incident, walk):
    _, incident = door_and_incident
    engine = Engine()
    walk(INSIDE * 4 + [None] * 70, lambda batch: (post(engine, batch), engine.refresh([incident])))
    heard_at = member(engine.current(incident).scene.board(0))["heard_at"]
    assert heard_at > 15
    assert member(service.read_board(incident))["heard_at"] == heard_at


def test_a_silent_node_shows_with_no_traffic_at_all(door_and_incident, walk, later):
    engine = Engine()
    walk([None], lambda batch: post(engine, batch))
    later(5)
    engine.tick(stale_s=0, watched=[])
    assert events("receiver_health_changed") == 2
    assert ("receiver_down", "a-in") in alerts(service.read_board(door_and_incident[1]))


def test_a_damaged_incident_does_not_stop_anothers_deadline(door_and_incident, later):
    damaged = service.open_incident("Damaged", "", "general", "Chief")
    damaged.lines.update(text="{")
    service.submit(door_and_incident[1], {"do": "order", "kind": "evacuation"}, "Chief")
    later(121)
    engine = Engine()
    assert [bool(engine.load(id)) for id in (damaged.id, door_and_incident[1])] == [True, False]
    engine.tick(stale_s=0, watched=[])
    assert events("time_ran_out") == 1


def test_a_command_that_could_not_be_stored_leaves_no_trace_on_the_board(door_and_incident):
    _, incident = door_and_incident
    engine = Engine()
    seq = engine.current(incident).row.seq
    in_the_way = Line.objects.create(incident=Incident.objects.get(), seq=seq + 1, text="", hash="")
    with pytest.raises(Unavailable):
        engine.command(incident, {"do": "mayday"}, "Chief")
    in_the_way.delete()
    assert engine.current(incident).scene.board(0)["maydays"] == []
    assert [notice["kind"] for notice in engine.notices.current()] == ["storage"]
