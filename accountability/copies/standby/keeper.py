"""What `parboard serve` runs for all this. Each job has a thread, so a dead link or a slow stick holds up no other."""

import logging
import os
import sqlite3
import threading
import time
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import replace

from django.db import Error as DatabaseError
from django.db import connection

from accountability.copies.standby import feeding, greeter, pairing, read_only, status, terms
from accountability.copies.standby.errors import StandbyError, Unreachable
from accountability.copies.standby.following import Follower
from accountability.copies.standby.stick import Stick
from accountability.errors import ParboardError
from accountability.live import duty
from accountability.storage import database, replication, this_computer
from accountability.storage.home import DATABASE, home_dir, is_embedded

RETRY_S = 0.5
PRUNE_S = 10.0
TOKEN = "PARBOARD_STANDBY_TOKEN"

log = logging.getLogger(__name__)


def prepare(follow: str | None, code: str | None) -> None:
    """Settle what this process is, before it answers anyone. `follow` is empty for a server that is to be found."""
    read_only.allow_writes()
    terms.finish_restoring()
    if follow is not None:
        _ask_peers()  # one that took over may since have been replaced in its turn
        _become_standby(pairing.checked_url(follow) if follow else "", code)
    status.followed = replace(status.followed, url=this_computer.read().follows)
    _ask_peers()


def start() -> None:
    duty.await_copy, duty.after_pause = feeding.await_copy, _ask_peers
    follower = Follower()

    def follow() -> None:
        if duty.current.role == "standby" and this_computer.read().follows:
            follower.step()
        else:
            time.sleep(RETRY_S)

    _repeat(status.FOLLOWING, follow, lambda: 0)
    _repeat("Reading this computer's role", _reread, lambda: 1.0 if duty.is_server() and is_embedded() else 0.25)
    _repeat("Greeting the other computers", greeter.Greeter().step, lambda: 1.0 if duty.is_server() else 0.1)
    if is_embedded():
        _repeat(status.COPYING, Stick().step, lambda: 0.5)
        _repeat("Pruning the log of changes", _prune, lambda: PRUNE_S)


def _become_standby(url: str, code: str | None) -> None:
    """A service manager, or the up arrow, starts it with the same command line as before."""
    choices, token, term = this_computer.read(), os.environ.get(TOKEN, "").strip(), terms.latest()
    code = None if code == choices.code else code
    is_copy, is_new_token = database.is_copy(), bool(token) and token != choices.token
    if not is_copy and term.ours and term.number > 1 and choices.token and not code and not is_new_token:
        print("This computer has taken over, so it serves and follows nobody.", flush=True)
        return
    if not is_copy and not is_embedded():
        raise StandbyError("to follow, DATABASE_URL must name a streaming replica of the server's PostgreSQL")
    if code:
        try:
            pairing.pair_by_code(url, code)
        except StandbyError as error:
            if not is_copy:
                raise
            log.warning("The code was not used (%s), so it follows as before", error)
    elif is_new_token and url:
        _until_reached(lambda: pairing.pair_by_token(url, token))
    elif not choices.token:
        raise StandbyError(f"give --code from the server's Standby page, or its address and a token in {TOKEN}")
    elif url:
        this_computer.change(follows=url)
    if not is_copy:
        with closing(Follower()) as follower:
            _until_reached(lambda: follower.step(may_replace=True))


def _until_reached(work: Callable[[], None]) -> None:
    told = False
    while True:
        try:
            return work()
        except Unreachable as error:
            if not told:
                print(f"Waiting for the server: {error}", flush=True)
            told = True
        time.sleep(RETRY_S)


def _reread() -> None:
    before = duty.current.role
    terms.notice_promotion()
    status.publish(reread=True)
    if before == "standby" and duty.is_server():
        greeter.greet_peers()


def _ask_peers() -> None:
    with suppress(DatabaseError):
        _reread()
        if duty.is_server():
            greeter.greet_peers()


def _prune() -> None:
    with closing(replication.connect(home_dir() / DATABASE)) as own:
        replication.prune(own)


def _repeat(what: str, step: Callable[[], None], pause_s: Callable[[], float]) -> None:
    def run() -> None:
        while True:
            try:
                step()
            except Exception as error:
                if what not in status.troubles:
                    expected = isinstance(error, ParboardError | OSError | DatabaseError | sqlite3.Error)
                    log.warning("%s: %s", what, error, exc_info=not expected)
                status.troubles[what] = str(error)
                connection.close()
                time.sleep(RETRY_S)
            else:
                status.troubles.pop(what, None)
                time.sleep(pause_s())

    threading.Thread(target=run, name=what, daemon=True).start()
