"""`serve --lan`, reached over loopback."""

import hashlib
import html
import json
import re
import shutil
import socket
import ssl
import subprocess
import time
from pathlib import Path

import httpx
import pytest
from websockets.sync.client import connect

from tests.setup.gateways.devices import ingics, line
from tests.support.server import PATIENCE_S, Server, make_tokens, until


@pytest.fixture(scope="module")
def lan(tmp_path_factory):
    home = tmp_path_factory.mktemp("lan") / "home"
    server = Server(home, make_tokens(home), ["--lan"])
    yield server.start()
    server.close()


@pytest.fixture
def plain(lan):
    with httpx.Client(base_url=f"http://127.0.0.1:{lan.port}", trust_env=False, timeout=PATIENCE_S) as client:
        yield client


@pytest.fixture
def trust(plain):
    return ssl.create_default_context(cadata=plain.get("/ca.pem").text)


def test_a_new_tablet_is_led_over_plain_http_to_the_certificate_whose_fingerprint_was_printed(lan, plain):
    page = plain.get("/", follow_redirects=True).text
    shown = hashlib.sha256(plain.get("/ca.crt").content).digest().hex(" ").upper()
    assert shown in page
    assert shown in lan.output
    assert f'href="https://127.0.0.1:{lan.port}/"' in page
    assert plain.get("/static/access/access.css").status_code == 200


def test_plain_http_reaches_nothing_else(lan, plain):
    assert plain.get("/access/sign-in").headers["location"] == "/trust"
    refused = [plain.get("/api/v1/me", headers=lan.headers()), plain.post("/api/v1/sightings"), plain.post("/trust")]
    assert [(answer.status_code, "https://" in answer.text) for answer in refused] == [(426, True)] * 3
    with pytest.raises(Exception, match="426"):
        connect(f"ws://127.0.0.1:{lan.port}/ws/incidents/1", additional_headers=lan.headers(), proxy=None)


@pytest.mark.parametrize("address", ["127.0.0.1", "127.8.4.2"], ids=["known at the start", "never seen before"])
def test_the_certificate_follows_the_address_with_no_restart(lan, trust, address):
    with httpx.Client(verify=trust, trust_env=False, timeout=PATIENCE_S) as client:
        assert client.get(f"https://{address}:{lan.port}/api/v1/me", headers=lan.headers()).json()["role"] == "command"


def test_a_board_works_over_tls_under_a_local_name(lan, trust):
    url = f"wss://bc1.lan:{lan.port}/ws/incidents/{lan.open_incident()}"
    sock = socket.create_connection(("127.0.0.1", lan.port))
    with connect(
        url, sock=sock, ssl=trust, additional_headers=lan.headers(), origin=f"https://bc1.lan:{lan.port}"
    ) as ws:
        assert "board" in json.loads(ws.recv(PATIENCE_S))


def test_a_tablet_can_join_by_the_name_that_outlasts_the_address(lan, plain):
    name = f"parboard-{hashlib.sha256(plain.get('/ca.crt').content).hexdigest()[:6]}.local"
    page = lan.http.post("/access/tablets", data={"role": "viewer", "by_name": "on"}, headers=lan.headers()).text
    assert f"https://{name}:{lan.port}/access/join/" in page


def test_a_tablet_is_shown_both_codes(lan):
    page = lan.http.post("/access/tablets", data={"role": "viewer"}, headers=lan.headers()).text
    assert page.count('class="qr"') == 2
    assert f":{lan.port}/access/join/" in page


@pytest.mark.parametrize("noise", [b"", b"\x16", b"\x16\x03\x01\x00\x05hello", b"\x00\xff\r\n\r\n"])
def test_a_broken_greeting_harms_nobody_else(lan, noise):
    with socket.create_connection(("127.0.0.1", lan.port)) as sock:
        sock.sendall(noise)
        assert lan.http.get("/health").status_code == 200
    assert "Traceback" not in lan.output


def test_a_gateway_with_mbedtls_posts_with_checks_off_or_with_the_certificate_from_its_page(lan, tmp_path):
    if not shutil.which("gcc") or not Path("/usr/include/mbedtls").exists():
        pytest.skip("gcc and libmbedtls-dev are not installed")
    libraries = ["-lmbedtls", "-lmbedx509", "-lmbedcrypto"]
    subprocess.run(["gcc", Path(__file__).with_name("gateway.c"), "-o", tmp_path / "gateway", *libraries], check=True)
    page = lan.http.post("/nodes/gateway", data={"name": "Door"}, headers=lan.headers("administrator")).text
    path = re.search(r"/api/v1/gateways/ingics\?token=[\w-]+", page)[0]
    authority = html.unescape(re.search(r"-----BEGIN.*END CERTIFICATE-----", page, re.DOTALL)[0])
    name = re.search(r"parboard-\w+\.local", page)[0]

    def post(*checks):
        body = ingics(line(f"{time.time():.3f}")).decode()
        request = (
            f"POST {path} HTTP/1.1\r\nHost: {name}\r\nConnection: close\r\nContent-Length: {len(body)}\r\n\r\n{body}"
        )
        command = [tmp_path / "gateway", str(lan.port), request, *checks]
        return subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE_S).stdout

    def yields_a_sighting(*checks):
        """Every post must be taken. One that is slow, or stamped on the whole second, yields no sighting yet."""
        answer = post(*checks)
        assert '"receiver": "ingics-ac0000000001"' in answer
        return '"sightings": 1' in answer

    until(yields_a_sighting, "a sighting with checks off")
    until(lambda: yields_a_sighting(authority, name), "a sighting with the certificate checked")
    assert "handshake" in post(authority, "example.com")
