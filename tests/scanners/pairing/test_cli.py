"""`parboard-scanner pair` against a real server, real mDNS on loopback, and a stand-in BlueZ."""

import errno
import re
import shutil
import ssl
import stat
import subprocess
import sys
import threading
from contextlib import contextmanager
from datetime import UTC, datetime
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

from scanners.cli import main
from scanners.config import load_config
from scanners.link import Link
from scanners.pairing.code import Code
from scanners.servers import Servers
from tests.scanners.rig import advertising
from tests.support.bluez import ibeacon
from tests.support.controller import Dongle, Kernel
from tests.support.server import Server, until

# zeroconf listens on the wildcard address whatever it is told, so this server's sockets are tied to loopback.
ON_LOOPBACK = """
import socket, sys
bind = socket.socket.bind
def bind_to_loopback(self, address):
    if self.family == socket.AF_INET:
        self.setsockopt(socket.SOL_SOCKET, socket.SO_BINDTODEVICE, b"lo")
    bind(self, address)
socket.socket.bind = bind_to_loopback
from accountability.cli import main
sys.exit(main())
"""
ADDRESSES = ["00:1A:7D:00:AB:01", "00:1A:7D:00:AB:02"]


@pytest.fixture(scope="module")
def lan(home_template, tmp_path_factory):
    home = shutil.copytree(home_template[0], tmp_path_factory.mktemp("lan") / "home")
    args, env = ("--lan", "--bind", "127.0.0.1"), {"PARBOARD_MDNS": "127.0.0.1"}
    server = Server(home, home_template[1], args, env, launcher=("-c", ON_LOOPBACK))
    try:
        yield server.start()
    finally:
        server.close()


@pytest.fixture
def config(tmp_path):
    return tmp_path / "etc" / "node.toml"


@pytest.fixture
def pair(bluez, config, capsys, monkeypatch):
    """Runs the command, and returns its exit status and all that it printed."""
    monkeypatch.setattr("scanners.pairing.choosing.FIRST_S", 0.2)
    monkeypatch.setattr("scanners.pairing.choosing.MEASURE_S", 2.5)
    bluez.add_adapter("hci0", ADDRESSES[1])
    bluez.add_adapter("hci1", ADDRESSES[0])

    def run(code, *options, name="Door A"):
        status = main(["pair", code, "--config", str(config), "--name", name, "--interface", "127.0.0.1", *options])
        return status, "".join(capsys.readouterr())

    return run


def new_code(server):
    page = server.post("/nodes/pair", None, "administrator").text
    return re.search(r"pair ([0-9A-Z-]{19})", page)[1]


def test_a_code_alone_finds_the_server_and_gives_a_node_that_reports(lan, pair, bluez, config):
    status, output = pair(new_code(lan), "--wait", "60")
    assert status == 0, output
    written = load_config(config)
    assert written.server == lan.url
    assert written.token not in output
    assert "door-a-ab01 is not measured. No tag is close" in output
    assert written.ca_path.read_bytes() == (lan.home / "ca.pem").read_bytes()
    assert [(r.id, r.adapter) for r in written.receiver] == [
        ("door-a-ab01", ADDRESSES[0]),
        ("door-a-ab02", ADDRESSES[1]),
    ]
    assert stat.S_IMODE(config.stat().st_mode) == 0o600

    with subprocess.Popen([sys.executable, "-m", "scanners", "run", "--config", config]) as node:
        try:
            until(lambda: lan.get("/nodes/").text.count(">Hearing<") == 2, "both receivers on the nodes page")
        finally:
            node.kill()


def test_a_code_works_once_and_a_configuration_is_replaced_only_when_asked(lan, pair, config):
    code, second = new_code(lan), new_code(lan)
    address = f"127.0.0.1:{lan.port}"
    assert pair(code, "--server", address, name='Rear "C" \\ é')[0] == 0
    first = config.read_text()
    assert load_config(config).receiver[0].id == "rear-c-é-ab01"

    assert "already used" in pair(code, "--server", address, "--force")[1]
    assert "Add --force" in pair(second, "--server", address)[1]
    assert config.read_text() == first

    assert pair(second, "--server", address, "--force", name="Rear")[0] == 0
    assert config.read_text() != first == config.with_name("node.toml.bak").read_text()


def test_a_node_with_no_adapter_keeps_its_code(lan, pair, bluez, config):
    code = new_code(lan)
    bluez.unplug("hci0")
    bluez.unplug("hci1")
    assert "No Bluetooth adapter" in pair(code, "--server", lan.url)[1]
    assert not config.exists()
    assert pair(code, "--server", lan.url, "--no-ble")[0] == 0


def test_a_server_on_loopback_is_paired_over_plain_http(server, pair, config):
    code = new_code(server)
    assert "not started with --lan" in pair(code)[1]
    assert "did not answer in HTTPS" in pair(code, "--server", f"127.0.0.1:{server.port}")[1]
    assert pair(code, "--server", server.url)[0] == 0
    assert (load_config(config).server, load_config(config).ca) == (server.url, None)


