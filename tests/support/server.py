"""A real `parboard serve`, in a process of its own."""

import json
import os
import re
import shutil
import signal
import ssl
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path

import httpx
import pytest
from websockets.sync.client import connect

from accountability.storage import replication

ROOT = Path(__file__).parents[2]
PATIENCE_S = 60
MAKE_TOKENS = """
import json
from accountability.access.roles import Role
from accountability.access.tokens import create_token
roles = {role.value: role for role in Role} | {f"node-{n}": Role.NODE for n in range(2, nodes + 1)}
print(json.dumps({name: create_token(name, role)[1] for name, role in roles.items()}))
"""


def until(check, what="the condition", timeout_s=PATIENCE_S):
    """Poll until `check()` gives something true, and return that."""
    deadline = time.monotonic() + timeout_s
    while not (found := check()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.03)
    return found


def next_message(socket):
    return json.loads(socket.recv(PATIENCE_S))


def board_where(socket, holds):
    """The first board to arrive on the socket of which this holds."""
    deadline = time.monotonic() + PATIENCE_S
    while not ((board := next_message(socket).get("board")) and holds(board)):
        assert time.monotonic() < deadline, "no such board came"
    return board


def environment(home, **extra):
    left_out = ("DJANGO_SETTINGS_MODULE", "PYTHONDONTWRITEBYTECODE")  # or each start would compile the project again
    inherited = {name: value for name, value in os.environ.items() if name not in left_out}
    return {**inherited, "PARBOARD_HOME": str(home), "PARBOARD_MDNS": "off", **extra}


def make_tokens(home, nodes=4, source=ROOT, **env):
    """A secret for each role by its name, and for more nodes as node-2, node-3 and so on."""
    code = f"nodes = {nodes}\n{MAKE_TOKENS}"  # by a command that every release has, since `source` may be an old one
    command = [sys.executable, "-m", "accountability", "django", "shell", "--verbosity=0", "--command", code]
    done = subprocess.run(command, env=environment(home, **env), cwd=source, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


class Server:
    def __init__(self, home, tokens=None, args=(), env=None, launcher=("-m", "accountability"), source=ROOT):
        self.home, self.tokens, self.args, self.env = Path(home), dict(tokens or {}), list(args), dict(env or {})
        self.launcher, self.source = launcher, source
        self.port, self.url, self.process, self.http = 0, None, None, None
        self.log = self.home.with_name(f"{self.home.name}-{id(self)}.log")

    @property
    def pid(self):
        return self.process.pid

    @property
    def output(self):
        """What it has printed since it last started."""
        return self.log.read_text()

    def start(self):
        """Start it, on the same port as before."""
        command = [sys.executable, *self.launcher, "serve", "--port", str(self.port), *self.args]
        with self.log.open("w") as log:
            env = environment(self.home, **self.env)
            self.process = subprocess.Popen(command, env=env, cwd=self.source, stdout=log, stderr=log)

        def listening():
            assert self.process.poll() is None, self.output
            return re.search(r"serving at (https?)://\S+:(\d+)\s", self.output)

        scheme, port = until(listening, "the server to start").groups()
        self.port, self.url = int(port), f"{scheme}://127.0.0.1:{port}"
        if self.http is None:
            # Checking certificates is for the tests of `--lan`, which bring their own clients.
            self.http = httpx.Client(base_url=self.url, timeout=PATIENCE_S, trust_env=False, verify=False)
        self.http.get("/health")
        return self

    def kill(self):
        self.process.kill()
        self.process.wait()

    def restart(self):
        self.kill()
        return self.start()

    def stop(self):
        """Ask it to stop, as a service manager does, and return its exit status."""
        self.thaw()
        self.process.terminate()
        return self.process.wait(PATIENCE_S)

    def freeze(self):
        self.process.send_signal(signal.SIGSTOP)

    def thaw(self):
        self.process.send_signal(signal.SIGCONT)

    def close(self):
        if self.process:
            self.kill()
        if self.http:
            self.http.close()

    def cli(self, *args):
        """Run another `parboard` command on the same home."""
        command = [sys.executable, "-m", "accountability", *map(str, args)]
        return subprocess.run(command, env=environment(self.home, **self.env), cwd=ROOT, capture_output=True, text=True)

    def headers(self, role="command"):
        return {"Authorization": f"Bearer {self.tokens[role]}"}

    def get(self, path, role="command", **options):
        return self.http.get(path, headers=self.headers(role), **options)

    def post(self, path, body, role="command"):
        return self.http.post(path, json=body, headers=self.headers(role))

    def open_incident(self, name="House fire", address="12 Elm Street", policy="general"):
        return _good(self.post("/api/v1/incidents", {"name": name, "address": address, "policy": policy})).json()["id"]

    def command(self, incident, do, **fields):
        """Send a command that must succeed."""
        return _good(self.post(f"/api/v1/incidents/{incident}/commands", {"do": do, **fields})).json()

    def board(self, incident):
        return _good(self.get(f"/api/v1/incidents/{incident}/board")).json()

    def journal(self, incident):
        return [json.loads(line) for line in _good(self.get(f"/api/v1/incidents/{incident}/journal")).text.splitlines()]

    def socket(self, incident, role="viewer", query="", **options):
        if self.url.startswith("https"):
            options["ssl"] = ssl._create_unverified_context()
        url = f"ws{self.url.removeprefix('http')}/ws/incidents/{incident}{query}"
        options = {"max_size": None, "open_timeout": PATIENCE_S, "close_timeout": 0.2, "proxy": None, **options}
        return connect(url, additional_headers=self.headers(role), **options)


def _good(response):
    assert response.status_code == 200, f"{response.status_code}: {response.text}"
    return response


@pytest.fixture(scope="session")
def home_template(tmp_path_factory):
    """A migrated home and its tokens, which is quicker to copy than to make."""
    home = tmp_path_factory.mktemp("template") / "home"
    return home, make_tokens(home)


def _servers(home_template, tmp_path_factory):
    made = []

    def start(*args, home=None, env=None, **options):
        tokens = options.pop("tokens", None)
        if home is None:
            home, tokens = tmp_path_factory.mktemp("server") / "home", home_template[1]
            shutil.copytree(home_template[0], home)
        made.append(Server(home, tokens, args, env, **options))
        return made[-1].start()

    yield start
    for server in made:
        server.close()


@pytest.fixture
def start_server(home_template, tmp_path_factory):
    """`start_server("--lan", env={...})` on a fresh home with tokens, or `start_server(home=path)` on yours."""
    yield from _servers(home_template, tmp_path_factory)


@pytest.fixture
def server(start_server):
    return start_server()


@pytest.fixture(scope="module")
def shared_server(home_template, tmp_path_factory):
    """One server for a whole file of tests, each of which opens its own incident and leaves the server running."""
    for start in _servers(home_template, tmp_path_factory):
        yield start()


@pytest.fixture(autouse=True)
def _end_incidents_on_the_shared_server(request):
    """Or the next test's companies would be at two incidents, and its board would say so."""
    if "shared_server" not in request.fixturenames:
        yield
        return
    path = request.getfixturevalue("shared_server").home / "parboard.sqlite3"
    with closing(replication.connect(path)) as database:
        ((before,),) = database.execute("SELECT coalesce(max(id), 0) FROM journal_incident").fetchall()
        yield
        database.execute("UPDATE ingest_receiver SET incident_id = NULL WHERE incident_id > ?", [before])
        database.execute("UPDATE journal_incident SET closed = 1, closed_at = opened_at WHERE id > ?", [before])
