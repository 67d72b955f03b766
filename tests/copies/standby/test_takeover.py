"""Real servers and standbys. benchmarks/server_kills.py takes over fifty times."""

import os
import pty
import re
import sqlite3
from contextlib import ExitStack, closing

import httpx
import psutil

from tests.scanners.rig import start_node, write_config
from tests.setup.webhooks.conftest import dispatch, start_dispatch  # noqa: F401
from tests.support.posting import CREW, alerts, member, quick_policy
from tests.support.server import Server, board_where, next_message, until
from tests.support.standby import Cable, Tapper, role, until_in_step

# What is promised holds while the two answer each other within a second, which a busy machine cannot be made to do.
PATIENT = """
import sys
from accountability.storage.home import open_home
open_home()
from accountability.cli import main
from accountability.live import duty
from accountability.copies.standby import feeding, greeter, link
duty.IN_STEP_S = feeding.PATIENCE_S = greeter.TIMEOUT_S = link.CONNECT_S = 50
sys.exit(main())
"""


def stored(server, query):
    with closing(sqlite3.connect(f"{(server.home / 'parboard.sqlite3').as_uri()}?mode=ro", uri=True)) as database:
        return database.execute(query).fetchall()


def test_a_standby_takes_over_from_a_killed_server_that_returns(start_server, start_standby, dispatch, tmp_path):  # noqa: F811
    server = start_server(launcher=("-c", PATIENT))
    incident = server.open_incident()
    server.command(incident, "arrive", unit="E1", members=[CREW[0], {**CREW[1], "tags": ["badge:4471"]}])
    server.command(incident, "receiver", id="door", role="inside", post="Side A")
    standby = start_standby(server)
    assert server.board(incident)["standby"] == {
        "role": "server",
        "term": 1,
        "state": "in_step",
        "label": "Standby in step",
        "copies": [{"what": "Standby", "state": "in_step", "label": "Standby in step"}],
        "urls": [standby.url],
    }

    # It holds what was stored after it was first filled, and takes nothing itself.
    policy = quick_policy(server, egress_s=100)
    hook = {"name": "CAD", "url": dispatch.url}
    assert server.http.post("/webhooks/", data=hook, headers=server.headers("administrator")).status_code == 302
    with standby.socket(incident, max_queue=None) as socket:
        server.command(incident, "order", kind="evacuation")
        server.command(incident, "report", unit="E1", count=2)
        board_where(socket, lambda board: board["par"] and board["par"]["state"] == "filled")
        until(lambda: "heartbeat" in next_message(socket))
    refused = standby.post(f"/api/v1/incidents/{incident}/commands", {"do": "mayday"})
    assert (refused.status_code, refused.json()["server"]) == (503, server.url)
    assert "standby's copy" in standby.cli("token", "revoke", "viewer").stderr
    until(lambda: stored(standby, "SELECT state FROM webhooks_delivery") == [("delivered",)], "the order's webhook")

    with ExitStack() as stack:
        reader, port = pty.openpty()
        stack.callback(os.close, reader), stack.callback(os.close, port)
        badges = {"id": "door", "kind": "serial", "device": os.ttyname(port)}
        node = stack.enter_context(start_node(write_config(tmp_path, server.url, badges, token=server.tokens["node"])))
        stack.callback(node.kill)
        until(lambda: stored(standby, "SELECT 1 FROM ingest_storedbatch WHERE seq > 1"), "the node's batches")
        tapper = Tapper(incident, [server, standby])
        stack.callback(tapper.stop)
        tapper.until_more(10)
        server.kill()

        # Restarted with nothing to follow, it still has its copy, and does not pass that off as live.
        with standby.restart().socket(incident) as socket:
            messages = [next_message(socket) for _ in range(2)]
        assert [message["board"]["standby"]["label"] for message in messages] == ["Server lost"] * 2
        assert standby.cli("takeover").returncode == 0
        tapper.until_more(3)
        os.write(reader, b"4471\r\n")
        until(lambda: member(standby.board(incident), "102")["place"] == "inside", "the node to find the standby")

    assert tapper.noted(standby.journal(incident)) == tapper.acknowledged
    board = standby.board(incident)
    assert ("gap", None) in alerts(board) and member(board)["status"] != "confirmed"
    assert standby.post(f"/api/v1/incidents/{incident}/commands", {"do": "complete"}).status_code == 409
    assert standby.open_incident(policy=policy) > incident + 1

    server.start()
    assert "It was replaced by " + standby.url in server.output
    assert server.get(f"/api/v1/incidents/{incident}/board").json()["server"] == standby.url
    assert "This server was replaced" in server.get(f"/incidents/{incident}").text
    standby.command(incident, "mayday", member="102")
    until(lambda: len(dispatch.taken) > 1, "the mayday's webhook")
    assert [message["type"] for message in dispatch.taken] == ["order.given", "mayday.declared"]