def test_a_code_for_an_authority_is_never_sent_over_plain_http(lan, pair):
    assert "was not sent" in pair(new_code(lan), "--server", f"http://127.0.0.1:{lan.port}")[1]


def test_a_code_that_no_server_knows_ends_the_search_in_words(pair, config):
    status, output = pair(str(Code.new("ab" * 32)), "--wait", "0.5")
    assert status == 1
    assert re.search("No server answered|was not sent", output)
    assert not config.exists()


def self_signed(folder, year):
    key = ec.generate_private_key(ec.SECP256R1())
    name = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, "Stand-in")])
    dates = datetime(year, 1, 1, tzinfo=UTC), datetime(year, 2, 1, tzinfo=UTC)
    certificate = x509.CertificateBuilder(name, name, key.public_key(), 1, *dates).sign(key, hashes.SHA256())
    pem = serialization.Encoding.PEM
    secret = key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    (folder / "stand-in.pem").write_bytes(secret + certificate.public_bytes(pem))
    return folder / "stand-in.pem", certificate


@contextmanager
def other_server(key_file, authority_pem):
    """Offers `authority_pem`, and gives a token to anyone. Yields its address and the posts that it got."""
    posts = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self, body=authority_pem):
            self.send_response(200)
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body)

        def do_POST(self):
            posts.append(self.rfile.read(int(self.headers["Content-Length"])))
            self.do_GET(b'{"token": "pb_1"}')

        def log_message(self, *args):
            pass

    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(key_file)
    with HTTPServer(("127.0.0.1", 0), Handler) as http:
        http.socket = context.wrap_socket(http.socket, server_side=True)
        threading.Thread(target=http.serve_forever, args=(0.02,), daemon=True).start()
        yield f"127.0.0.1:{http.server_port}", posts
        http.shutdown()


@pytest.mark.parametrize("offers", ["its own", "ours", "ours, then its own", "none"])
def test_the_secret_never_reaches_a_server_without_the_authoritys_key(lan, pair, config, tmp_path, offers):
    key_file, certificate = self_signed(tmp_path, datetime.now(UTC).year)
    ours, its_own = (lan.home / "ca.pem").read_bytes(), certificate.public_bytes(serialization.Encoding.PEM)
    pem = {"its own": its_own, "ours": ours, "ours, then its own": ours + its_own, "none": b"hello"}[offers]
    with other_server(key_file, pem) as (address, posts):
        status, output = pair(new_code(lan), "--server", address)
    assert (status, posts, config.exists()) == (1, [], False)
    assert "was not sent" in output


@pytest.mark.parametrize("year", [1975, 2200])
def test_pairing_works_when_the_nodes_date_is_far_from_the_certificates(pair, tmp_path, year):
    key_file, certificate = self_signed(tmp_path, year)
    code = Code.new(certificate.fingerprint(hashes.SHA256()).hex())
    with other_server(key_file, certificate.public_bytes(serialization.Encoding.PEM)) as (address, posts):
        status, output = pair(str(code), "--server", address)
    assert status == 0, output
    assert code.secret.encode() in posts[0]


def test_a_node_finds_its_server_at_another_address_by_mdns(lan, tmp_path, background):
    link = Link("https://127.0.0.1:1", lan.tokens["node"], lan.home / "ca.pem")
    servers = Servers(link, tmp_path / "spool.db")
    until(lambda: background.wait(servers.browse()) or background.wait(servers.look(None)) or link.server == lan.url)
    assert background.wait(link.enrolled()).addresses == []


@pytest.mark.parametrize(("refusal", "kind", "words"), [(None, "hci", "will use that"), (errno.EPERM, "ble", "sudo")])
def test_an_adapter_that_drops_repeats_under_bluez_is_owned_if_it_may_be(
    lan, pair, bluez, config, background, monkeypatch, refusal, kind, words
):
    dongle = background.wait(background.call(Dongle).plug_in())
    kernel = Kernel(dongle, monkeypatch)
    kernel.addresses, kernel.refusal = {0: ADDRESSES[1], 3: ADDRESSES[0]}, refusal
    advert = "C0:00:00:00:00:01", -50, ibeacon(1, 1)

    def send(_):
        bluez.advertise("hci0", *advert)
        if not bluez.radios["hci1"].devices:
            bluez.advertise("hci1", *advert)
        background.call(dongle.advertise, *advert)

    with advertising(send, 0.1):
        status, output = pair(new_code(lan), "--server", lan.url, name=f"Door {kind}")
    background.call(dongle.unplug)
    assert (status, words in output) == (0, True), output
    assert [(r.adapter, r.kind) for r in load_config(config).receiver] == [(ADDRESSES[0], kind), (ADDRESSES[1], "ble")]
    assert 0 in kernel.up  # the sound one was left with BlueZ
