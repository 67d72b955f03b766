import base64
import hashlib
import hmac
import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest


class Dispatch(ThreadingHTTPServer):
    """The other side. `answer(message)` gives a status, or None to say nothing."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}/hook"
        self.requests, self.taken = [], []
        self.answer = lambda message: 204
        self.done = threading.Event()

    @property
    def types(self):
        return [message["type"] for message in self.taken]

    def signed_with(self, secret):
        """Checks as docs/webhooks.md tells a receiver to."""
        key = base64.b64decode(secret.removeprefix("whsec_"))
        for headers, body in self.requests:
            signed = f"{headers['webhook-id']}.{headers['webhook-timestamp']}.".encode() + body
            yield (
                headers["webhook-signature"]
                == "v1," + base64.b64encode(hmac.digest(key, signed, hashlib.sha256)).decode()
            )


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["content-length"]))
        status = self.server.answer(json.loads(body))
        self.server.requests.append((self.headers, body))
        if status is None:
            self.server.done.wait(60)
            return
        if status < 300:
            self.server.taken.append(json.loads(body))
        self.send_response(status)
        self.send_header("Location", "/elsewhere")
        self.end_headers()

    def log_message(self, *args):
        pass


@pytest.fixture
def start_dispatch():
    started = []

    def start():
        started.append(Dispatch())
        threading.Thread(target=started[-1].serve_forever, args=[0.01], daemon=True).start()
        return started[-1]

    yield start
    for dispatch in started:
        dispatch.done.set()
        dispatch.shutdown()
        dispatch.server_close()


@pytest.fixture
def dispatch(start_dispatch):
    return start_dispatch()
