"""Two real workers on real PostgreSQL and Redis."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from types import SimpleNamespace

import psycopg
import pytest

from tests.support.county import Postgres, Redis
from tests.support.posting import WELL_INSIDE, WELL_OUTSIDE, Door, alerts, count, member, quick_policy
from tests.support.server import Server, board_where, make_tokens, next_message, until


@pytest.fixture(scope="module")
def county(tmp_path_factory):
    with ExitStack() as stack:
        postgres, redis = stack.enter_context(closing(Postgres())), stack.enter_context(closing(Redis()))
        env = {"DATABASE_URL": postgres.new_database(), "REDIS_URL": redis.url}
        home = tmp_path_factory.mktemp("county") / "home"
        workers = [stack.enter_context(closing(Server(home, env=env))) for _ in range(2)]
        with ThreadPoolExecutor() as pool:
            list(pool.map(Server.start, workers))  # both at once, on an empty database
        workers[0].tokens = workers[1].tokens = make_tokens(home, **env)
        quick_policy(workers[0], egress_s=2)
        yield SimpleNamespace(a=workers[0], b=workers[1], postgres=postgres, redis=redis, url=env["DATABASE_URL"])


def at_once(county, path, bodies, role="command"):
    """Send the bodies together, to each worker in turn."""
    with ThreadPoolExecutor(len(bodies)) as pool:
        return list(pool.map(lambda n: (county.a, county.b)[n % 2].post(path, bodies[n], role), range(len(bodies))))


def follows(county, incident, socket):
    seq = county.a.command(incident, "note", text="Still here")["seq"]
    return board_where(socket, lambda board: board["seq"] >= seq)


def test_a_node_on_one_worker_fills_the_par_on_a_board_on_another(county):
    door = Door("one")
    incident = door.set_up(county.b)
    with county.b.socket(incident, max_queue=None) as socket:
        until(lambda: door.send(county.a, WELL_INSIDE) and member(county.b.board(incident))["place"] == "inside")
        county.b.command(incident, "order", kind="evacuation")
        door.walk_out(county.a)
        until(lambda: door.send(county.a, WELL_OUTSIDE) and member(county.a.board(incident))["status"] == "seen")
        board_where(socket, lambda board: member(board)["status"] == "seen")
    places = [entry["place"] for entry in county.b.journal(incident) if entry["event"] == "tag_placed"]
    assert places.count("inside") == 1


def test_each_incident_is_tracked_by_one_worker_and_the_workers_share_them(county):
    incidents = [county.a.open_incident() for _ in range(6)]
    held = "SELECT objid::int, pid FROM pg_locks WHERE locktype = 'advisory' AND classid = 1 << 30"
    with psycopg.connect(county.url, autocommit=True) as database:

        def is_shared():
            holders = dict(database.execute(held).fetchall())
            return set(incidents) <= set(holders) and len({holders[id] for id in incidents}) == 2

        until(is_shared, "the other worker to take its share")


def test_a_batch_sent_to_both_workers_at_once_is_stored_once(county):
    door = Door("twice")
    door.set_up(county.a)
    for _ in range(10):
        answers = at_once(county, "/api/v1/sightings", [door.batch(WELL_INSIDE)] * 4, "node")
        assert [answer.status_code for answer in answers] == [200] * 4
    with psycopg.connect(county.url) as database:
        assert database.execute("SELECT count(*) FROM ingest_storedbatch WHERE boot = 'twice'").fetchone() == (10,)


def test_of_rival_commands_one_wins_and_a_key_counts_once_on_any_worker(county):
    incident = Door("rival").set_up(county.a)
    path = f"/api/v1/incidents/{incident}/commands"
    for _ in range(4):
        county.a.command(incident, "par")
        county.b.command(incident, "report", unit="E1", count=2)
        rivals = at_once(county, path, [{"do": "complete"}, {"do": "close_par", "reason": "Rival"}] * 2)
        assert sorted(answer.status_code for answer in rivals) == [200, 409, 409, 409]
    assert len({answer.text for answer in at_once(county, path, [{"do": "mayday", "key": "tap"}] * 6)}) == 1
    notes = at_once(county, path, [{"do": "note", "text": str(n)} for n in range(20)])
    assert len({answer.json()["seq"] for answer in notes}) == 20
    journal = county.b.journal(incident)
    assert (count(journal, "par_ended"), count(journal, "mayday_declared")) == (4, 1)
    assert county.a.cli("verify").returncode == 0


def test_incidents_opened_at_once_get_their_own_numbers_and_only_one_keeps_a_receiver(county):
    opened = [answer.json() for answer in at_once(county, "/api/v1/incidents", [{"name": "Fire"}] * 4)]
    assert len({incident["number"] for incident in opened}) == 4
    placing = Door("wanted").placings()[0]
    with ThreadPoolExecutor() as pool:
        list(pool.map(lambda n: (county.a, county.b)[n % 2].command(opened[n]["id"], **placing), range(4)))
    until(lambda: sorted(len(county.a.board(incident["id"])["receivers"]) for incident in opened) == [0, 0, 0, 1])


def test_each_deadline_fires_once(county):
    incidents = [Door(f"due{n}").set_up(county.a, policy="quick") for n in range(4)]
    for incident in incidents:
        county.b.command(incident, "order", kind="evacuation")
    for incident in incidents:
        until(lambda incident=incident: count(county.a.journal(incident), "time_ran_out"), "the deadline")
        assert all(("unaccounted", "101") in alerts(worker.board(incident)) for worker in (county.a, county.b))
        assert count(county.b.journal(incident), "time_ran_out") == 1


def test_when_a_worker_is_killed_the_other_takes_its_node_and_fires_its_deadline(county):
    door = Door("killed")
    incident = door.set_up(county.a, policy="quick")
    until(lambda: door.send(county.a, WELL_INSIDE) and member(county.a.board(incident))["place"] == "inside")
    with county.b.socket(incident, max_queue=None) as socket:
        county.a.command(incident, "order", kind="evacuation")
        county.a.kill()
        try:
            door.walk_out(county.b)
            until(lambda: door.send(county.b, WELL_OUTSIDE) and member(county.b.board(incident))["place"] == "outside")
            board_where(socket, lambda board: ("unaccounted", "102") in alerts(board))
        finally:
            county.a.start()
    assert member(county.a.board(incident))["place"] == "outside"
    assert count(county.a.journal(incident), "time_ran_out") == 1


def test_boards_carry_on_while_redis_is_flushed_dead_and_back(county):
    def both_have_joined():
        return county.redis.client.zcard("parboard:group:workers") >= 2

    incident = county.a.open_incident()
    with county.b.socket(incident, max_queue=None) as socket:
        until(both_have_joined)
        county.redis.client.flushall()
        follows(county, incident, socket)
        until(both_have_joined, "the workers to rejoin after the flush")
        county.redis.close()
        try:
            follows(county, incident, socket)
        finally:
            county.redis.start()
        until(both_have_joined, "the workers to rejoin after the restart")
        follows(county, incident, socket)


def test_a_socket_that_is_idle_past_the_time_outs_of_redis_stays_live(county):
    incident = county.a.open_incident()
    complaints = county.b.output.count("Redis")
    with county.b.socket(incident) as socket:
        until(lambda: next_message(socket).get("heartbeat", {"t": 0})["t"] > 7)
        follows(county, incident, socket)
    assert county.b.output.count("Redis") == complaints


def test_a_restart_of_postgresql_is_announced_and_survived(county):
    incident = county.a.open_incident()
    path, mayday = f"/api/v1/incidents/{incident}/commands", {"do": "mayday", "key": "tap"}
    with county.b.socket(incident, max_queue=None) as socket:
        next_message(socket)
        county.postgres.stop()
        try:
            assert county.a.post(path, mayday).status_code == 503
            board_where(socket, lambda board: "storage" in str(board["notices"]))
        finally:
            county.postgres.start()
        until(lambda: county.a.post(path, mayday).is_success)
        board_where(socket, lambda board: len(board["maydays"]) == 1)
        until(lambda: "heartbeat" in next_message(socket))


def test_a_worker_that_freezes_holding_a_lock_does_not_keep_it(county):
    incident = county.b.open_incident()
    commands = f"/api/v1/incidents/{incident}/commands"
    lock = "SELECT id FROM journal_incident WHERE id = %s FOR NO KEY UPDATE"
    waiting = "SELECT pid FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY(pg_blocking_pids(pid))"
    holding = "SELECT pid FROM pg_stat_activity WHERE pid = %s AND state = 'idle in transaction'"

    with ThreadPoolExecutor(1) as pool, psycopg.connect(county.url, autocommit=True) as database:
        try:
            # Frozen while it waits for the lock, the worker is handed the lock and cannot let go.
            with database.transaction():
                database.execute(lock, [incident])
                pool.submit(county.b.post, commands, {"do": "note", "text": "Caught"})
                (pid,) = until(lambda: database.execute(waiting).fetchone(), "the worker to wait for the lock")
                county.b.freeze()
            until(lambda: database.execute(holding, [pid]).fetchone(), "the frozen worker to hold the lock")
            assert county.a.post(commands, {"do": "mayday"}).status_code == 200
        finally:
            county.b.thaw()
    until(lambda: county.b.get(f"/api/v1/incidents/{incident}/board").json().get("maydays"))
