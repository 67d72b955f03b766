"""What the node's tests share: a listening post that keeps each batch and can misbehave, and nodes to point at it."""

import asyncio
import json
import subprocess
import sys
import threading
import time
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from scanners.wire import Batch

TOKEN = "node-token"


def until(condition, timeout_s=60, meanwhile=None):
    deadline = time.monotonic() + timeout_s
    while not (result := condition()):
        assert time.monotonic() < deadline, "it did not happen in time"
        if meanwhile:
            meanwhile()
        time.sleep(0.03)
    return result


@contextmanager
def advertising(send, interval_s=0.05):
    """Calls `send(number)` at a tag's steady pace."""
    stopped, began_at = threading.Event(), time.monotonic()

    def run():
        number = 0
        while not stopped.wait(began_at + number * interval_s - time.monotonic()):
            send(number)
            number += 1

    thread = threading.Thread(target=run)
    thread.start()
    try:
        yield
    finally:
        stopped.set()
        thread.join()


class Post:
    """The far end of the network. `answer(batch)` gives the HTTP status; only what it answers with 200 is kept."""

    def __init__(self, tls=None):
        self.batches, self.attempts, self.fetches = [], [], 0
        self.answer = lambda batch: 200
        self.enrolled = {"version": "0", "addresses": []}
        self.web_page = False
        self.role, self.term, self.standbys, self.referral = "server", 1, [], None
        post = self

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                if self.path == "/health":
                    return self.reply(200, {"ok": True, "role": post.role, "term": post.term}, public=True)
                post.fetches += 1
                self.reply(200, None if post.web_page else post.enrolled)

            def do_POST(self):
                batch = Batch.model_validate_json(self.rfile.read(int(self.headers["Content-Length"])))
                post.attempts.append(batch)
                status = post.answer(batch) if post.role == "server" else 503
                web_page = post.web_page  # once, or a test that changes it now would have a lost batch acknowledged
                if status == 200 and not web_page:
                    post.batches.append(batch)
                news = {"term": post.term, "standbys": post.standbys, "server": post.referral}
                receipt = {"rejected": [], "clock": 5000.0, "enrolled": post.enrolled["version"], **news}
                self.reply(status, None if web_page else receipt)

            def reply(self, status, body, public=False):
                with suppress(ConnectionError):
                    self.send_response(status if public or self.headers["Authorization"] == f"Bearer {TOKEN}" else 401)
                    self.send_header("Content-Type", "text/html" if body is None else "application/json")
                    self.end_headers()
                    self.wfile.write(b"<html>Sign in</html>" if body is None else json.dumps(body).encode())

            def log_message(self, *_):
                pass

        self._http = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        if tls:
            self._http.socket = tls.wrap_socket(self._http.socket, server_side=True)
        self.url = f"{'https' if tls else 'http'}://127.0.0.1:{self._http.server_port}"
        threading.Thread(target=self._http.serve_forever, args=(0.02,), daemon=True).start()

    def close(self):
        self._http.shutdown()
        self._http.server_close()

    @property
    def sightings(self):
        unique = {(batch.boot, batch.seq): batch for batch in list(self.batches)}
        return [sighting for batch in unique.values() for sighting in batch.sift()[0]]

    @property
    def tags(self):
        return [sighting.tag for sighting in self.sightings]

    @property
    def status(self):
        return until(lambda: self.attempts)[-1].status


class Background:
    """An event loop on a thread, so that a test can be written as plain steps."""

    def __init__(self):
        self._loop = asyncio.new_event_loop()
        self._thread = threading.Thread(target=self._loop.run_forever, daemon=True)
        self._thread.start()

    def wait(self, coroutine):
        return asyncio.run_coroutine_threadsafe(coroutine, self._loop).result(60)

    def call(self, function, *args):
        async def call():
            return function(*args)

        return self.wait(call())

    def start(self, coroutine):
        return self.call(asyncio.create_task, coroutine)

    def stop(self, task):
        async def stop():
            task.cancel()
            with suppress(asyncio.CancelledError):
                await task

        self.wait(stop())

    def close(self):
        async def finish():
            while tasks := asyncio.all_tasks() - {asyncio.current_task()}:
                for task in tasks:
                    task.cancel()
                await asyncio.wait(tasks)

        self.wait(finish())
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()


class Ear:
    """A sink that keeps all that a source says."""

    def __init__(self):
        self.heard, self.times, self.batteries, self.state, self.faults = [], [], {}, {}, []

    def hear(self, receiver, tag, rssi_dbm, at=None, sender=0):
        self.times.append(at)
        self.heard.append((receiver, tag, rssi_dbm))

    def battery(self, tag, mv):
        self.batteries[tag] = mv

    def vouch(self, receiver):
        self.state[receiver] = "ok"

    def fail(self, receiver, why):
        self.state[receiver] = why
        self.faults.append((receiver, why))

    def works(self, *receivers, meanwhile=None):
        until(lambda: all(self.state.get(receiver) == "ok" for receiver in receivers), meanwhile=meanwhile)

    def says(self, receiver, words, meanwhile=None):
        until(lambda: any(who == receiver and words in why for who, why in self.faults), meanwhile=meanwhile)


def write_config(folder, server, *receivers, token=TOKEN, **keys):
    def lines(table):
        return "".join(f"{key} = {json.dumps(value)}\n" for key, value in table.items())

    path = folder / "node.toml"
    tables = "".join(f"\n[[receiver]]\n{lines(receiver)}" for receiver in receivers)
    path.write_text(lines({"server": server, "token": token, **keys}) + tables)
    path.chmod(0o600)
    return path


def ble(receiver, adapter, **keys):
    return {"id": receiver, "kind": "ble", "adapter": adapter, **keys}


def start_node(config, **options):
    return subprocess.Popen([sys.executable, "-m", "scanners", "run", "--config", str(config)], **options)
