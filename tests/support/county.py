"""Real PostgreSQL and Redis servers, on spare loopback ports."""

import atexit
import itertools
import os
import shutil
import signal
import socket
import subprocess
import tempfile
from pathlib import Path

import psycopg
import redis

from tests.support.server import until


def spare_port():
    """It stays bound, though not listening, so that nobody who asks for any free port is given it meanwhile."""
    held = socket.socket()
    atexit.register(held.close)
    held.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    held.bind(("127.0.0.1", 0))
    return held.getsockname()[1]


def _program(name):
    # Debian keeps PostgreSQL's programs off the path.
    found = shutil.which(name) or max(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"), default=None)
    assert found, f"{name} is not installed; scripts/test installs postgresql and redis-server"
    return str(found)


class Postgres:
    def __init__(self, replica_of=None):
        self.folder = Path(tempfile.mkdtemp(prefix="parboard-postgres-"))
        self.port, self._names = spare_port(), itertools.count()
        self._options = {"cwd": self.folder, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        if os.geteuid() == 0:  # it refuses to run as root
            shutil.chown(self.folder, "nobody")
            self._options["user"] = "nobody"
        command = [_program("initdb"), "-D", "data", "-U", "parboard", "-A", "trust", "-E", "UTF8", "--no-sync"]
        if replica_of:
            source = ["-h", "127.0.0.1", "-p", str(replica_of.port), "-U", "parboard"]
            command = [_program("pg_basebackup"), "-D", "data", *source, "-R", "-c", "fast", "--no-sync"]
        subprocess.run(command, check=True, **self._options)
        self.start()

    def url(self, name="postgres"):
        return f"postgres://parboard@127.0.0.1:{self.port}/{name}"

    def start(self):
        command = [_program("postgres"), "-D", "data", "-p", str(self.port), "-h", "127.0.0.1", "-k", ""]
        self.process = subprocess.Popen(command, **self._options)
        until(self._answers, "PostgreSQL")

    def new_database(self):
        name = f"parboard{next(self._names)}"
        with psycopg.connect(self.url(), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return self.url(name)

    def stop(self):
        self.process.send_signal(signal.SIGINT)
        self.process.wait()

    def close(self):
        self.stop()
        shutil.rmtree(self.folder)

    def _answers(self):
        assert self.process.poll() is None, "PostgreSQL did not start"
        try:
            psycopg.connect(self.url()).close()
        except psycopg.OperationalError:
            return False
        return True


class Redis:
    def __init__(self):
        self.port = spare_port()
        self.url = f"redis://127.0.0.1:{self.port}"
        self.client = redis.Redis.from_url(self.url)
        self.start()

    def start(self):
        command = [_program("redis-server"), "--port", str(self.port), "--bind", "127.0.0.1", "--save", ""]
        self.process = subprocess.Popen(command, cwd=tempfile.gettempdir(), stdout=subprocess.DEVNULL)
        until(self._answers, "Redis")

    def close(self):
        self.client.close()
        self.process.kill()
        self.process.wait()

    def _answers(self):
        try:
            return self.client.ping()
        except redis.ConnectionError:
            return False
