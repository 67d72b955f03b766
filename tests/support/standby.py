"""A real standby beside a real server, a link that can be cut, and a program that taps through a takeover."""

import socket
import threading
import time
from contextlib import suppress

import httpx
import pytest

from tests.support.server import Server, until


def follow(server, home, *args, url=None, **env):
    """A standby of this server that has caught up. It takes the server's own tokens."""
    env = {"PARBOARD_STANDBY_TOKEN": server.tokens["standby"], **env}
    standby = Server(home, server.tokens, ["--follow", url or server.url, *args], env)
    try:
        standby.start()
        until_in_step(server)
    except BaseException:
        standby.close()
        raise
    return standby


def until_in_step(server):
    def is_in_step():
        return "In step" in server.get("/standby/").text

    until(is_in_step, "the standby to be in step")


def role(server):
    return server.http.get("/health").json()["role"]


@pytest.fixture
def start_standby(tmp_path_factory):
    """`start_standby(server)` gives a `Server` that follows it."""
    made = []

    def start(server, *args, **options):
        made.append(follow(server, tmp_path_factory.mktemp("standby") / "home", *args, **options))
        return made[-1]

    yield start
    for standby in made:
        standby.close()


class Cable:
    """Carries TCP to a port on loopback, until it is cut."""

    def __init__(self, port=None):
        self.to_port, self.is_cut, self._ends = port, False, []
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.port = self._listener.getsockname()[1]
        threading.Thread(target=self._accept, daemon=True).start()

    def cut(self):
        self.is_cut = True
        while self._ends:
            with suppress(OSError), self._ends.pop() as end:
                end.shutdown(socket.SHUT_RDWR)

    def mend(self):
        self.is_cut = False

    def close(self):
        self.cut()
        self._listener.shutdown(socket.SHUT_RDWR)
        self._listener.close()

    def _accept(self):
        with suppress(OSError):
            while near := self._listener.accept()[0]:
                try:
                    if self.is_cut or not self.to_port:
                        raise ConnectionRefusedError
                    far = socket.create_connection(("127.0.0.1", self.to_port))
                except OSError:
                    near.close()
                    continue
                self._ends += [near, far]
                for ends in ((near, far), (far, near)):
                    threading.Thread(target=self._carry, args=ends, daemon=True).start()

    def _carry(self, source, sink):
        with suppress(OSError):
            while (data := source.recv(65536)) and not self.is_cut:
                sink.sendall(data)
            sink.shutdown(socket.SHUT_RDWR)


class Tapper(threading.Thread):
    """A program that gives numbered notes to whichever computer will take them. It never resends one that was taken."""

    def __init__(self, incident, servers, name="tap", every_s=0.05):
        super().__init__(name=name, daemon=True)
        self.path, self.servers, self.every_s = f"/api/v1/incidents/{incident}/commands", servers, every_s
        self.acknowledged, self._done = [], threading.Event()
        self.start()

    def run(self):
        while not self._done.wait(self.every_s):
            text = f"{self.name} {len(self.acknowledged)}"
            for server in list(self.servers):
                with suppress(httpx.TransportError):
                    if server.post(self.path, {"do": "note", "text": text, "key": text}).is_success:
                        self.acknowledged.append(text)
                        break

    def until_more(self, count=1):
        """Returns how long that took."""
        began, wanted = time.monotonic(), len(self.acknowledged) + count
        until(lambda: len(self.acknowledged) >= wanted, "more taps to be acknowledged")
        return time.monotonic() - began

    def stop(self):
        self._done.set()
        self.join()

    def noted(self, journal):
        return [entry["text"] for entry in journal if entry["event"] == "noted" and entry["text"].startswith(self.name)]
