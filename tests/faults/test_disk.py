import asyncio

import psutil
import pytest

from accountability.live import service
from accountability.live.chores import disk
from accountability.live.errors import Unavailable
from accountability.live.writer import Writer
from accountability.storage.journal import clock
from tests.support.posting import Door, alerts, count, ingest, quick_policy
from tests.support.server import board_where, next_message, until


def notices(board):
    return {notice["kind"] for notice in board["notices"]}


def test_a_disk_that_takes_no_more_is_announced_acknowledges_nothing_and_is_recovered_from(server):
    door = Door()
    incident = door.set_up(server, policy=quick_policy(server, egress_s=3))
    commands, mayday = f"/api/v1/incidents/{incident}/commands", {"do": "mayday", "member": "102", "key": "tap"}
    process = psutil.Process(server.pid)
    unlimited = process.rlimit(psutil.RLIMIT_FSIZE)
    with server.socket(incident) as socket:
        server.command(incident, "order", kind="evacuation")
        process.rlimit(psutil.RLIMIT_FSIZE, (0, unlimited[1]))  # every write to a file now fails
        batch = door.batch()
        for refused in (server.post(commands, mayday), server.post("/api/v1/sightings", batch, "node")):
            assert (refused.status_code, "cannot store" in refused.text) == (503, True)
        assert board_where(socket, lambda board: "storage" in notices(board))["maydays"] == []
        next_message(socket)
        assert not any("heartbeat" in next_message(socket) for _ in range(4))
        assert "storage" in notices(server.board(incident))
        assert server.http.get("/health").status_code == 503

        process.rlimit(psutil.RLIMIT_FSIZE, unlimited)
        until(lambda: server.post(commands, mayday).is_success)
        until(lambda: server.post("/api/v1/sightings", batch, "node").is_success)
        board = board_where(socket, lambda board: not notices(board))
        assert len(board["maydays"]) == 1 and ("unaccounted", "101") in alerts(board)
        until(lambda: "heartbeat" in next_message(socket))
    assert count(server.journal(incident), "time_ran_out") == 1
    assert server.cli("verify").returncode == 0


@pytest.mark.django_db(transaction=True)
def test_the_last_of_the_disk_is_kept_for_peoples_commands(monkeypatch):
    incident = service.open_incident("House fire", "", "general", "Chief").id
    monkeypatch.setattr(disk, "RESERVE_BYTES", 2**62)
    loop = asyncio.new_event_loop()
    monkeypatch.setattr(service, "writer", Writer(loop))
    service.writer.start()
    try:
        with pytest.raises(Unavailable, match="disk is full"):
            ingest(Door(now=clock.now).batch())
        service.submit(incident, {"do": "mayday"}, "Chief")
        board = service.read_board(incident)
        assert (len(board["maydays"]), notices(board)) == (1, {"storage"})
    finally:
        service.writer.stop()
        loop.close()


def test_the_write_ahead_log_is_moved_into_the_database_while_serving(server):
    database = server.home / "parboard.sqlite3"
    server.open_incident(name="A name to look for")
    until(lambda: b"A name to look for" in database.read_bytes(), "a checkpoint")
