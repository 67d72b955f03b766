"""Deletes old pages, and reads the mailbox on a thread of its own, so that a dead mail server holds up nothing."""

import asyncio
import logging
import threading
import time

from django.db import connection

from accountability.access.threads import on_own_thread
from accountability.setup.dispatch.inbox import forget_old_pages
from accountability.setup.dispatch.mailbox import Connection
from accountability.setup.dispatch.models import Mailbox

POLL_S = 1.0
LOOK_S = 3.0
REFUSED_S = 60.0  # a provider locks an account whose wrong password is tried too often
TIDY_S = 60.0

log = logging.getLogger(__name__)


def current_mailbox() -> int | None:
    return Mailbox.objects.values_list("id", flat=True).first()


_current_mailbox = on_own_thread(current_mailbox)
_forget_old_pages = on_own_thread(forget_old_pages)


async def run() -> None:
    watched, stop, tidy_at = None, threading.Event(), 0.0
    try:
        while True:
            if time.monotonic() > tidy_at:
                tidy_at = time.monotonic() + TIDY_S
                await _forget_old_pages()
            if (mailbox_id := await _current_mailbox()) != watched:
                stop.set()
                watched, stop = mailbox_id, threading.Event()
                if mailbox_id:
                    threading.Thread(target=_watch, args=[mailbox_id, stop], daemon=True).start()
            await asyncio.sleep(POLL_S)
    finally:
        stop.set()


def _watch(mailbox_id: int, stop: threading.Event) -> None:
    mail = Connection(mailbox_id)
    while not stop.is_set():
        try:
            mail.look()
        except Exception:
            log.exception("The mailbox could not be read, and will be tried again")
            mail.close()
            connection.close()
            stop.wait(REFUSED_S / 4)
        stop.wait(REFUSED_S if mail.was_refused else LOOK_S)
    mail.close()
    connection.close()