def test_after_a_cut_link_the_old_server_stands_down_and_its_own_entries_are_shown(start_server, tmp_path):
    with closing(Cable()) as there, closing(Cable()) as back, ExitStack() as stack:
        server = start_server("--lan", "--bind", "127.0.0.1")
        there.to_port, incident = server.port, server.open_incident()
        server.command(incident, "arrive", unit="E1", members=CREW)
        code = re.search(r"--code (\S+)<", server.post("/standby/pair", None, "administrator").text)[1]
        args = ["--lan", "--bind", "127.0.0.1", "--follow", f"127.0.0.1:{there.port}", "--code", code]
        env = {"PARBOARD_URL": f"https://127.0.0.1:{back.port}"}
        standby = stack.enter_context(closing(Server(tmp_path / "home", server.tokens, args, env))).start()
        back.to_port = standby.port
        until_in_step(server)
        assert (standby.home / "ca.pem").read_bytes() == (server.home / "ca.pem").read_bytes()

        # A browser moves with its ticket, and is whom it was.
        ticket = server.get("/api/v1/standby/ticket").json()["ticket"]
        browser = stack.enter_context(httpx.Client(base_url=standby.url, verify=False, trust_env=False))
        browser.get("/standby/arrive")
        same_page = {"X-CSRFToken": browser.cookies["csrftoken"], "Origin": standby.url}
        assert browser.post("/standby/arrive", data={"ticket": ticket[:-8]}, headers=same_page).status_code == 401
        arrived = browser.post(
            "/standby/arrive", data={"ticket": ticket, "next": "//elsewhere.test"}, headers=same_page
        )
        assert arrived.json() == {"next": "/"}

        there.cut(), back.cut()
        mayday = {"do": "mayday", "member": "102", "key": "tap"}
        server.command(incident, **mayday)
        server.open_incident(name="Opened meanwhile")
        until(lambda: server.board(incident)["standby"]["state"] != "in_step")
        assert browser.post("/api/v1/takeover", headers=same_page).json() == {"term": 2}
        assert (role(server), role(standby), standby.board(incident)["maydays"]) == ("server", "server", [])

        with server.socket(incident, max_queue=None) as socket:
            there.mend(), back.mend()
            until(lambda: socket.close_code, "the old server to close its boards")
        assert role(server) == "replaced"
        assert server.post(f"/api/v1/incidents/{incident}/commands", {"do": "par"}).status_code == 503
        until(lambda: "old_server" in dict(alerts(standby.board(incident))), "the new board to be told")
        for page in (server.get("/standby/").text, standby.get("/standby/").text):
            assert "Opened meanwhile" in page and re.search(r"(?i)mayday.*Bo Lund", page)
        assert standby.board(incident)["maydays"] == []

        # The tablet's own resending is what brings its tap across.
        path = f"/api/v1/incidents/{incident}/commands"
        resent = standby.post(path, mayday | {"term": 1}).json()
        assert "before the takeover" in standby.post(path, {"do": "undo", "entry": resent["seq"], "term": 1}).text

        # The old server is paired again as the standby, and keeps what it had.
        server.kill()
        server.args += ["--follow", standby.url]
        server.env["PARBOARD_STANDBY_TOKEN"] = server.tokens["standby"]
        server.start()
        until_in_step(standby)
        until(lambda: server.journal(incident) == standby.journal(incident), "the two journals to be the same")
        assert len(list(server.home.glob("set-aside-*.zip"))) == 1


def test_a_standby_says_why_it_is_not_copying_and_follows_a_restored_server(server, start_standby, tmp_path):
    def page(of=None):
        return (of or standby).get("/standby/").text

    incident = server.open_incident()
    backup = tmp_path / "backup.zip"
    backup.write_bytes(server.post("/standby/backup", None, "administrator").content)
    standby = start_standby(server)
    server.command(incident, "mayday")
    until(lambda: standby.board(incident)["maydays"])
    server.kill()

    process = psutil.Process(standby.pid)
    unlimited = process.rlimit(psutil.RLIMIT_FSIZE)
    process.rlimit(psutil.RLIMIT_FSIZE, (4096, unlimited[1]))  # as good as a full disk
    assert "could not be stored" in standby.post("/api/v1/takeover", {}).text
    assert server.cli("restore", backup, "--replace").returncode == 0
    server.start()
    until(lambda: "File too large" in page(), "the standby to say what is wrong")
    assert "In step" not in page(server) and role(standby) == "standby" and standby.board(incident)["maydays"]

    process.rlimit(psutil.RLIMIT_FSIZE, unlimited)
    until(lambda: "old_server" in dict(alerts(standby.board(incident))), "what only the standby held to be shown")
    assert standby.board(incident)["maydays"] == [] and "mayday" in page(server).lower()
    assert len(list(standby.home.glob("set-aside-*.zip"))) == 1

    forget = re.search(r"/standby/peers/\d+/forget", server.get("/standby/", "administrator").text)[0]
    server.post(forget, None, "administrator")
    until(lambda: "answered 401" in page(), "the standby to say that the server lives, and refuses it")
