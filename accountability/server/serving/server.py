"""Starting and stopping a server."""

import asyncio
import gc
import os
import sys
from collections.abc import Awaitable, Callable, Sequence
from contextlib import ExitStack
from functools import partial

from accountability.server import listening
from accountability.storage.home import is_embedded, open_home, sole_server
from scanners import console

LOOPBACK = "127.0.0.1"
EVERYWHERE = "0.0.0.0"
NOT_THE_SERVER = {
    "standby": "It is the standby of {}, and takes no commands until someone takes over.",
    "replaced": "It was replaced by {}, and shows no board. Its Standby page lists what it alone recorded.",
}


def serve(
    port: int,
    lan: bool = False,
    on_ready: Callable[[str], None] | None = None,
    background: Sequence[Callable[[str], Awaitable[None]]] = (),
    bind: str | None = None,
    behind_proxy: bool = False,
    follow: str | None = None,
    code: str | None = None,
    copy_to: str | None = None,
) -> None:
    """Serve the home until interrupted. `on_ready` and each of `background` are given the server's address."""
    with console.never_blocking(), ExitStack() as cleanup:
        if is_embedded():
            cleanup.enter_context(sole_server())
        gc.disable()
        cleanup.callback(gc.enable)
        home = open_home()

        from django.db import connection

        from accountability.copies.backup.scratch import sweep
        from accountability.copies.standby import keeper, stick
        from accountability.live import service
        from accountability.live.wakeups import Wakeups
        from accountability.live.writer import Writer
        from accountability.server.asgi import build_application
        from accountability.server.serving.background import Work, supervise, while_the_server, work_of_apps
        from accountability.server.serving.daphne import BoardServer
        from accountability.server.serving.tablets import TabletPort
        from accountability.storage.ingest import history
        from accountability.storage.journal import clock

        clock.resume(at_least=history.last_received())
        sweep(home)
        if copy_to is not None and (warning := stick.choose_at_start(copy_to)):
            print(f"Warning: {warning}", file=sys.stderr)
        keeper.prepare(follow, code)
        tasks: list[asyncio.Task[None]] = []  # the loop itself keeps only weak references

        def start() -> None:
            address = bind or (EVERYWHERE if lan else LOOPBACK)
            listening.port = taken = server.listen(address, port, lan).getHost().port
            listening.lan_port, listening.only_address = taken if lan else None, bind
            if is_embedded() and not (lan or bind or behind_proxy):
                TabletPort(server).offer()
            urls = _urls(address, taken, lan)
            service.writer = writer = Writer(server.loop)
            writer.start()
            cleanup.callback(setattr, service, "writer", None)
            cleanup.callback(writer.stop)
            keeper.start()
            if on_ready:
                on_ready(urls[0])
            else:
                _announce(urls, lan)
            connection.close()
            work: list[Work] = [*work_of_apps(), *(partial(one, urls[0]) for one in background)]
            tasks.append(server.loop.create_task(while_the_server(work)))
            if os.environ.get("REDIS_URL"):
                tasks.append(server.loop.create_task(supervise(Wakeups(writer).run)))

        server = BoardServer(build_application(), start, behind_proxy)
        # The writer gives way at each query, and by default would then wait 5 ms to be let back in.
        sys.setswitchinterval(0.001)
        gc.freeze()  # what has been imported lives for ever, so the collector need never walk it
        gc.set_threshold(20_000)  # a batch's lists are freed by count; at the usual 700 each is walked first
        gc.enable()
        server.run()


def _urls(address: str, port: int, lan: bool) -> list[str]:
    from accountability.server.lan.addresses import server_urls

    if lan and address == EVERYWHERE:
        return server_urls(port) or [f"https://{LOOPBACK}:{port}"]
    host = LOOPBACK if address == EVERYWHERE else f"[{address}]" if ":" in address else address
    return [f"{'https' if lan else 'http'}://{host}:{port}"]


def _announce(urls: list[str], lan: bool) -> None:
    from accountability.access.links import setup_link
    from accountability.live import duty
    from accountability.server.lan.authority import spaced_fingerprint

    lines = [f"Parboard is serving at {' and '.join(urls)}"]
    if lan:
        lines.append(f"On each tablet, first open {urls[0].replace('https:', 'http:')}/trust and follow its steps.")
        lines.append(f"It must show this fingerprint: {spaced_fingerprint()}")
    elif listening.lan_port:
        lines.append(f"Tablets may join at {' and '.join(_urls(EVERYWHERE, listening.lan_port, lan=True))}")
    if not duty.is_server():
        lines.append(NOT_THE_SERVER[duty.current.role].format(next(iter(duty.current.urls), "another computer")))
    elif link := setup_link():
        lines.append(f"Create the first administrator with this one-time link: {urls[0]}{link}")
    print("\n".join(lines), flush=True)
