from contextlib import ExitStack, closing

from tests.support.county import Postgres
from tests.support.posting import CREW
from tests.support.server import Server, board_where, make_tokens, until
from tests.support.standby import follow, role


def command(server, incident, do, **fields):
    """PostgreSQL cuts off a worker that a busy machine has held up for 3.5 s. It then asks for the tap again."""
    path, tap = f"/api/v1/incidents/{incident}/commands", {"do": do, "key": do, **fields}
    assert until(lambda: (answer := server.post(path, tap)).status_code != 503 and answer).status_code == 200


def test_a_county_takes_over_on_a_streaming_replica_and_the_old_workers_stand_down(tmp_path):
    with ExitStack() as stack:
        primary = stack.enter_context(closing(Postgres()))
        env, home = {"DATABASE_URL": primary.url()}, tmp_path / "home"
        server = stack.enter_context(closing(Server(home, make_tokens(home, **env), env=env))).start()
        replica = stack.enter_context(closing(Postgres(replica_of=primary)))
        standby = stack.enter_context(closing(follow(server, tmp_path / "standby", DATABASE_URL=replica.url())))

        incident = server.open_incident()
        command(server, incident, "arrive", unit="E1", members=CREW)
        until(lambda: standby.get(f"/api/v1/incidents/{incident}").is_success)
        with standby.socket(incident, max_queue=None) as socket:
            command(server, incident, "mayday", member="102")
            board_where(socket, lambda board: board["maydays"] and board["standby"]["state"] == "in_step")
            assert standby.post(f"/api/v1/incidents/{incident}/commands", {"do": "par"}).status_code == 503
            server.freeze()
            assert standby.post("/api/v1/takeover", {}).json() == {"term": 2}
            command(standby, incident, "par")
            board = board_where(socket, lambda board: board["par"])
        assert sum("standby took over" in str(entry) for entry in standby.journal(incident)) == 1
        assert board["maydays"] and board["standby"]["role"] == "server"
        server.thaw()
        until(lambda: role(server) == "replaced")
