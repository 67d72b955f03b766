"""Starting and stopping a server."""

import asyncio
import gc
import os
import sys
from collections.abc import Awaitable, Callable, Sequence
from contextlib import ExitStack
from functools import partial

from accountability import listening
from accountability.home import is_embedded, open_home, sole_server

LOOPBACK = "127.0.0.1"
EVERYWHERE = "0.0.0.0"


def serve(
    port: int,
    lan: bool = False,
    on_ready: Callable[[str], None] | None = None,
    background: Sequence[Callable[[str], Awaitable[None]]] = (),
    bind: str | None = None,
    behind_proxy: bool = False,
) -> None:
    """Serve the home until interrupted. `on_ready` and each of `background` are given the server's address."""
    with ExitStack() as cleanup:
        if is_embedded():
            cleanup.enter_context(sole_server())
        gc.disable()
        cleanup.callback(gc.enable)
        open_home()

        from django.db import connection

        from accountability.asgi import build_application
        from accountability.ingest import history
        from accountability.journal import clock
        from accountability.live import service
        from accountability.live.wakeups import Wakeups
        from accountability.live.writer import Writer
        from accountability.serving.background import Work, supervise, work_of_apps
        from accountability.serving.daphne import BoardServer

        clock.resume(at_least=history.last_received())
        tasks: list[asyncio.Task[None]] = []  # the loop itself keeps only weak references

        def start() -> None:
            address = bind or (EVERYWHERE if lan else LOOPBACK)
            taken = server.listen(address, port, lan)
            listening.lan_port = taken if lan else None
            urls = _urls(address, taken, lan)
            service.writer = writer = Writer(server.loop)
            writer.start()
            cleanup.callback(setattr, service, "writer", None)
            cleanup.callback(writer.stop)
            if on_ready:
                on_ready(urls[0])
            else:
                _announce(urls, lan)
            connection.close()
            work: list[Work] = [*work_of_apps(), *(partial(one, urls[0]) for one in background)]
            if os.environ.get("REDIS_URL"):
                work.append(Wakeups(writer).run)
            tasks.extend(server.loop.create_task(supervise(one)) for one in work)

        server = BoardServer(build_application(), start, behind_proxy)
        # The writer gives way at each query, and by default would then wait 5 ms to be let back in.
        sys.setswitchinterval(0.001)
        gc.freeze()  # what has been imported lives for ever, so the collector need never walk it
        gc.enable()
        server.run()


def _urls(address: str, port: int, lan: bool) -> list[str]:
    from accountability.lan.addresses import server_urls

    if lan and address == EVERYWHERE:
        return server_urls(port) or [f"https://{LOOPBACK}:{port}"]
    host = LOOPBACK if address == EVERYWHERE else f"[{address}]" if ":" in address else address
    return [f"{'https' if lan else 'http'}://{host}:{port}"]


def _announce(urls: list[str], lan: bool) -> None:
    from accountability.access.links import setup_link
    from accountability.lan.authority import spaced_fingerprint

    lines = [f"Parboard is serving at {' and '.join(urls)}"]
    if lan:
        lines.append(f"On each tablet, first open {urls[0].replace('https:', 'http:')}/trust and follow its steps.")
        lines.append(f"It must show this fingerprint: {spaced_fingerprint()}")
    if link := setup_link():
        lines.append(f"Create the first administrator with this one-time link: {urls[0]}{link}")
    print("\n".join(lines), flush=True)
