import re
import socket
import ssl
from concurrent.futures import ThreadPoolExecutor

import httpx
import pytest

from accountability.server.serving import cli
from tests.support.server import PATIENCE_S, board_where, next_message

MIB = 1 << 20


def test_an_empty_home_prints_a_link_for_the_first_administrator(start_server, tmp_path):
    server = start_server(home=tmp_path / "new")
    assert server.http.get(server.output.split()[-1]).status_code == 200
    assert server.http.get("/static/site/site.css").headers["content-type"].startswith("text/css")


def test_a_second_server_on_the_same_home_is_refused(shared_server):
    second = shared_server.cli("serve", "--port", "0")
    assert (second.returncode, "already using" in second.stderr) == (1, True)


def test_a_port_in_use_is_named(shared_server, tmp_path):
    other = type(shared_server)(tmp_path / "other").cli("serve", "--port", shared_server.port)
    assert other.returncode == 1
    assert other.stderr.startswith(f"parboard serve: cannot listen on 127.0.0.1 port {shared_server.port}")


@pytest.mark.parametrize("args", [["--port", "70000"], ["--bind", "nowhere"], ["--bind", "0.0.0.0"]])
def test_a_bad_port_or_plain_http_beyond_loopback_is_refused(args):
    with pytest.raises(SystemExit, match="2"):
        cli.main(args)


def test_https_carries_boards_and_limits_and_the_server_stops_cleanly_with_a_socket_open(start_server):
    server = start_server("--lan", "--bind", "127.0.0.1")
    incident = server.open_incident()
    assert server.http.post("/api/v1/sightings", content=bytes(2 * MIB)).status_code == 413
    with server.socket(incident) as board:
        next_message(board)
        server.command(incident, "mayday")
        board_where(board, lambda board: board["maydays"])
        assert server.stop() == 0
    assert "Traceback" not in server.output


@pytest.mark.parametrize("path", ["/api/v1/sightings", "/api/v1/incidents", "/access/sign-in"])
@pytest.mark.parametrize("chunked", [False, True])
def test_a_body_past_the_limit_gets_413(shared_server, path, chunked):
    body = (bytes(MIB // 4) for _ in range(5)) if chunked else bytes(MIB + 1)
    answer = shared_server.http.post(path, content=body, headers=shared_server.headers("node"))
    assert (answer.status_code, answer.json()) == (413, {"detail": "The body is over the limit of 1 MiB."})


def test_a_body_at_the_limit_is_read(shared_server):
    body = b'{"name": "Barn"}'.ljust(MIB)
    assert (
        shared_server.http.post("/api/v1/incidents", content=body, headers=shared_server.headers()).status_code == 200
    )


def test_a_huge_body_is_refused_before_any_of_it_is_sent(shared_server):
    with socket.create_connection(("127.0.0.1", shared_server.port), PATIENCE_S) as connection:
        connection.sendall(b"POST /roster/import HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9000000000\r\n\r\n")
        answer = connection.recv(1000)
    assert answer.startswith(b"HTTP/1.1 413") and b"16 MiB" in answer


def test_past_its_rate_a_token_is_told_when_to_try_again(server):
    def open_one(_):
        return httpx.post(f"{server.url}/api/v1/incidents", json={"name": ""}, headers=server.headers(), **options)

    options = {"trust_env": False, "verify": False, "timeout": PATIENCE_S}
    with ThreadPoolExecutor(4) as pool:
        refused = [answer for answer in pool.map(open_one, range(200)) if answer.status_code == 429]
    assert refused and refused[0].headers["Retry-After"] == "1"
    assert server.post("/api/v1/incidents", {"name": "Barn"}, "administrator").status_code == 200


ON_LOOPBACK = """
import sys
from accountability.cli import main
from accountability.storage.database import opened

def keep_to_loopback(**_):
    from accountability.server.serving import tablets
    tablets.EVERYWHERE, tablets.USUAL_PORT = "127.0.0.1", 0

opened.connect(keep_to_loopback)
sys.exit(main())
"""


def test_an_administrator_lets_tablets_join_with_no_restart_and_that_lasts(start_server):
    server = start_server(launcher=("-c", ON_LOOPBACK))

    def switch(wanted, role="administrator"):
        return server.http.post("/access/network", data={"open": wanted}, headers=server.headers(role)).status_code

    assert "Only this computer" in server.get("/access/tablets").text
    assert (switch("yes", "command"), switch("yes")) == (403, 302)
    link = server.http.post("/access/tablets", data={"role": "viewer"}, headers=server.headers()).text
    port, path = re.search(r"https://[^:]+:(\d+)(/access/join/\w+)", link).groups()
    server.restart()
    trust = ssl.create_default_context(cafile=server.home / "ca.pem")
    with httpx.Client(
        base_url=f"https://127.0.0.1:{port}", verify=trust, trust_env=False, timeout=PATIENCE_S
    ) as tablet:
        assert tablet.get(path).status_code == 200
        switch("no")
        with pytest.raises(httpx.TransportError):
            tablet.get("/health")
