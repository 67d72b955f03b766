import re

import pytest
from websockets.exceptions import ConnectionClosed

from tests.support.server import PATIENCE_S, make_tokens, until


def add_webhook(server, dispatch):
    form = {"name": "CAD", "url": dispatch.url}
    assert server.http.post("/webhooks/", data=form, headers=server.headers("administrator")).is_redirect


def test_a_dead_endpoint_holds_up_nothing_and_a_killed_server_loses_no_message(server, start_dispatch):
    silent, down, good = (start_dispatch() for _ in range(3))
    silent.answer, down.answer = (lambda message: None), (lambda message: 503)
    for dispatch in (silent, down, good):
        add_webhook(server, dispatch)
    incident = server.open_incident()
    server.command(incident, "order", kind="evacuation")
    until(lambda: silent.requests, "the first try")
    server.command(incident, "mayday")
    until(lambda: good.types == ["order.given", "mayday.declared"], "the good endpoint")
    assert len(silent.requests) == 1  # still waiting for its first answer

    def settled():
        return "2 delivered" in server.get("/webhooks/", "administrator").text

    until(settled, "the deliveries to be recorded")
    server.kill()
    down.answer = lambda message: 200
    server.start()
    until(lambda: down.types == ["order.given", "mayday.declared"], "the queue to drain")
    assert len(good.requests) == 2


def test_several_workers_send_each_message_once_and_share_a_revocation(start_server, tmp_path, dispatch, postgres):
    env = {"DATABASE_URL": postgres.new_database()}
    tokens = make_tokens(tmp_path / "one", **env)
    workers = [start_server(home=tmp_path / name, env=env, tokens=tokens) for name in ("one", "two")]
    add_webhook(workers[0], dispatch)
    dispatch.answer = lambda message: dispatch.done.wait(0.15) or 200  # slow, so that both workers find work waiting
    incident = workers[0].open_incident()
    seqs = [workers[n % 2].command(incident, "mayday")["seq"] for n in range(10)]
    until(lambda: "10 delivered" in workers[1].get("/webhooks/", "administrator").text, "the deliveries")
    assert [message["seq"] for message in dispatch.taken] == seqs

    with workers[1].socket(incident, "viewer") as socket, pytest.raises(ConnectionClosed, match="4401"):
        page = workers[0].get("/access/tokens", "administrator").text
        revoke = re.search(r'href="([^"]+)">Revoke<span class="visually-hidden"> viewer<', page)[1]
        workers[0].post(revoke, {}, "administrator")
        for _ in range(2 * PATIENCE_S):
            socket.recv(PATIENCE_S)
