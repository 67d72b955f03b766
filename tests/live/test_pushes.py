import json

import pytest

from accountability.live.boards.pushes import Pusher
from accountability.live.engine import Engine


@pytest.fixture
def watching(door_and_incident):
    engine, incident = Engine(), door_and_incident[1]
    pusher = Pusher(engine)
    pusher.first(incident)
    pusher.due([incident])
    return engine, pusher, incident


def test_many_commands_close_together_make_one_push_of_the_newest_board(watching, later):
    engine, pusher, incident = watching
    seqs = [engine.command(incident, {"do": "note", "text": "Noted"}, "Chief")["seq"] for _ in range(5)]
    later(0.1)
    pushes, _ = pusher.due([incident])
    assert json.loads(pushes[incident].whole.text)["board"]["seq"] == seqs[-1]


def test_a_board_built_for_a_new_socket_also_goes_to_those_already_watching(watching):
    engine, pusher, incident = watching
    engine.command(incident, {"do": "mayday"}, "Chief")
    pusher.first(incident)
    pushes, _ = pusher.due([incident])
    assert json.loads(pushes[incident].whole.text)["board"]["maydays"]


def test_an_incident_gets_no_heartbeat_until_it_has_been_checked_against_the_database(watching, later):
    engine, pusher, incident = watching
    later(2)
    pusher.due([incident])
    assert pusher.level() == set()
    engine.tick(stale_s=0, watched=[incident])
    pusher.due([incident])
    assert pusher.level() == {incident}
