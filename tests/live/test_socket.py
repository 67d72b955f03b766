import gzip
import json

import psutil
import pytest
from websockets.exceptions import ConnectionClosed, InvalidStatus

from accountability.live.incidents.closed import SHORT_ENTRIES
from tests.support.posting import Door
from tests.support.server import PATIENCE_S, board_where, next_message, until


def test_the_first_message_is_the_board_and_every_socket_follows_a_command(shared_server):
    incident = shared_server.open_incident(name="Barn")
    with shared_server.socket(incident) as first, shared_server.socket(incident, "command") as second:
        board = json.loads(first.recv(PATIENCE_S))["board"]
        assert (board["name"], board["incident"]["id"], board["notices"]) == ("Barn", incident, [])
        seq = shared_server.command(incident, "mayday")["seq"]
        for socket in (first, second):
            assert board_where(socket, lambda board: board["seq"] >= seq)["maydays"]


def test_heartbeats_carry_the_incident_clock_and_name_the_last_push(shared_server):
    with shared_server.socket(shared_server.open_incident()) as socket:
        beats, push = [], None
        while len(beats) < 3:
            message = next_message(socket)
            push = message.get("push", push)
            if beat := message.get("heartbeat"):
                assert beat["push"] == push
                beats.append(beat["t"])
    assert 0 < beats[0] < beats[1] < beats[2]


def test_a_board_of_more_than_a_mebibyte_arrives_plain_or_zipped(shared_server):
    incident = shared_server.open_incident()
    for unit in range(5):
        members = [{"id": f"{unit}-{n}-{'0' * 100}", "name": "Ж" * 160} for n in range(400)]
        shared_server.command(incident, "arrive", unit=f"E{unit + 1}", members=members)
    with shared_server.socket(incident) as plain, shared_server.socket(incident, query="?gzip") as zipped:
        for data in (plain.recv(PATIENCE_S).encode(), gzip.decompress(zipped.recv(PATIENCE_S))):
            assert len(data) > 1 << 20
            assert len(json.loads(data)["board"]["members"]) == 2000
    shared_server.command(incident, "close")


def test_a_closed_incident_gives_its_last_board_and_still_has_a_heartbeat(shared_server):
    incident = shared_server.open_incident()
    with shared_server.socket(incident) as during:
        next_message(during)
        shared_server.command(incident, "close")
        board_where(during, lambda board: board["closed"])
    with shared_server.socket(incident) as after:
        assert next_message(after)["board"]["closed"]
        assert "heartbeat" in next_message(after)


def test_a_long_closed_incident_is_folded_by_another_process(shared_server):
    server, door, badges = shared_server, Door("long"), [f"badge:{n}" for n in range(400)]
    incident = door.set_up(server)
    server.command(incident, "arrive", unit="L2", members=[{"id": tag, "name": tag, "tags": [tag]} for tag in badges])
    for side in [door.inside, door.outside] * 4:
        batch = door.batch()
        batch["sightings"] = [[side, tag, -1, batch["now"]] for tag in badges]
        assert server.post("/api/v1/sightings", batch, "node").is_success
    assert server.command(incident, "close")["seq"] > SHORT_ENTRIES
    until(lambda: server.board(incident)["closed"] and psutil.Process(server.pid).children(), "a worker to read it")
    with server.socket(incident) as socket:
        assert next_message(socket)["board"]["closed"]
    assert server.get(f"/api/v1/incidents/{incident}/members/badge:7").json()["member"]["place"] == "outside"


@pytest.mark.parametrize("incident", [999_999, 10**30, "x"])
def test_there_is_no_socket_for_an_incident_that_does_not_exist(shared_server, incident):
    with pytest.raises(InvalidStatus, match="403"), shared_server.socket(incident):
        pass


@pytest.mark.parametrize(
    "messages", [["x" * 100_000], [["x" * 1000] * 100], ["x"] * 5000], ids=["large", "in parts", "many"]
)
def test_a_client_that_sends_much_is_cut_off(shared_server, messages):
    with shared_server.socket(shared_server.open_incident()) as socket:
        socket.send("a keep-alive is let be")
        until(lambda: "heartbeat" in next_message(socket))
        with pytest.raises(ConnectionClosed):
            for message in messages:
                socket.send(message)
            board_where(socket, lambda board: False)
